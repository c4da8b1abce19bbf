#include "base/machine.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { LINE_CAPACITY = 2048, MOST_CPUS = 8192 };

static FILE *open_under(const char *folder, const char *name) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "re");
}

/* The file's first two numbers. "max", "-1" and anything else that is none give NO_LIMIT. */
static void read_numbers(const char *folder, const char *name, uint64_t numbers[2]) {
    char line[64] = "";
    FILE *file = open_under(folder, name);
    if (file && !fgets(line, sizeof line, file)) line[0] = '\0';
    if (file) fclose(file);
    const char *word = line;
    for (size_t i = 0; i < 2; i++) {
        numbers[i] = *word >= '0' && *word <= '9' ? strtoull(word, NULL, 10) : NO_LIMIT;
        word += strcspn(word, " ");
        word += strspn(word, " ");
    }
}

static uint64_t read_number(const char *folder, const char *name) {
    uint64_t numbers[2];
    read_numbers(folder, name, numbers);
    return numbers[0];
}

static void tighten(uint64_t *limit, uint64_t other) {
    *limit = MIN(*limit, other);
}

static void read_group(const char *folder, bool is_v2, GroupLimits *limits) {
    uint64_t cpu[2]; /* quota and period */
    if (is_v2) {
        tighten(&limits->memory, read_number(folder, "memory.max"));
        tighten(&limits->memory, read_number(folder, "memory.high"));
        read_numbers(folder, "cpu.max", cpu);
    } else {
        tighten(&limits->memory, read_number(folder, "memory.limit_in_bytes"));
        cpu[0] = read_number(folder, "cpu.cfs_quota_us");
        cpu[1] = read_number(folder, "cpu.cfs_period_us");
    }
    if (cpu[0] != NO_LIMIT && cpu[1] != NO_LIMIT && cpu[1])
        tighten(&limits->cpus, MAX(1, cpu[0] / cpu[1] + (cpu[0] % cpu[1] != 0)));
}

static bool list_has(const char *list, const char *item) {
    for (size_t length;; list += length + 1) {
        length = strcspn(list, ",");
        if (length == strlen(item) && strncmp(list, item, length) == 0) return true;
        if (!list[length]) return false;
    }
}

/* The process's group for a v1 controller, or in v2 for "". Lines read ID:CONTROLLERS:PATH. */
static bool find_own_group(const char *root, const char *controller, char group[LINE_CAPACITY]) {
    FILE *file = open_under(root, "proc/self/cgroup");
    if (!file) return false;
    bool found = false;
    for (char line[LINE_CAPACITY]; !found && fgets(line, sizeof line, file);) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        found = rest && list_has(controllers, controller);
        if (found) snprintf(group, LINE_CAPACITY, "%s", strsep(&rest, "\n"));
    }
    fclose(file);
    return found;
}

/* A container is shown only part of a hierarchy: the group `top`, mounted at `point`. */
typedef struct {
    const char *top, *point;
} Mount;

static void read_hierarchy(const char *root, Mount mount, const char *controller, GroupLimits *limits) {
    char group[LINE_CAPACITY], folder[PATH_MAX];
    if (!find_own_group(root, controller, group)) return;
    const size_t hidden = strcmp(mount.top, "/") == 0 ? 0 : strlen(mount.top);
    if (strncmp(group, mount.top, hidden) != 0 || (group[hidden] && group[hidden] != '/')) return;
    for (char *below = group + hidden, *slash = below; slash;) {
        snprintf(folder, sizeof folder, "%s%s%s", root, mount.point, below);
        read_group(folder, !*controller, limits);
        slash = strrchr(below, '/');
        if (slash) *slash = '\0';
    }
}

/* The kernel writes a space, tab, newline or backslash in a path as a backslash and three octal digits. */
static const char *unescape(char *path) {
    if (!path) return NULL;
    char *to = path;
    for (const char *from = path; *from; to++) {
        const bool is_escape = from[0] == '\\' && strspn(from + 1, "01234567") >= 3;
        *to = is_escape ? (char)((from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0')) : from[0];
        from += is_escape ? 4 : 1;
    }
    *to = '\0';
    return path;
}

/* Lines read ID PARENT DEVICE TOP POINT OPTIONS... - TYPE SOURCE CONTROLLERS. */
static void read_mount(const char *root, char *line, GroupLimits *limits) {
    char *tail = strstr(line, " - cgroup");
    if (!tail) return;
    tail += strlen(" - ");
    const char *type = strsep(&tail, " ");
    strsep(&tail, " ");
    const char *controllers = strsep(&tail, "\n");
    for (int skipped = 0; skipped < 3; skipped++) strsep(&line, " ");
    Mount mount;
    mount.top = unescape(strsep(&line, " "));
    mount.point = unescape(strsep(&line, " "));
    if (!controllers || !mount.point) return;
    if (strcmp(type, "cgroup2") == 0) read_hierarchy(root, mount, "", limits);
    if (list_has(controllers, "memory")) read_hierarchy(root, mount, "memory", limits);
    if (list_has(controllers, "cpu")) read_hierarchy(root, mount, "cpu", limits);
}

GroupLimits machine_group_limits(const char *root) {
    GroupLimits limits = {NO_LIMIT, NO_LIMIT};
    FILE *file = open_under(root, "proc/self/mountinfo");
    if (!file) return limits;
    for (char line[LINE_CAPACITY]; fgets(line, sizeof line, file);) read_mount(root, line, &limits);
    fclose(file);
    return limits;
}

/* The bytes in a line such as "VmHWM:  1234 kB", or 0. */
static uint64_t read_labelled_size(const char *name, const char *label) {
    FILE *file = open_under("/proc", name);
    if (!file) return 0;
    uint64_t bytes = 0;
    for (char line[128]; !bytes && fgets(line, sizeof line, file);)
        if (strncmp(line, label, strlen(label)) == 0) bytes = strtoull(line + strlen(label), NULL, 10) * KIB;
    fclose(file);
    return bytes;
}

uint64_t machine_available_memory(void) {
    const uint64_t available = read_labelled_size("meminfo", "MemAvailable:");
    return available ? available : (uint64_t)sysconf(_SC_AVPHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
}

static uint64_t room_under(const struct rlimit *limit, const char *usage_label) {
    if (limit->rlim_cur == RLIM_INFINITY) return NO_LIMIT;
    const uint64_t used = read_labelled_size("self/status", usage_label);
    return limit->rlim_cur - MIN(limit->rlim_cur, used);
}

uint64_t machine_address_room(void) {
    struct rlimit space, data;
    if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) return NO_LIMIT;
    uint64_t room = room_under(&space, "VmSize:");
    tighten(&room, room_under(&data, "VmData:"));
    return room;
}

unsigned machine_cpus(void) {
    cpu_set_t sets[MOST_CPUS / CPU_SETSIZE];
    return sched_getaffinity(0, sizeof sets, sets) == 0 ? (unsigned)CPU_COUNT_S(sizeof sets, sets) : 1;
}

/* getrusage is the second choice, since its peak includes that of the program that exec replaced. */
uint64_t machine_peak_rss(void) {
    const uint64_t peak = read_labelled_size("self/status", "VmHWM:");
    struct rusage usage;
    return peak || getrusage(RUSAGE_SELF, &usage) != 0 ? peak : (uint64_t)usage.ru_maxrss * KIB;
}
