/* Edge lists: a row for each edge, as SNAP, KONECT, PLINK and spreadsheets write them. */
#include "tables/counts.h"
#include "tables/parts.h"
#include "tables/preamble.h"
#include "tables/shape.h"
#include "tables/table_graph.h"
#include "tables/tables.h"

typedef struct {
    TableParts parts;
    Table table;
    TableGraph graph;
} EdgeList;

static inline const char *scan_id(const char *at, uint64_t *id) {
    const char *end = scan_digits(at, id);
    return end && (*at != '0' || end == at + 1) ? end : NULL;
}

/* The usual row, of two ids and then nothing quoted. Returns its end, or NULL for any other row. */
static inline const char *scan_plain_row(const char *at, char delimiter, bool may_go_on, uint64_t *from,
                                         uint64_t *to) {
    at = scan_id(at, from);
    if (!at || (*at != delimiter && !(delimiter == BLANKS && *at == '\t'))) return NULL;
    for (at++; *at == ' ';) at++;
    at = scan_id(at, to);
    if (!at || *at == '\n') return at;
    if (*at != delimiter) return NULL;
    at += may_go_on ? strcspn(at, "\"\n") : 1;
    return *at == '\n' ? at : NULL;
}

static Status read_row(EdgeList *list) {
    const Table *table = &list->table;
    Field fields[2];
    RowKind kind;
    TRY(table_read(&list->table, fields, &kind));
    if (kind == ROW_PASSED) return table_graph_add_edge(&list->graph, table, fields);
    if (kind != ROW_SKIPPED) TRY(table_graph_add_vertex(&list->graph, table, fields[0], 0));
    return kind == ROW_FAILED ? table_graph_add_vertex(&list->graph, table, fields[1], 1) : STATUS_OK;
}

static Status read_rows(void *state) {
    EdgeList *list = state;
    Table *table = &list->table;
    Text *text = table->text;
    LabelNumbering *numbering = &list->graph.numbering;
    const char delimiter = table->delimiter;
    const bool may_be_plain = table->columns[0] == 0 && table->columns[1] == 1 && !list->graph.is_bipartite &&
                              !table->filter.count && !people_are_open(&list->graph.people);
    bool may_go_on = table->width > 2;
    for (const char *at; (at = text_line(text));) {
        uint64_t from, to;
        if (may_be_plain && !numbering_has_names(numbering) &&
            (at = scan_plain_row(at, delimiter, may_go_on, &from, &to))) {
            text->at = at;
            table->rows++;
            TRY(numbering_add_ids(numbering, from, to));
        } else {
            TRY(read_row(list));
            may_go_on |= table->has_wider_row;
        }
    }
    return STATUS_OK;
}

/* Says so where the first row could as well be headings of unknown words. */
static void note_doubtful_first_row(const TableSample *sample) {
    const Table *table = sample->table;
    if (sample->first + 2 >= sample->count || sample->is_marked ||
        count_numbers(table, sample_row(sample, sample->first)) || sample_row_recurs(sample, sample->first))
        return;
    uint64_t line = table->text->line;
    for (const char *at = table->text->at; at < sample->starts[sample->first]; at++) line += *at == '\n';
    TABLE_NOTICE(table, line, " is read as an edge; if it holds %s, pass --header yes", "headings");
}

static Status read_edges(EdgeList *list, TableSample *sample) {
    Reading *reading = list->parts.reading;
    const Table *table = &list->table;
    const CountsLine counts = list->parts.sampled ? (CountsLine){0} : hold_counts(sample, reading->settings);
    if (sample->header == sample->count && reading->settings->header == HEADER_DETECT)
        note_doubtful_first_row(sample);
    TRY(table_graph_open(reading, table, &list->graph));
    TRY(parts_read(&list->parts, sample, read_rows, list));
    TRY(settle_counts(&counts, table, &list->graph.numbering));
    /* Only a notice, because people cut these files down and keep their comments. */
    if (reading->report->rows < table->remarks.announced_rows)
        monitor_notice(reading->context->monitor,
                       "%s: a comment announces %" PRIu64 " edges, but only %" PRIu64
                       " follow; it may be truncated",
                       reading_name(reading), table->remarks.announced_rows, reading->report->rows);
    return STATUS_OK;
}

/* The other readers take their own sample, from the same line. */
static Status read_other_shape(Reading *reading, TableShape shape) {
    if (reading->settings->where.count)
        return FAIL(reading->context, STATUS_USAGE,
                    "%s: --where does not apply to adjacency lists (see --from)", reading_name(reading));
    reading->report->format = shape == SHAPE_MATRIX ? "matrix" : "adjacency";
    monitor_notice(reading->context->monitor, "%s: read as %s, by its shape; --from overrides",
                   reading_name(reading), shape == SHAPE_MATRIX ? "an adjacency matrix" : "adjacency lists");
    text_unread_line(&reading->text);
    return shape == SHAPE_MATRIX ? read_matrix(reading) : read_adjacency(reading);
}

Status read_edge_list(Reading *reading) {
    const ImportSettings *settings = reading->settings;
    const bool is_guessed = !settings->format && !settings->columns;
    EdgeList list = {0};
    TableSample sample;
    TableShape shape = SHAPE_EDGES;
    TRY(parts_sample(reading, TABLE_OF_EDGES, &list.parts, &list.table, &sample));
    if (is_guessed && !settings->where.count) TRY(find_plain_shape(reading, &sample, &shape));
    if (shape != SHAPE_EDGES) return read_other_shape(reading, shape);
    TRY(table_lay_out(&sample, settings));
    if (is_guessed && !list.table.has_known_headings) TRY(find_row_shape(&sample, &shape));
    if (shape != SHAPE_EDGES) return read_other_shape(reading, shape);
    return table_graph_finish(&list.graph, &list.table, read_edges(&list, &sample));
}
