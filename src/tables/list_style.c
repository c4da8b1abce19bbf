#include "tables/list_style.h"

static const char *const HEAD_MARKS[] = {"<->", "->", "=>", " -- ", " - ", ":", "\t"};

Span strip_entry(Span text) {
    return span_strip(text, "[]{}'\";,");
}

const char *split_head(const char *at, const char *mark, Span *head) {
    const size_t line_size = strcspn(at, "\n"), size = MIN(line_size, MAX_NAME);
    for (const char *found = at; (found = memmem(found, size - (size_t)(found - at), mark, strlen(mark)));
         found++) {
        const char *rest = found + strlen(mark);
        *head = strip_entry((Span){at, (size_t)(found - at)});
        /* A colon may be part of a name, as in chr1:500 or GO:0005634. */
        const bool ends_number = is_number(*head) && rest[strspn(rest, "0123456789,")] == '\n';
        if (*mark != ':' || strchr(" \t[\n", *rest) || ends_number) return head->size ? rest : NULL;
    }
    return NULL;
}

typedef struct {
    LabelSet heads;
    size_t rows, long_rows, rows_of_heads, long_rows_of_heads;
    unsigned least, most;
    bool has_commas, has_spaced_heads, has_words;
} HeadSurvey;

static void survey_heads(const TableSample *sample, const char *mark, HeadSurvey *survey) {
    for (size_t i = 0; i < sample->count; i++) {
        Span head, again;
        const char *rest = split_head(sample->starts[i], mark, &head);
        if (!rest || strcspn(head.at, "\t,;|\"") < head.size || split_head(rest, mark, &again)) continue;
        survey->rows++;
        label_set_add(&survey->heads, head);
        survey->has_words |= !is_number(head);
        survey->has_spaced_heads |= memchr(head.at, ' ', head.size) != NULL;
        survey->has_commas |= rest[strcspn(rest, ",\n")] == ',';
    }
}

static void survey_entries(const TableSample *sample, const ListStyle *style, HeadSurvey *survey) {
    Row *row = &sample->table->row;
    for (size_t i = 0; i < sample->count; i++) {
        Span head;
        const char *rest = split_head(sample->starts[i], style->head_mark, &head);
        if (!rest || !row_split(rest + strspn(rest, " [{"), rawmemchr(rest, '\n'), style->delimiter, row))
            continue;
        unsigned count = 0;
        bool has_head = false;
        for (unsigned column = 0; column < row->count; column++) {
            const Span entry = strip_entry(row_text(row, column));
            uint64_t id;
            count += entry.size > 0;
            has_head |= label_set_has(&survey->heads, entry);
            survey->has_words |= entry.size && !parse_id(entry, &id);
        }
        survey->least = MIN(survey->least, count);
        survey->most = MAX(survey->most, count);
        survey->long_rows += count > 1;
        survey->rows_of_heads += has_head;
        survey->long_rows_of_heads += has_head && count > 1;
    }
}

static bool has_head_mark(const TableSample *sample, const char *mark, ListStyle *style) {
    HeadSurvey survey = {.least = MAX_COLUMNS};
    survey_heads(sample, mark, &survey);
    if (2 * survey.rows <= sample->count) return false;
    *style = (ListStyle){.head_mark = mark,
                         .delimiter = survey.has_commas || survey.has_spaced_heads ? ',' : BLANKS};
    survey_entries(sample, style, &survey);
    const bool are_distinct = survey.heads.count == survey.rows;
    style->is_doubtful = !are_distinct && survey.most > 1;
    if (*mark == '\t')
        return are_distinct && survey.long_rows && (survey.has_commas || survey.least < survey.most) &&
               (!survey.has_words || (survey.has_commas && 2 * survey.long_rows_of_heads > survey.long_rows));
    return !survey.has_words || survey.rows_of_heads || strchr(mark, '>');
}

static bool is_bracketed(const TableSample *sample) {
    for (size_t i = 0; i < sample->count; i++) {
        const char *at = skip_blanks(sample->starts[i]);
        const Span line = span_strip((Span){at, strcspn(at, "\n")}, ",");
        const char *end = closing_bracket(at);
        if (!strchr("[{(", *at) || (end && end != line.at + line.size - 1)) return false;
    }
    return true;
}

static bool is_multiline(const TableSample *sample) {
    size_t attributes = 0;
    for (size_t i = 0; i < sample->count;) {
        const Row *row = sample_row(sample, i++);
        uint64_t degree;
        if (row->count != 2 || !parse_id(row_text(row, 1), &degree)) return false;
        for (; degree && i < sample->count; degree--, attributes++)
            if (*sample_cell(sample, i++, 1).at != '{') return false;
    }
    return attributes > 0;
}

ListStyle find_list_style(const TableSample *sample) {
    ListStyle style = {.delimiter = sample->table->delimiter, .is_multiline = is_multiline(sample)};
    if (style.is_multiline) return style;
    if (is_bracketed(sample)) return (ListStyle){.delimiter = ',', .is_bracketed = true};
    ListStyle marked;
    for (size_t i = 0; i < COUNT_OF(HEAD_MARKS); i++)
        if (has_head_mark(sample, HEAD_MARKS[i], &marked)) return marked;
    return style;
}
