#include "input/libarchive.h"

#include "base/machine.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <string.h>

/* The Makefile gives the name of the one whose header is compiled against. */
#ifndef LIBARCHIVE_SONAME
#define LIBARCHIVE_SONAME "libarchive.so.13"
#endif

static Status refuse(const Layer *layer, bool has_address_limit) {
    return FAIL(
        layer->stream.context, STATUS_RESOURCE,
        "%s: a %s file needs libarchive, which cannot be loaded (%s); %sinstall it, or unpack the file "
        "first",
        layer->packed->name, layer->packing.name, dlerror(), // NOLINT(concurrency-mt-unsafe)
        has_address_limit ? "raise ulimit -v, " : "");
}

static bool find_calls(void *handle, Libarchive *library) {
#define NAME_AND_PLACE(name) {#name, offsetof(Libarchive, name)},
    static const struct {
        const char *name;
        size_t offset;
    } CALLS[] = {LIBARCHIVE_CALLS(NAME_AND_PLACE)};
    for (size_t i = 0; i < COUNT_OF(CALLS); i++) {
        const void *address = dlsym(handle, CALLS[i].name);
        if (!address) return false;
        memcpy((char *)library + CALLS[i].offset, (const void *)&address, sizeof address);
    }
    return true;
}

/* The budget was fitted under ulimit -v before the libraries were mapped, so it gives up what they took. */
static Status yield_address_space(const Layer *layer, uint64_t room_before) {
    Context *context = layer->stream.context;
    const uint64_t room = machine_address_room(), available = memory_available(context);
    const uint64_t for_stacks_and_heap = (3 + context->threads) * MIB;
    const uint64_t wanted = MIN(room_before, available + for_stacks_and_heap);
    if (wanted <= room) return STATUS_OK;
    const uint64_t lost = wanted - room, needed = lost + layer->keep_free + layer->packing.state_bytes;
    if (needed > available)
        return FAIL(context, STATUS_RESOURCE,
                    "%s: ulimit -v or -d is %" PRIu64 "M too low to load libarchive", layer->packed->name,
                    (needed - available) / MIB + 1);
    context->memory_limit -= lost;
    return STATUS_OK;
}

Status libarchive_load(const Layer *layer, Libarchive *library) {
    const uint64_t room = machine_address_room();
    void *handle = dlopen(LIBARCHIVE_SONAME, RTLD_LAZY | RTLD_NODELETE);
    if (!handle) return refuse(layer, room != NO_LIMIT);
    const Status status = find_calls(handle, library) ? STATUS_OK : refuse(layer, false);
    dlclose(handle);
    return status == STATUS_OK && room != NO_LIMIT ? yield_address_space(layer, room) : status;
}
