/* Graphs given in batches, and answers fetched in bulk. */
#include "commands/fixtures.h"

#include <misolve.h>
#include <string.h>

/* The path of five vertices, one edge in each batch. */
typedef struct {
    const char *labels;
    uint32_t given, stop_at;
    uint32_t ends[2];
} PathBatches;

static mis_request next_of_path(void *user, mis_batch *batch) {
    static const int64_t WEIGHTS[] = {2, 1, 3, 1, 3};
    PathBatches *path = user;
    path->ends[0] = path->given++;
    path->ends[1] = path->given;
    *batch = (mis_batch){.ends = path->ends, .edges = path->given < 5};
    if (!batch->edges) *batch = (mis_batch){.vertices = 5, .weights = WEIGHTS, .labels = path->labels};
    return path->given == path->stop_at ? MIS_STOP : MIS_CONTINUE;
}

static mis_job *solved_path(const char *labels) {
    mis_job *job = mis_new();
    REQUIRE_EQUAL(mis_build_from(job, next_of_path, &(PathBatches){.labels = labels}), MIS_OK);
    REQUIRE_EQUAL(mis_integer(job, "edges"), 4);
    REQUIRE_EQUAL(mis_solve(job, NULL), MIS_OK);
    return job;
}

TEST(building, the_set_and_its_labels_come_in_one_call_each) {
    mis_job *job = solved_path("a\0b\0c c\0d\0e");
    uint32_t members[4] = {9, 9, 9, 9};
    REQUIRE(mis_members(job, members, 2) == 3 && members[1] == 2 && members[2] == 9);
    REQUIRE(mis_members(job, members, 4) == 3 && members[2] == 4 && members[3] == 9);

    char text[] = "........";
    REQUIRE_EQUAL(mis_labels(job, members, 3, text, 5), MIS_OK);
    REQUIRE(mis_integer(job, "bytes") == 8 && memcmp(text, "a\0......", 8) == 0);
    REQUIRE_EQUAL(mis_labels(job, members, 3, text, 8), MIS_OK);
    REQUIRE(mis_integer(job, "named") == 1 && memcmp(text, "a\0c c\0e", 8) == 0);
    REQUIRE_EQUAL(mis_labels(job, members, 4, text, 8), MIS_USAGE);
    mis_free(job);
}

TEST(building, the_assignment_follows_the_weights_only_if_they_count) {
    mis_job *job = solved_path(NULL);
    uint32_t members[5];
    REQUIRE_EQUAL(mis_assign(job, members), MIS_OK);
    REQUIRE(memcmp(members, (uint32_t[]){0, 0, 2, 2, 4}, sizeof members) == 0);
    REQUIRE(!mis_set(job, "weighted", "true") && !mis_assign(job, members));
    REQUIRE(memcmp(members, (uint32_t[]){0, 2, 2, 2, 4}, sizeof members) == 0);
    REQUIRE(!mis_set(job, "problem", "clique") && mis_assign(job, members) == MIS_USAGE);
    mis_free(job);
}

TEST(building, a_built_graph_is_saved_with_its_ids) {
    mis_job *job = solved_path("10\0"
                               "20\0"
                               "30\0"
                               "40\0"
                               "50");
    REQUIRE(mis_labels(job, NULL, 5, NULL, 0) == MIS_OK && mis_integer(job, "named") == 0);
    REQUIRE_EQUAL(mis_convert(job, NULL, "path.mcsr"), MIS_OK);
    REQUIRE_EQUAL(mis_convert(job, NULL, "again.mcsr"), MIS_USAGE);
    require_same(RUN(0, "misolve path.mcsr -q -o -")->out, "10\n30\n50\n");
    mis_free(job);
}

TEST(building, a_stop_or_a_bad_label_leaves_no_graph) {
    mis_job *job = solved_path(NULL);
    REQUIRE_EQUAL(mis_build_from(job, next_of_path, &(PathBatches){.stop_at = 3}), MIS_CANCELLED);
    REQUIRE_EQUAL(mis_solve(job, NULL), MIS_USAGE);
    REQUIRE_EQUAL(mis_build_from(job, next_of_path, &(PathBatches){.labels = "a\0\0c\0d\0e"}), MIS_BAD_INPUT);
    REQUIRE_CONTAINS(mis_error(job), "label of vertex 1");
    REQUIRE_EQUAL(mis_members(job, NULL, 0), 0);
    mis_free(job);
}
