#include "clique/pruning.h"

#include "clique/search.h"
#include "scan/pass.h"
#include "scan/weights.h"

#include <string.h>

static const struct {
    double paying_share; /* safe pruning gives up when a pass frees less than this share of what is lacking */
    double dropped_share;  /* of the arcs, in each pass on the way to the densest part */
    ArcCount densest_arcs; /* a part of this size is searched in well under a second */
} PRUNING = {.paying_share = 0.01, .dropped_share = 0.4, .densest_arcs = 1 << 22};

/* Neighbourhoods are counted in grades of weight, eight to each doubling. */
enum { GRADE_BITS = 3, GRADES_PER_DOUBLING = 1 << GRADE_BITS, GRADES = 64 * GRADES_PER_DOUBLING };

typedef struct {
    Vertex centre;
    Weight weight;
} WeighedNeighbourhood;

/* A pass reads `alive` and writes `kept`, so that its result does not depend on the threads' timing. */
typedef struct {
    const Effort *effort;
    const CoarseWeights *weights;
    const Bits *alive;
    Bits *kept;
    Weight floor;
    atomic_uint_least64_t work;
    atomic_uint_least64_t arcs, grade_arcs[GRADES]; /* from kept vertices to live ones, and a loop each */
    WeighedNeighbourhood heaviest[MAX_PARTS];
} PruningPass;

size_t prune_store_bytes(Vertex vertices, bool weighted, unsigned threads) {
    return bits_bytes(vertices) + (weighted ? least_coarse_weights_bytes(vertices) : 0) +
           threads * scanner_bytes() + MIB;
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

/* Keeps the vertices whose closed neighbourhood may outweigh the floor. */
static Status prune_part(void *state, const PassPart *part) {
    PruningPass *pass = state;
    Effort effort = effort_slice(pass->effort, UNLIMITED_WORK);
    effort.work_limit = UNLIMITED_WORK;
    ArcCount grade_arcs[GRADES] = {0};
    WeighedNeighbourhood heaviest = {0};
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
        if (total > heaviest.weight) heaviest = (WeighedNeighbourhood){v, total};
    }
    for (unsigned grade = 0; grade < GRADES; grade++) {
        pass->arcs += grade_arcs[grade];
        pass->grade_arcs[grade] += grade_arcs[grade];
    }
    pass->heaviest[part->number] = heaviest;
    pass->work += effort.work;
    return STATUS_OK;
}

static Weight raised_floor(const PruningPass *pass) {
    unsigned grade = 0;
    for (ArcCount below = pass->grade_arcs[0]; (double)below < PRUNING.dropped_share * (double)pass->arcs;)
        below += pass->grade_arcs[++grade];
    return MAX(pass->floor, heaviest_in_grade(grade));
}

static WeighedNeighbourhood heaviest_kept(const PruningPass *pass) {
    WeighedNeighbourhood heaviest = {0};
    for (size_t part = 0; part < MAX_PARTS; part++)
        if (pass->heaviest[part].weight > heaviest.weight) heaviest = pass->heaviest[part];
    return heaviest;
}

typedef struct {
    CliqueRun *run;
    CliquePruning pruning;
    size_t available;
    ScannerPool pool;
    CoarseWeights weights;
    Bits *kept;
} StorePruner;

static Status run_passes(StorePruner *pruner, PrunedGraph *pruned) {
    CliqueRun *run = pruner->run;
    const Vertex vertices = run->store->header.vertices;
    for (run->unloaded = clique_weight(run); clique_is_open(run);) {
        PruningPass pass = {.effort = run->effort,
                            .weights = &pruner->weights,
                            .alive = pruned->alive,
                            .kept = pruner->kept,
                            .floor = run->unloaded};
        memset(pruner->kept, 0, bits_bytes(vertices));
        TRY(pass_run(&pruner->pool, pruned->alive, prune_part, &pass));
        run->effort->work += pass.work;
        if (!effort_check(run->effort)) break;
        const WeighedNeighbourhood heaviest = heaviest_kept(&pass);
        TRY(clique_prove(run, heaviest.weight));
        memcpy(pruned->alive, pruner->kept, bits_bytes(vertices));
        const Vertex kept = bits_count(pruner->kept, vertices);
        const size_t needed = search_subgraph_bytes(run, kept, pass.arcs - kept), lacked = pruned->lacking;
        pruned->lacking = needed - MIN(needed, pruner->available);
        if (kept == 0) break;
        pruned->heaviest = heaviest.centre;
        const bool is_small = pruner->pruning == PRUNE_SAFELY || pass.arcs <= PRUNING.densest_arcs;
        if (pruned->lacking == 0 && is_small) break;
        if (pruner->pruning == PRUNE_TO_DENSEST)
            run->unloaded = raised_floor(&pass);
        else if ((double)pruned->lacking > (1 - PRUNING.paying_share) * (double)lacked)
            break;
    }
    return STATUS_OK;
}

Status prune_store(CliqueRun *run, CliquePruning pruning, PrunedGraph *pruned) {
    Context *context = run->context;
    const Vertex vertices = run->store->header.vertices;
    monitor_phase(context->monitor, "pruning", 0);
    *pruned = (PrunedGraph){pruned->alive, SIZE_MAX, NO_VERTEX};
    memset(pruned->alive, 0, bits_bytes(vertices));
    bits_complement(pruned->alive, vertices);
    if (run->settings->allowed) memcpy(pruned->alive, run->settings->allowed, bits_bytes(vertices));

    StorePruner pruner = {.run = run, .pruning = pruning, .available = memory_available(context)};
    Arena arena = arena_open(context);
    pruner.kept = bits_allocate(&arena, vertices);
    TRY(arena.status);
    Status status = coarse_weights_load(&arena, run->store, run->settings->weighted,
                                        context->threads * scanner_bytes() + MIB / 2, &pruner.weights);
    if (status == STATUS_OK) status = scanner_pool_open(context, run->store, &pruner.pool);
    if (status == STATUS_OK) status = run_passes(&pruner, pruned);
    scanner_pool_close(&pruner.pool);
    return arena_finish(&arena, status);
}
