#include "tables/parts.h"

#include "tables/preamble.h"

static Status sample_part(Reading *reading, TableKind kind, const ImportSettings *settings, Table *table,
                          TableSample *sample) {
    reading->text.longest_line = UINT64_MAX;
    reading->text.cuts_anywhere = true;
    return table_sample(&reading->text, kind, settings, table, sample);
}

Status parts_sample(Reading *reading, TableKind kind, TableParts *parts, Table *table, TableSample *sample) {
    const size_t count = reading->folder.count;
    *parts = (TableParts){.reading = reading};
    if (count < 2) return sample_part(reading, kind, reading->settings, table, sample);
    bool is_header_repeated = false;
    size_t most_rows = 0;
    uint64_t previous_key = 0;
    for (size_t part = 0; part < count && (most_rows < 2 || part < 2); part++) {
        TRY(reading_open_part(reading, part));
        TRY(sample_part(reading, kind, reading->settings, table, sample));
        if (!sample->count) continue;
        const uint64_t key = text_key((Span){sample->starts[0], strcspn(sample->starts[0], "\n")});
        is_header_repeated |= key == previous_key;
        previous_key = key;
        if (most_rows >= 2 || sample->count <= most_rows) continue;
        most_rows = sample->count;
        parts->sampled = part;
    }
    TRY(reading_open_part(reading, parts->sampled));
    TRY(sample_part(reading, kind, reading->settings, table, sample));
    table->expects_header = is_header_repeated;
    sample->is_whole = false;
    return STATUS_OK;
}

static Status refuse_part(const TableParts *parts, const char *difference) {
    const Reading *reading = parts->reading;
    return TEXT_FAIL(&reading->text, "its %s not as in %s; the files of a folder must be parts of one table",
                     difference, reading->folder.paths[parts->sampled]);
}

/* A part may have the table's header or none. Leaves the text just before the part's data. */
static Status enter_part(const TableParts *parts, size_t part, Table *table) {
    Reading *reading = parts->reading;
    const ImportSettings settings = {.delimiter = reading->settings->delimiter};
    Table own;
    TableSample sample;
    TRY(reading_open_part(reading, part));
    TRY(sample_part(reading, table->kind, &settings, &own, &sample));
    if (!sample.count) return STATUS_OK;
    const char guessed = own.delimiter;
    own.delimiter = table->delimiter;
    for (size_t i = 0; i < MIN(sample.count, MAX_TITLE_LINES + 1) && !sample.first; i++) {
        if (row_key(sample_row(&sample, i)) != table->header_key) continue;
        sample.header = i;
        sample.first = i + 1;
    }
    if (!sample.first && guessed != own.delimiter && guessed != BLANKS &&
        !(guessed == '\t' && own.delimiter == BLANKS) && sample_row(&sample, sample.count - 1)->cells < 2)
        return refuse_part(parts, "delimiter is");
    if (!sample.first && table->kind != TABLE_OF_LISTS) {
        if (reading->settings->header != HEADER_ABSENT) find_header(&sample, &settings);
        if (sample.header < sample.count && row_key(sample_row(&sample, sample.header)) != table->header_key)
            return refuse_part(parts, "headings are");
        if (sample.header == sample.count) sample.first = 0;
    }
    sample_skip_to_data(&sample);
    table->rows_dropped += own.rows_dropped;
    return STATUS_OK;
}

/* Only lists may have lines of any length. */
static Status read_part(const Table *table, PartReader *read, void *state) {
    Text *text = table->text;
    if (table->kind != TABLE_OF_LISTS) {
        if (text->is_cut)
            return TEXT_FAIL_AT(text, text->line + 1, "longer than the limit of %d bytes", MAX_LINE);
        text->longest_line = MAX_LINE;
        text->cuts_anywhere = false;
    }
    TRY(read(state));
    return text->status;
}

Status parts_read(const TableParts *parts, const TableSample *sample, PartReader *read, void *state) {
    Reading *reading = parts->reading;
    Table *table = sample->table;
    for (size_t part = 0; part < MAX(reading->folder.count, 1); part++) {
        if (part || parts->sampled)
            TRY(enter_part(parts, part, table));
        else
            sample_skip_to_data(sample);
        TRY(read_part(table, read, state));
    }
    /* Among the vertices of --vertices, there may well be no edge. */
    if (!table->rows && !reading->settings->vertices)
        return FAIL(reading->context, STATUS_BAD_INPUT, "%s: the table has %s", reading_name(reading),
                    table->header_key ? "only a header, and no rows; if that line is data, pass --header no"
                                      : "no rows");
    if (!table->rows)
        monitor_notice(reading->context->monitor, "%s: the table has no rows", reading_name(reading));
    filter_report(&table->filter, reading->context->monitor, reading_name(reading));
    ImportReport *report = reading->report;
    memcpy(report->columns, table->column_names, sizeof report->columns);
    report->has_rows = true;
    report->rows = table->rows;
    report->rows_dropped = table->rows_dropped;
    return STATUS_OK;
}
