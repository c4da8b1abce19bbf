#include "reading/numbering.h"

#include "ids/decimal.h"

Status numbering_open(Reading *reading, LabelNumbering *numbering) {
    *numbering = (LabelNumbering){
        .reading = reading, .least_id = UINT64_MAX, .ranks.arena = arena_open(reading->context)};
    return spool_open(reading->context, &numbering->id_links);
}

static void start_replay(const LabelNumbering *numbering, SpoolReader *reader) {
    spool_reader_start(reader, &numbering->id_links, 0, spool_size(&numbering->id_links));
}

static Status move_to_map(LabelNumbering *numbering, bool as_names) {
    TRY(label_map_open(numbering->reading, as_names, &numbering->map));
    SpoolReader reader;
    for (start_replay(numbering, &reader); spool_reader_has_more(&reader);) {
        InputLink link;
        TRY(link_get(&reader, &link));
        Label ends[2] = {{.id = link.from}, {.id = link.to}};
        char names[2][DECIMAL_CAPACITY];
        for (unsigned side = 0; as_names && side < 2; side++) {
            const char *end = put_decimal(names[side], ends[side].id);
            ends[side] = (Label){.name = {names[side], (size_t)(end - names[side])}};
        }
        TRY(label_map_add(&numbering->map, ends[0], link.is_edge ? &ends[1] : NULL));
    }
    spool_close(&numbering->id_links);
    return STATUS_OK;
}

Status numbering_add_names(LabelNumbering *numbering, Span from, Span to) {
    if (!numbering_has_names(numbering)) TRY(move_to_map(numbering, true));
    numbering->edges++;
    return label_map_add(&numbering->map, (Label){.name = from}, &(Label){.name = to});
}

Status numbering_add_id(LabelNumbering *numbering, uint64_t id) {
    assert(!numbering_has_names(numbering));
    numbering->lone_vertices++;
    numbering->least_id = MIN(numbering->least_id, id);
    numbering->greatest_id = MAX(numbering->greatest_id, id);
    return link_put(&numbering->id_links, (InputLink){id, id, false});
}

Status numbering_add_name(LabelNumbering *numbering, Span name) {
    if (!numbering_has_names(numbering)) TRY(move_to_map(numbering, true));
    numbering->lone_vertices++;
    return label_map_add(&numbering->map, (Label){.name = name}, NULL);
}

void numbering_declare(LabelNumbering *numbering, uint64_t first_id, Vertex count) {
    assert(count && numbering->least_id >= first_id && numbering->greatest_id < first_id + count);
    numbering->least_id = first_id;
    numbering->greatest_id = first_id + count - 1;
    numbering->is_declared = true;
}

/* Lowers `vertices` from the span of the ids to their number. */
static Status find_ranks(LabelNumbering *numbering) {
    IdRanks *ranks = &numbering->ranks;
    const Vertex span = numbering->vertices;
    ranks->present = bits_allocate(&ranks->arena, span);
    ranks->before = ARENA_ARRAY(&ranks->arena, Vertex, bits_words(span));
    TRY(ranks->arena.status);
    Bits *present = ranks->present;
    const uint64_t least = numbering->least_id;
    uint64_t previous = least;
    if (span) bits_add(present, 0);
    SpoolReader reader;
    for (start_replay(numbering, &reader); spool_reader_has_more(&reader);) {
        InputLink link;
        TRY(link_get(&reader, &link));
        /* Most lists are sorted, and give one vertex many times in a row. */
        if (link.from != previous) bits_add(present, (Vertex)(link.from - least));
        previous = link.from;
        bits_add(present, (Vertex)(link.to - least));
    }
    numbering->vertices = 0;
    for (size_t word = 0; word < bits_words(span); word++) {
        ranks->before[word] = numbering->vertices;
        numbering->vertices += (Vertex)__builtin_popcountll(ranks->present[word]);
    }
    if (numbering->vertices < span) return STATUS_OK;
    ranks->present = NULL;
    return arena_finish(&ranks->arena, STATUS_OK);
}

static inline Vertex rank_of(const IdRanks *ranks, uint64_t offset) {
    const Bits lower = ranks->present[offset / WORD_BITS] & (((Bits)1 << offset % WORD_BITS) - 1);
    return ranks->before[offset / WORD_BITS] + (Vertex)__builtin_popcountll(lower);
}

static Status resolve_by_rank(LabelNumbering *numbering, Spool *mentions) {
    Reading *reading = numbering->reading;
    const uint64_t least = numbering->least_id;
    monitor_phase(reading->context->monitor, "numbering vertices", 0);
    if (!numbering->is_declared) TRY(find_ranks(numbering));
    if (!mentions) TRY(reading_start_graph(reading, false));
    const IdRanks ranks = numbering->ranks;
    SpoolReader reader;
    for (start_replay(numbering, &reader); spool_reader_has_more(&reader);) {
        InputLink link;
        TRY(link_get(&reader, &link));
        link.from -= least;
        link.to -= least;
        if (ranks.present)
            link = (InputLink){rank_of(&ranks, link.from), rank_of(&ranks, link.to), link.is_edge};
        TRY(link_deliver(reading, mentions, link));
    }
    spool_close(&numbering->id_links);
    return STATUS_OK;
}

static bool are_ids_scattered(const LabelNumbering *numbering) {
    const uint64_t reach = numbering->greatest_id - numbering->least_id, words = reach / WORD_BITS + 1;
    return reach >= MAX_VERTICES || words > 2 * numbering->edges + numbering->lone_vertices + 1024 ||
           words * (sizeof(Bits) + sizeof(Vertex)) > memory_available(numbering->reading->context) / 2;
}

Status numbering_resolve(LabelNumbering *numbering, Spool *mentions) {
    const bool is_empty = !numbering->edges && !numbering->lone_vertices && !numbering->is_declared;
    if (is_empty) numbering->least_id = 0;
    if (!numbering_has_names(numbering) && !numbering->is_declared && are_ids_scattered(numbering))
        TRY(move_to_map(numbering, false));
    if (numbering->map.reading) return label_map_resolve(&numbering->map, mentions, &numbering->vertices);
    numbering->vertices = is_empty ? 0 : (Vertex)(numbering->greatest_id - numbering->least_id) + 1;
    return resolve_by_rank(numbering, mentions);
}

Status numbering_write(LabelNumbering *numbering) {
    Reading *reading = numbering->reading;
    const Bits *present = numbering->ranks.present;
    const uint64_t least = numbering->least_id;
    TRY(reading_finish_graph(reading, numbering->vertices, present || numbering->map.reading ? 0 : least));
    if (numbering->map.reading) return label_map_write(&numbering->map);
    if (!present) return STATUS_OK;
    FOR_BITS (offset, present, 0, (Vertex)(numbering->greatest_id - least) + 1)
        TRY(writer_add_id(reading->writer, least + offset));
    return STATUS_OK;
}

void numbering_close(LabelNumbering *numbering) {
    spool_close(&numbering->id_links);
    label_map_close(&numbering->map);
    arena_close(&numbering->ranks.arena);
}

Status numbering_finish(LabelNumbering *numbering, Status status) {
    if (status == STATUS_OK) status = numbering_resolve(numbering, NULL);
    if (status == STATUS_OK) status = numbering_write(numbering);
    numbering_close(numbering);
    return status;
}
