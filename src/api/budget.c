#include "api/budget.h"

#include <inttypes.h>

/* What is resident but not counted: the program, its libraries and the heap's slack; then each thread's
 * stack and heap. Fixed rather than measured, so that equal flags give equal runs. */
static const uint64_t PROCESS_BYTES = 8 * MIB, THREAD_BYTES = 768 * KIB;

/* Address space that is taken later and not counted: the main stack's growth and the heap's slack. */
static const uint64_t ADDRESS_SLACK = 3 * MIB;

/* A thread's buffers take about half of this, and the other half is left to the work itself. */
static const uint64_t SPARE_BYTES_PER_THREAD = 8 * MIB;

static uint64_t uncounted_bytes(unsigned threads) {
    return PROCESS_BYTES + threads * THREAD_BYTES;
}

uint64_t budget_for(size_t counted, unsigned threads) {
    return (counted + uncounted_bytes(threads) + MIB - 1) / MIB * MIB;
}

/* The highest cap whose mappings all fit under ulimit -v. The program itself is mapped already. */
static uint64_t address_ceiling(const Context *context) {
    const uint64_t room = machine_address_room();
    if (room == NO_LIMIT) return NO_LIMIT;
    return (room + context->memory_used + PROCESS_BYTES - ADDRESS_SLACK) / MIB * MIB;
}

/* Three quarters, rounded down to three significant bits so that it seldom differs from run to run. */
static uint64_t safe_share(uint64_t limit) {
    const uint64_t share = limit / 4 * 3;
    uint64_t step = MIB;
    while (share / step >= 8) step *= 2;
    return share / step * step;
}

static Status refuse(Context *context, const char *limit_name, uint64_t least) {
    return FAIL(context, STATUS_RESOURCE, "%s is too low: this needs at least --memory %" PRIu64 "M",
                limit_name, least / MIB);
}

static Status choose_cap(Context *context, uint64_t asked, uint64_t group_limit, uint64_t least,
                         uint64_t *cap) {
    const uint64_t ceiling = address_ceiling(context);
    if (asked < least) return refuse(context, "--memory", least);
    if (ceiling < least)
        return FAIL(context, STATUS_RESOURCE,
                    "ulimit -v or -d is %" PRIu64 "M too low: this needs at least --memory %" PRIu64
                    "M, and address space for the program's libraries",
                    (least - ceiling) / MIB, least / MIB);
    if (asked != NO_LIMIT) {
        if (asked > ceiling)
            monitor_notice(context->monitor, "ulimit leaves room for less than --memory, so less is used");
        *cap = MIN(asked, ceiling);
        return STATUS_OK;
    }
    const uint64_t available = machine_available_memory();
    if (group_limit < least) return refuse(context, "the control group's memory limit", least);
    if (available < least) return refuse(context, "the machine's available memory", least);
    *cap = MAX(least, safe_share(MIN(available, MIN(group_limit, ceiling))));
    return STATUS_OK;
}

Status budget_apply(Context *context, const Options *options, GroupLimits group, size_t least,
                    uint64_t *cap) {
    context->cache_limit = group.memory;
    const uint64_t least_cap = budget_for(least, 1);
    TRY(choose_cap(context, options->memory, group.memory, least_cap, cap));

    const uint64_t cpus = machine_cpus();
    const uint64_t wanted = options->threads ? options->threads : MIN(cpus, group.cpus);
    const uint64_t affordable = 1 + (*cap - least_cap + SPARE_BYTES_PER_THREAD / 2) / SPARE_BYTES_PER_THREAD;
    context->threads = (unsigned)MIN(MIN(wanted, affordable), MAX_THREADS);
    context->memory_limit = (size_t)MIN(*cap - uncounted_bytes(context->threads), SIZE_MAX / 2);
    return STATUS_OK;
}
