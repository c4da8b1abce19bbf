#include "common/figures.h"
#include "common/run.h"

#include <inttypes.h>
#include <math.h>

static mis_status solve(mis_job *job, const char *const operands[MAX_OPERANDS]) {
    return mis_solve(job, operands[0]);
}

/* Rounded up to two digits, so that "at most" stays true. */
static double gap_percent(const mis_job *job) {
    const double percent = 100 * mis_real(job, "gap"), unit = pow(10, floor(log10(percent)) - 1);
    return ceil(percent / unit) * unit;
}

static void summarize(const mis_job *job, FILE *out) {
    print_set(job, out);
    if (mis_integer(job, "optimal"))
        fprintf(out, ", proven optimal\n");
    else
        fprintf(out, ", at most %g%% from optimal (bound %s)\n", gap_percent(job),
                grouped_text(mis_text(job, "bound")).text);
    print_graph_rows(job, out);
    print_row(out, "search", "%s, %s, seed %" PRIu64 "; stop: %s", mis_text(job, "algorithm"),
              mis_integer(job, "out_of_core") ? "out of core" : "in memory",
              (uint64_t)mis_integer(job, "seed"), mis_text(job, "stop"));
    if (mis_text(job, "output")) print_row(out, "wrote", "%s", mis_text(job, "output"));
    if (mis_text(job, "assignment")) print_row(out, "wrote", "%s", mis_text(job, "assignment"));
    print_cost_row(job, out);
}

int main(int argc, char **argv) {
    (void)argc;
    return run_program(&(Program){&MISOLVE, solve, summarize}, argv);
}
