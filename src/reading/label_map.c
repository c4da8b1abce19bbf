#include "reading/label_map.h"

#include "ids/spellings.h"

#include <inttypes.h>

Status label_map_open(Reading *reading, bool holds_names, LabelMap *map) {
    Context *context = reading->context;
    *map = (LabelMap){.reading = reading};
    TRY(spool_open(context, &map->edges));
    TRY(spool_open(context, &map->epochs));
    TRY(spool_open(context, &map->labels));
    const size_t available = memory_available(context), for_sort = records_share(context, 4);
    map->sorted = records_open(context, for_sort);
    map->dictionary = dictionary_open(context, MAX(available, 2 * for_sort) - for_sort, holds_names);
    return STATUS_OK;
}

static Status note_epoch(LabelMap *map) {
    const Vertex count = map->dictionary.count;
    TRY(spool_put_pair(&map->epochs, count, map->epoch_edges));
    map->numbers += count;
    map->largest_epoch = MAX(map->largest_epoch, count);
    map->epoch_edges = 0;
    dictionary_clear(&map->dictionary);
    return STATUS_OK;
}

static Status end_epoch(LabelMap *map) {
    size_t place = 0;
    for (Vertex number = 0; number < map->dictionary.count; number++) {
        const Label label = dictionary_next(&map->dictionary, &place);
        TRY(records_add(&map->sorted, (Record){label_key(label), map->numbers + number, 0, label.name}));
    }
    return note_epoch(map);
}

static Status number_link(LabelMap *map, Label from, const Label *to) {
    bool is_full;
    TRY(dictionary_reserve(&map->dictionary, &is_full));
    if (is_full) {
        TRY(end_epoch(map));
        TRY(dictionary_reserve(&map->dictionary, &is_full));
    }
    const Vertex first = dictionary_number(&map->dictionary, from);
    map->epoch_edges++;
    return link_put(&map->edges,
                    (InputLink){first, to ? dictionary_number(&map->dictionary, *to) : first, to != NULL});
}

static Status flush_batch(LabelMap *map) {
    LabelBatch *batch = &map->batch;
    dictionary_prefetch(&map->dictionary, batch->ends, batch->count);
    for (size_t i = 0; i < batch->count; i += 2)
        TRY(number_link(map, batch->ends[i], batch->is_edge[i / 2] ? &batch->ends[i + 1] : NULL));
    batch->count = batch->text_size = 0;
    return STATUS_OK;
}

static void add_to_batch(LabelBatch *batch, Label label) {
    if (label.name.at) label.name.at = memcpy(batch->text + batch->text_size, label.name.at, label.name.size);
    batch->text_size += label.name.size;
    batch->ends[batch->count++] = label;
}

Status label_map_add(LabelMap *map, Label from, const Label *to) {
    LabelBatch *batch = &map->batch;
    batch->is_edge[batch->count / 2] = to != NULL;
    add_to_batch(batch, from);
    add_to_batch(batch, to ? *to : from);
    return batch->count == PREFETCH_LABELS || batch->text_size > MAX_NAME ? flush_batch(map) : STATUS_OK;
}

static Status keep_label(LabelMap *map, Label label) {
    TRY(spool_put_pair(&map->labels, label.id, label.name.size));
    return spool_write(&map->labels, label.name.at, label.name.size);
}

/* Sorts the records, and prepares for the next step's. */
static Status begin_step(LabelMap *map) {
    Context *context = map->reading->context;
    map->regrouped = records_open(context, records_share(context, 4));
    return records_sort(&map->sorted);
}

static Status end_step(LabelMap *map) {
    TRY(map->sorted.status);
    records_close(&map->sorted);
    map->sorted = map->regrouped;
    map->regrouped = (Records){0};
    return STATUS_OK;
}

/* Keys each name's records by its first serial. Only that one keeps the text. */
static Status key_by_first_appearance(LabelMap *map) {
    TRY(begin_step(map));
    char name[MAX_NAME];
    Record first = {0};
    for (Record record; records_next(&map->sorted, &record);) {
        const bool is_first = record.key != first.key || !span_equals(record.text, first.text);
        if (is_first) {
            first = record;
            first.text.at = memcpy(name, record.text.at, record.text.size);
        }
        TRY(records_add(&map->regrouped,
                        (Record){first.order, record.order, 0, is_first ? record.text : (Span){0}}));
    }
    return end_step(map);
}

/* Gives each key a vertex, and leaves records of serial and vertex. */
static Status number_vertices(LabelMap *map, Vertex *vertices) {
    TRY(begin_step(map));
    uint64_t last_key = 0;
    for (Record record; records_next(&map->sorted, &record); last_key = record.key) {
        const bool is_new = !*vertices || record.key != last_key;
        if (is_new && *vertices == MAX_VERTICES)
            return FAIL(map->reading->context, STATUS_BAD_INPUT,
                        "%s: more than the limit of %" PRIu32 " vertices", reading_name(map->reading),
                        MAX_VERTICES);
        *vertices += is_new;
        if (map->dictionary.holds_names ? record.text.size > 0 : is_new)
            TRY(keep_label(map, (Label){map->dictionary.holds_names ? 0 : record.key, record.text}));
        TRY(records_add(&map->regrouped, (Record){.key = record.order, .value = *vertices - 1}));
    }
    TRY(end_step(map));
    return records_sort(&map->sorted);
}

/* Names that all fit in the dictionary already have their final numbers. */
static Status adopt_numbers(LabelMap *map, Vertex *vertices) {
    *vertices = map->dictionary.count;
    size_t place = 0;
    for (Vertex v = 0; v < *vertices; v++) TRY(keep_label(map, dictionary_next(&map->dictionary, &place)));
    return note_epoch(map);
}

/* `vertex_of` is NULL if the numbers are the vertices. */
static Status replay_edges(LabelMap *map, Vertex *vertex_of, Spool *mentions) {
    SpoolReader epochs, edges;
    spool_reader_start(&epochs, &map->epochs, 0, spool_size(&map->epochs));
    spool_reader_start(&edges, &map->edges, 0, spool_size(&map->edges));
    if (!mentions) TRY(reading_start_graph(map->reading, false));
    while (spool_reader_has_more(&epochs)) {
        uint64_t numbers, edge_count;
        TRY(spool_get_pair(&epochs, &numbers, &edge_count));
        Record record;
        for (uint64_t i = 0; vertex_of && i < numbers && records_next(&map->sorted, &record); i++)
            vertex_of[i] = (Vertex)record.value;
        TRY(map->sorted.status);
        for (uint64_t i = 0; i < edge_count; i++) {
            InputLink link;
            TRY(link_get(&edges, &link));
            if (vertex_of) link = (InputLink){vertex_of[link.from], vertex_of[link.to], link.is_edge};
            TRY(link_deliver(map->reading, mentions, link));
        }
    }
    spool_close(&map->edges);
    records_close(&map->sorted);
    return STATUS_OK;
}

Status label_map_write(LabelMap *map) {
    Spellings spellings = {0};
    StoreWriter *writer = map->reading->writer;
    SpoolReader labels;
    spool_reader_start(&labels, &map->labels, 0, spool_size(&map->labels));
    while (spool_reader_has_more(&labels)) {
        uint64_t id, size;
        const char *name;
        TRY(spool_get_pair(&labels, &id, &size));
        TRY(spool_view(&labels, size, &name));
        TRY(map->dictionary.holds_names ? write_name(writer, (Span){name, size}) : writer_add_id(writer, id));
        spellings_add(&spellings, (Span){name, size});
    }
    spellings_report(&spellings, map->reading->context->monitor, reading_name(map->reading));
    return STATUS_OK;
}

Status label_map_resolve(LabelMap *map, Spool *mentions, Vertex *vertices) {
    Context *context = map->reading->context;
    TRY(flush_batch(map));
    const bool needs_sort = !map->dictionary.holds_names || map->numbers > 0;
    *vertices = 0;
    monitor_phase(context->monitor, "numbering vertices", 0);
    TRY(needs_sort ? end_epoch(map) : adopt_numbers(map, vertices));
    if (needs_sort && map->dictionary.holds_names) TRY(key_by_first_appearance(map));
    if (needs_sort) TRY(number_vertices(map, vertices));
    Arena arena = arena_open(context);
    Vertex *vertex_of = needs_sort ? ARENA_ARRAY(&arena, Vertex, map->largest_epoch) : NULL;
    TRY(arena.status);
    return arena_finish(&arena, replay_edges(map, vertex_of, mentions));
}

void label_map_close(LabelMap *map) {
    dictionary_clear(&map->dictionary);
    spool_close(&map->edges);
    spool_close(&map->epochs);
    spool_close(&map->labels);
    records_close(&map->sorted);
    records_close(&map->regrouped);
    *map = (LabelMap){0};
}
