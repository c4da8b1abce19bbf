#include "export/export.h"

#include "ids/print.h"
#include "ids/records.h"
#include "store/layout.h"
#include "store/scanner.h"
#include "store/weight_unit.h"

#include <inttypes.h>

enum { POLL_INTERVAL = 4096 };

typedef struct {
    Context *context;
    const Store *store;
    Output output;
    Scanner *scanner;
    SectionReader weights; /* open if the store has them */
    SectionReader negatives;
    LabelReader labels;
    Records edges;
    Vertex isolated;
} Export;

typedef Status VertexWriter(Export *export, Vertex v);

static const char *const FORMAT_NAMES[EXPORT_FORMATS] = {"metis", "dimacs", "edges"};

const char *export_format_name(ExportFormat format) {
    return FORMAT_NAMES[format];
}

static Status for_each_vertex(Export *export, VertexWriter *write) {
    monitor_phase(export->context->monitor, "exporting", export->store->header.vertices);
    scanner_seek(export->scanner, store_all(export->store), NULL);
    for (Vertex v; scanner_next(export->scanner, &v);) {
        export->isolated += scanner_degree(export->scanner) == 0;
        TRY(write(export, v));
        if ((v + 1) % POLL_INTERVAL) continue;
        monitor_advance(export->context->monitor, POLL_INTERVAL);
        TRY(context_poll(export->context));
    }
    return scanner_status(export->scanner);
}

static bool is_weighted(const Export *export) {
    return store_has(export->store, SECTION_WEIGHTS);
}

/* Vertices come in order, so only the next pair can be v's. */
static Status take_negative(SectionReader *negatives, Vertex v, Weight *weight) {
    if (!negatives->store || negatives->position == negatives->store->header.sections[SECTION_NEGATIVES].size)
        return STATUS_OK;
    uint8_t pair[SECTION_PAIR_SIZE];
    TRY(section_read(negatives, pair, sizeof pair));
    if (load32(pair) == v)
        *weight = -(Weight)(load64(pair + sizeof v) & MAX_TOTAL_WEIGHT);
    else
        negatives->position -= sizeof pair;
    return STATUS_OK;
}

static Status print_weight(Export *export, Vertex v, char after) {
    const int32_t exponent = export->store->header.weight_exponent;
    Weight weight;
    TRY(section_weight(&export->weights, v, &weight));
    TRY(take_negative(&export->negatives, v, &weight));
    if (weight >= 0 && !exponent) return print_number(&export->output, (uint64_t)weight, after);
    char text[WEIGHT_TEXT_CAPACITY];
    weight_text(weight, exponent, text);
    return print_label(&export->output, (Label){.name = {text, strlen(text)}}, after, after);
}

static Status write_metis_line(Export *export, Vertex v) {
    Output *output = &export->output;
    if (is_weighted(export)) TRY(print_weight(export, v, ' '));
    for (Piece piece; scanner_piece(export->scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++) TRY(print_number(output, piece.at[i] + 1, ' '));
    TRY(scanner_status(export->scanner));
    /* The last number's space is still in the buffer. */
    output->buffered -= is_weighted(export) || scanner_degree(export->scanner) > 0;
    return output_write(output, "\n", 1);
}

static Status write_metis(Export *export) {
    const StoreHeader *header = &export->store->header;
    TRY(output_print(&export->output, "%" PRIu32 " %" PRIu64 "%s\n", header->vertices, header->arcs / 2,
                     is_weighted(export) ? " 10" : ""));
    return for_each_vertex(export, write_metis_line);
}

/* Writes "`prefix`v u" for each neighbour u above v, with vertices numbered from `first_id`. */
static Status write_pairs(Export *export, Vertex v, const char *prefix, uint64_t first_id) {
    char start[2 * DECIMAL_CAPACITY] = {0};
    char *end = put_decimal(stpcpy(start, prefix), first_id + v);
    *end++ = ' ';
    for (Piece piece; scanner_piece(export->scanner, &piece);) {
        for (Vertex i = 0; i < piece.size; i++) {
            if (piece.at[i] < v) continue;
            TRY(print_reserve(&export->output, sizeof start));
            char *at = memcpy(print_cursor(&export->output), start, sizeof start);
            print_commit(&export->output, at + (end - start));
            TRY(print_number(&export->output, first_id + piece.at[i], '\n'));
        }
    }
    return STATUS_OK;
}

static Status write_dimacs_edges(Export *export, Vertex v) {
    return write_pairs(export, v, "e ", 1);
}

static Status write_dimacs(Export *export) {
    const StoreHeader *header = &export->store->header;
    TRY(output_print(&export->output, "p edge %" PRIu32 " %" PRIu64 "\n", header->vertices,
                     header->arcs / 2));
    for (Vertex v = 0; is_weighted(export) && v < header->vertices; v++) {
        TRY(output_write(&export->output, "n ", 2));
        TRY(print_number(&export->output, v + 1, ' '));
        TRY(print_weight(export, v, '\n'));
        if (v % POLL_INTERVAL == 0) TRY(context_poll(export->context));
    }
    return for_each_vertex(export, write_dimacs_edges);
}

static Status write_counted_edges(Export *export, Vertex v) {
    return write_pairs(export, v, "", export->store->header.first_id);
}

/* Labels can only be read in order, so each edge takes its higher end's label to a sort by its lower end. */
static Status collect_edges(Export *export, Vertex v) {
    Label label;
    TRY(label_read(&export->labels, v, &label));
    for (Piece piece; scanner_piece(export->scanner, &piece);)
        for (Vertex i = 0; i < piece.size && piece.at[i] < v; i++)
            TRY(records_add(&export->edges,
                            (Record){(uint64_t)piece.at[i] << 32 | v, 0, label.id, label.name}));
    return STATUS_OK;
}

static Status write_labelled_edges(Export *export) {
    const bool is_named = has_names(export->store);
    const char delimiter = is_named ? ',' : ' ';
    TRY(label_reader_open(export->context, export->store, &export->labels));
    export->edges = records_open(export->context, records_share(export->context, 2));
    TRY(for_each_vertex(export, collect_edges));
    TRY(records_sort(&export->edges));
    if (is_named) TRY(output_print(&export->output, "source,target\n"));
    for (Record record; records_next(&export->edges, &record);) {
        Label lower;
        TRY(label_read(&export->labels, (Vertex)(record.key >> 32), &lower));
        TRY(print_label(&export->output, lower, delimiter, delimiter));
        TRY(print_label(&export->output, (Label){record.value, is_named ? record.text : (Span){0}}, delimiter,
                        '\n'));
    }
    return export->edges.status;
}

static void note_losses(const Export *export, ExportFormat format) {
    Monitor *monitor = export->context->monitor;
    const char *name = export->output.name;
    if (format != EXPORT_EDGES && !has_counted_ids(export->store))
        monitor_notice(monitor,
                       "%s: the vertices are numbered from 1 in their order; only --to edges keeps their %s",
                       name, has_names(export->store) ? "names" : "ids");
    if (format != EXPORT_EDGES && (export->store->header.weight_exponent || export->negatives.store))
        monitor_notice(monitor, "%s: the weights are decimal or negative, which other programs may not read",
                       name);
    if (format == EXPORT_EDGES && export->isolated)
        monitor_notice(monitor, "%s: an edge list leaves out the %" PRIu32 " isolated vertices", name,
                       export->isolated);
    if (format == EXPORT_EDGES && is_weighted(export))
        monitor_notice(monitor, "%s: an edge list leaves out the vertex weights", name);
}

static Status write_graph(Export *export, ExportFormat format) {
    const Store *store = export->store;
    TRY(scanner_open(export->context, store, &export->scanner));
    if (is_weighted(export)) TRY(section_open(export->context, store, SECTION_WEIGHTS, &export->weights));
    if (store_has(store, SECTION_NEGATIVES))
        TRY(section_open(export->context, store, SECTION_NEGATIVES, &export->negatives));
    if (format == EXPORT_METIS) return write_metis(export);
    if (format == EXPORT_DIMACS) return write_dimacs(export);
    return has_counted_ids(store) ? for_each_vertex(export, write_counted_edges)
                                  : write_labelled_edges(export);
}

Status export_graph(Context *context, const Store *store, ExportFormat format, const char *path) {
    if (has_implicit_edges(&store->header))
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: its groups make too many edges to be written out; keep it as a .mcsr", store->name);
    Export export = {.context = context, .store = store};
    TRY(output_open(context, path, &export.output));
    const Status status = write_graph(&export, format);
    if (status == STATUS_OK) note_losses(&export, format);
    records_close(&export.edges);
    label_reader_close(&export.labels);
    section_close(&export.weights);
    section_close(&export.negatives);
    scanner_close(export.scanner);
    return output_finish(&export.output, status);
}
