/* A first pass checks the dump and sorts its reversed arcs. The merge then decodes the dump again, which is
 * cheaper than keeping its lists in scratch. A transposed dump takes the place of the sorted arcs. */
#include "webgraph/webgraph.h"

#include "base/random.h"
#include "sort/run_source.h"
#include "sort/transpose.h"
#include "sort/unite.h"
#include "webgraph/first_pass.h"

#include <inttypes.h>

enum {
    INDEX_SHARE = 32,     /* a dump's index takes up to this fraction of the memory */
    BYTES_PER_STREAK = 3, /* in a dump, roughly */
    LEAST_RUNS = 32       /* fewer would take more memory, and save little time in the merge */
};

size_t webgraph_least_bytes(unsigned threads) {
    const size_t merging =
        unite_least_bytes(bv_decoder_bytes() + MAX(bv_decoder_bytes(), run_source_least_bytes()));
    const size_t for_threads = threads * MAX(merging, bv_decoder_bytes() + transpose_least_bytes());
    return for_threads +
           DIRECTIONS * MAX(bv_index_least_bytes(threads), for_threads / (INDEX_SHARE - DIRECTIONS) + 1);
}

typedef struct {
    Arena arena;
    const BvDump *dump;
    size_t index_bytes, memory; /* for each index, and for all else */
    StoreWriter *writer;
} DumpConversion;

static Status unite(DumpConversion *conversion, ListSource *forward, ListSource *backward) {
    bool is_symmetric = false;
    return unite_lists(conversion->arena.context, (ListSource *const[]){forward, backward},
                       conversion->dump->format.vertices, conversion->memory, conversion->writer,
                       &is_symmetric);
}

typedef struct {
    const DumpConversion *conversion;
    RunSet set;
    size_t slice_memory;
} DumpSorting;

static Status start_sorting(void *state, size_t slices) {
    DumpSorting *sorting = state;
    const DumpConversion *conversion = sorting->conversion;
    Context *context = conversion->arena.context;
    const size_t fitting = conversion->memory / MIN(slices, context->threads) - bv_decoder_bytes();
    const uint64_t streaks = conversion->dump->size / BYTES_PER_STREAK / MAX(slices, LEAST_RUNS);
    sorting->slice_memory = MIN(fitting, transpose_bytes(streaks));
    run_set_close(&sorting->set);
    return run_set_open(context, &sorting->set);
}

static Status sort_slice(void *state, ListReader *lists) {
    DumpSorting *sorting = state;
    return transpose_lists(sorting->conversion->arena.context, lists, sorting->slice_memory, &sorting->set);
}

static Status sort_and_unite(DumpConversion *conversion, DumpSorting *sorting) {
    const BvConsumer consumer = {"sorting the dump", sorting, start_sorting, sort_slice};
    BvIndex index;
    TRY(bv_first_pass(&conversion->arena, conversion->dump, &consumer, conversion->index_bytes, &index));
    BvSource forward = bv_source(conversion->dump, index);
    RunSource backward;
    TRY(run_source_open(&sorting->set, &backward));
    TRY(unite(conversion, &forward.source, &backward.source));
    return bv_dump_check_unchanged(conversion->arena.context, conversion->dump);
}

static Status convert_by_sorting(DumpConversion *conversion) {
    DumpSorting sorting = {.conversion = conversion};
    const Status status = sort_and_unite(conversion, &sorting);
    run_set_close(&sorting.set);
    return status;
}

/* A sum of hashes of the arcs, each taken in the direction that the first dump has. */
typedef struct {
    bool is_transpose;
    atomic_uint_least64_t sum;
} ArcHash;

static Status start_hashing(void *state, size_t slices) {
    (void)slices;
    ((ArcHash *)state)->sum = 0;
    return STATUS_OK;
}

static Status hash_slice(void *state, ListReader *lists) {
    ArcHash *hash = state;
    const unsigned shift = hash->is_transpose ? 32 : 0;
    uint64_t sum = 0;
    for (; lists->head.from != NO_VERTEX; lists->advance(lists)) {
        const Stretch list = lists->head;
        const ArcKey own = (ArcKey)list.from << (32 - shift);
        for (size_t i = 0; i < list.size; i++) sum += mix64(own | (ArcKey)list.targets[i] << shift);
    }
    hash->sum += sum;
    return lists->status;
}

static Status check_and_unite(DumpConversion *conversion, const BvDump *transpose) {
    Context *context = conversion->arena.context;
    const BvDump *dump = conversion->dump, *const dumps[DIRECTIONS] = {dump, transpose};
    if (transpose->format.vertices != dump->format.vertices || transpose->format.arcs != dump->format.arcs)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: not the transpose of %s: it declares %" PRIu32 " vertices and %" PRIu64
                    " arcs, not %" PRIu32 " and %" PRIu64,
                    transpose->files.graph, dump->files.graph, transpose->format.vertices,
                    transpose->format.arcs, dump->format.vertices, dump->format.arcs);
    ArcHash hashes[DIRECTIONS] = {[BACKWARD] = {.is_transpose = true}};
    BvSource sources[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) {
        const BvConsumer consumer = {"decoding the dumps", &hashes[i], start_hashing, hash_slice};
        BvIndex index;
        TRY(bv_first_pass(&conversion->arena, dumps[i], &consumer, conversion->index_bytes, &index));
        sources[i] = bv_source(dumps[i], index);
    }
    if (hashes[FORWARD].sum != hashes[BACKWARD].sum)
        return FAIL(context, STATUS_BAD_INPUT, "%s: not the transpose of %s: it has other arcs",
                    transpose->files.graph, dump->files.graph);
    TRY(unite(conversion, &sources[FORWARD].source, &sources[BACKWARD].source));
    TRY(bv_dump_check_unchanged(context, dump));
    return bv_dump_check_unchanged(context, transpose);
}

static Status convert_with_transpose(DumpConversion *conversion, const char *path) {
    BvDump transpose;
    TRY(bv_dump_open(conversion->arena.context, path, &transpose));
    const Status status = check_and_unite(conversion, &transpose);
    bv_dump_close(&transpose);
    return status;
}

Status webgraph_convert(Context *context, const char *path, const char *transpose, StoreWriter *writer) {
    /* Reserving the least gives the usual message if it is not there. */
    TRY(memory_reserve(context, webgraph_least_bytes(context->threads)));
    memory_unreserve(context, webgraph_least_bytes(context->threads));
    BvDump dump;
    TRY(bv_dump_open(context, path, &dump));
    const size_t memory = memory_available(context);
    const size_t index_bytes = MAX(bv_index_least_bytes(context->threads), memory / INDEX_SHARE);
    DumpConversion conversion = {.arena = arena_open(context),
                                 .dump = &dump,
                                 .index_bytes = index_bytes,
                                 .memory = memory - DIRECTIONS * index_bytes,
                                 .writer = writer};
    const Status status =
        transpose ? convert_with_transpose(&conversion, transpose) : convert_by_sorting(&conversion);
    bv_dump_close(&dump);
    return arena_finish(&conversion.arena, status);
}
