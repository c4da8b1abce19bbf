/* The public interface, as a program that links the library uses it. */
#include "base/random.h"
#include "support/command.h"

#include <misolve.h>
#include <signal.h>
#include <string.h>

enum { VERTICES = 2000, EDGES = 10000 };

static const uint32_t PATH_OF_FIVE[] = {1, 0, 1, 2, 2, 3, 4, 3, 0, 1, 2, 2};

static void require_done(const mis_job *job, mis_status status) {
    if (status != MIS_OK) test_fail(__FILE__, __LINE__, "status %d: %s", status, mis_error(job));
}

static mis_job *path_job(const int64_t *weights) {
    mis_job *job = mis_new();
    REQUIRE(job != NULL);
    require_done(job, mis_build(job, 5, PATH_OF_FIVE, COUNT_OF(PATH_OF_FIVE) / 2, weights));
    return job;
}

/* A graph that no rule reduces, so that only a limit or a request ends the search. */
static mis_job *hard_job(void) {
    static uint32_t ends[2 * EDGES];
    Random random = random_seeded(7);
    for (size_t i = 0; i < COUNT_OF(ends); i++) ends[i] = random_below(&random, VERTICES);
    mis_job *job = mis_new();
    REQUIRE(job != NULL);
    require_done(job, mis_set(job, "memory", "128M"));
    require_done(job, mis_set(job, "threads", "2"));
    require_done(job, mis_build(job, VERTICES, ends, EDGES, NULL));
    return job;
}

static unsigned members(const mis_job *job) {
    unsigned mask = 0;
    for (uint32_t v = 0; v < 8; v++) mask |= (unsigned)mis_contains(job, v) << v;
    return mask;
}

TEST(library, builds_solves_and_checks) {
    mis_job *job = path_job((const int64_t[]){1, 5, 1, 5, 1});
    REQUIRE_EQUAL(mis_integer(job, "edges"), 4);
    REQUIRE_EQUAL(mis_integer(job, "self_loops"), 1);

    require_done(job, mis_solve(job, NULL));
    REQUIRE_EQUAL(members(job), 0x15);
    REQUIRE_EQUAL(mis_integer(job, "optimal"), 1);
    REQUIRE_CONTAINS(mis_text(job, "notices[0]"), "weights are ignored");
    REQUIRE(mis_integer(job, "stop") == -1 && !mis_text(job, "size") && mis_real(job, "nothing") == -1);

    require_done(job, mis_set(job, "weighted", "true"));
    require_done(job, mis_solve(job, NULL));
    REQUIRE_EQUAL(members(job), 0x0A);
    require_done(job, mis_check(job, NULL, NULL));
    REQUIRE_CONTAINS(mis_json(job), "\"size\": 2, \"weight\": 10, \"valid\": true, \"maximal\": true");

    require_done(job, mis_set(job, "problem", "clique"));
    REQUIRE_EQUAL(mis_check(job, NULL, NULL), MIS_INVALID_SET);
    REQUIRE_CONTAINS(mis_error(job), "between 1 and 3");
    mis_free(job);
}

TEST(library, misuse_gives_a_status_and_leaves_the_job_usable) {
    mis_job *job = mis_new();
    REQUIRE_EQUAL(mis_solve(job, NULL), MIS_USAGE);
    REQUIRE_EQUAL(mis_check(job, NULL, NULL), MIS_USAGE);
    REQUIRE_EQUAL(mis_open(job, NULL), MIS_USAGE);
    REQUIRE_EQUAL(mis_set(job, "colour", "red"), MIS_USAGE);
    REQUIRE_EQUAL(mis_open(job, "absent.mcsr"), MIS_BAD_INPUT);
    REQUIRE_CONTAINS(mis_json(job), "\"status\": 3, \"error\": \"absent.mcsr");
    REQUIRE_EQUAL(mis_build(job, 4, PATH_OF_FIVE, 4, NULL), MIS_BAD_INPUT);
    REQUIRE_CONTAINS(mis_error(job), "edge 3 names vertex 4");
    REQUIRE_EQUAL(mis_build(job, 2, NULL, 0, (const int64_t[]){1, -1}), MIS_BAD_INPUT);
    REQUIRE_EQUAL(mis_build(job, 2, NULL, 0, (const int64_t[]){1, INT64_MAX}), MIS_BAD_INPUT);

    require_done(job, mis_build(job, 0, NULL, 0, NULL));
    require_done(job, mis_solve(job, NULL));
    REQUIRE(mis_integer(job, "size") == 0 && !*mis_error(job));
    mis_free(job);
    mis_free(NULL);
}

TEST(library, options_are_copied_and_can_be_restored) {
    mis_job *job = path_job(NULL);
    char path[] = "kept.set";
    require_done(job, mis_set(job, "output", path));
    memset(path, 'x', strlen(path));
    require_done(job, mis_set(job, "seed", "9"));
    REQUIRE_EQUAL(mis_set(job, "seed", "nine"), MIS_USAGE);
    require_done(job, mis_solve(job, NULL));
    REQUIRE_EQUAL(mis_integer(job, "seed"), 9);
    REQUIRE(strcmp(RUN(0, "cat kept.set && rm kept.set")->out, "0\n2\n4\n") == 0);

    require_done(job, mis_set(job, "initial", "absent.set"));
    REQUIRE_EQUAL(mis_solve(job, NULL), MIS_BAD_INPUT);
    for (size_t i = 0; mis_option_at(i); i++) require_done(job, mis_set(job, mis_option_at(i)->name, NULL));
    require_done(job, mis_solve(job, NULL));
    REQUIRE_EQUAL(mis_integer(job, "seed"), 1);
    RUN(1, "test -e kept.set");
    mis_free(job);
}

static mis_request stop_at_a_set(void *user, const mis_progress *progress) {
    *(int64_t *)user = progress->best;
    return progress->best > 0 ? MIS_STOP : MIS_CONTINUE;
}

TEST(library, a_callback_stops_the_search_and_keeps_the_set) {
    mis_job *job = hard_job();
    int64_t seen = 0;
    mis_on_progress(job, stop_at_a_set, &seen);
    require_done(job, mis_set(job, "time-limit", "100"));
    require_done(job, mis_solve(job, NULL));
    REQUIRE_CONTAINS(mis_text(job, "stop"), "interrupted");
    REQUIRE(seen > 0 && mis_integer(job, "size") >= seen);
    require_done(job, mis_check(job, NULL, NULL));
    REQUIRE_EQUAL(mis_integer(job, "maximal"), 1);

    struct sigaction action;
    REQUIRE(sigaction(SIGTERM, NULL, &action) == 0 && action.sa_handler == SIG_DFL);
    mis_free(job);
}

static void *solve_job(void *job) {
    return mis_solve(job, NULL) == MIS_OK ? job : NULL;
}

TEST(library, two_solves_at_once_give_what_one_gives_alone) {
    mis_job *jobs[3];
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        jobs[i] = hard_job();
        require_done(jobs[i], mis_set(jobs[i], "work-limit", "3e6"));
    }
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++) REQUIRE_EQUAL(pthread_create(&threads[i], NULL, solve_job, jobs[i]), 0);
    for (size_t i = 0; i < 2; i++) {
        void *solved;
        REQUIRE(pthread_join(threads[i], &solved) == 0 && solved == jobs[i]);
    }
    require_done(jobs[2], mis_solve(jobs[2], NULL));
    for (uint32_t v = 0; v < VERTICES; v++)
        REQUIRE(mis_contains(jobs[0], v) == mis_contains(jobs[2], v) &&
                mis_contains(jobs[1], v) == mis_contains(jobs[2], v));
    for (size_t i = 0; i < COUNT_OF(jobs); i++) mis_free(jobs[i]);
}
