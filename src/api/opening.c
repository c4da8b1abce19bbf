#include "api/opening.h"

#include "base/output.h"
#include "export/export.h"
#include "store/layout.h"
#include "store/section.h"
#include "webgraph/webgraph.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static const size_t LARGEST_STORE_BYTES = INDEX_CAPACITY * sizeof(IndexEntry) + 2 * (size_t)PATH_MAX;

void job_add_graph_results(mis_job *job) {
    const StoreHeader *header = &job->store.header;
    results_add_text(&job->results, "format", job->format);
    results_add_integer(&job->results, "vertices", header->vertices);
    results_add_integer(&job->results, "edges", header->arcs / 2);
    results_add_integer(&job->results, "self_loops", header->self_loops);
}

/* Whether importing will do no more than open a .mcsr. */
static bool opens_as_it_is(const ImportSettings *settings) {
    struct stat file;
    if (settings->output || settings->weights || stat(settings->input, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    if (settings->format && strcasecmp(settings->format, "mcsr") != 0) return false;
    const int fd = open(settings->input, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return false;
    uint8_t magic[STORE_MAGIC_SIZE];
    const ssize_t size = read(fd, magic, sizeof magic);
    close(fd);
    return size > 0 && store_has_magic(magic, (size_t)size);
}

/* A budget too low for what follows a long conversion is refused before it, as far as that can be known. */
static Status budget_conversion(mis_job *job, const ImportSettings *settings, MemoryNeed *need) {
    StoreHeader outline = {0};
    if (!settings->format && webgraph_detect(settings->input) &&
        webgraph_vertices(&job->context, settings->input, &outline.vertices) != STATUS_OK)
        context_recover(&job->context);
    const size_t converting = import_least_bytes(), afterwards = LARGEST_STORE_BYTES + need(job, &outline);
    return job_budget(job, MAX(converting, afterwards));
}

static Status load(mis_job *job, const char *path, const char *output, MemoryNeed *need) {
    job_drop_graph(job);
    if (!*path || snprintf(job->source, sizeof job->source, "%s", path) >= (int)sizeof job->source)
        return FAIL(&job->context, STATUS_USAGE, "the graph's path is %s", *path ? "too long" : "empty");
    const ImportSettings settings = options_import_settings(&job->options, job->source, output);
    const bool is_stored = opens_as_it_is(&settings);
    if (!is_stored) TRY(budget_conversion(job, &settings, need));
    ImportReport report;
    TRY(import_graph(&job->context, &settings, &job->store, &report));
    if (!output && strcmp(report.format, "mcsr") == 0) TRY(sections_verify(&job->context, &job->store));
    job->store_bytes = job->context.memory_used;
    job->format = report.format;
    return STATUS_OK;
}

Status job_open(mis_job *job, CallFiles files, MemoryNeed *need) {
    const char *path = files.graph;
    if (!path && !job->format) return FAIL(&job->context, STATUS_USAGE, "the job has no graph");
    if (!path && job->source[0] && strcmp(job->source, "-") != 0) files.graph = job->source;
    results_add_text(&job->results, "graph", files.graph);
    TRY(files_prepare(job, &files));
    if (path) TRY(load(job, path, NULL, need));
    job_add_graph_results(job);
    return job_budget(job, need(job, &job->store.header));
}

bool job_is_weighted(mis_job *job) {
    const bool wanted = job->options.weighted, present = store_has(&job->store, SECTION_WEIGHTS);
    if (wanted && !present)
        monitor_notice(&job->monitor, "the graph has no vertex weights, so each counts 1");
    if (present && !wanted)
        monitor_notice(&job->monitor, "the graph's vertex weights are ignored without --weighted");
    return wanted && present;
}

static size_t need_nothing(const mis_job *job, const StoreHeader *graph) {
    (void)job, (void)graph;
    return 0;
}

static Status open_path(mis_job *job, const char *path) {
    if (!path) return FAIL(&job->context, STATUS_USAGE, "mis_open needs a path");
    return job_open(job, (CallFiles){.graph = path}, need_nothing);
}

mis_status mis_open(mis_job *job, const char *path) {
    job_begin(job);
    return job_end(job, open_path(job, path));
}

static size_t need_for_export(const mis_job *job, const StoreHeader *graph) {
    (void)job, (void)graph;
    return import_least_bytes();
}

static Status export_text(mis_job *job, const char *input, const char *output, uint64_t *bytes) {
    TRY(job_open(job, (CallFiles){.graph = input, .outputs = {output}}, need_for_export));
    TRY(export_graph(&job->context, &job->store, (ExportFormat)(job->options.to - 1), output));
    struct stat file;
    *bytes = !output_is_stream(output) && stat(output, &file) == 0 ? (uint64_t)file.st_size : 0;
    return STATUS_OK;
}

static Status write_store(mis_job *job, const char *input, const char *output, uint64_t *bytes) {
    results_add_text(&job->results, "graph", input);
    TRY(files_prepare(job, &(CallFiles){.graph = input, .outputs = {output}}));
    TRY(load(job, input, output, need_nothing));
    job_add_graph_results(job);
    *bytes = job->store.header.bytes;
    return STATUS_OK;
}

static Status copy_store(const Store *store, Output *output) {
    char chunk[16 * KIB];
    for (uint64_t done = 0; done < store->header.bytes; done += sizeof chunk) {
        const size_t part = MIN(sizeof chunk, store->header.bytes - done);
        TRY(context_poll(output->arena.context));
        TRY(file_read_at(output->arena.context, store->fd, store->name, done, chunk, part));
        TRY(output_write(output, chunk, part));
    }
    return STATUS_OK;
}

static Status write_own_store(mis_job *job, const char *path, uint64_t *bytes) {
    TRY(job_open(job, (CallFiles){.outputs = {path}}, need_for_export));
    Output output;
    TRY(output_open(&job->context, path, &output));
    *bytes = job->store.header.bytes;
    return output_finish(&output, copy_store(&job->store, &output));
}

static Status convert(mis_job *job, const char *input, const char *output) {
    if (!output) return FAIL(&job->context, STATUS_USAGE, "mis_convert needs an output");
    uint64_t bytes = 0;
    if (job->options.to)
        TRY(export_text(job, input, output, &bytes));
    else
        TRY(input ? write_store(job, input, output, &bytes) : write_own_store(job, output, &bytes));
    results_add_text(&job->results, "output", output);
    results_add_text(&job->results, "output_format", mis_option_choice("to", job->options.to, NULL));
    results_add_integer(&job->results, "bytes", bytes);
    return STATUS_OK;
}

mis_status mis_convert(mis_job *job, const char *input, const char *output) {
    job_begin(job);
    const Status status = convert(job, input, output);
    job_drop_graph(job);
    return job_end(job, status);
}
