/* What the machine and its administrators allow this process. */
#pragma once

#include "base/types.h"

#define NO_LIMIT UINT64_MAX

typedef struct {
    uint64_t memory; /* in bytes */
    uint64_t cpus;   /* the quota, rounded up */
} GroupLimits;

/* The tightest limits of the process's control groups and their ancestors, v1 and v2. `root` goes before
 * every path that is read: "" for the real ones. */
GroupLimits machine_group_limits(const char *root);

/* RAM that can be had without swapping, by the kernel's estimate. */
uint64_t machine_available_memory(void);

/* What ulimit -v and ulimit -d leave of the address space, or NO_LIMIT. */
uint64_t machine_address_room(void);

/* How many CPUs the process has affinity for. */
unsigned machine_cpus(void);

uint64_t machine_peak_rss(void);
