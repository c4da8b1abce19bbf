/* mis_check and mis_describe. */
#include "api/budget.h"
#include "api/constraining.h"
#include "api/opening.h"
#include "api/sets.h"
#include "api/solving.h"

/* A verdict, not a failure of the layers below, which have no name for it. */
static const Status STATUS_INVALID_SET = (Status)MIS_INVALID_SET;

static size_t need_for_set(const mis_job *job, const StoreHeader *graph) {
    return bits_bytes(graph->vertices) + constraints_bytes(&job->options, graph) +
           sets_least_bytes(&job->options, graph->vertices);
}

static Status judge(mis_job *job, const Constraints *constraints, bool weighted, const char *name) {
    SetReport report;
    WeightScale scale;
    TRY(check_set_among(&job->context, &job->store, (Problem)job->options.problem, weighted,
                        constraints->allowed, job->set, &report));
    sets_add_offenders(&report, constraints->chosen_pair);
    TRY(scale_of_set(&job->context, &job->store, job->set, weighted, &scale));
    Status status = report.valid ? constraints_check(job, constraints, name, job->set) : STATUS_OK;
    const bool valid = report.valid && status == STATUS_OK;
    Results *results = &job->results;
    results_add_integer(results, "max_degree", job_max_degree(job));
    results_add_text(results, "problem", mis_option_choice("problem", job->options.problem, NULL));
    results_add_flag(results, "weighted", weighted);
    results_add_integer(results, "size", report.size);
    results_add_weight(results, "weight", scale, report.weight);
    results_add_flag(results, "valid", valid);
    results_add_flag(results, "maximal", valid && report.maximal);
    if (!report.valid) status = sets_refuse(job, name, &report);
    const bool has_offender =
        results_find(results, "offending_edge[0]") || results_find(results, "offending_vertex");
    return has_offender ? STATUS_INVALID_SET : status;
}

static Status check(mis_job *job, const char *graph, const char *path) {
    if (!path && (graph || !job->set)) return FAIL(&job->context, STATUS_USAGE, "the job has no set");
    const CallFiles files = {
        .graph = graph, .sets = {&path, path != NULL}, .lists = {job->options.include, job->options.exclude}};
    TRY(job_open(job, files, need_for_set));
    results_add_text(&job->results, "set", path);
    if (path) {
        TRY(job_new_set(job));
        const Status status = sets_read(job, path, job->set);
        if (status != STATUS_OK) job_drop_set(job);
        TRY(status);
    }
    const bool weighted = job_is_weighted(job);
    Constraints constraints;
    Status status = constraints_open(job, weighted, job->set, &constraints);
    if (status == STATUS_OK) status = judge(job, &constraints, weighted, path ? path : "the set");
    constraints_close(job, &constraints);
    return status;
}

mis_status mis_check(mis_job *job, const char *graph, const char *set) {
    job_begin(job);
    return job_end(job, check(job, graph, set));
}

static void add_degrees(mis_job *job, const GraphReport *report) {
    Results *results = &job->results;
    const bool is_whole = !has_implicit_edges(&job->store.header);
    const Vertex *classes = is_whole ? report->degree_classes : job->whole_degrees.classes;
    results_add_integer(results, "min_degree", is_whole ? report->min_degree : job->whole_degrees.least);
    results_add_integer(results, "max_degree", job_max_degree(job));
    results_add_real(results, "mean_degree", (double)job_arcs(job) / MAX(job->store.header.vertices, 1));
    for (unsigned k = 0; k == 0 || (uint64_t)job_max_degree(job) >> (k - 1); k++)
        results_add_integer(results, results_key("degree_classes", k, NULL).text, classes[k]);
}

static Status describe(mis_job *job, const char *graph) {
    TRY(job_open(job, (CallFiles){.graph = graph}, need_for_set));
    GraphReport report;
    TRY(check_graph(&job->context, &job->store, &report));
    const StoreHeader *header = &job->store.header;
    Results *results = &job->results;
    add_degrees(job, &report);
    TRY(job_add_first_edges(job));
    if (store_has(&job->store, SECTION_WEIGHTS)) {
        WeightScale scale;
        TRY(scale_of_set(&job->context, &job->store, NULL, true, &scale));
        results_add_weight(results, "total_weight", scale, header->total_weight);
    }
    results_add_integer(results, "bytes", header->bytes);
    results_add_real(results, "bits_per_arc",
                     header->arcs ? 8.0 * (double)header->blocks_end / (double)header->arcs : 0);
    const unsigned threads = job->context.threads;
    const uint64_t least = budget_for(job->store_bytes + solving_least_bytes(job, header), 1);
    const uint64_t ample = budget_for(job->store_bytes + solving_ample_bytes(job, header, threads), threads);
    results_add_integer(results, "least_memory_bytes", least);
    results_add_integer(results, "comfortable_memory_bytes", MAX(least, ample));
    return STATUS_OK;
}

mis_status mis_describe(mis_job *job, const char *graph) {
    job_begin(job);
    return job_end(job, describe(job, graph));
}
