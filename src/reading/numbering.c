#include "reading/numbering.h"

#include "base/bits.h"
#include "ids/decimal.h"

/* The ids that occur, less the least, and how many of them come before each word. */
typedef struct {
    Bits *present;
    Vertex *before;
    size_t words;
    Vertex count;
} Ranks;

Status numbering_open(Reading *reading, Numbering *numbering) {
    *numbering = (Numbering){.reading = reading, .least_id = UINT64_MAX};
    return spool_open(reading->context, &numbering->id_pairs);
}

static void start_replay(const Numbering *numbering, SpoolReader *reader) {
    spool_reader_start(reader, &numbering->id_pairs, 0, spool_size(&numbering->id_pairs));
}

static Status move_to_map(Numbering *numbering, bool as_names) {
    TRY(label_map_open(numbering->reading, as_names, &numbering->map));
    SpoolReader reader;
    for (start_replay(numbering, &reader); spool_reader_has_more(&reader);) {
        Label ends[2] = {0};
        char names[2][DECIMAL_CAPACITY];
        TRY(spool_get_pair(&reader, &ends[0].id, &ends[1].id));
        for (unsigned side = 0; as_names && side < 2; side++) {
            const char *end = put_decimal(names[side], ends[side].id);
            ends[side] = (Label){.name = {names[side], (size_t)(end - names[side])}};
        }
        TRY(label_map_add(&numbering->map, ends[0], ends[1]));
    }
    spool_close(&numbering->id_pairs);
    return STATUS_OK;
}

Status numbering_add_names(Numbering *numbering, Span from, Span to) {
    if (!numbering_has_names(numbering)) TRY(move_to_map(numbering, true));
    numbering->edges++;
    return label_map_add(&numbering->map, (Label){.name = from}, (Label){.name = to});
}

static Status find_ranks(const Numbering *numbering, Ranks *ranks) {
    SpoolReader reader;
    for (start_replay(numbering, &reader); spool_reader_has_more(&reader);) {
        uint64_t from, to;
        TRY(spool_get_pair(&reader, &from, &to));
        bits_add(ranks->present, (Vertex)(from - numbering->least_id));
        bits_add(ranks->present, (Vertex)(to - numbering->least_id));
    }
    for (size_t word = 0; word < ranks->words; word++) {
        ranks->before[word] = ranks->count;
        ranks->count += (Vertex)__builtin_popcountll(ranks->present[word]);
    }
    return STATUS_OK;
}

static Vertex rank_of(const Ranks *ranks, Vertex offset) {
    const Bits lower = ranks->present[offset / WORD_BITS] & (((Bits)1 << offset % WORD_BITS) - 1);
    return ranks->before[offset / WORD_BITS] + (Vertex)__builtin_popcountll(lower);
}

static Status build_by_rank(Numbering *numbering, Ranks *ranks, Vertex span) {
    Reading *reading = numbering->reading;
    const uint64_t least = numbering->least_id;
    monitor_phase(reading->context->monitor, "numbering vertices", 0);
    TRY(find_ranks(numbering, ranks));
    const bool has_gaps = ranks->count < span;
    TRY(reading_start_graph(reading, false));
    SpoolReader reader;
    for (start_replay(numbering, &reader); spool_reader_has_more(&reader);) {
        uint64_t from, to;
        TRY(spool_get_pair(&reader, &from, &to));
        const Vertex u = (Vertex)(from - least), v = (Vertex)(to - least);
        TRY(builder_add(&reading->builder, has_gaps ? rank_of(ranks, u) : u,
                        has_gaps ? rank_of(ranks, v) : v));
    }
    spool_close(&numbering->id_pairs);
    TRY(reading_finish_graph(reading, ranks->count, has_gaps ? 0 : least));
    if (!has_gaps) return STATUS_OK;
    FOR_BITS (offset, ranks->present, 0, span) TRY(writer_add_id(reading->writer, least + offset));
    return STATUS_OK;
}

static Status build(Numbering *numbering) {
    Context *context = numbering->reading->context;
    if (numbering_has_names(numbering)) return label_map_finish(&numbering->map);
    if (!numbering->edges) numbering->least_id = 0;
    const uint64_t reach = numbering->greatest_id - numbering->least_id, words = reach / WORD_BITS + 1;
    if (reach >= MAX_VERTICES || words > 2 * numbering->edges + 1024 ||
        words * (sizeof(Bits) + sizeof(Vertex)) > memory_available(context) / 2) {
        TRY(move_to_map(numbering, false));
        return label_map_finish(&numbering->map);
    }
    Arena arena = arena_open(context);
    Ranks ranks = {.words = words};
    ranks.present = ARENA_ARRAY(&arena, Bits, words);
    ranks.before = ARENA_ARRAY(&arena, Vertex, words);
    if (arena.status != STATUS_OK) return arena_finish(&arena, arena.status);
    return arena_finish(&arena, build_by_rank(numbering, &ranks, numbering->edges ? (Vertex)reach + 1 : 0));
}

Status numbering_finish(Numbering *numbering, Status status) {
    if (status == STATUS_OK) status = build(numbering);
    spool_close(&numbering->id_pairs);
    label_map_close(&numbering->map);
    return status;
}
