#include "api/sets.h"

#include "sets/set_file.h"
#include "store/scanner.h"

enum { LABEL_CAPACITY = 200 };

size_t sets_least_bytes(const Options *options, Vertex vertices) {
    const size_t complement = options->problem == PROBLEM_VERTEX_COVER ? bits_bytes(vertices) : 0;
    return MAX(SET_FILE_BYTES, scanner_bytes() + complement) + 2 * (size_t)OUTPUT_BUFFER;
}

bool sets_need_flipping(const Options *options) {
    return options->problem == PROBLEM_VERTEX_COVER && options->set_format == SET_PACE;
}

Status sets_read(mis_job *job, const char *path, Bits *set) {
    TRY(set_read(&job->context, &job->store, path, (SetFormat)job->options.set_format, false, set));
    if (sets_need_flipping(&job->options)) bits_complement(set, job->store.header.vertices);
    return STATUS_OK;
}

Status sets_write(Context *context, const mis_job *job, const Bits *set) {
    Output output;
    TRY(output_open(context, job->options.output, &output));
    const SetFormat format = (SetFormat)job->options.set_format;
    return output_finish(&output, set_write(context, &job->store, set, format, false, &output));
}

void sets_add_offenders(SetReport *report, const Vertex pair[2]) {
    if (pair[0] == NO_VERTEX) return;
    report->valid = report->maximal = false;
    report->offender[0] = pair[0];
    report->offender[1] = pair[1];
}

Status sets_refuse(mis_job *job, const char *name, const SetReport *report) {
    static const struct {
        const char *set, *fault;
    } WORDS[] = {[PROBLEM_INDEPENDENT_SET] = {"an independent set", "has both ends in the set"},
                 [PROBLEM_VERTEX_COVER] = {"a vertex cover", "has neither end in the cover"},
                 [PROBLEM_CLIQUE] = {"a clique", "is not in the graph"}};
    char ends[2][LABEL_CAPACITY];
    for (size_t i = 0; i < 2; i++)
        TRY(vertex_label(&job->context, &job->store, report->offender[i], ends[i], LABEL_CAPACITY));
    results_add_text(&job->results, "offending_edge[0]", ends[0]);
    results_add_text(&job->results, "offending_edge[1]", ends[1]);
    return FAIL(&job->context, STATUS_BAD_INPUT, "%s: not %s: the edge between %s and %s %s", name,
                WORDS[job->options.problem].set, ends[0], ends[1], WORDS[job->options.problem].fault);
}
