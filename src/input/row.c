#include "input/row.h"

#include <inttypes.h>

/* Characters that show as nothing, and come in by pasting and by joining files. */
static const char *const INVISIBLE[] = {" ", "\t", "\xC2\xA0", "\xEF\xBB\xBF", "\xE2\x80\x8B"};

static bool is_plain(char c) {
    return c > ' ' && c <= '~';
}

static Span trim(Span span) {
    if (span.size && is_plain(span.at[0]) && is_plain(span.at[span.size - 1])) return span;
    for (size_t before = SIZE_MAX; span.size < before;) {
        before = span.size;
        for (size_t i = 0; i < COUNT_OF(INVISIBLE); i++) {
            const size_t size = strlen(INVISIBLE[i]);
            if (span.size >= size && memcmp(span.at + span.size - size, INVISIBLE[i], size) == 0)
                span.size -= size;
            if (span.size >= size && memcmp(span.at, INVISIBLE[i], size) == 0)
                span = (Span){span.at + size, span.size - size};
        }
    }
    return span;
}

Span span_strip(Span span, const char *marks) {
    while (span.size && (is_blank(*span.at) || strchr(marks, *span.at)))
        span = (Span){span.at + 1, span.size - 1};
    while (span.size && (is_blank(span.at[span.size - 1]) || strchr(marks, span.at[span.size - 1])))
        span.size--;
    return span;
}

static bool opens_bracket(char c) {
    return c == '(' || c == '[' || c == '{';
}

const char *closing_bracket(const char *at) {
    if (!opens_bracket(*at)) return NULL;
    /* The limit keeps a line of unclosed brackets from taking quadratic time. */
    for (size_t i = 0, depth = 0; i < MAX_NAME && at[i] != '\n'; i++) {
        depth += opens_bracket(at[i]);
        if ((at[i] == ')' || at[i] == ']' || at[i] == '}') && !--depth) return at + i;
    }
    return NULL;
}

static bool ends_field(char c, char delimiter) {
    return c == '\n' || c == delimiter || (delimiter == BLANKS && c == '\t');
}

static const char *skip_padding(const char *at, char delimiter) {
    while (is_blank(*at) && (*at != delimiter || delimiter == BLANKS)) at++;
    return at;
}

/* The quote that closes the one at `at`, or NULL. */
static const char *closing_quote(const char *at, const char *last) {
    while ((at = memchr(at + 1, '"', (size_t)(last - at))) && at[1] == '"') at++;
    return at;
}

/* Returns the field's end, or NULL. A quote that does not enclose its whole field is an ordinary character.
 */
static inline __attribute__((always_inline)) const char *
scan_field(const char *at, const char *last, char delimiter, Field *field, unsigned *extra_lines) {
    if (*at == '"') {
        const char *quote = closing_quote(at, delimiter == BLANKS ? rawmemchr(at, '\n') : last);
        if (!quote && delimiter != BLANKS) return NULL;
        const char *end =
            !quote || delimiter == BLANKS ? (quote ? quote + 1 : at) : skip_padding(quote + 1, delimiter);
        if (quote && ends_field(*end, delimiter)) {
            *field = (Field){{at + 1, (size_t)(quote - at - 1)}, true};
            for (; at < quote; at++) *extra_lines += *at == '\n';
            return end;
        }
    }
    const char *bracket = opens_bracket(*at) && delimiter != '\t' ? closing_bracket(at) : NULL;
    const char *end = bracket && ends_field(bracket[1], delimiter) ? bracket : at;
    while (!ends_field(*end, delimiter)) end++;
    *field = (Field){trim((Span){at, (size_t)(end - at)}), false};
    return end;
}

bool row_split(const char *at, const char *last, char delimiter, Row *row) {
    row->cells = row->count = row->extra_lines = 0;
    for (;; at++) {
        at = skip_padding(at, delimiter);
        row->cells += *at != '\n' || (row->count && delimiter != BLANKS);
        if (*at == '\n') break;
        Field field;
        at = scan_field(at, last, delimiter, &field, &row->extra_lines);
        if (!at) return false;
        if (row->count < MAX_COLUMNS) row->fields[row->count++] = field;
        if (*at == '\n') break;
    }
    row->end = at;
    return true;
}

Status row_read(Text *text, char delimiter, Row *row) {
    if (!row_split(text->at, text->last, delimiter, row)) {
        TRY(text_look_ahead(text));
        if (!row_split(text->at, text->last, delimiter, row))
            return TEXT_FAIL(text, "a quote is never closed");
    }
    text->at = row->end;
    text->line += row->extra_lines;
    return STATUS_OK;
}

Status field_read(Text *text, char delimiter, Field *field, bool *is_last) {
    if (text->is_cut && text->last - text->at < 4 * (ptrdiff_t)MAX_NAME) TRY(text_look_ahead(text));
    unsigned extra_lines = 0;
    const char *end =
        scan_field(skip_padding(text->at, delimiter), text->last, delimiter, field, &extra_lines);
    if (!end) {
        TRY(text_look_ahead(text));
        end = scan_field(skip_padding(text->at, delimiter), text->last, delimiter, field, &extra_lines);
        if (!end) return TEXT_FAIL(text, "a quote is never closed");
    }
    if (delimiter == BLANKS) end = skip_blanks(end);
    if (text->is_cut && end == text->last)
        return TEXT_FAIL(text, "a name is longer than the limit of %d bytes", MAX_NAME);
    *is_last = *end == '\n';
    text->at = end + (!*is_last && delimiter != BLANKS);
    text->line += extra_lines;
    return STATUS_OK;
}

static Status decode_legacy_name(Text *text, char name[MAX_NAME], size_t *size) {
    const bool is_first = !text->legacy.is_open;
    if (!legacy_decode(&text->legacy, name, size, MAX_NAME))
        return TEXT_FAIL(text, "a name is neither UTF-8 nor Windows-1252; give the encoding with --encoding");
    if (is_first)
        monitor_notice(text->arena.context->monitor,
                       "%s: line %" PRIu64 ": a name is not UTF-8, and is read as Windows-1252: '%.*s'; "
                       "--encoding chooses another code page",
                       text_name(text), text->line, SHOWN(((Span){name, *size})));
    return STATUS_OK;
}

Status field_name(Text *text, Field field, char name[MAX_NAME], size_t *size) {
    const size_t copied = field.is_quoted ? 0 : MIN(field.text.size, MAX_NAME - *size);
    memcpy(name + *size, field.text.at, copied);
    *size += copied;
    for (size_t i = copied; i < field.text.size; i++) {
        if (*size == MAX_NAME)
            return TEXT_FAIL(text, "a name is longer than the limit of %d bytes", MAX_NAME);
        name[(*size)++] = field.text.at[i];
        i += field.is_quoted && field.text.at[i] == '"';
    }
    return is_utf8((Span){name, *size}) ? STATUS_OK : decode_legacy_name(text, name, size);
}

bool name_needs_quotes(Span name, char delimiter) {
    if (!name.size || trim(name).size != name.size || name.at[0] == '"') return true;
    /* A row could pass for a comment, or for the header again. */
    if (delimiter != WHOLE_LINE && (is_comment_mark(name.at[0]) || span_is(name, "source"))) return true;
    /* In a table, other delimiters and spaces would mislead the reader's guess. */
    const char *special = delimiter == WHOLE_LINE ? "\n" : "\n\" \t,;|{";
    for (size_t i = 0; i < name.size; i++)
        if (strchr(special, name.at[i])) return true;
    return false;
}
