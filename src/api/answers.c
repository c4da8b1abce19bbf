/* mis_members, mis_labels, mis_assign and --assign. */
#include "api/answers.h"

#include "api/opening.h"
#include "ids/spelling.h"
#include "sets/assignment.h"
#include "solve/solve.h"

#include <inttypes.h>

uint32_t mis_members(const mis_job *job, uint32_t *vertices, uint32_t capacity) {
    if (!job->set) return 0;
    uint32_t count = 0;
    FOR_BITS (v, job->set, 0, job->store.header.vertices) {
        if (count < capacity) vertices[count] = v;
        count++;
    }
    return count;
}

typedef struct {
    const Vertex *vertices;
    size_t count;
    char *text;
    size_t capacity;
} LabelRequest;

static Status copy_labels(mis_job *job, LabelReader *reader, LabelRequest request) {
    size_t size = 0;
    for (size_t i = 0; i < request.count; i++) {
        const size_t v = request.vertices ? request.vertices[i] : i;
        if (v >= job->store.header.vertices)
            return FAIL(&job->context, STATUS_USAGE, "there is no vertex %zu among %" PRIu32, v,
                        job->store.header.vertices);
        Label label;
        char digits[DECIMAL_CAPACITY];
        TRY(label_read(reader, (Vertex)v, &label));
        const Span spelled = label_spelling(label, digits);
        if (size + spelled.size < request.capacity)
            *(char *)mempcpy(request.text + size, spelled.at, spelled.size) = '\0';
        size += spelled.size + 1;
    }
    results_add_integer(&job->results, "bytes", size);
    results_add_flag(&job->results, "named", has_names(&job->store));
    return STATUS_OK;
}

static Status fetch_labels(mis_job *job, LabelRequest request) {
    if (!job->format) return FAIL(&job->context, STATUS_USAGE, "the job has no graph");
    LabelReader reader;
    TRY(label_reader_open(&job->context, &job->store, &reader));
    const Status status = copy_labels(job, &reader, request);
    label_reader_close(&reader);
    return status;
}

mis_status mis_labels(mis_job *job, const uint32_t *vertices, size_t count, char *text, size_t capacity) {
    job_begin(job);
    return job_end(job, fetch_labels(job, (LabelRequest){vertices, count, text, capacity}));
}

static Status require_independent_set(mis_job *job) {
    if (job->options.problem == PROBLEM_INDEPENDENT_SET) return STATUS_OK;
    return FAIL(&job->context, STATUS_USAGE, "--assign is for an independent set, not for --problem %s",
                mis_option_choice("problem", job->options.problem, NULL));
}

static bool weights_count(const mis_job *job) {
    return job->options.weighted && store_has(&job->store, SECTION_WEIGHTS);
}

static size_t need_for_assignment(const mis_job *job, const StoreHeader *graph) {
    return bits_bytes(graph->vertices) + assignment_least_bytes(graph->vertices, weights_count(job));
}

static Status fill_assignment(mis_job *job, Vertex *members) {
    if (!job->set || !members)
        return FAIL(&job->context, STATUS_USAGE, "mis_assign needs a set and an array");
    TRY(require_independent_set(job));
    TRY(job_open(job, (CallFiles){0}, need_for_assignment));
    monitor_phase(&job->monitor, "assigning", 0);
    return assignment_fill(&job->context, &job->store, job->set, weights_count(job), members);
}

mis_status mis_assign(mis_job *job, uint32_t *members) {
    job_begin(job);
    return job_end(job, fill_assignment(job, members));
}

Status answers_check_usage(mis_job *job) {
    return job->options.assign ? require_independent_set(job) : STATUS_OK;
}

size_t answers_least_bytes(const Options *options, Vertex vertices) {
    return options->assign ? assignment_least_bytes(vertices, options->weighted) + 2 * (size_t)OUTPUT_BUFFER
                           : 0;
}

double answers_writing_seconds(const mis_job *job) {
    static const double SECONDS_PER_ARC = 2e-9, SECONDS_PER_ROW = 40e-9, SECONDS_PER_SORTED_ROW = 300e-9;
    if (!job->options.assign) return 0;
    const StoreHeader *graph = &job->store.header;
    const double per_row =
        has_counted_ids(&job->store) && !weights_count(job) ? SECONDS_PER_ROW : SECONDS_PER_SORTED_ROW;
    return SECONDS_PER_ARC * (double)graph->arcs + per_row * graph->vertices;
}

static Status write_rows(Context *context, const mis_job *job) {
    Output output;
    TRY(output_open(context, job->options.assign, &output));
    return output_finish(&output,
                         assignment_write(context, &job->store, job->set, weights_count(job), &output));
}

Status answers_write_assignment(mis_job *job) {
    if (!job->options.assign) return STATUS_OK;
    monitor_phase(&job->monitor, "assigning", 0);
    monitor_poll(&job->monitor);

    /* Nobody asks a monitor of its own to stop. */
    Context context;
    Monitor monitor;
    monitor_init(&monitor);
    monitor.on_notice = job->monitor.on_notice;
    monitor.user = job->monitor.user;
    TRY(context_fork(&job->context, memory_available(&job->context), 1, &context));
    context.monitor = &monitor;
    TRY(context_join(&job->context, &context, write_rows(&context, job)));
    const uint64_t scratch_bytes = job->monitor.scratch_bytes + monitor.peak_scratch_bytes;
    if (scratch_bytes > job->monitor.peak_scratch_bytes) job->monitor.peak_scratch_bytes = scratch_bytes;
    results_add_text(&job->results, "assignment", job->options.assign);
    return STATUS_OK;
}
