#include "tables/vertex_file.h"

#include "tables/headings.h"
#include "tables/preamble.h"
#include "tables/table.h"

typedef struct {
    Source source;
    Text text;
    Table table;
} VertexFile;

static bool has_families(const Table *graph) {
    return graph->family_columns[0] != NO_COLUMN;
}

/* How many of a column's cells the graph has as labels. */
static size_t count_known(const TableSample *sample, const Table *graph, unsigned column) {
    size_t count = 0;
    for (size_t i = 0; i < sample->count; i++)
        count += label_set_has(&graph->first_labels, sample_cell(sample, i, column));
    return count;
}

/* Names may hold spaces or commas without quotes, where the graph's own delimiter is another. */
static void choose_whole_lines(const TableSample *sample, const Table *graph) {
    Table *table = sample->table;
    const char guessed = table->delimiter;
    const size_t known_split = count_known(sample, graph, 0) + count_known(sample, graph, 1);
    table->delimiter = WHOLE_LINE;
    const size_t known_whole = count_known(sample, graph, 0);
    const bool may_have_spaces =
        guessed == BLANKS && graph->delimiter != BLANKS && !graph->has_ids && !has_families(graph);
    if (known_whole <= known_split && !(may_have_spaces && (known_whole || !known_split)))
        table->delimiter = guessed;
}

static unsigned choose_column(const TableSample *sample, const Table *graph, unsigned headed) {
    const unsigned width = sample_row(sample, sample->count - 1)->count;
    unsigned best = headed != NO_COLUMN                ? headed
                    : has_families(graph) && width > 1 ? 1
                                                       : sample->table->columns[0];
    if (count_known(sample, graph, best)) return best;
    size_t most = 0;
    /* Further on, small numbers of any meaning would pass for ids. */
    for (unsigned column = 0; column < (graph->has_ids ? MIN(width, 2) : width); column++) {
        const size_t known = count_known(sample, graph, column);
        if (known <= most || (graph->has_ids && headed != NO_COLUMN)) continue;
        most = known;
        best = column;
    }
    return best;
}

static void lay_out(TableSample *sample, const Table *graph) {
    Table *table = sample->table;
    if (table->delimiter != '\t') choose_whole_lines(sample, graph);
    if (table->delimiter == WHOLE_LINE) table->columns[0] = 0;
    const Row *row = sample_row(sample, 0);
    unsigned headed = find_vertex_heading(row);
    if (label_set_has(&graph->first_labels, row_text(row, headed))) headed = NO_COLUMN;
    const unsigned column = table->columns[0] = table->columns[1] = choose_column(sample, graph, headed);
    if (has_families(graph) && column == 1) table->family_columns[0] = 0;
    table->has_marked_names = graph->has_marked_names;
    table->has_wider_row = true;
    const bool is_unknown = !label_set_has(&graph->first_labels, sample_cell(sample, 0, column));
    if (headed != NO_COLUMN) sample->header = 0;
    sample->first = headed != NO_COLUMN || (is_unknown && (has_word_above_numbers(sample, 0, column) ||
                                                           has_word_above_codes(sample, 0, column)));
    table_study_labels(sample);
}

static Status read_rows(const ImportSettings *settings, const Table *graph, VertexFile *file,
                        VertexListed *listed, void *state) {
    const SourceSettings source = {.path = settings->vertices, .keep_free = TEXT_BYTES + 2 * MIB};
    TRY(source_open(graph->text->arena.context, &source, &file->source));
    source_commit(&file->source);
    TRY(text_open(&file->source, settings->encoding, UINT64_MAX, &file->text));
    TableSample sample;
    TRY(table_sample(&file->text, TABLE_OF_VERTICES, &(ImportSettings){0}, &file->table, &sample));
    if (!sample.count) return TEXT_FAIL(&file->text, "the file is empty, or has only comments");
    lay_out(&sample, graph);
    sample_skip_to_data(&sample);
    while (text_line(&file->text)) {
        Field fields[2];
        RowKind kind;
        TRY(table_read(&file->table, fields, &kind));
        if (kind != ROW_SKIPPED) TRY(listed(state, &file->table, fields[0]));
    }
    return file->text.status;
}

Status read_vertex_file(const ImportSettings *settings, const Table *graph, VertexListed *listed,
                        void *state) {
    VertexFile file = {0};
    const Status status = read_rows(settings, graph, &file, listed, state);
    text_close(&file.text);
    source_close(&file.source);
    return status;
}
