/* Solves a graph file, or with no argument the Petersen graph, built from arrays.
 *
 *     cc solve.c $(pkg-config --cflags --libs misolve) -o solve && ./solve [GRAPH] */
#include <inttypes.h>
#include <misolve.h>
#include <stdio.h>

static mis_status build_petersen(mis_job *job) {
    static const uint32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 4, 4, 0, 0, 5, 1, 6, 2,
                                    7, 3, 8, 4, 9, 5, 7, 7, 9, 9, 6, 6, 8, 8, 5};
    return mis_build(job, 10, ends, sizeof ends / sizeof ends[0] / 2, NULL);
}

/* Settles for a set within 1% of the proven bound. */
static mis_request stop_when_close(void *user, const mis_progress *progress) {
    (void)user;
    return progress->best > 0 && (double)progress->best >= 0.99 * (double)progress->bound ? MIS_STOP
                                                                                          : MIS_CONTINUE;
}

static void print_set(const mis_job *job) {
    printf("size %" PRId64 ", bound %" PRId64 "\n", mis_integer(job, "size"), mis_integer(job, "bound"));
    printf("among the first ten vertices:");
    for (uint32_t v = 0; v < 10; v++)
        if (mis_contains(job, v)) printf(" %" PRIu32, v);
    printf("\n");
}

int main(int argc, char **argv) {
    mis_job *job = mis_new();
    if (!job) return MIS_RESOURCE;
    mis_on_progress(job, stop_when_close, NULL);

    mis_status status = mis_set(job, "time-limit", "10");
    if (status == MIS_OK) status = argc > 1 ? mis_open(job, argv[1]) : build_petersen(job);
    if (status == MIS_OK) status = mis_solve(job, NULL);
    if (status == MIS_OK) {
        print_set(job);
        status = mis_check(job, NULL, NULL);
    }
    if (status != MIS_OK) fprintf(stderr, "%s\n", mis_error(job));
    mis_free(job);
    return (int)status;
}
