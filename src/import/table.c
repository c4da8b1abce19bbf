#include "import/table.h"

#include "import/headings.h"
#include "import/reading.h"

#include <inttypes.h>

enum { SAMPLE_ROWS = 256 };

/* The first rows that are not blank or comments. They point into the text's buffer. */
typedef struct {
    Table *table;
    TableKind kind;
    const char *starts[SAMPLE_ROWS];
    size_t count;
    bool is_whole; /* the file has no more */
} Sample;

static bool is_comment_line(const char *at) {
    return is_comment_mark(*skip_blanks(at));
}

static bool is_blank_line(const char *at) {
    return at[strspn(at, " \t,;|")] == '\n';
}

/* Where the next row starts, whatever the delimiter: a quoted field may span lines. */
static const char *after_row(const char *at, const char *last) {
    const char *line_end = rawmemchr(at, '\n');
    for (bool is_quoted = false; at <= last; at++) {
        if (*at == '"') is_quoted = !is_quoted && (at[-1] == '"' || strchr("\n\t,;|", at[-1]));
        if (*at == '\n' && !is_quoted) return at + 1;
    }
    return line_end + 1;
}

static void take_sample(Sample *sample) {
    const Text *text = sample->table->text;
    const char *at = text->at;
    for (; at <= text->last && sample->count < SAMPLE_ROWS; at = after_row(at, text->last))
        if (!is_blank_line(at) && !is_comment_line(at)) sample->starts[sample->count++] = at;
    sample->is_whole = text->is_over && at > text->last;
}

/* The result lasts until the next call. */
static const Row *sample_row(const Sample *sample, size_t index) {
    Table *table = sample->table;
    if (!row_split(sample->starts[index], table->text->last, table->delimiter, &table->row))
        table->row.count = 0;
    return &table->row;
}

static unsigned filled_fields(const Row *row) {
    unsigned count = 0;
    for (unsigned i = 0; i < row->count; i++) count += row->fields[i].text.size > 0;
    return count;
}

/* Titles and headings come first, so the later rows speak for the table. */
static size_t first_typical(const Sample *sample) {
    return MIN(sample->count / 2, MAX_TITLE_LINES);
}

/* Whether a row shows that spaces part the columns, whatever commas or tabs come later in it. */
static bool is_spaced(const char *at) {
    uint64_t id;
    const char *first_end = scan_digits(skip_blanks(at), &id);
    const char *second_end = first_end && *first_end == ' ' ? scan_digits(skip_blanks(first_end), &id) : NULL;
    return (second_end && (is_blank(*second_end) || *second_end == '\n')) ||
           (at[strcspn(at, "{,;\t\n")] == '{' && is_blank(at[strcspn(at, " {")]));
}

static void guess_delimiter(const Sample *sample) {
    const size_t first = first_typical(sample);
    char best = BLANKS;
    size_t most_votes = (sample->count - first) / 2;
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        sample->table->delimiter = *delimiter;
        size_t votes = 0;
        for (size_t i = first; i < sample->count; i++)
            votes += !is_spaced(sample->starts[i]) && filled_fields(sample_row(sample, i)) >= 2;
        if (votes > most_votes) {
            most_votes = votes;
            best = *delimiter;
        }
    }
    /* Where most rows are faulty, the first still shows what was meant. */
    const char mark = sample->starts[0][strcspn(sample->starts[0], ";, \t\n")];
    sample->table->delimiter = BLANKS;
    const bool lacks_columns = filled_fields(sample_row(sample, sample->count - 1)) < 2;
    sample->table->delimiter = best == BLANKS && lacks_columns && (mark == ';' || mark == ',') ? mark : best;
}

static Status choose_delimiter(const Sample *sample, const char *given) {
    Table *table = sample->table;
    if (!given)
        guess_delimiter(sample);
    else if (strcmp(given, "tab") == 0 || strcmp(given, "\\t") == 0)
        table->delimiter = '\t';
    else if (strcmp(given, "space") == 0)
        table->delimiter = BLANKS;
    else if (strlen(given) == 1 && !strchr("\"\r\n0123456789", *given))
        table->delimiter = *given;
    else
        return FAIL(
            table->text->arena.context, STATUS_USAGE,
            "--delimiter takes one character other than a digit or a quote, or tab or space, not '%s'",
            given);
    return STATUS_OK;
}

/* The first two columns that any typical row fills: a spreadsheet's table may not start in its first. */
static void default_columns(const Sample *sample) {
    Table *table = sample->table;
    bool is_filled[MAX_COLUMNS] = {0};
    for (size_t i = first_typical(sample); i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned column = 0; column < row->count; column++)
            is_filled[column] |= row->fields[column].text.size > 0;
        table->width = MAX(table->width, filled_fields(row));
    }
    unsigned found = 0, filled[2];
    for (unsigned column = 0; column < MAX_COLUMNS && found < 2; column++)
        if (is_filled[column]) filled[found++] = column;
    if (found == 2) memcpy(table->columns, filled, sizeof filled);
}

static bool is_number(Span text) {
    uint64_t value;
    return parse_number(text, &value) != NUMBER_NOT;
}

static bool has_both(const Table *table, const Row *row) {
    return row_text(row, table->columns[0]).size && row_text(row, table->columns[1]).size;
}

static unsigned count_numbers(const Table *table, const Row *row) {
    return (unsigned)is_number(row_text(row, table->columns[0])) +
           is_number(row_text(row, table->columns[1]));
}

/* Whether one of a row's two labels, or with `stem` any that starts so, names a vertex in a later row. */
static bool recurs(const Sample *sample, size_t index, size_t stem) {
    const unsigned *columns = sample->table->columns;
    const Row *row = sample_row(sample, index);
    const Span own[2] = {row_text(row, columns[0]), row_text(row, columns[1])};
    for (size_t i = index + 1; i < sample->count; i++) {
        row = sample_row(sample, i);
        const Span other[2] = {row_text(row, columns[0]), row_text(row, columns[1])};
        if (span_equals(own[0], other[0]) && span_equals(own[1], other[1])) continue;
        for (unsigned pair = 0; pair < 4; pair++) {
            const Span a = own[pair / 2], b = other[pair % 2];
            if (stem ? b.size > stem && memcmp(a.at, b.at, stem) == 0 : span_equals(a, b)) return true;
        }
    }
    return false;
}

/* Whether a row names the columns of a graph's edges, which it then chooses. */
static bool take_known_headings(const Sample *sample, size_t index, bool keeps_columns) {
    Table *table = sample->table;
    const unsigned before[2] = {table->columns[0], table->columns[1]};
    size_t stem = 0;
    const Row *row = sample_row(sample, index);
    const bool is_known = sample->kind == TABLE_OF_WEIGHTS
                              ? find_weight_headings(row, table->columns)
                              : find_edge_headings(row, table->columns, &stem) &&
                                    !recurs(sample, index, stem) && (!stem || index + 1 < sample->count);
    if (!is_known || keeps_columns) memcpy(table->columns, before, sizeof before);
    return is_known;
}

/* Whether a row has a word above a column that is otherwise all numbers. */
static bool has_word_above_numbers(const Sample *sample, size_t index, unsigned column) {
    const Span own = row_text(sample_row(sample, index), column);
    if (!own.size || is_number(own)) return false;
    size_t numbers = 0;
    for (size_t i = index + 1; i < sample->count; i++) {
        const Span below = row_text(sample_row(sample, i), column);
        if (below.size && !is_number(below) && !span_equals(below, own)) return false;
        numbers += is_number(below);
    }
    return numbers > 0;
}

/* Whether a row heads columns of numbers. A lone name in a list of numbers is a vertex. */
static bool heads_numbers(const Sample *sample, size_t index) {
    const unsigned *columns = sample->table->columns;
    if (sample->kind == TABLE_OF_WEIGHTS) return has_word_above_numbers(sample, index, columns[1]);
    const Row *row = sample_row(sample, index);
    const unsigned count = row->count;
    /* A data frame's index has no heading, and its columns may be headed 0 and 1. */
    if (!has_both(sample->table, row))
        return filled_fields(row) >= 2 && !row_text(row, columns[0]).size && !index;
    if (count_numbers(sample->table, row) || recurs(sample, index, 0)) return false;
    for (size_t i = 0; i < index; i++)
        if (recurs(sample, i, 0)) return false;
    if (has_word_above_numbers(sample, index, columns[0]) &&
        has_word_above_numbers(sample, index, columns[1]))
        return true;
    for (unsigned column = 0; column < count; column++)
        if (column != columns[0] && column != columns[1] && has_word_above_numbers(sample, index, column))
            return true;
    return false;
}

/* Whether a row cannot be the first of the data: it lacks a column, or is prose above a narrower table. */
static bool is_title_row(const Sample *sample, size_t index) {
    const Table *table = sample->table;
    const Row *row = sample_row(sample, index);
    if (index + 1 == sample->count || count_numbers(table, row) == 2) return false;
    if (!has_both(table, row))
        return !is_number(row_text(row, table->columns[0])) || table->delimiter != BLANKS;
    return filled_fields(row) > table->width && !is_number(row_text(row, row->count - 1)) &&
           !recurs(sample, index, 0);
}

/* The header row among the first few, or the sample's count if there is none. */
static size_t find_header(const Sample *sample, const ImportSettings *settings) {
    const size_t limit = MIN(sample->count, MAX_TITLE_LINES + 1);
    if (settings->header == HEADER_ABSENT) return sample->count;
    for (size_t i = 0; i < limit && count_numbers(sample->table, sample_row(sample, i)) < 2; i++)
        if (take_known_headings(sample, i, settings->columns != NULL)) return i;
    for (size_t i = 0; i < limit; i++) {
        if (settings->header == HEADER_PRESENT ? !is_title_row(sample, i) : heads_numbers(sample, i))
            return i;
        if (count_numbers(sample->table, sample_row(sample, i)) == 2) break;
    }
    return sample->count;
}

/* Takes --columns, and finds the header row if the columns are given by heading. */
static Status choose_columns(const Sample *sample, const char *given, size_t *header) {
    Table *table = sample->table;
    const char *comma = strchr(given, ',');
    if (!comma)
        return FAIL(table->text->arena.context, STATUS_USAGE, "--columns takes two columns, as in 1,2");
    const Span wanted[2] = {{given, (size_t)(comma - given)}, {comma + 1, strlen(comma + 1)}};
    uint64_t numbers[2];
    if (parse_id(wanted[0], &numbers[0]) && parse_id(wanted[1], &numbers[1])) {
        if (numbers[0] - 1 >= MAX_COLUMNS || numbers[1] - 1 >= MAX_COLUMNS || numbers[0] == numbers[1])
            return FAIL(table->text->arena.context, STATUS_USAGE,
                        "--columns takes two different columns from 1 to %d", MAX_COLUMNS);
        for (unsigned side = 0; side < 2; side++) table->columns[side] = (unsigned)numbers[side] - 1;
        return STATUS_OK;
    }
    for (*header = 0; *header < MIN(sample->count, MAX_TITLE_LINES + 1); ++*header)
        if (find_given_headings(sample_row(sample, *header), wanted, table->columns)) return STATUS_OK;
    return TEXT_FAIL(table->text, "no header row has the columns '%s' that --columns names", given);
}

static uint64_t key_of(const Table *table, const Row *row) {
    uint64_t key = 0;
    for (unsigned side = 0; side < 2; side++) {
        const unsigned column = table->columns[side];
        key = 3 * key + label_key((Label){.name = row_text(row, column)}) +
              (column < row->count && row->fields[column].is_quoted);
    }
    return key;
}

static void take_header(const Sample *sample, size_t header, bool keeps_columns) {
    Table *table = sample->table;
    const Row *row = sample_row(sample, header);
    if (!keeps_columns && !row_text(row, table->columns[0]).size)
        for (unsigned side = 0; side < 2; side++) table->columns[side]++;
    table->has_headings = count_numbers(table, row) == 0;
    table->headings_key = key_of(table, row);
}

static bool has_decimal_ids(const Sample *sample, size_t first) {
    bool has_decimals = false;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned side = 0; side < 2; side++) {
            const Span text = row_text(row, sample->table->columns[side]);
            uint64_t id;
            if (parse_id(text, &id)) continue;
            const bool is_decimal =
                memchr(text.at, '.', text.size) || (text.size && memchr(text.at + 1, '+', text.size - 1));
            if (!is_decimal || parse_number(text, &id) != NUMBER_WHOLE) return false;
            has_decimals = true;
        }
    }
    return has_decimals;
}

/* Whether the first row is "n m", and m rows of ids up to n follow, as far as the sample shows. */
static bool may_start_with_counts(const Sample *sample) {
    const Row *row = sample_row(sample, 0);
    uint64_t vertices, edges, id;
    if (row->count != 2 || !parse_id(row_text(row, 0), &vertices) || !parse_id(row_text(row, 1), &edges))
        return false;
    if (sample->is_whole ? edges != sample->count - 1 : edges < sample->count) return false;
    for (size_t i = 1; i < sample->count; i++) {
        row = sample_row(sample, i);
        for (unsigned side = 0; side < 2; side++)
            if (!parse_id(row_text(row, side), &id) || id > vertices) return false;
    }
    return edges > 0;
}

/* Says so where the first row of an edge list could as well be a header. */
static void note_doubtful_first_row(const Sample *sample, size_t first) {
    const Text *text = sample->table->text;
    const bool may_be_headings = first + 2 < sample->count &&
                                 !count_numbers(sample->table, sample_row(sample, first)) &&
                                 !recurs(sample, first, 0);
    if (!may_be_headings && !may_start_with_counts(sample)) return;
    monitor_notice(text->arena.context->monitor,
                   "%s: line %" PRIu64 " is read as an edge; if it holds %s, pass --header yes",
                   text_name(text), text->line + 1,
                   may_be_headings ? "headings" : "the numbers of vertices and edges");
}

/* Rows of ids in many widths suggest adjacency lists, of which an edge list would keep one neighbour each. */
static void note_ragged_rows(const Sample *sample, size_t first) {
    unsigned least = MAX_COLUMNS, most = 0;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        uint64_t id;
        if (!parse_id(row_text(row, row->count - 1), &id)) return;
        least = MIN(least, row->count);
        most = MAX(most, row->count);
    }
    if (most < least + 2) return;
    const Text *text = sample->table->text;
    monitor_notice(text->arena.context->monitor,
                   "%s: rows have from %u to %u columns, but each is read as one edge", text_name(text),
                   least, most);
}

/* Moves to just before the sample's row `first`, and reports the rows passed but for `header`. */
static void skip_to_data(const Sample *sample, size_t first, size_t header) {
    Text *text = sample->table->text;
    size_t passed = 0;
    while (passed < first) {
        if (text->at == sample->starts[passed] && passed++ != header)
            monitor_notice(text->arena.context->monitor, "%s: line %" PRIu64 " is skipped as a title",
                           text_name(text), text->line);
        if (passed < first) text_line(text);
    }
    if (!first) {
        text_unread_line(text);
    } else if (sample_row(sample, first - 1)->count) {
        text->at = sample->table->row.end;
        text->line += sample->table->row.extra_lines;
    }
}

Status table_open(Text *text, TableKind kind, const ImportSettings *settings, Table *table) {
    *table = (Table){.text = text, .delimiter = BLANKS, .columns = {0, 1}};
    const char *at;
    while ((at = text_line(text)) && (is_blank_line(at) || is_comment_line(at))) continue;
    TRY(text->status);
    if (!at) return TEXT_FAIL(text, "the file is empty, or has only comments");
    TRY(text_look_ahead(text));
    Sample sample = {.table = table, .kind = kind};
    take_sample(&sample);
    TRY(choose_delimiter(&sample, settings->delimiter));
    default_columns(&sample);
    size_t header = sample.count, first = 0;
    if (settings->columns) TRY(choose_columns(&sample, settings->columns, &header));
    if (header == sample.count) header = find_header(&sample, settings);
    if (header < sample.count) {
        take_header(&sample, header, settings->columns != NULL);
        first = header + 1;
    } else if (settings->header == HEADER_DETECT) {
        while (first < MAX_TITLE_LINES && is_title_row(&sample, first)) first++;
    }
    table->has_decimal_ids = has_decimal_ids(&sample, first);
    skip_to_data(&sample, first, header);
    if (kind == TABLE_OF_EDGES && header == sample.count && settings->header == HEADER_DETECT)
        note_doubtful_first_row(&sample, first);
    if (kind == TABLE_OF_EDGES && header == sample.count && !settings->columns)
        note_ragged_rows(&sample, first);
    return STATUS_OK;
}

/* Below a CSV header, "#tag,#other" is an edge between hashtags. */
static bool is_comment(const Table *table, const char *at) {
    at = skip_blanks(at);
    if (!is_comment_mark(*at)) return false;
    if (!table->has_headings || table->delimiter == BLANKS || is_blank(at[1]) || is_digit(at[1])) return true;
    return !memchr(at, table->delimiter, strcspn(at, "\n"));
}

Status table_read(Table *table, Field fields[2], bool *is_data) {
    Text *text = table->text;
    Row *row = &table->row;
    *is_data = false;
    if (is_comment(table, text->at)) return STATUS_OK;
    /* Spaces among a file's tabs. */
    const bool is_retyped = table->delimiter == '\t' && text->at[strcspn(text->at, "\t\"\n")] == '\n';
    TRY(row_read(text, is_retyped ? BLANKS : table->delimiter, row));
    if (!filled_fields(row)) return STATUS_OK;
    if (!has_both(table, row) || (is_retyped && row->count != table->width))
        return TEXT_FAIL(
            text, "a row needs entries in both column %u and column %u (see --delimiter and --columns)",
            table->columns[0] + 1, table->columns[1] + 1);
    for (unsigned side = 0; side < 2; side++) fields[side] = row->fields[table->columns[side]];
    *is_data = !table->has_headings || key_of(table, row) != table->headings_key;
    if (!*is_data && !table->has_repeated_header)
        monitor_notice(text->arena.context->monitor,
                       "%s: line %" PRIu64 " repeats the header; such rows are skipped", text_name(text),
                       text->line);
    table->has_repeated_header |= !*is_data;
    return STATUS_OK;
}
