#include "common/figures.h"
#include "common/run.h"

#include <inttypes.h>
#include <string.h>

enum { HISTOGRAM_CELLS = 30, MIB = 1024 * 1024 };

static mis_status check(mis_job *job, const char *const operands[MAX_OPERANDS]) {
    return operands[1] ? mis_check(job, operands[0], operands[1]) : mis_describe(job, operands[0]);
}

static void summarize_set(const mis_job *job, FILE *out) {
    const bool is_cover = strcmp(mis_text(job, "problem"), "vertex-cover") == 0;
    print_set(job, out);
    if (mis_integer(job, "valid"))
        fprintf(out, ": valid %s %s\n", mis_integer(job, "maximal") ? "and" : "but not",
                is_cover ? "minimal" : "maximal");
    else
        fprintf(out, ": not valid\n");
    print_graph_rows(job, out);
}

/* Class 0 is degree 0, and class k runs from 2^(k-1) to 2^k - 1. */
static void print_degree_classes(const mis_job *job, FILE *out) {
    const int64_t vertices = mis_integer(job, "vertices");
    for (unsigned k = 0;; k++) {
        char key[32], degrees[sizeof(Figure) * 2 + 4];
        snprintf(key, sizeof key, "degree_classes[%u]", k);
        const int64_t members = mis_integer(job, key), highest = ((int64_t)1 << k) - 1;
        if (members < 0) return;
        if (members == 0) continue;
        snprintf(degrees, sizeof degrees, "%s%s%s", grouped((highest + 1) / 2).text, k > 1 ? " - " : "",
                 k > 1 ? grouped(highest).text : "");
        fprintf(out, "%32s %13s ", degrees, grouped(members).text);
        for (int64_t cell = 0; cell * vertices < members * HISTOGRAM_CELLS; cell++) fputc('#', out);
        fputc('\n', out);
    }
}

/* A few edges under the user's own labels show at a glance whether the right columns were read. */
static void print_first_edges(const mis_job *job, FILE *out) {
    for (unsigned i = 0;; i++) {
        char from[32], to[32];
        snprintf(from, sizeof from, "first_edges[%u].from", i);
        snprintf(to, sizeof to, "first_edges[%u].to", i);
        if (!mis_text(job, from)) return;
        print_row(out, i ? "" : "edges", "%s - %s", mis_text(job, from), mis_text(job, to));
    }
}

static void summarize_graph(const mis_job *job, FILE *out) {
    const char *weight = mis_text(job, "total_weight");
    fprintf(out, "the graph is intact\n");
    print_graph_rows(job, out);
    print_first_edges(job, out);
    if (weight) print_row(out, "weights", "%s in all", grouped_text(weight).text);
    print_row(out, "degrees", "%s to %s, %.1f on average", grouped(mis_integer(job, "min_degree")).text,
              grouped(mis_integer(job, "max_degree")).text, mis_real(job, "mean_degree"));
    print_degree_classes(job, out);
    print_row(out, "stored", "%s, %.2f bits for each arc", byte_size(mis_integer(job, "bytes")).text,
              mis_real(job, "bits_per_arc"));
    print_row(
        out, "solving", "needs at least --memory %" PRId64 "M, and is comfortable in --memory %" PRId64 "M",
        mis_integer(job, "least_memory_bytes") / MIB, mis_integer(job, "comfortable_memory_bytes") / MIB);
}

static void summarize(const mis_job *job, FILE *out) {
    if (mis_integer(job, "valid") >= 0)
        summarize_set(job, out);
    else
        summarize_graph(job, out);
    print_cost_row(job, out);
}

int main(int argc, char **argv) {
    (void)argc;
    return run_program(&(Program){&MISCHECK, check, summarize}, argv);
}
