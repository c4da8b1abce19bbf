/* Joins the decoder to the sorter, or two decoders to the merge that ends a sort. */
#include "webgraph/webgraph.h"

#include "base/parallel.h"
#include "base/random.h"
#include "sort/sorter.h"
#include "sort/unite.h"
#include "webgraph/decoder.h"

#include <inttypes.h>

enum { SPOOL_BYTES = sizeof(RunWriter) + 8 * KIB };

size_t webgraph_least_bytes(void) {
    return MAX(bv_decoder_bytes() + sorter_least_bytes(1), DIRECTIONS * (bv_decoder_bytes() + SPOOL_BYTES));
}

static Status sort_list(void *sorter, Vertex vertex, const Vertex *successors, size_t count) {
    return sorter_add_list(sorter, vertex, successors, count);
}

static Status convert_by_sorting(Context *context, const BvDump *dump, size_t memory, StoreWriter *writer) {
    ArcSorter *sorter;
    TRY(sorter_open(context, memory - bv_decoder_bytes(), &sorter));
    monitor_phase(context->monitor, "sorting the dump", dump->size);
    Status status = bv_decode(context, dump, sort_list, sorter);
    if (status == STATUS_OK) status = sorter_write(sorter, dump->format.vertices, writer);
    sorter_close(sorter);
    return status;
}

/* A dump and its transpose are each one sorted run already. */
typedef struct {
    Context *context;
    const BvDump *dumps[DIRECTIONS];
    RunSet sets[DIRECTIONS];
    uint64_t fingerprints[DIRECTIONS]; /* equal if the dumps are each other's transposes */
} Pair;

typedef struct {
    RunWriter *writer;
    bool is_transpose;
    uint64_t fingerprint;
} DumpSpool;

/* The fingerprint is a sum of hashes of the arcs, each taken in the direction that the first dump has. */
static Status spool_list(void *state, Vertex vertex, const Vertex *successors, size_t count) {
    DumpSpool *spool = state;
    const ArcKey own = spool->is_transpose ? arc_key(0, vertex) : arc_key(vertex, 0);
    const unsigned shift = spool->is_transpose ? 32 : 0;
    for (size_t i = 0; i < count; i++) spool->fingerprint += mix64(own | (ArcKey)successors[i] << shift);
    return run_add_list(spool->writer, vertex, successors, count);
}

static Status spool_dump(void *state, size_t direction, unsigned worker) {
    (void)worker;
    Pair *pair = state;
    TRY(run_set_open(pair->context, &pair->sets[direction]));
    Arena arena = arena_open(pair->context);
    DumpSpool spool = {.writer = ARENA_ARRAY(&arena, RunWriter, 1), .is_transpose = direction == BACKWARD};
    if (!spool.writer) return arena.status;
    run_start(spool.writer, &pair->sets[direction], 0);
    Status status = bv_decode(pair->context, pair->dumps[direction], spool_list, &spool);
    if (status == STATUS_OK) status = run_finish(spool.writer);
    pair->fingerprints[direction] = spool.fingerprint;
    return arena_finish(&arena, status);
}

static Status spool_pair(Pair *pair) {
    const BvDump *dump = pair->dumps[FORWARD], *transpose = pair->dumps[BACKWARD];
    if (transpose->format.vertices != dump->format.vertices || transpose->format.arcs != dump->format.arcs)
        return FAIL(pair->context, STATUS_BAD_INPUT,
                    "%s: not the transpose of %s: it declares %" PRIu32 " vertices and %" PRIu64
                    " arcs, not %" PRIu32 " and %" PRIu64,
                    transpose->files.graph, dump->files.graph, transpose->format.vertices,
                    transpose->format.arcs, dump->format.vertices, dump->format.arcs);
    monitor_phase(pair->context->monitor, "decoding the dumps", dump->size + transpose->size);
    TRY(parallel_for(pair->context, DIRECTIONS, spool_dump, pair));
    if (pair->fingerprints[FORWARD] == pair->fingerprints[BACKWARD]) return STATUS_OK;
    return FAIL(pair->context, STATUS_BAD_INPUT, "%s: not the transpose of %s: it has other arcs",
                transpose->files.graph, dump->files.graph);
}

static Status convert_with_transpose(Context *context, const BvDump *dump, const char *path, size_t memory,
                                     StoreWriter *writer) {
    BvDump transpose;
    TRY(bv_dump_open(context, path, &transpose));
    Pair pair = {.context = context, .dumps = {dump, &transpose}};
    Status status = spool_pair(&pair);
    bv_dump_close(&transpose);
    bool is_symmetric = false;
    if (status == STATUS_OK)
        status = unite_runs(context, pair.sets, dump->format.vertices, memory, writer, &is_symmetric);
    for (size_t i = 0; i < DIRECTIONS; i++) run_set_close(&pair.sets[i]);
    return status;
}

Status webgraph_convert(Context *context, const char *path, const char *transpose, StoreWriter *writer) {
    /* Reserving the least gives the usual message if it is not there. */
    TRY(memory_reserve(context, webgraph_least_bytes()));
    memory_unreserve(context, webgraph_least_bytes());
    const size_t memory = memory_available(context);
    BvDump dump;
    TRY(bv_dump_open(context, path, &dump));
    const Status status = transpose ? convert_with_transpose(context, &dump, transpose, memory, writer)
                                    : convert_by_sorting(context, &dump, memory, writer);
    bv_dump_close(&dump);
    return status;
}
