#include "sweep/iteration.h"

#include "scan/numbering.h"
#include "sweep/descent.h"
#include "sweep/random_moves.h"
#include "sweep/undo_losses.h"

#include <assert.h>
#include <math.h>

static const struct {
    /* Forcing in a vertex of tightness 1 cannot lose, so most insertions are those, and need no undoing. */
    unsigned level_sweeps;
    double forced_share;       /* at most this share of the live vertices is forced in, of any tightness */
    double changes_per_forced; /* vertices that one of those is expected to move */
} ITERATION = {.level_sweeps = 12, .forced_share = 0.01, .changes_per_forced = 32};

size_t iteration_bytes(Vertex vertices) {
    const size_t undoing = undo_fixed_bytes(vertices) + 128 * KIB;
    return bits_bytes(vertices) + MAX(MAX(descent_bytes(), moves_bytes()), undoing);
}

static Status offer_local_optimum(SweptSolution *solution) {
    TRY(descend(solution));
    if (!swept_is_settled(solution)) return STATUS_OK;
    assert(swept_is_consistent(solution));
    TRY(swept_offer(solution));
    solution->set_is_maximal = solution->set_is_maximal || swept_is_the_set(solution);
    return STATUS_OK;
}

/* Where changes run together, few must be made for any to be kept; elsewhere, the more the better. So the
 * number is drawn from every order of magnitude, more often from the higher. */
static Vertex draw_forced_count(const SweptSolution *solution) {
    StoredTask *task = solution->task;
    const double most = fmin(ITERATION.forced_share * stored_live_vertices(task),
                             undo_capacity(solution) / ITERATION.changes_per_forced);
    return (Vertex)pow(fmax(most, 1), sqrt(random_unit(&task->random)));
}

static Status move_along_plateau(SweptSolution *solution) {
    Bits *changed = solution->changed;
    solution->changed = NULL;
    for (unsigned i = 0; i < ITERATION.level_sweeps && stored_is_running(solution->task); i++)
        TRY(sweep_moves(solution, INFINITY));
    TRY(swept_settle(solution));
    solution->changed = changed;
    descent_mark_all(solution);
    return offer_local_optimum(solution);
}

static Status perturb(SweptSolution *solution) {
    TRY(sweep_forced_insertions(solution, draw_forced_count(solution)));
    TRY(descend(solution));
    if (!swept_is_settled(solution)) return STATUS_OK;
    TRY(undo_losses(solution));
    return offer_local_optimum(solution);
}

static Status iterate(SweptSolution *solution, Work work) {
    const StoredTask *task = solution->task;
    const Work start = task->effort->work;
    TRY(swept_settle(solution));
    descent_mark_all(solution);
    TRY(offer_local_optimum(solution));
    for (unsigned half = 0; task->effort->work - start < work && stored_is_running(task); half++)
        TRY(half % 2 ? move_along_plateau(solution) : perturb(solution));
    return STATUS_OK;
}

Status iterate_arw(SweptSolution *solution, Work work) {
    solution->changed = bits_allocate(&solution->arena, stored_vertices(solution->task));
    TRY(solution->arena.status);
    return iterate(solution, work);
}
