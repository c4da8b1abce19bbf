#include "common/run.h"

#include "common/arguments.h"
#include "common/display.h"
#include "common/figures.h"
#include "common/help.h"
#include "common/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

void print_row(FILE *out, const char *label, const char *format, ...) {
    Printable row;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row.text, sizeof row.text, format, arguments);
    va_end(arguments);
    fprintf(out, "%-9s%s\n", label, printable(row.text).text);
}

static void print_reading_row(const mis_job *job, FILE *out) {
    const int64_t rows = mis_integer(job, "rows"), left_out = mis_integer(job, "rows_dropped");
    const char *first = mis_text(job, "columns[0]"), *second = mis_text(job, "columns[1]");
    if (rows < 0) return;
    Printable columns = {""};
    if (first && second)
        snprintf(columns.text, sizeof columns.text, ", by the columns %s and %s", first, second);
    print_row(out, "read", "%s%s%s%s", counted(rows, "row", "rows").text, columns.text,
              left_out > 0 ? "; " : "",
              left_out > 0 ? counted(left_out, "row is left out", "rows are left out").text : "");
}

static void print_dropped_row(const mis_job *job, FILE *out) {
    const int64_t loops = mis_integer(job, "self_loops"), duplicates = mis_integer(job, "duplicates");
    if (loops <= 0 && duplicates <= 0) return;
    print_row(out, "dropped", "%s%s%s", loops > 0 ? counted(loops, "self-loop", "self-loops").text : "",
              loops > 0 && duplicates > 0 ? ", " : "",
              duplicates > 0 ? counted(duplicates, "duplicate edge", "duplicate edges").text : "");
}

void print_graph_rows(const mis_job *job, FILE *out) {
    print_row(out, "graph", "%s (%s): %s, %s", mis_text(job, "graph"), mis_text(job, "format"),
              counted(mis_integer(job, "vertices"), "vertex", "vertices").text,
              counted(mis_integer(job, "edges"), "edge", "edges").text);
    print_reading_row(job, out);
    print_dropped_row(job, out);
}

void print_cost_row(const mis_job *job, FILE *out) {
    const int64_t scratch = mis_integer(job, "peak_scratch_bytes");
    print_row(out, "took", "%.2f s, %s, %s of memory, %s%s scratch", mis_real(job, "seconds"),
              counted(mis_integer(job, "threads"), "thread", "threads").text,
              byte_size(mis_integer(job, "peak_rss_bytes")).text, scratch ? byte_size(scratch).text : "no",
              scratch ? " of" : "");
}

void print_set(const mis_job *job, FILE *out) {
    for (const char *at = mis_text(job, "problem"); *at; at++) fputc(*at == '-' ? ' ' : *at, out);
    fprintf(out, " of %s", counted(mis_integer(job, "size"), "vertex", "vertices").text);
    if (mis_integer(job, "weighted"))
        fprintf(out, " and weight %s", grouped_text(mis_text(job, "weight")).text);
}

/* If a standard descriptor were left closed, a data file would take its number and receive our messages. */
static void occupy_standard_descriptors(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0) (void)open("/dev/null", O_RDONLY);
}

/* glibc reserves 64 MiB of address space for each thread's heap, which ulimit -v counts. */
static void spare_address_space(void) {
#ifdef M_ARENA_MAX
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1);
#endif
}

/* Loading the program is part of the run, and its CPU time the only fine measure of it. That clock also
 * holds whatever the process did before its exec, hence the cap. */
static void count_start_up(mis_job *job) {
    static const double LONGEST_START_UP = 0.01;
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    char seconds[32];
    snprintf(seconds, sizeof seconds, "%.6f",
             fmin((double)used.tv_sec + 1e-9 * (double)used.tv_nsec, LONGEST_START_UP));
    mis_set(job, "elapsed", seconds);
}

static mis_request on_progress(void *user, const mis_progress *progress) {
    const Arguments *arguments = user;
    if (!arguments->quiet) display_progress(progress);
    return signals_request(progress);
}

static void on_notice(void *user, const char *text) {
    const Arguments *arguments = user;
    if (!arguments->quiet) complain("note: %s", text);
}

static int work(const Program *program, mis_job *job, Arguments *arguments) {
    signals_install(program->command->name, arguments->operands[0]);
    mis_on_progress(job, on_progress, arguments);
    mis_on_notice(job, on_notice, arguments);
    count_start_up(job);
    const mis_status status = program->work(job, arguments->operands);
    const int stopper = signals_stopper();

    display_clear();
    if (status == MIS_CANCELLED)
        complain("%s: stopped before there was anything to write", strsignal(stopper));
    else if (status != MIS_OK)
        complain("%s", mis_error(job));

    if (arguments->json)
        puts(mis_json(job));
    else if (status <= MIS_INVALID_SET && !(arguments->data_on_stdout && arguments->quiet))
        program->summarize(job, arguments->data_on_stdout ? stderr : stdout);
    return stopper && (status == MIS_OK || status == MIS_CANCELLED) ? EXIT_SIGNAL_BASE + stopper
                                                                    : (int)status;
}

static int obey(const Program *program, char *const *words, mis_job *job) {
    Arguments arguments;
    if (!parse_arguments(program->command, words, job, &arguments)) return MIS_USAGE;
    if (arguments.help)
        print_help(program->command);
    else if (arguments.help_all)
        print_full_help(program->command);
    else if (arguments.version)
        printf("%s %s\n", program->command->name, mis_version());
    else
        return work(program, job, &arguments);
    return MIS_OK;
}

int run_program(const Program *program, char *const *argv) {
    occupy_standard_descriptors();
    spare_address_space();
    display_open(program->command->name);
    mis_job *job = mis_new();
    if (!job) {
        complain("out of memory");
        return MIS_RESOURCE;
    }
    const int status = obey(program, argv[0] ? argv + 1 : argv, job);
    mis_free(job);
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    complain("standard output: cannot write: %s", strerror(errno));
    return status == MIS_OK ? MIS_RESOURCE : status;
}
