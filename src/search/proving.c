/* The method that lowers the bound. It splits each turn among three provers, which all go on where they
 * stopped: cutting planes on the whole graph, the exact solver on each component, and the search over a tight
 * cover. Their shares are in the scheduler's terms, where the leading search has 8. */
#include "search/methods.h"

#include "bound/bound.h"
#include "reduce/kernel.h"
#include "search/solver_slice.h"

#include <math.h>

static const struct {
    /* Cuts are tight on sparse graphs, and on few dense ones. A shorter turn would not finish a round. */
    double cutting_share, dense_cutting_share, least_cutting_passes;

    /* The exact solver's share of a component grows with the work that has gained nothing, and equals the
     * leader's after `patience` times the extent times the square of the vertices. By then search has as a
     * rule found the best set of any graph that is small enough to prove. */
    double patience, most_exact_share;

    /* A small component gets so many passes at once, since a settled one spares all later work. */
    Vertex small_component;
    double first_exact_passes;

    /* A hopeful one always has the least share, and a larger one waits until it has earned that. */
    Vertex hopeful_component;
    double least_exact_share;

    /* Reductions blur a formula, so an input that looks like one is searched itself, after so many passes.
     * Any kernel is tried once the gap is at most this part of the weight, the cuts have had so many rounds,
     * which settle most other such graphs, and either the input looks like a formula or so many passes have
     * gained nothing. */
    double formula_passes, cover_gap, stalled_passes, cover_share;
    unsigned rounds_before_cover;
} TUNING = {.cutting_share = 3,
            .dense_cutting_share = 0.5,
            .least_cutting_passes = 8,
            .patience = 0.25,
            .most_exact_share = 64,
            .small_component = 256,
            .first_exact_passes = 256,
            .hopeful_component = 2048,
            .least_exact_share = 0.5,
            .cover_gap = 0.03,
            .formula_passes = 128,
            .stalled_passes = 2048,
            .cover_share = 12,

            .rounds_before_cover = 16};

size_t provers_bytes(Vertex vertices) {
    return most_components(vertices) * sizeof(ExactSearch *) + 8 * KIB;
}

void provers_close(Provers *provers, Vertex count) {
    for (Vertex c = 0; provers->trees && c < count; c++) exact_close(provers->trees[c]);
    relaxation_close(&provers->relaxation);
    cover_search_close(&provers->on_kernel.search);
    cover_search_close(&provers->on_input.search);
}

static double cutting_share(const GraphSearch *search) {
    const Provers *provers = &search->provers;
    if (provers->is_relaxation_spent) return 0;
    const size_t bytes = provers->has_relaxation ? relaxation_working_bytes(&provers->relaxation)
                                                 : relaxation_bytes(search->task->graph->vertices);
    if (bytes > memory_available(search->task->context)) return 0;
    return search_is_all_dense(search) ? TUNING.dense_cutting_share : TUNING.cutting_share;
}

static Status cut(GraphSearch *search) {
    Task *task = search->task;
    Provers *provers = &search->provers;
    ComponentTable *table = &search->table;
    Relaxation *relaxation = &provers->relaxation;
    if (!provers->has_relaxation) {
        if (task->effort->work_limit < work_of_passes(TUNING.least_cutting_passes, graph_extent(task->graph)))
            return STATUS_OK;
        provers->has_relaxation = true;
        TRY(relaxation_open(task->context, task->graph, &table->components, table->bounds, table->is_settled,
                            ROWS_ALL, task->effort, relaxation));
    }
    while (!provers->is_relaxation_spent && !task_is_done(task) && effort_check(task->effort)) {
        TRY(relaxation_advance(relaxation, task->effort));
        TRY(component_table_update(table, task));
        provers->is_relaxation_spent = relaxation_has_stalled(relaxation);
    }
    if (provers->is_relaxation_spent) relaxation_close(relaxation);
    return STATUS_OK;
}

static double exact_share_of(const GraphSearch *search, Vertex index) {
    const ComponentTable *table = &search->table;
    if (!component_is_open(table, index)) return 0;
    const Vertex size = component_size(&table->components, index);
    if (!search->provers.trees[index] &&
        exact_bytes(size, 0, true, 1) > memory_available(search->task->context))
        return 0;
    const double patience = TUNING.patience * (double)table->extents[index] * size * size;
    const double share = fmin(8 * (double)search->provers.stalled / patience, TUNING.most_exact_share);
    if (share >= TUNING.least_exact_share) return share;
    return size <= TUNING.hopeful_component ? TUNING.least_exact_share : 0;
}

static double exact_share(const GraphSearch *search) {
    double most = 0;
    for (Vertex c = 0; c < search->table.components.count; c++) most = fmax(most, exact_share_of(search, c));
    return most;
}

static void drop_tree(Provers *provers, Vertex index) {
    if (provers->trees[index]) provers->tree_bytes -= exact_held_bytes(provers->trees[index]);
    exact_close(provers->trees[index]);
    provers->trees[index] = NULL;
}

/* A search is kept for the next turn only while those that are kept leave most of the memory free. */
static Status resume_tree(Task *part, Vertex index, void *state) {
    Provers *provers = state;
    ExactSearch **tree = &provers->trees[index];
    if (*tree)
        provers->tree_bytes -= exact_held_bytes(*tree);
    else if (!task_is_done(part) && solver_fits(part, exact_bytes))
        TRY(exact_open(part, memory_available(part->context) / 4, tree));
    if (!*tree) return STATUS_OK;
    TRY(exact_resume(*tree, part));
    provers->tree_bytes += exact_held_bytes(*tree);
    if (task_is_done(part) || provers->tree_bytes > memory_available(part->context) / 3)
        drop_tree(provers, index);
    return STATUS_OK;
}

static Status branch(GraphSearch *search) {
    ComponentTable *table = &search->table;
    double shares = 0;
    for (Vertex c = 0; c < table->components.count; c++) {
        if (!component_is_open(table, c)) drop_tree(&search->provers, c);
        shares += exact_share_of(search, c);
    }
    for (Vertex c = 0; c < table->components.count && effort_check(search->task->effort); c++) {
        const double share = exact_share_of(search, c);
        const Work work = work_of_passes(share / fmax(shares, 1e-9), effort_remaining(search->task->effort));
        const Vertex size = component_size(&table->components, c);
        shares -= share;
        /* With less than this, loading the matrix would be all. */
        if (work >= (search->provers.trees[c] ? 0 : (Work)size * size) + 4 * table->extents[c])
            TRY(solve_component(table, search->task, c, work, resume_tree, &search->provers));
    }
    return STATUS_OK;
}

static bool wants_cover_of_kernel(const GraphSearch *search) {
    const Provers *provers = &search->provers;
    const Task *task = search->task;
    if (provers->on_kernel.was_tried) return cover_search_is_open(&provers->on_kernel.search);
    if (task->graph->weights || search_is_all_dense(search) ||
        (provers->relaxation.rounds < TUNING.rounds_before_cover && cutting_share(search) > 0))
        return false;
    return (double)(task->bound - task->weight) <= 1 + TUNING.cover_gap * (double)task->weight &&
           (provers->is_formula ||
            provers->stalled >= work_of_passes(TUNING.stalled_passes, graph_extent(task->graph)));
}

static bool wants_cover_of_input(const GraphSearch *search) {
    const Provers *provers = &search->provers;
    const Task *input = task_before_reduction(search->task);
    if (provers->on_input.was_tried) return cover_search_is_open(&provers->on_input.search);
    return input && provers->is_formula &&
           provers->searched >= work_of_passes(TUNING.formula_passes, graph_extent(input->graph));
}

static double cover_share(const GraphSearch *search) {
    return wants_cover_of_input(search) || wants_cover_of_kernel(search) ? TUNING.cover_share : 0;
}

/* The search for a partition cannot be paused, so it is held to the whole effort and not to the turn's. */
static Status attempt_cover(CoverAttempt *attempt, Task *task, const bool *is_settled, Effort *whole,
                            Effort *turn, Work work) {
    Effort *const own = task->effort;
    Effort slice =
        effort_slice(attempt->was_tried ? turn : whole, attempt->was_tried ? work : UNLIMITED_WORK);
    task->effort = &slice;
    const Status status = attempt->was_tried ? cover_search_resume(&attempt->search, task)
                                             : cover_search_open(task, is_settled, &attempt->search);
    task->effort = own;
    attempt->was_tried = true;
    effort_absorb(turn, &slice);
    return status;
}

static Status search_covers(GraphSearch *search) {
    Task *task = search->task, *input = task_before_reduction(task);
    Provers *provers = &search->provers;
    Effort *turn = task->effort;
    if (wants_cover_of_kernel(search))
        TRY(attempt_cover(&provers->on_kernel, task, search->table.is_settled, provers->whole_effort, turn,
                          turn->work_limit / (wants_cover_of_input(search) ? 8 : 1)));
    if (task_is_done(task) || !wants_cover_of_input(search)) return STATUS_OK;
    kernel_task_synchronise(task);
    TRY(attempt_cover(&provers->on_input, input, NULL, provers->whole_effort, turn, UNLIMITED_WORK));
    kernel_task_synchronise(task);
    return STATUS_OK;
}

static const struct {
    const char *name;
    double (*share)(const GraphSearch *search);
    Status (*step)(GraphSearch *search); /* with the task's effort cut down to its part of the turn */
} PROVERS[] = {
    {"cuts", cutting_share, cut}, {"exact", exact_share, branch}, {"cover", cover_share, search_covers}};

double proving_share(const GraphSearch *search) {
    if (!search->provers.trees) return TUNING.cutting_share;
    double total = 0;
    for (size_t i = 0; i < COUNT_OF(PROVERS); i++) total += PROVERS[i].share(search);
    return total;
}

static Status run_prover(GraphSearch *search, size_t row, Work work) {
    Task *task = search->task;
    Effort *const whole = search->provers.whole_effort = task->effort;
    const Uncredited before = incumbent_begin_method(task->embedding.incumbent, whole);
    Effort slice = effort_slice(whole, work);
    task->effort = &slice;
    const Status status = PROVERS[row].step(search);
    task->effort = whole;
    effort_absorb(whole, &slice);
    TRY(status);
    TRY(component_table_update(&search->table, task));
    incumbent_end_method(task->embedding.incumbent, whole, PROVERS[row].name, before);
    return STATUS_OK;
}

static Status bound_component(Task *part, Vertex index, void *state) {
    (void)index, (void)state;
    TRY(bound_by_cover(part));
    const Graph *graph = part->graph;
    if (task_is_done(part) || graph->vertices > TUNING.small_component || !solver_fits(part, exact_bytes))
        return STATUS_OK;
    return solve_within(part, solve_exactly, work_of_passes(TUNING.first_exact_passes, graph_extent(graph)),
                        NULL);
}

static Status take_first_turn(GraphSearch *search) {
    ComponentTable *table = &search->table;
    const Task *input = task_before_reduction(search->task);
    search->provers.is_formula = looks_like_formula((input ? input : search->task)->graph);
    TRY(component_table_update(table, search->task));
    search->provers.trees = ARENA_ARRAY(&table->arena, ExactSearch *, table->components.count);
    TRY(table->arena.status);
    for (Vertex c = 0; c < table->components.count; c++)
        if (component_is_open(table, c))
            TRY(solve_component(table, search->task, c, UNLIMITED_WORK, bound_component, NULL));
    return component_table_update(table, search->task);
}

static Status prove(void *state, Work work) {
    GraphSearch *search = state;
    if (!search->provers.trees) return take_first_turn(search);
    const double total = proving_share(search);
    for (size_t row = 0; row < COUNT_OF(PROVERS) && !task_is_done(search->task); row++) {
        const double share = PROVERS[row].share(search);
        if (share > 0) TRY(run_prover(search, row, work_of_passes(fmin(share / total, 1), work)));
    }
    return STATUS_OK;
}

static Suitability proving_suits(const void *state) {
    const GraphSearch *search = state;
    return search->task->effort->work >= search->provers.start && proving_share(search) > 0 ? PROMISING
                                                                                            : UNSUITED;
}

const Method PROVING = {
    .name = "proving", .suits = proving_suits, .step = prove, .first_passes = 4, .growth = 2, .proves = true};
