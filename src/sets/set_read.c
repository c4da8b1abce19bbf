#include "sets/set_file.h"

#include "ids/counted.h"
#include "ids/lookup.h"
#include "input/row.h"

#include <inttypes.h>

typedef struct {
    const Store *store;
    Vertex vertices;
    Bits *listed;
    bool allows_repeats;
    Source source;
    Text text;
    Lookup lookup;
} SetReading;

static Status add_listed(void *state, Vertex v, uint64_t value, uint16_t tag, uint64_t line) {
    (void)value, (void)tag;
    SetReading *reading = state;
    if (bits_has(reading->listed, v) && !reading->allows_repeats)
        return TEXT_FAIL_AT(&reading->text, line,
                            "a vertex is listed twice; a file of 0 and 1 needs --set-format flags");
    bits_add(reading->listed, v);
    return STATUS_OK;
}

static bool is_remark(const char *at) {
    return is_comment_mark(*at) || ((*at == 'c' || *at == 'C') && (is_blank(at[1]) || at[1] == '\n'));
}

/* Numbers may also stand side by side, with gaps or commas between them. */
static const char *skip_separators(const char *at) {
    while (is_gap(*at) || *at == ',') at++;
    return at;
}

/* Moves to the next word of the current line or a later one. NULL at the end, or on a failure of the text. */
static inline const char *next_word(Text *text, const char *at) {
    for (at = skip_separators(at); *at == '\n';) {
        text->at = at;
        if (!text_line_goes_on(text, &at) && !(at = text_line(text))) return NULL;
        at = skip_separators(at);
        if (!is_digit(*at) && is_remark(at)) at = rawmemchr(at, '\n');
    }
    return at;
}

static inline bool scan_separated(const char **at, uint64_t *number) {
    const char *end = scan_digits(*at, number);
    if (!end || !(*end == '\n' || is_gap(*end) || *end == ',')) return false;
    *at = end;
    return true;
}

static const char *first_word(SetReading *reading) {
    reading->text.longest_line = MAX_LINE + (uint64_t)reading->vertices * 32;
    return next_word(&reading->text, reading->text.at);
}

static Status read_ids(SetReading *reading) {
    Text *text = &reading->text;
    const bool is_counted = has_counted_ids(reading->store);
    const uint64_t first_id = reading->store->header.first_id;
    for (const char *at = first_word(reading); at; at = next_word(text, at)) {
        uint64_t id;
        if (!scan_separated(&at, &id))
            return text_expected(text, at,
                                 *at == 's' ? "a vertex; a PACE cover needs --set-format pace" : "a vertex");
        TRY(is_counted && id - first_id < reading->vertices
                ? add_listed(reading, (Vertex)(id - first_id), 0, 0, text->line)
                : lookup_add(&reading->lookup, (Label){.id = id}, 0, 0));
    }
    return text->status;
}

static Status read_names(SetReading *reading) {
    Text *text = &reading->text;
    while (text_line(text)) {
        Row row;
        TRY(row_read(text, WHOLE_LINE, &row));
        if (!row_text(&row, 0).size) continue;
        char name[MAX_NAME];
        size_t size = 0;
        TRY(field_name(text, row.fields[0], name, &size));
        TRY(lookup_add_text(&reading->lookup, (Span){name, size}, 0, 0));
    }
    return text->status;
}

/* Takes four lines at a stroke while they are plain and there is room. Returns the '\n' after the last. */
static const char *take_plain_flags(SetReading *reading, const char *at, uint64_t *count) {
    Text *text = &reading->text;
    uint64_t v = *count;
    for (; v % 4 == 0 && v + 4 <= reading->vertices && text->last - at > 8; v += 4, at += 8) {
        const uint64_t flags = load64((const uint8_t *)at + 1) ^ 0x0A300A300A300A30;
        if (flags & ~(uint64_t)0x0001000100010001) break;
        reading->listed[v / WORD_BITS] |= (flags * 0x0001000200040008 >> 48 & 15) << v % WORD_BITS;
    }
    text->line += v - *count;
    *count = v;
    return at;
}

static Status read_flags(SetReading *reading) {
    Text *text = &reading->text;
    uint64_t count = 0;
    for (const char *at = first_word(reading); at; at = next_word(text, at)) {
        const char *word = at;
        uint64_t flag;
        if (!scan_separated(&at, &flag) || flag > 1)
            return text_expected(text, word, "a flag, 0 or 1 (see --set-format)");
        if (flag && count < reading->vertices) bits_add(reading->listed, (Vertex)count);
        count++;
        if (*at == '\n') at = take_plain_flags(reading, at, &count);
    }
    TRY(text->status);
    if (count == reading->vertices) return STATUS_OK;
    return TEXT_FAIL(text, "%" PRIu64 " flags for a graph of %" PRIu32 " vertices", count, reading->vertices);
}

static Status read_pace(SetReading *reading) {
    Text *text = &reading->text;
    const char *at = first_word(reading);
    TRY(text->status);
    uint64_t vertices, declared, found = 0;
    if (!at || !span_is(scan_word(&at), "s") || !span_is(scan_word(&at), "vc") ||
        !scan_number(&at, &vertices) || !scan_number(&at, &declared))
        return TEXT_FAIL(text, "a PACE cover starts with 's vc VERTICES SIZE' (see --set-format)");
    if (vertices != reading->vertices)
        return TEXT_FAIL(text, "a cover for %" PRIu64 " vertices, but the graph has %" PRIu32, vertices,
                         reading->vertices);
    const uint64_t header_line = text->line;
    for (; (at = next_word(text, at)); found++) {
        Vertex v;
        TRY(scan_vertex(text, &at, 1, vertices, &v));
        TRY(add_listed(reading, v, 0, 0, text->line));
    }
    TRY(text->status);
    return found == declared ? STATUS_OK : count_mismatch(text, header_line, "vertices", declared, found);
}

static Status read_bits(SetReading *reading) {
    Stream *stream = reading->source.content;
    const size_t wanted = ((size_t)reading->vertices + 7) / 8, words = bits_words(reading->vertices);
    size_t size, extra;
    uint8_t byte;
    TRY(stream_read(stream, reading->listed, wanted, &size));
    TRY(stream_read(stream, &byte, 1, &extra));
    if (size < wanted || extra)
        return FAIL(stream->context, STATUS_BAD_INPUT,
                    "%s: %s %zu bytes, but the bits of %" PRIu32 " vertices take %zu", stream->name,
                    extra ? "more than" : "only", size, reading->vertices, wanted);
    for (size_t word = 0; word < words; word++) reading->listed[word] = le64toh(reading->listed[word]);
    const unsigned used = reading->vertices % WORD_BITS;
    if (!used || !(reading->listed[words - 1] >> used)) return STATUS_OK;
    return FAIL(stream->context, STATUS_BAD_INPUT,
                "%s: byte %zu: a bit is set beyond the last of %" PRIu32 " vertices", stream->name,
                wanted - 1, reading->vertices);
}

static Status read_listed(Context *context, SetReading *reading, const char *path, SetFormat format) {
    const SourceSettings source = {
        .path = path, .keep_free = TEXT_BYTES + 2 * RECORDS_LEAST_BYTES, .is_verbatim = format == SET_BITS};
    TRY(source_open(context, &source, &reading->source));
    source_commit(&reading->source);
    if (format == SET_BITS) return read_bits(reading);
    TRY(text_open(&reading->source, NULL, UINT64_MAX, &reading->text));
    if (format == SET_FLAGS) return read_flags(reading);
    if (format == SET_PACE) return read_pace(reading);
    TRY(lookup_open(&reading->text, reading->store, records_share(context, 2), add_listed, reading,
                    &reading->lookup));
    TRY(has_names(reading->store) ? read_names(reading) : read_ids(reading));
    return lookup_finish(&reading->lookup);
}

static Status read_and_close(Context *context, SetReading *reading, const char *path, SetFormat format) {
    memset(reading->listed, 0, bits_bytes(reading->vertices));
    const Status status = read_listed(context, reading, path, format);
    lookup_close(&reading->lookup);
    text_close(&reading->text);
    source_close(&reading->source);
    return status;
}

Status set_read(Context *context, const Store *store, const char *path, SetFormat format, bool is_cover,
                Bits *set) {
    SetReading reading = {.store = store, .vertices = store->header.vertices, .listed = set};
    TRY(read_and_close(context, &reading, path, format));
    if (is_cover || format == SET_PACE) bits_complement(set, reading.vertices);
    return STATUS_OK;
}

Status vertex_list_read(Context *context, const Store *store, const char *path, Bits *set) {
    SetReading reading = {
        .store = store, .vertices = store->header.vertices, .listed = set, .allows_repeats = true};
    return read_and_close(context, &reading, path, SET_IDS);
}
