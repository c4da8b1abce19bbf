/* GraphML: <node id> and <edge source target> in a <graph>. A <key> declares an attribute, which a node's
 * <data> then gives. Graphs that are nested in nodes join the outer one. */
#include "formats/formats.h"
#include "formats/nodes.h"
#include "formats/xml.h"
#include "input/characters.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    size_t size;
    char text[MAX_NAME];
} GraphmlValue;

enum { GRAPHML_NAME, GRAPHML_WEIGHT, GRAPHML_ATTRIBUTES };

typedef struct {
    GraphmlValue key, preset, value;
} GraphmlAttribute;

typedef struct {
    Text *text;
    NodeList list;
    uint64_t depth, skipped_depth; /* the latter of an element whose content is passed over, or 0 */
    uint64_t graphs, node_line;    /* the latter is 0 unless a node is being read */
    bool has_nesting;
    GraphmlValue id, *collecting;
    GraphmlAttribute attributes[GRAPHML_ATTRIBUTES], *declaring;
} GraphmlReader;

static Span value_text(const GraphmlValue *value) {
    return (Span){value->text, value->size};
}

static Span trimmed(const GraphmlValue *value) {
    Span text = value_text(value);
    while (text.size && is_white_space(text.at[text.size - 1])) text.size--;
    for (; text.size && is_white_space(*text.at); text.size--) text.at++;
    return text;
}

static Status too_long(const GraphmlReader *reader) {
    return TEXT_FAIL(reader->text, "an id or a name is longer than the limit of %d bytes", MAX_NAME);
}

static Status append(const GraphmlReader *reader, GraphmlValue *value, Span piece) {
    if (piece.size > MAX_NAME - value->size) return too_long(reader);
    memcpy(value->text + value->size, piece.at, piece.size);
    value->size += piece.size;
    return STATUS_OK;
}

static Status assign(const GraphmlReader *reader, GraphmlValue *value, Span text) {
    value->size = 0;
    return append(reader, value, text);
}

static Status start_key(GraphmlReader *reader, const char **attributes) {
    static const char *const NAMES[GRAPHML_ATTRIBUTES] = {"name", "weight"};
    const Span domain = xml_attribute(attributes, "for");
    if (domain.size && !span_is(domain, "node") && !span_is(domain, "all")) return STATUS_OK;
    for (size_t i = 0; i < GRAPHML_ATTRIBUTES; i++) {
        if (!span_is(xml_attribute(attributes, "attr.name"), NAMES[i])) continue;
        /* networkx declares a key for each type that an attribute takes, so a name may have several. */
        GraphmlValue *keys = &reader->attributes[i].key;
        reader->declaring = &reader->attributes[i];
        TRY(append(reader, keys, xml_attribute(attributes, "id")));
        TRY(append(reader, keys, (Span){"", 1}));
    }
    return STATUS_OK;
}

static bool has_key(const GraphmlAttribute *attribute, Span key) {
    const GraphmlValue *keys = &attribute->key;
    for (const char *at = keys->text; at < keys->text + keys->size; at += strlen(at) + 1)
        if (strcmp(at, key.at) == 0) return true;
    return false;
}

static void collect(GraphmlReader *reader, GraphmlValue *value) {
    reader->collecting = value;
    value->size = 0;
}

/* Tools that number their nodes n0, n1, ... keep the user's own names in an attribute. */
static bool has_generated_id(const GraphmlReader *reader) {
    char generated[16];
    snprintf(generated, sizeof generated, "n%" PRIu32, reader->list.count);
    return span_is(value_text(&reader->id), generated);
}

static Status end_node(GraphmlReader *reader) {
    if (!reader->node_line) return STATUS_OK;
    const GraphmlAttribute *name = &reader->attributes[GRAPHML_NAME],
                           *weight = &reader->attributes[GRAPHML_WEIGHT];
    const ListedNode node = {.id = value_text(&reader->id),
                             .label = name->value.size && has_generated_id(reader) ? trimmed(&name->value)
                                                                                   : (Span){0},
                             .weight = trimmed(weight->value.size ? &weight->value : &weight->preset),
                             .line = reader->node_line};
    reader->node_line = 0;
    return nodes_add(&reader->list, node);
}

static Status start_node(GraphmlReader *reader, const char **attributes) {
    TRY(end_node(reader));
    reader->node_line = reader->text->line;
    for (size_t i = 0; i < GRAPHML_ATTRIBUTES; i++) reader->attributes[i].value.size = 0;
    return assign(reader, &reader->id, xml_attribute(attributes, "id"));
}

static Status start_edge(GraphmlReader *reader, const char **attributes) {
    TRY(end_node(reader));
    const Span source = xml_attribute(attributes, "source"), target = xml_attribute(attributes, "target");
    if (source.size > MAX_NAME || target.size > MAX_NAME) return too_long(reader);
    return nodes_add_edge(&reader->list, source, target, reader->text->line);
}

static Status start_graph(GraphmlReader *reader) {
    enum { OUTERMOST = 2 };
    if (reader->depth == OUTERMOST && reader->graphs++)
        return TEXT_FAIL(reader->text, "a second <graph>; a file may hold only one");
    reader->has_nesting |= reader->depth > OUTERMOST;
    return end_node(reader);
}

static Status on_start(void *state, const char *name, const char **attributes) {
    GraphmlReader *reader = state;
    if (++reader->depth == 1)
        return strcmp(name, "graphml") == 0
                   ? STATUS_OK
                   : TEXT_FAIL(reader->text, "the XML starts with <%.60s>, and not with <graphml>", name);
    if (reader->skipped_depth) return STATUS_OK;
    if (strcmp(name, "node") == 0) return start_node(reader, attributes);
    if (strcmp(name, "edge") == 0) return start_edge(reader, attributes);
    if (strcmp(name, "graph") == 0) return start_graph(reader);
    if (strcmp(name, "key") == 0) return start_key(reader, attributes);
    if (strcmp(name, "hyperedge") == 0)
        return TEXT_FAIL(reader->text,
                         "a <hyperedge>, which is not read; list its nodes on a row for --from groups");
    if (strcmp(name, "locator") == 0)
        return TEXT_FAIL(reader->text,
                         "a <locator> puts part of the graph in another file, which is not fetched");
    if (strcasecmp(name, "node") == 0 || strcasecmp(name, "edge") == 0)
        return TEXT_FAIL(reader->text, "<%s> must be in lower case", name);
    reader->skipped_depth = reader->depth;
    if (strcmp(name, "default") == 0 && reader->declaring) collect(reader, &reader->declaring->preset);
    for (size_t i = 0; i < GRAPHML_ATTRIBUTES && reader->node_line && strcmp(name, "data") == 0; i++)
        if (has_key(&reader->attributes[i], xml_attribute(attributes, "key")))
            collect(reader, &reader->attributes[i].value);
    return STATUS_OK;
}

static Status on_end(void *state) {
    GraphmlReader *reader = state;
    if (!reader->skipped_depth) {
        reader->depth--;
        reader->declaring = NULL;
        return end_node(reader);
    }
    if (reader->depth-- == reader->skipped_depth) {
        reader->skipped_depth = 0;
        reader->collecting = NULL;
    }
    return STATUS_OK;
}

static Status on_text(void *state, Span piece) {
    GraphmlReader *reader = state;
    return reader->collecting ? append(reader, reader->collecting, piece) : STATUS_OK;
}

static Status read_document(GraphmlReader *reader) {
    TRY(xml_parse(reader->text, &(XmlHandlers){on_start, on_end, on_text, reader}));
    if (!reader->graphs) return TEXT_FAIL(reader->text, "there is no <graph> in the file");
    if (reader->has_nesting)
        monitor_notice(reader->text->arena.context->monitor,
                       "%s: nested graphs are read as one, and the nodes that hold them are vertices too",
                       text_name(reader->text));
    TRY(nodes_start_graph(&reader->list));
    return nodes_finish_graph(&reader->list);
}

Status read_graphml(Reading *reading) {
    Arena arena = arena_open(reading->context);
    GraphmlReader *reader = ARENA_ARRAY(&arena, GraphmlReader, 1);
    TRY(arena.status);
    reader->text = &reading->text;
    Status status = nodes_open(reading, &reader->list);
    if (status == STATUS_OK) status = read_document(reader);
    return arena_finish(&arena, nodes_close(&reader->list, status));
}
