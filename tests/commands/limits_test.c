/* The budget, and the limits that small shared servers set. */
#include "commands/fixtures.h"

#include <grp.h>
#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* In MiB, from the refusal of a budget that is far too low. */
static int64_t least_named(const char *line) {
    static const char PHRASE[] = "at least --memory ";
    const char *message = RUN(4, "%s --memory 1M", line)->err;
    REQUIRE_CONTAINS(message, PHRASE);
    return strtoll(strstr(message, PHRASE) + strlen(PHRASE), NULL, 10);
}

TEST(limits, the_least_budget_that_is_named_works_and_is_kept) {
    static const char *const LINES[] = {
        "misconv hard.txt other.mcsr",
        "misconv hard.mcsr other.graph --to metis",
        "misolve hard.mcsr --work-limit 1e7 -o a.set --trace t.csv --plot p.svg",
        "misolve hard.txt --work-limit 1e6 --seed 2 -o b.set",
        "misolve hard.mcsr --work-limit 1e6 --initial a.set --initial b.set --checkpoint c",
        "misolve hard.mcsr --work-limit 1e6 --problem vertex-cover -o cover.set",
        "mischeck hard.mcsr cover.set --problem vertex-cover",
        "mischeck hard.mcsr",
    };
    if (!memory_is_measurable()) return;
    write_hard_graph(100000);
    for (size_t i = 0; i < COUNT_OF(LINES); i++) {
        const int64_t least = least_named(LINES[i]);
        REQUIRE(least <= 24);
        RUN(4, "%s --memory %" PRId64 "M", LINES[i], least - 1);
        const Outcome *run = RUN(0, "%s --memory %" PRId64 "M --threads 8 --json", LINES[i], least);
        REQUIRE(json_integer(run, "peak_rss_bytes") <= least * (int64_t)MIB);
    }
    const int64_t least = least_named("misolve hard.mcsr");
    const Outcome *tight =
        RUN(0, "misolve hard.mcsr --work-limit 0 --threads 8 --json --memory %" PRId64 "M", least);
    REQUIRE_EQUAL(json_integer(tight, "threads"), 1);
    const Outcome *description = RUN(0, "mischeck hard.mcsr --json");
    REQUIRE_EQUAL(json_integer(description, "least_memory_bytes"), least * (int64_t)MIB);
    const int64_t comfortable = json_integer(description, "comfortable_memory_bytes");
    REQUIRE(!json_flag(RUN(0, "misolve hard.mcsr --work-limit 1e6 --json --memory %" PRId64, comfortable),
                       "out_of_core"));
}

TEST(limits, thirty_two_threads_solve_within_the_budget_and_repeat_themselves) {
    /* About the least budget that affords them all. */
    enum { BUDGET_MIB = 288 };
    static const char SOLVE[] = "misolve hard.mcsr --work-limit 5e7 --threads 32 --json";
    write_hard_graph(100000);
    const Outcome *run = RUN(0, "%s --memory %dM -o a.set", SOLVE, BUDGET_MIB);
    REQUIRE_EQUAL(json_integer(run, "threads"), 32);
    if (memory_is_measurable()) REQUIRE(json_integer(run, "peak_rss_bytes") <= BUDGET_MIB * (int64_t)MIB);
    const int64_t size = json_integer(run, "size");
    REQUIRE_EQUAL(checked_size("a.set", ""), size);
    RUN(0, "%s --memory %dM -o b.set && cmp a.set b.set", SOLVE, BUDGET_MIB);
}

TEST(limits, the_budget_follows_ulimit_v) {
    if (!memory_is_measurable()) return;
    write_hard_graph(100000);
    static const char SOLVE[] = "misolve hard.txt --work-limit 1e7 --threads 2 --json -o a.set";
    const Outcome *run = RUN(0, "ulimit -v 100000; %s", SOLVE);
    REQUIRE(json_integer(run, "memory_bytes") < 100000 * 1024 && json_integer(run, "threads") == 2);
    REQUIRE_CONTAINS(RUN(0, "ulimit -v 100000; %s --memory 1G", SOLVE)->err, "ulimit leaves room for less");
    checked_size("a.set", "");
    REQUIRE_CONTAINS(RUN(4, "ulimit -d 4000; %s", SOLVE)->err, "at least --memory");
}

static void keep_to_one_cpu(void) {
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    CPU_SET((size_t)sched_getcpu(), &cpus);
    sched_setaffinity(0, sizeof cpus, &cpus);
}

TEST(limits, threads_follow_affinity) {
    write_path_graph();
    REQUIRE_EQUAL(
        json_integer(command_wait(command_start(keep_to_one_cpu, "misolve path.txt --json")), "threads"), 1);
    REQUIRE_EQUAL(json_integer(RUN(0, "misolve path.txt --json --threads 3 --memory 128M"), "threads"), 3);
}

static void become_ordinary_user(void) {
    enum { NOBODY = 65534 };
    if (geteuid() == 0 && (setgroups(0, NULL) != 0 || setgid(NOBODY) != 0 || setuid(NOBODY) != 0)) abort();
}

TEST(limits, an_ordinary_user_with_tight_limits_and_read_only_input_can_work) {
    if (!memory_is_measurable()) return;
    write_hard_graph(20000);
    RUN(0, "mkdir -m 777 out && cp \"$BUILD\"/bin/* . && echo kept >out/locked && chmod 444 out/locked "
           "hard.* && chmod 555 . mis*");
    const pid_t shell = command_start(
        become_ordinary_user,
        "set -e; ulimit -l 0; ulimit -s 256; ulimit -n 16; export TMPDIR=out;"
        "./misconv hard.txt out/g.mcsr --threads 4;"
        "./misolve hard.txt --work-limit 3e6 --threads 4 -o out/s --checkpoint out/c --plot out/p;"
        "./mischeck hard.txt out/s; ! ./misolve hard.txt -o out/locked");
    const Outcome *run = command_wait(shell);
    chmod(".", S_IRWXU);
    REQUIRE_CONTAINS(require_status(__FILE__, __LINE__, run, 0)->err,
                     "out/locked: cannot create: Permission denied");
    REQUIRE_CONTAINS(RUN(4, "ulimit -n 4; misconv hard.txt out/g.mcsr")->err, "Too many open files");
}
