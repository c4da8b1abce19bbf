/* Signals, kills and checkpoints. */
#include "base/random.h"
#include "commands/fixtures.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static const char LONG_RUN[] =
    "exec misolve hard.mcsr --time-limit 200 --threads 2 --json -o s --checkpoint c --trace t";

static const Outcome *stop_with(pid_t process, int number) {
    REQUIRE_EQUAL(kill(process, number), 0);
    return require_status(__FILE__, __LINE__, command_wait(process), 128 + number);
}

TEST(stopping, interrupt_and_terminate_write_the_best_set) {
    static const int SIGNALS[] = {SIGINT, SIGTERM};
    write_hard_graph(2000);
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        const pid_t solver = command_start(NULL, "%s --checkpoint-interval 0", LONG_RUN);
        await_file("c");
        const Outcome *run = stop_with(solver, SIGNALS[i]);
        require_same(json_text(run, "stop"), "interrupted");
        const int64_t size = json_integer(run, "size");
        REQUIRE_EQUAL(checked_size("s", ""), size);
        run = RUN(0, "misolve hard.mcsr --checkpoint c --work-limit 0 --json");
        REQUIRE(json_integer(run, "resumed_from") == size && json_integer(run, "size") >= size);
        RUN(0, "rm c s t");
    }
}

/* The last case is one in which the solver must be stopped and started again. */
TEST(stopping, usr1_writes_a_maximal_set_and_carries_on) {
    static const struct {
        const char *search, *set;
    } CASES[] = {
        {"", ""}, {"--algorithm online --cut 30", ""}, {"", "--problem vertex-cover --set-format pace"}};
    write_hard_graph(2000);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const pid_t solver =
            command_start(NULL, "%s --checkpoint-interval 0 %s %s", LONG_RUN, CASES[i].search, CASES[i].set);
        await_file("c");
        for (int round = 0; round < 2; round++) {
            kill(solver, SIGUSR1);
            await_file("s");
            await_file("t");
            REQUIRE_EQUAL(rename("s", "passing"), 0);
        }
        stop_with(solver, SIGTERM);
        checked_size("passing", CASES[i].set);
        checked_size("s", CASES[i].set);
        RUN(0, "rm c s t");
    }
}

TEST(stopping, a_command_that_waits_for_input_stops_too) {
    const Outcome *run = RUN(128 + SIGTERM, "mkfifo pipe; misconv pipe out & exec 3>pipe; kill $!; wait $!");
    require_same(run->out, "");
    require_files("pipe");
}

static int64_t saved_size(void) {
    if (access("c", F_OK) != 0) return 0;
    return json_integer(
        RUN(0, "cp c copy; misolve hard.mcsr --checkpoint copy --work-limit 0 --json && rm copy"),
        "resumed_from");
}

/* A kill between the two calls that replace a file leaves a whole copy, which the next run removes. */
TEST(stopping, kills_at_random_moments_lose_nothing_that_was_saved) {
    enum { KILLS = 10 };
    Random random = random_seeded(3);
    write_hard_graph(20000);
    const double converting = json_real(RUN(0, "misconv hard.txt whole.mcsr --json"), "seconds");
    int64_t saved = 0;
    for (int i = 0; i < KILLS; i++) {
        const pid_t converter = command_start(NULL, "exec misconv hard.txt hard.mcsr");
        sleep_seconds(converting * random_unit(&random));
        kill(converter, SIGKILL);
        command_wait(converter);
        RUN(0, "cmp hard.mcsr whole.mcsr");

        const pid_t solver = command_start(NULL, "%s --checkpoint-interval 0", LONG_RUN);
        if (i == KILLS / 2) await_file("c");
        sleep_seconds(0.25 * random_unit(&random));
        stop_with(solver, SIGKILL);
        const int64_t now = saved_size();
        REQUIRE(now >= saved);
        saved = now;
    }
    RUN(0, "misconv hard.txt hard.mcsr && misolve hard.mcsr --checkpoint c --work-limit 0 -o s");
    REQUIRE(saved > 0 && checked_size("s", "") >= saved);
    require_files("c hard.mcsr hard.txt s whole.mcsr");
}
