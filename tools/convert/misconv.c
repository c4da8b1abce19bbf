#include "common/figures.h"
#include "common/run.h"

static mis_status convert(mis_job *job, const char *const operands[MAX_OPERANDS]) {
    return mis_convert(job, operands[0], operands[1]);
}

static void summarize(const mis_job *job, FILE *out) {
    print_graph_rows(job, out);
    print_row(out, "wrote", "%s (%s): %s", mis_text(job, "output"), mis_text(job, "output_format"),
              byte_size(mis_integer(job, "bytes")).text);
    print_cost_row(job, out);
}

int main(int argc, char **argv) {
    (void)argc;
    return run_program(&(Program){&MISCONV, convert, summarize}, argv);
}
