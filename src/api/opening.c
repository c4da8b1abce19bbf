#include "api/opening.h"

#include "base/output.h"
#include "export/export.h"
#include "sets/set_file.h"
#include "store/layout.h"
#include "store/scanner.h"
#include "store/section.h"
#include "webgraph/webgraph.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static const size_t LARGEST_STORE_BYTES = INDEX_CAPACITY * sizeof(IndexEntry) + 2 * (size_t)PATH_MAX;

enum { FIRST_EDGES = 5, EDGE_LABEL_CAPACITY = 200 };

ArcCount job_arcs(const mis_job *job) {
    return has_implicit_edges(&job->store.header) ? job->whole_degrees.arcs : job->store.header.arcs;
}

Vertex job_max_degree(const mis_job *job) {
    return has_implicit_edges(&job->store.header) ? job->whole_degrees.most : job->store.header.max_degree;
}

static void add_reading_results(Results *results, const ImportReport *report) {
    for (size_t side = 0; side < 2 && report->columns[side][0]; side++)
        results_add_text(results, results_key("columns", side, NULL).text, report->columns[side]);
    if (report->has_rows) {
        results_add_integer(results, "rows", report->rows);
        results_add_integer(results, "rows_dropped", report->rows_dropped);
    }
    if (report->has_duplicates) results_add_integer(results, "duplicates", report->duplicates);
}

void job_add_graph_results(mis_job *job) {
    const StoreHeader *header = &job->store.header;
    results_add_text(&job->results, "format", job->format);
    results_add_integer(&job->results, "vertices", header->vertices);
    results_add_integer(&job->results, "edges", job_arcs(job) / 2);
    results_add_integer(&job->results, "self_loops", header->self_loops);
    add_reading_results(&job->results, &job->report);
}

typedef struct {
    Vertex ends[FIRST_EDGES][2];
    size_t count;
    Vertex first_member; /* of the first implicit group, or NO_VERTEX */
} FirstEdges;

static Status keep_edge(void *state, Vertex to, uint64_t from) {
    FirstEdges *edges = state;
    if (edges->count == FIRST_EDGES) return STATUS_OK;
    edges->ends[edges->count][0] = (Vertex)from;
    edges->ends[edges->count++][1] = to;
    return STATUS_OK;
}

static Status keep_group_edge(void *state, Vertex v, uint64_t groups) {
    FirstEdges *edges = state;
    if (!(groups & 1)) return STATUS_OK;
    if (edges->first_member != NO_VERTEX) return keep_edge(edges, v, edges->first_member);
    edges->first_member = v;
    return STATUS_OK;
}

static Status find_first_edges(Context *context, const Store *store, FirstEdges *edges) {
    Scanner *scanner;
    TRY(scanner_open(context, store, &scanner));
    scanner_seek(scanner, store_all(store), NULL);
    for (Vertex v; edges->count < MIN(FIRST_EDGES, store->header.arcs / 2) && scanner_next(scanner, &v);)
        for (Piece piece; scanner_piece(scanner, &piece);)
            for (Vertex i = 0; i < piece.size; i++)
                if (piece.at[i] > v) keep_edge(edges, piece.at[i], v);
    const Status status = scanner_status(scanner);
    scanner_close(scanner);
    TRY(status);
    return has_implicit_groups(&store->header)
               ? section_visit_pairs(context, store, SECTION_GROUPS, keep_group_edge, edges)
               : section_visit_pairs(context, store, SECTION_TWINS, keep_edge, edges);
}

Status job_add_first_edges(mis_job *job) {
    FirstEdges edges = {.first_member = NO_VERTEX};
    TRY(find_first_edges(&job->context, &job->store, &edges));
    if (!edges.count) results_add_empty_list(&job->results, "first_edges");
    for (size_t i = 0; i < 2 * edges.count; i++) {
        char label[EDGE_LABEL_CAPACITY];
        TRY(vertex_label(&job->context, &job->store, edges.ends[i / 2][i % 2], label, sizeof label));
        results_add_text(&job->results, results_key("first_edges", i / 2, i % 2 ? "to" : "from").text, label);
    }
    return STATUS_OK;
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
    if (has_implicit_edges(&job->store.header))
        TRY(whole_degrees_count(&job->context, &job->store, &job->whole_degrees));
    job->store_bytes = job->context.memory_used;
    job->report = report;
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
