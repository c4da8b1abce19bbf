#include "solve/clique_stream.h"

#include "scan/pass.h"
#include "scan/weights.h"

#include <string.h>

/* Neighbourhoods are counted in grades of weight, eight to each doubling. */
enum { GRADE_BITS = 3, GRADES_PER_DOUBLING = 1 << GRADE_BITS, GRADES = 64 * GRADES_PER_DOUBLING };

/* Safe pruning gives up when a pass frees less than this share of what is lacking. */
static const double PAYING_SHARE = 0.01;

/* The share of the arcs that each pass drops on the way to the densest part, and that part's size. */
static const double DROPPED_SHARE = 0.4;
static const ArcCount DENSEST_ARCS = 1 << 22;

size_t clique_stream_bytes(const StoreHeader *graph, bool weighted, unsigned threads) {
    const size_t pruning = 2 * bits_bytes(graph->vertices) + (weighted ? graph->vertices : 0);
    return MAX(pruning, graph->max_degree * sizeof(Vertex)) + threads * scanner_bytes() + MIB;
}

/* The vertices next to every vertex met so far, ascending. */
typedef struct {
    Vertex *at;
    Vertex size, capacity;
    bool is_everyone;
} Common;

/* Meets the scanner's current vertex. */
static void narrow(Common *common, Scanner *scanner) {
    Vertex kept = 0, next = 0;
    for (Piece piece; scanner_piece(scanner, &piece);)
        for (Vertex i = 0; i < piece.size && kept < common->capacity; i++) {
            while (next < common->size && common->at[next] < piece.at[i]) next++;
            const bool is_common = next < common->size && common->at[next] == piece.at[i];
            next += is_common;
            if (is_common || common->is_everyone) common->at[kept++] = piece.at[i];
        }
    common->size = kept;
    common->is_everyone = false;
}

static Status add_common_neighbours(Record *record, Scanner *scanner, Common *common) {
    scanner_seek(scanner, store_all(record->store), record->set);
    for (Vertex v; (common->is_everyone || common->size) && scanner_next(scanner, &v);)
        narrow(common, scanner);
    TRY(scanner_status(scanner));
    while (common->is_everyone || common->size) {
        Vertex v = common->is_everyone ? 0 : common->at[0];
        scanner_seek(scanner, (VertexRange){v, v + 1}, NULL);
        if (!scanner_next(scanner, &v)) break;
        if (bits_has(record->set, v))
            return FAIL(record->context, STATUS_BAD_INPUT, "%s: damaged: vertex %u lists itself",
                        record->store->name, v);
        bits_add(record->set, v);
        narrow(common, scanner);
    }
    return scanner_status(scanner);
}

Status complete_clique(Record *record) {
    const StoreHeader *header = &record->store->header;
    if (header->vertices == 0) return STATUS_OK;
    Arena arena = arena_open(record->context);
    Common common = {ARENA_ARRAY(&arena, Vertex, header->max_degree), 0, header->max_degree, true};
    Scanner *scanner;
    Status status = common.at ? scanner_open(record->context, record->store, &scanner) : arena.status;
    if (!common.at || status != STATUS_OK) return arena_finish(&arena, status);
    status = add_common_neighbours(record, scanner, &common);
    scanner_close(scanner);
    TRY(arena_finish(&arena, status));
    return set_weight(record->context, record->store, record->weighted, record->set, &record->weight);
}

static unsigned grade_of(Weight weight) {
    const unsigned shift =
        (unsigned)(63 - GRADE_BITS - __builtin_clzll((uint64_t)weight | GRADES_PER_DOUBLING));
    return shift * GRADES_PER_DOUBLING + (unsigned)(weight >> shift);
}

static Weight heaviest_in_grade(unsigned grade) {
    const unsigned shift = MAX(grade / GRADES_PER_DOUBLING, 1) - 1;
    return ((Weight)(grade - shift * GRADES_PER_DOUBLING + 1) << shift) - 1;
}

/* A pass reads `alive` and writes `kept`, so that its result does not depend on the threads' timing. */
typedef struct {
    const Effort *effort;
    const CoarseWeights *weights;
    const Bits *alive;
    Bits *kept;
    Weight floor;
    atomic_uint_least64_t work, arcs,
        grade_arcs[GRADES]; /* from kept vertices to live ones, and a loop each */
} Pass;

/* Keeps the vertices whose closed neighbourhood may outweigh the floor. */
static Status prune_part(void *state, const PassPart *part) {
    Pass *pass = state;
    Effort effort = effort_slice(pass->effort, UNLIMITED_WORK);
    effort.work_limit = UNLIMITED_WORK;
    ArcCount grade_arcs[GRADES] = {0};
    for (Vertex v; effort_spend(&effort, 1) && scanner_next(part->scanner, &v);) {
        Weight total = weight_at_most(pass->weights, v);
        Vertex degree = 0;
        for (Piece piece; scanner_piece(part->scanner, &piece); effort.work += piece.size / 2) {
            degree += piece_count_in(piece, pass->alive, NO_VERTEX);
            for (Vertex i = 0; pass->weights->grades && i < piece.size; i++)
                if (bits_has(pass->alive, piece.at[i]))
                    total += MIN(weight_at_most(pass->weights, piece.at[i]), MAX_TOTAL_WEIGHT - total);
        }
        if (!pass->weights->grades) total += degree;
        if (total <= pass->floor) continue;
        bits_add(pass->kept, v);
        grade_arcs[grade_of(total)] += degree + 1;
    }
    for (unsigned grade = 0; grade < GRADES; grade++) {
        pass->arcs += grade_arcs[grade];
        pass->grade_arcs[grade] += grade_arcs[grade];
    }
    pass->work += effort.work;
    return STATUS_OK;
}

static Weight raised_floor(const Pass *pass) {
    unsigned grade = 0;
    for (ArcCount below = pass->grade_arcs[0]; (double)below < DROPPED_SHARE * (double)pass->arcs;)
        below += pass->grade_arcs[++grade];
    return MAX(pass->floor, heaviest_in_grade(grade));
}

typedef struct {
    Record *record;
    Pruning pruning;
    LoadedBytes *loaded_bytes;
    size_t available, lacking;
    ScannerPool pool;
    CoarseWeights weights;
    Bits *alive, *kept;
} Pruner;

static Status run_passes(Pruner *pruner) {
    Record *record = pruner->record;
    const Vertex vertices = record->store->header.vertices;
    memset(pruner->alive, 0, bits_bytes(vertices));
    bits_complement(pruner->alive, vertices);
    for (record->unloaded = record->weight; record_is_open(record);) {
        Pass pass = {.effort = record->effort,
                     .weights = &pruner->weights,
                     .alive = pruner->alive,
                     .kept = pruner->kept,
                     .floor = record->unloaded};
        memset(pruner->kept, 0, bits_bytes(vertices));
        TRY(pass_run(&pruner->pool, pruner->alive, prune_part, &pass));
        effort_spend(record->effort, pass.work);
        TRY(record_report(record, 0));
        memcpy(pruner->alive, pruner->kept, bits_bytes(vertices));
        const Vertex kept = bits_count(pruner->kept, vertices);
        const size_t needed = pruner->loaded_bytes(record, kept, pass.arcs - kept), lacked = pruner->lacking;
        pruner->lacking = needed - MIN(needed, pruner->available);
        const bool is_small = pruner->pruning == PRUNE_SAFELY || pass.arcs <= DENSEST_ARCS;
        if (kept == 0 || (pruner->lacking == 0 && is_small)) break;
        if (pruner->pruning == PRUNE_TO_DENSEST)
            record->unloaded = raised_floor(&pass);
        else if ((double)pruner->lacking > (1 - PAYING_SHARE) * (double)lacked)
            break;
    }
    return STATUS_OK;
}

Status prune_store(Record *record, Pruning pruning, LoadedBytes *loaded_bytes, Bits *alive, size_t *lacking) {
    Context *context = record->context;
    monitor_phase(context->monitor, "pruning", 0);
    Pruner pruner = {.record = record,
                     .pruning = pruning,
                     .loaded_bytes = loaded_bytes,
                     .available = memory_available(context),
                     .lacking = SIZE_MAX,
                     .alive = alive};
    Arena arena = arena_open(context);
    pruner.kept = bits_allocate(&arena, record->store->header.vertices);
    TRY(arena.status);
    Status status = coarse_weights_load(&arena, record->store, record->weighted, &pruner.weights);
    if (status == STATUS_OK) status = scanner_pool_open(context, record->store, &pruner.pool);
    if (status == STATUS_OK) status = run_passes(&pruner);
    scanner_pool_close(&pruner.pool);
    *lacking = pruner.lacking;
    return arena_finish(&arena, status);
}
