#include "tables/columns.h"

#include "reading/reading.h"
#include "tables/headings.h"

/* Titles and headings come first, so the later rows speak for the table. */
static size_t first_typical(const TableSample *sample) {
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

static void guess_delimiter(const TableSample *sample) {
    const size_t first = first_typical(sample);
    char best = BLANKS;
    size_t most_votes = (sample->count - first) / 2;
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        sample->table->delimiter = *delimiter;
        size_t votes = 0;
        for (size_t i = first; i < sample->count; i++)
            votes += !is_spaced(sample->starts[i]) && row_filled_fields(sample_row(sample, i)) >= 2;
        if (votes > most_votes) {
            most_votes = votes;
            best = *delimiter;
        }
    }
    /* Where most rows are faulty, the first still shows what was meant. */
    const char mark = sample->starts[0][strcspn(sample->starts[0], ";, \t\n")];
    sample->table->delimiter = BLANKS;
    const bool lacks_columns = row_filled_fields(sample_row(sample, sample->count - 1)) < 2;
    sample->table->delimiter = best == BLANKS && lacks_columns && (mark == ';' || mark == ',') ? mark : best;
}

Status choose_delimiter(const TableSample *sample, const char *given) {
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

void default_columns(const TableSample *sample) {
    Table *table = sample->table;
    bool is_filled[MAX_COLUMNS] = {0};
    for (size_t i = first_typical(sample); i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        for (unsigned column = 0; column < row->count; column++)
            is_filled[column] |= row->fields[column].text.size > 0;
        table->width = MAX(table->width, row_filled_fields(row));
    }
    unsigned found = 0, filled[2];
    for (unsigned column = 0; column < MAX_COLUMNS && found < 2; column++)
        if (is_filled[column]) filled[found++] = column;
    if (found == 2) memcpy(table->columns, filled, sizeof filled);
}

Status choose_columns(const TableSample *sample, const char *given, size_t *header) {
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
