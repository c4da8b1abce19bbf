#include "base/context.h"

#include "base/memory.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void context_set_message(Context *context, int error_number, const char *format, ...) {
    if (atomic_exchange(&context->failed, true)) return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context->message, sizeof context->message, format, arguments);
    va_end(arguments);
    if (!error_number) return;
    char cause[128];
    const size_t length = strlen(context->message);
    snprintf(context->message + length, sizeof context->message - length, ": %s",
             strerror_r(error_number, cause, sizeof cause));
}

void context_recover(Context *context) {
    context->message[0] = '\0';
    context->failed = false;
}

Status context_poll(Context *context) {
    return monitor_poll(context->monitor) ? STATUS_OK : FAIL(context, STATUS_CANCELLED, "stopped on request");
}

Status context_fork(Context *parent, size_t memory, unsigned threads, Context *child) {
    TRY(memory_promise(parent, memory));
    *child = (Context){.memory_limit = memory,
                       .threads = threads,
                       .tmp_dir = parent->tmp_dir,
                       .io = parent->io,
                       .drop_cache = parent->drop_cache,
                       .cache_limit = parent->cache_limit,
                       .monitor = parent->monitor,
                       .root = parent->root ? parent->root : parent};
    return STATUS_OK;
}

Status context_join(Context *parent, const Context *child, Status status) {
    assert(child->memory_used == 0);
    memory_withdraw(parent, child->memory_limit);
    return status == STATUS_OK ? status : FAIL(parent, status, "%s", child->message);
}
