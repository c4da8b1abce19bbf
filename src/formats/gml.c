/* GML: keys with values, of which a list in brackets holds more keys. The graph is `graph [ node [ id 1 ]
 * edge [ source 1 target 2 ] ]`; all else is passed over. */
#include "formats/formats.h"
#include "formats/nodes.h"
#include "input/characters.h"
#include "input/row.h"

#include <stdlib.h>

typedef enum { GML_END, GML_OPEN, GML_CLOSE, GML_WORD, GML_STRING } GmlKind;

typedef struct {
    GmlKind kind;
    size_t size; /* above MAX_NAME if the text is cut short */
    char text[MAX_NAME + 1];
} GmlToken;

enum { GML_ID, GML_LABEL, GML_NAME, GML_WEIGHT, GML_SOURCE, GML_TARGET, GML_ATTRIBUTES };

typedef struct {
    Characters characters;
    Text *text;
    NodeList list;
    GmlToken key, value;
    Span attributes[GML_ATTRIBUTES]; /* of the current node or edge */
    char texts[GML_ATTRIBUTES][MAX_NAME];
} GmlReader;

static Span token_text(const GmlToken *token) {
    return (Span){token->text, MIN(token->size, MAX_NAME)};
}

static void append(GmlToken *token, int c) {
    if (token->size <= MAX_NAME) token->text[token->size++] = (char)c;
}

static bool ends_word(int c) {
    return c == END_OF_TEXT || is_white_space(c) || c == '[' || c == ']' || c == '"';
}

static Status read_token(GmlReader *reader, GmlToken *token) {
    Characters *characters = &reader->characters;
    int c;
    while (is_white_space(c = characters_take(characters)) || c == '#')
        if (c == '#') characters_skip_line(characters);
    token->size = 0;
    if (c == '"') {
        const uint64_t line = reader->text->line;
        token->kind = GML_STRING;
        while ((c = characters_take(characters)) != '"' && c != END_OF_TEXT) append(token, c);
        TRY(reader->text->status);
        return c == '"' ? STATUS_OK : TEXT_FAIL_AT(reader->text, line, "a quote is never closed");
    }
    token->kind = c == END_OF_TEXT ? GML_END : c == '[' ? GML_OPEN : c == ']' ? GML_CLOSE : GML_WORD;
    append(token, c);
    while (token->kind == GML_WORD && !ends_word(characters_peek(characters)))
        append(token, characters_take(characters));
    return reader->text->status;
}

static Status ends_early(const GmlReader *reader) {
    return TEXT_FAIL_AT(reader->text, reader->text->line - 1,
                        "truncated: the file ends before a closing ']'");
}

/* Reads a key and the first token of its value, unless the key is `last`, which ends the list. */
static Status read_entry(GmlReader *reader, GmlKind last) {
    const GmlToken *key = &reader->key, *value = &reader->value;
    TRY(read_token(reader, &reader->key));
    if (key->kind == last) return STATUS_OK;
    if (key->kind == GML_END) return ends_early(reader);
    if (key->kind != GML_WORD || !is_title(key->text))
        return TEXT_FAIL(reader->text, "'%.*s' stands where a key should be", SHOWN(token_text(key)));
    TRY(read_token(reader, &reader->value));
    if (value->kind != GML_END && value->kind != GML_CLOSE) return STATUS_OK;
    return TEXT_FAIL(reader->text, "the key '%.*s' has no value", SHOWN(token_text(key)));
}

static Status skip_value(GmlReader *reader) {
    for (uint64_t depth = reader->value.kind == GML_OPEN; depth;) {
        TRY(read_token(reader, &reader->value));
        if (reader->value.kind == GML_END) return ends_early(reader);
        depth += reader->value.kind == GML_OPEN;
        depth -= reader->value.kind == GML_CLOSE;
    }
    return STATUS_OK;
}

/* The character that a reference such as &amp; or &#233; at `at` stands for, or 0. */
static uint32_t referenced_character(const char *at, size_t *length) {
    static const struct {
        const char *name;
        char character;
    } NAMED[] = {{"&amp;", '&'}, {"&quot;", '"'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&apos;", '\''}};
    for (size_t i = 0; i < COUNT_OF(NAMED); i++)
        if (strncmp(at, NAMED[i].name, *length = strlen(NAMED[i].name)) == 0)
            return (uint32_t)NAMED[i].character;
    if (at[1] != '#') return 0;
    char *end;
    const bool is_hexadecimal = at[2] == 'x';
    const unsigned long code = strtoul(at + 2 + is_hexadecimal, &end, is_hexadecimal ? 16 : 10);
    *length = (size_t)(end - at) + 1;
    return *end == ';' && code <= UINT32_MAX && code != '\r' ? (uint32_t)code : 0;
}

/* A reference is never shorter than its character, so the result fits where the text was. */
static Status keep_attribute(GmlReader *reader, size_t attribute) {
    char *start = reader->texts[attribute], *to = start, *text = reader->value.text;
    size_t size = 0;
    TRY(field_name(reader->text, (Field){.text = {text, reader->value.size}}, start, &size));
    memcpy(text, start, size);
    text[size] = '\0';
    for (size_t length = 0; *text;) {
        const uint32_t code = *text == '&' ? referenced_character(text, &length) : 0;
        const size_t written = code ? put_utf8(to, code) : 0;
        if (!written) *to = *text;
        to += written ? written : 1;
        text += written ? length : 1;
    }
    reader->attributes[attribute] = (Span){start, (size_t)(to - start)};
    return STATUS_OK;
}

/* Keeps the attributes from `first` to `last` of the list that has just opened. */
static Status read_attributes(GmlReader *reader, size_t first, size_t last) {
    static const char *const KEYS[GML_ATTRIBUTES] = {"id", "label", "name", "weight", "source", "target"};
    memset(reader->attributes, 0, sizeof reader->attributes);
    for (;;) {
        TRY(read_entry(reader, GML_CLOSE));
        if (reader->key.kind == GML_CLOSE) return STATUS_OK;
        size_t i = first;
        while (i <= last && !span_is(token_text(&reader->key), KEYS[i])) i++;
        const bool is_repeated = i <= last && reader->attributes[i].at;
        const bool is_structural = i == GML_ID || i >= GML_SOURCE;
        if (is_repeated && is_structural && memcmp(reader->key.text, KEYS[i], reader->key.size) == 0)
            return TEXT_FAIL(reader->text, "a second '%s' in one list", KEYS[i]);
        TRY(i > last || is_repeated || reader->value.kind == GML_OPEN ? skip_value(reader)
                                                                      : keep_attribute(reader, i));
    }
}

static bool opens(const GmlReader *reader, const char *key) {
    return reader->value.kind == GML_OPEN && span_is(token_text(&reader->key), key);
}

static Status read_graph(GmlReader *reader) {
    const Span *found = reader->attributes;
    for (;;) {
        TRY(read_entry(reader, GML_CLOSE));
        if (reader->key.kind == GML_CLOSE) return STATUS_OK;
        const uint64_t line = reader->text->line;
        if (opens(reader, "node")) {
            TRY(read_attributes(reader, GML_ID, GML_WEIGHT));
            const Span label = found[found[GML_LABEL].size ? GML_LABEL : GML_NAME];
            TRY(nodes_add(&reader->list, (ListedNode){found[GML_ID], label, found[GML_WEIGHT], line}));
        } else if (opens(reader, "edge")) {
            TRY(read_attributes(reader, GML_SOURCE, GML_TARGET));
            TRY(nodes_add_edge(&reader->list, found[GML_SOURCE], found[GML_TARGET], line));
        } else {
            TRY(skip_value(reader));
        }
    }
}

static Status read_document(GmlReader *reader) {
    bool has_graph = false;
    for (;;) {
        TRY(read_entry(reader, GML_END));
        if (reader->key.kind == GML_END) break;
        if (opens(reader, "node") || opens(reader, "edge"))
            return TEXT_FAIL(reader->text, "a node or an edge outside 'graph [ ]'");
        const bool is_graph = opens(reader, "graph");
        if (is_graph && has_graph) return TEXT_FAIL(reader->text, "a second graph; a file may hold only one");
        has_graph |= is_graph;
        TRY(is_graph ? read_graph(reader) : skip_value(reader));
    }
    if (!has_graph) return TEXT_FAIL_AT(reader->text, 1, "there is no 'graph [' in the file");
    TRY(nodes_start_graph(&reader->list));
    return nodes_finish_graph(&reader->list);
}

Status read_gml(Reading *reading) {
    Arena arena = arena_open(reading->context);
    GmlReader *reader = ARENA_ARRAY(&arena, GmlReader, 1);
    TRY(arena.status);
    reader->text = &reading->text;
    reader->characters = characters_start(&reading->text);
    Status status = nodes_open(reading, &reader->list);
    if (status == STATUS_OK) status = read_document(reader);
    return arena_finish(&arena, nodes_close(&reader->list, status));
}
