/* Each thread searches a tree of its own. They meet only between rounds of counted work, where they share the
 * best weight and idle ones take over branches, so runs repeat exactly.
 *
 * A depth-first search says little about the optimum until it ends. So one more tree asks only for sets above
 * a weight just below the bound. That prunes far sooner, and each time it finds none the bound falls. */
#include "exact/exact.h"

#include "base/parallel.h"
#include "base/simd.h"
#include "exact/tree.h"

#include <assert.h>

static const struct {
    Work first_round;   /* on one thread, since most components need no more */
    Work round;         /* long enough to pay for starting threads, and short so that few wait for a branch */
    Work probing_parts; /* the bound gets one of so many parts of the work */
    Weight probing_steps; /* each probe aims to close one of so many parts of the gap */
} TUNING = {.first_round = 1 << 20, .round = 1 << 19, .probing_parts = 8, .probing_steps = 8};

struct ExactSearch {
    Arena arena; /* holds the search itself too */
    size_t room, held;
    BitGraph graph;
    Vertex *original; /* of each row */
    Tree *trees[MAX_THREADS];
    Effort *efforts;
    unsigned tree_count;
    Tree *probe; /* NULL if it does not fit */
    Work searched, probed;
    Weight floor; /* the best weight that any tree knows of */
};

static size_t shared_bytes(Vertex vertices) {
    return sizeof(ExactSearch) + MAX_THREADS * sizeof(Effort) + 16 * KIB +
           vertices * (bits_bytes(vertices) + sizeof(Weight) + 2 * sizeof(Vertex));
}

size_t exact_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)arcs, (void)weighted, (void)threads;
    return shared_bytes(vertices) + tree_bytes(vertices);
}

size_t exact_held_bytes(const ExactSearch *search) {
    return search->held;
}

/* Puts last a vertex of most neighbours among the rest, and so on, so that covers start at low degrees. */
static void order_vertices(const Graph *graph, Vertex *order, Vertex *degrees) {
    for (Vertex v = 0; v < graph->vertices; v++) {
        order[v] = v;
        degrees[v] = graph_degree(graph, v);
    }
    for (Vertex count = graph->vertices; count; count--) {
        Vertex best = 0;
        for (Vertex i = 1; i < count; i++) best = degrees[order[i]] > degrees[order[best]] ? i : best;
        const Vertex v = order[best];
        order[best] = order[count - 1];
        order[count - 1] = v;
        FOR_NEIGHBOURS (u, graph, v) degrees[u]--;
    }
}

static Status load_graph(ExactSearch *search, const Graph *input) {
    const size_t vertices = input->vertices, words = bits_words(vertices);
    BitGraph *graph = &search->graph;
    *graph = (BitGraph){
        .vertices = input->vertices, .words = words, .is_weighted = input->weights, .has_avx2 = HAS_AVX2()};
    graph->rows = ARENA_ARRAY(&search->arena, Bits, vertices * words);
    graph->weights = ARENA_ARRAY(&search->arena, Weight, vertices);
    search->original = ARENA_ARRAY(&search->arena, Vertex, vertices);
    Vertex *numbers = ARENA_ARRAY(&search->arena, Vertex, vertices);
    TRY(search->arena.status);
    order_vertices(input, search->original, numbers);
    for (Vertex v = 0; v < vertices; v++) numbers[search->original[v]] = v;
    for (Vertex v = 0; v < vertices; v++) {
        graph->weights[v] = graph_weight(input, search->original[v]);
        bits_add(row_of(graph, v), v);
        FOR_NEIGHBOURS (u, input, search->original[v]) bits_add(row_of(graph, v), numbers[u]);
    }
    return STATUS_OK;
}

static Tree *add_tree(ExactSearch *search) {
    search->held += tree_bytes(search->graph.vertices);
    return tree_open(&search->arena, &search->graph);
}

static bool has_room_for_tree(const ExactSearch *search) {
    const size_t bytes = tree_bytes(search->graph.vertices);
    return search->held + bytes <= search->room && bytes <= memory_available(search->arena.context);
}

Status exact_open(const Task *task, size_t room, ExactSearch **opened) {
    const Graph *graph = task->graph;
    Arena arena = arena_open(task->context);
    ExactSearch *search = *opened = ARENA_ARRAY(&arena, ExactSearch, 1);
    if (!search) return arena.status;
    *search = (ExactSearch){.arena = arena, .room = room, .held = shared_bytes(graph->vertices)};
    search->efforts = ARENA_ARRAY(&search->arena, Effort, task->context->threads);
    TRY(load_graph(search, graph));
    search->trees[search->tree_count++] = add_tree(search);
    TRY(search->arena.status);
    tree_start(search->trees[0], task->weight);
    effort_spend(task->effort, (Work)graph->vertices * graph->vertices / 8 + graph_arcs(graph));
    return STATUS_OK;
}

void exact_close(ExactSearch *search) {
    if (!search) return;
    Arena arena = search->arena;
    arena_close(&arena);
}

static Status add_trees(ExactSearch *search, unsigned threads) {
    if (!search->probe && has_room_for_tree(search)) search->probe = add_tree(search);
    while (search->tree_count < threads && has_room_for_tree(search))
        search->trees[search->tree_count++] = add_tree(search);
    return search->arena.status;
}

static void adopt_set(const ExactSearch *search, Task *task, const Tree *tree) {
    const Bits *set = tree_best_set(tree);
    if (!set || tree_floor(tree) <= task->weight) return;
    for (Vertex v = 0; v < search->graph.vertices; v++) task->set[search->original[v]] = bits_has(set, v);
    assert(graph_set_weight(task->graph, task->set) == tree_floor(tree));
    task->weight = tree_floor(tree) + graph_complete_set(task->graph, task->set);
    effort_spend(task->effort, graph_arcs(task->graph));
}

/* Idle trees take the highest branches there are, which are the largest. False if no tree has any left. */
static bool share_branches(ExactSearch *search) {
    bool is_busy = false;
    for (unsigned i = 0; i < search->tree_count; i++) {
        Tree *tree = search->trees[i], *donor = tree;
        for (unsigned k = 0; k < search->tree_count && tree_is_idle(tree); k++)
            if (tree_spare_depth(search->trees[k]) < tree_spare_depth(donor)) donor = search->trees[k];
        if (donor != tree) tree_hand_over(donor, tree);
        is_busy |= !tree_is_idle(tree);
    }
    return is_busy;
}

static Status search_tree(void *state, size_t job, unsigned worker) {
    (void)worker;
    const ExactSearch *search = state;
    Effort effort = search->efforts[job]; /* away from the other threads' cache lines */
    tree_search(search->trees[job], search->floor, &effort);
    search->efforts[job] = effort;
    return STATUS_OK;
}

static Status run_round(ExactSearch *search, Task *task) {
    const unsigned count = search->tree_count;
    const Effort whole =
        effort_slice(task->effort, search->searched ? count * TUNING.round : TUNING.first_round);
    for (unsigned i = 0; i < count; i++)
        search->efforts[i] = effort_slice(&whole, whole.work_limit / count + 1);
    search->floor = task->weight;
    TRY(parallel_for(task->context, count, search_tree, search));
    for (unsigned i = 0; i < count; i++) {
        search->searched += search->efforts[i].work;
        effort_absorb(task->effort, &search->efforts[i]);
        adopt_set(search, task, search->trees[i]);
    }
    if (!share_branches(search)) task->bound = task->weight;
    return STATUS_OK;
}

static void probe_bound(ExactSearch *search, Task *task) {
    Tree *probe = search->probe;
    const Work share = search->searched / search->tree_count / TUNING.probing_parts;
    while (probe && search->probed < share && !task_is_done(task) && effort_check(task->effort)) {
        if (tree_is_idle(probe) || tree_floor(probe) >= task->bound) {
            const Weight floor = task->bound - 1 - (task->bound - task->weight) / TUNING.probing_steps;
            if (floor <= task->weight) break; /* which is what the other trees ask */
            tree_start(probe, floor);
        }
        Effort effort = effort_slice(task->effort, share - search->probed);
        tree_search(probe, task->weight, &effort);
        search->probed += effort.work;
        effort_absorb(task->effort, &effort);
        adopt_set(search, task, probe);
        if (tree_is_idle(probe)) task->bound = MIN(task->bound, tree_floor(probe));
    }
    search->probed = MAX(search->probed, share);
}

Status exact_resume(ExactSearch *search, Task *task) {
    assert(task->graph->vertices == search->graph.vertices && task->weight >= search->floor);
    task->weight += graph_complete_set(task->graph, task->set);
    while (!task_is_done(task) && effort_check(task->effort)) {
        if (search->searched >= TUNING.first_round) TRY(add_trees(search, task->context->threads));
        TRY(run_round(search, task));
        probe_bound(search, task);
        TRY(task_report(task));
    }
    return STATUS_OK;
}

Status solve_exactly(Task *task) {
    ExactSearch *search;
    Status status = exact_open(task, memory_available(task->context), &search);
    if (status == STATUS_OK) status = exact_resume(search, task);
    exact_close(search);
    return status;
}
