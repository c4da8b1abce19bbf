#include "formats/nodes.h"

#include "ids/labels.h"

#include <inttypes.h>

/* A mention's key is the hash of its text, with this bit set for a label. Its order is the node's vertex, or
 * FIRST_END plus the number of the edge's end, so that a node sorts before its edges. */
enum { IS_LABEL = 1 };
static const uint64_t FIRST_END = (uint64_t)1 << 32;

Status nodes_open(Reading *reading, NodeList *list) {
    *list = (NodeList){.reading = reading};
    list->mentions = records_open(reading->context, records_share(reading->context, 3));
    return spool_open(reading->context, &list->nodes);
}

static Status mention(NodeList *list, Span text, bool is_label, uint64_t order, uint64_t line) {
    const uint64_t key = (label_key((Label){.name = text}) & ~(uint64_t)IS_LABEL) | is_label;
    return records_add(&list->mentions, (Record){key, order, line, text});
}

static void note_spelling(NodeSpelling *spelling, Span text, bool is_first) {
    uint64_t id;
    spelling->has_names |= !parse_id(text, &id) || (!is_first && id <= spelling->last);
    spelling->has_gaps |= !is_first && id != spelling->last + 1;
    if (is_first) spelling->first = id;
    spelling->last = id;
}

/* Most runs ignore weights, so an attribute of that name which holds something else is no error. */
static void note_weight(NodeList *list, ListedNode node) {
    Context unheard = {0};
    const Text quiet = {.arena.context = &unheard, .source = &list->reading->source};
    list->has_weights = true;
    if (!list->bad_weight_line && weight_parse(&quiet, node.weight, &(Numeral){0}) != STATUS_OK)
        list->bad_weight_line = node.line;
}

Status nodes_add(NodeList *list, ListedNode node) {
    assert(node.id.size <= MAX_NAME && node.label.size <= MAX_NAME && node.weight.size <= MAX_NAME);
    const Text *text = &list->reading->text;
    if (!node.id.size) return TEXT_FAIL_AT(text, node.line, "a node has no id");
    if (list->count == MAX_VERTICES)
        return TEXT_FAIL_AT(text, node.line, "more than the limit of %" PRIu32 " vertices", MAX_VERTICES);
    note_spelling(&list->ids, node.id, !list->count);
    TRY(mention(list, node.id, false, list->count, node.line));
    if (node.label.size) {
        note_spelling(&list->labels, node.label, !list->labelled++);
        TRY(mention(list, node.label, true, list->count, node.line));
    }
    if (node.weight.size) note_weight(list, node);
    list->count++;
    TRY(spool_put_pair(&list->nodes, node.line, node.id.size));
    TRY(spool_put_pair(&list->nodes, node.label.size, node.weight.size));
    TRY(spool_write(&list->nodes, node.id.at, node.id.size));
    TRY(spool_write(&list->nodes, node.label.at, node.label.size));
    return spool_write(&list->nodes, node.weight.at, node.weight.size);
}

static Status next_node(SpoolReader *reader, ListedNode *node) {
    uint64_t id_size, label_size, weight_size;
    const char *at;
    TRY(spool_get_pair(reader, &node->line, &id_size));
    TRY(spool_get_pair(reader, &label_size, &weight_size));
    TRY(spool_view(reader, id_size + label_size + weight_size, &at));
    node->id = (Span){at, id_size};
    node->label = (Span){at + id_size, label_size};
    node->weight = (Span){at + id_size + label_size, weight_size};
    return STATUS_OK;
}

Status nodes_add_edge(NodeList *list, Span from, Span to, uint64_t line) {
    assert(from.size <= MAX_NAME && to.size <= MAX_NAME);
    if (!from.size || !to.size)
        return TEXT_FAIL_AT(&list->reading->text, line, "an edge has no %s", from.size ? "target" : "source");
    TRY(mention(list, from, false, FIRST_END + list->end_count++, line));
    return mention(list, to, false, FIRST_END + list->end_count++, line);
}

static Status join_mentions(NodeList *list) {
    const Text *text = &list->reading->text;
    char name[MAX_NAME];
    Record node = {0};
    for (Record record; records_next(&list->mentions, &record);) {
        const bool is_known = record.key == node.key && span_equals(record.text, node.text);
        if (record.order >= FIRST_END) {
            if (!is_known)
                return TEXT_FAIL_AT(text, record.value, "an edge ends at '%.*s', but no node has that id",
                                    SHOWN(record.text));
            TRY(records_add(&list->ends, (Record){.key = record.order, .value = node.order}));
        } else if (!is_known) {
            node = record;
            node.text.at = memcpy(name, record.text.at, record.text.size);
        } else if (!(record.key & IS_LABEL)) {
            return TEXT_FAIL_AT(text, record.value,
                                "the id '%.*s' is that of the node on line %" PRIu64 " too",
                                SHOWN(record.text), node.value);
        } else if (!list->repeated_label_line || record.value < list->repeated_label_line) {
            list->repeated_label_line = record.value;
        }
    }
    return list->mentions.status;
}

static Status add_weights(NodeList *list) {
    Reading *reading = list->reading;
    if (list->bad_weight_line) {
        monitor_notice(reading->context->monitor,
                       "%s: line %" PRIu64 ": the node's weight is not a number, so no weights are read",
                       text_name(&reading->text), list->bad_weight_line);
        return STATUS_OK;
    }
    SpoolReader reader;
    spool_reader_start(&reader, &list->nodes, 0, spool_size(&list->nodes));
    for (Vertex v = 0; v < list->count; v++) {
        ListedNode node;
        Numeral weight;
        TRY(next_node(&reader, &node));
        if (!node.weight.size) continue;
        TRY(weight_parse(&reading->text, node.weight, &weight));
        TRY(weights_add(&reading->weights, v, weight, node.line));
    }
    return STATUS_OK;
}

Status nodes_start_graph(NodeList *list) {
    Reading *reading = list->reading;
    monitor_phase(reading->context->monitor, "numbering vertices", 0);
    TRY(records_sort(&list->mentions));
    list->ends = records_open(reading->context, records_share(reading->context, 3));
    TRY(join_mentions(list));
    records_close(&list->mentions);
    TRY(records_sort(&list->ends));
    TRY(reading_start_graph(reading, false));
    for (Record from, to; records_next(&list->ends, &from);) {
        const Vertex u = (Vertex)from.value;
        if (records_next(&list->ends, &to)) TRY(builder_add(&reading->builder, u, (Vertex)to.value));
    }
    TRY(list->ends.status);
    records_close(&list->ends);
    return list->has_weights ? add_weights(list) : STATUS_OK;
}

static bool choose_labels(const NodeList *list) {
    Monitor *monitor = list->reading->context->monitor;
    const char *name = text_name(&list->reading->text);
    if (list->repeated_label_line)
        monitor_notice(monitor, "%s: line %" PRIu64 ": a label is repeated, so vertices go by their ids",
                       name, list->repeated_label_line);
    else if (list->labelled && list->labelled < list->count)
        monitor_notice(monitor, "%s: some nodes have no label, so vertices go by their ids", name);
    return list->labelled == list->count && !list->repeated_label_line;
}

Status nodes_finish_graph(NodeList *list) {
    Reading *reading = list->reading;
    const bool uses_labels = choose_labels(list);
    const NodeSpelling *spelling = uses_labels ? &list->labels : &list->ids;
    const bool is_counted = !spelling->has_names && !spelling->has_gaps;
    TRY(reading_finish_graph(reading, list->count, is_counted ? spelling->first : 0));
    SpoolReader reader;
    spool_reader_start(&reader, &list->nodes, 0, is_counted ? 0 : spool_size(&list->nodes));
    while (spool_reader_has_more(&reader)) {
        ListedNode node;
        uint64_t id;
        TRY(next_node(&reader, &node));
        const Span name = uses_labels ? node.label : node.id;
        TRY(!spelling->has_names && parse_id(name, &id) ? writer_add_id(reading->writer, id)
                                                        : write_name(reading->writer, name));
    }
    return STATUS_OK;
}

Status nodes_close(NodeList *list, Status status) {
    spool_close(&list->nodes);
    records_close(&list->mentions);
    records_close(&list->ends);
    return status;
}
