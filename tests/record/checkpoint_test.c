#include "base/random.h"
#include "commands/fixtures.h"

#include <misolve.h>
#include <stdio.h>
#include <string.h>

static const char WEIGHTED_PATH[] = "5 4 10\n1 2\n5 1 3\n1 2 4\n6 3 5\n1 4\n";

TEST(checkpoint, the_golden_file_is_read_and_written) {
    write_text("g", WEIGHTED_PATH);
    RUN(0, "cp \"$SOURCE/tests/record/golden.checkpoint\" old");
    REQUIRE_EQUAL(json_integer(RUN(0, "misolve g --weighted --checkpoint old --json"), "resumed_from"), 11);
    RUN(0, "touch new && misolve g --weighted --checkpoint new && cmp new "
           "\"$SOURCE/tests/record/golden.checkpoint\"");
}

TEST(checkpoint, is_tied_to_its_graph_problem_and_weights) {
    write_text("g", WEIGHTED_PATH);
    write_text("heavier", "5 4 10\n1 2\n6 1 3\n1 2 4\n5 3 5\n1 4\n");
    write_text("rewired", "5 4 10\n1 3\n5 3\n1 1 2 4\n6 3 5\n1 4\n");
    RUN(0, "misolve g --weighted --checkpoint c && cp c kept");
    REQUIRE_CONTAINS(RUN(3, "misolve rewired --weighted --checkpoint c")->err,
                     "c: the checkpoint is of another graph");
    REQUIRE_CONTAINS(RUN(3, "misolve heavier --weighted --checkpoint c")->err, "other weights");
    REQUIRE_CONTAINS(RUN(3, "misolve g --checkpoint c")->err, "--weighted");
    REQUIRE_CONTAINS(RUN(3, "misolve g --weighted --problem clique --checkpoint c")->err, "--problem");
    REQUIRE_CONTAINS(RUN(3, "misolve g --checkpoint heavier")->err, "not a checkpoint");
    REQUIRE_CONTAINS(RUN(3, "head -c 64 c >short; misolve g --weighted --checkpoint short")->err, "length");
    RUN(0, "cmp c kept && misconv g g.mcsr && misolve g.mcsr --weighted --checkpoint c");
}

/* Flips bits of a file one at a time, and requires that solving `graph` reports each as bad input. */
static void require_flips_reported(Context *context, mis_job *job, const char *graph, const char *path,
                                   unsigned flips) {
    Arena arena = arena_open(context);
    size_t size;
    char *bytes = read_file(&arena, path, &size);
    Random random = random_seeded(size);
    for (unsigned i = 0; i < flips; i++) {
        const uint32_t bit = i < flips / 4 ? 4 * i + i % 4 : random_below(&random, (uint32_t)size * 8);
        char *byte = &bytes[bit / 8];
        const char intact = *byte;
        *byte = (char)(intact ^ 1 << bit % 8);
        write_file(path, bytes, size);
        *byte = intact;
        if (mis_solve(job, graph) != MIS_BAD_INPUT || !strstr(mis_error(job), path))
            test_fail(__FILE__, __LINE__, "bit %u of %s went unreported: %s", bit, path, mis_json(job));
    }
    write_file(path, bytes, size);
    REQUIRE_EQUAL(mis_solve(job, graph), MIS_OK);
    arena_close(&arena);
}

/* A quarter of the flips go through the header, and the rest fall anywhere. */
TEST(checkpoint, every_flipped_bit_in_it_or_in_the_graph_is_reported) {
    write_hard_graph(1000);
    RUN(0, "sed 's/[0-9]*/v&/g' hard.txt >named.txt; seq 0 999 | sed 's/.*/v& 1&/' >weights");
    RUN(0, "misconv named.txt named.mcsr --weights weights");
    mis_job *job = mis_new();
    REQUIRE(!mis_set(job, "work-limit", "0") && !mis_set(job, "memory", "64M") &&
            !mis_set(job, "threads", "1"));
    require_flips_reported(context, job, "named.mcsr", "named.mcsr", 1000);
    REQUIRE(!mis_set(job, "checkpoint", "saved") && !mis_solve(job, NULL));
    require_flips_reported(context, job, NULL, "saved", 400);
    mis_free(job);
}
