#include "tables/delimiter.h"

#include "reading/reading.h"

size_t first_typical_row(const TableSample *sample) {
    return MIN(sample->count / 2, MAX_TITLE_LINES);
}

/* Whether a row has brackets after or before a space, and no other delimiter outside them. */
static bool has_spaced_brackets(const char *at) {
    bool has_brackets = false, has_space = false;
    for (bool starts_word = true; *at != '\n'; starts_word = *at++ == ' ') {
        const char *end = starts_word ? closing_bracket(at) : NULL;
        if (starts_word && *at == '{' && has_space) return true;
        if (!end && strchr("\t,;|\"([{", *at)) return false;
        if (end) at = end;
        has_brackets |= end != NULL;
        has_space |= *at == ' ';
    }
    return has_brackets && has_space;
}

/* Whether a row shows that spaces part the columns, whatever commas or tabs come later in it. */
static bool is_spaced(const char *at) {
    uint64_t id;
    const char *first_end = scan_digits(skip_blanks(at), &id);
    const char *second_end = first_end && *first_end == ' ' ? scan_digits(skip_blanks(first_end), &id) : NULL;
    return (second_end && (is_blank(*second_end) || *second_end == '\n')) || has_spaced_brackets(at);
}

static size_t count_marks(Span text, char mark) {
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++) count += text.at[i] == mark;
    return count;
}

/* Whether the mark is part of names between blanks, such as sp|P04637|P53 or 3,4. */
static bool is_inside_names(const TableSample *sample, char mark) {
    const size_t first = first_typical_row(sample);
    sample->table->delimiter = BLANKS;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        const Span from = row_text(row, 0), to = row_text(row, 1);
        if (!to.size || !from.size || from.at[from.size - 1] == mark || *to.at == mark ||
            !count_marks(from, mark) || count_marks(from, mark) != count_marks(to, mark))
            return false;
    }
    return mark == '|' || sample_overlap(sample, 0, 0, 1) > 0;
}

static void guess_delimiter(const TableSample *sample) {
    Table *table = sample->table;
    /* Most lists may have a single entry, and need no delimiter. */
    const bool is_ragged = table->kind == TABLE_OF_LISTS;
    const size_t first = is_ragged ? 0 : first_typical_row(sample);
    size_t voters = 0;
    table->delimiter = BLANKS;
    for (size_t i = first; i < sample->count; i++) {
        const char *at = skip_blanks(sample->starts[i]);
        voters += !is_ragged || at[strcspn(at, "\t;,|\n")] != '\n' || is_spaced(at);
    }
    char best = BLANKS;
    size_t most_votes = 0;
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        table->delimiter = *delimiter;
        size_t rows = 0, fields = 0;
        for (size_t i = first; i < sample->count; i++) {
            if (is_spaced(sample->starts[i])) continue;
            const Row *row = sample_row(sample, i);
            const unsigned filled = row_filled_fields(row);
            rows += (is_ragged ? row->cells : filled) >= 2;
            fields += filled >= 2;
        }
        /* A delimiter that only ends rows counts for less than one that parts their entries. */
        const size_t votes = is_ragged ? rows + fields * SAMPLE_ROWS : rows;
        if ((rows > voters / 2 || (is_ragged && fields > voters / 4)) && votes > most_votes) {
            most_votes = votes;
            best = *delimiter;
        }
    }
    if (best != BLANKS && best != '\t' && is_inside_names(sample, best)) return;
    /* Where most rows are faulty, the first still shows what was meant. */
    const char mark = sample->starts[0][strcspn(sample->starts[0], ";, \t\n")];
    table->delimiter = BLANKS;
    const bool lacks_columns = row_filled_fields(sample_row(sample, sample->count - 1)) < 2;
    table->delimiter = best == BLANKS && lacks_columns && (mark == ';' || mark == ',') ? mark : best;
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
