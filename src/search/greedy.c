#include "search/greedy.h"

#include "search/degree_queue.h"

/* What these take, in visits of an arc. */
static const Work DETACH_WORK_PER_ARC = 2, VERTEX_WORK = 4;

typedef struct {
    const Graph *graph;
    Effort *effort;
    bool *set;
    bool *is_decided; /* in the set, or out for good */
    DegreeQueue queue;
} GreedySet;

size_t greedy_bytes(Vertex vertices) {
    return degree_queue_bytes(vertices) + vertices * sizeof(bool) + 8 * KIB;
}

static void leave_out(GreedySet *greedy, Vertex v) {
    if (greedy->is_decided[v]) return;
    greedy->is_decided[v] = true;
    degree_queue_detach(&greedy->queue, greedy->graph, v);
    greedy->effort->work += DETACH_WORK_PER_ARC * graph_degree(greedy->graph, v);
}

static void take(GreedySet *greedy, Vertex v) {
    greedy->set[v] = greedy->is_decided[v] = true;
    FOR_NEIGHBOURS (u, greedy->graph, v) leave_out(greedy, u);
}

static Status extend_from_queue(GreedySet *greedy, Arena *arena, Greedy kind, Random *random) {
    DegreeQueue *queue = &greedy->queue;
    TRY(degree_queue_open(arena, greedy->graph, random, queue));
    for (Vertex v = 0; v < greedy->graph->vertices; v++)
        if (greedy->set[v]) take(greedy, v);
    while (!degree_queue_is_empty(queue) && effort_spend(greedy->effort, VERTEX_WORK)) {
        const Vertex v =
            kind == GREEDY_COVER ? degree_queue_take_most(queue) : degree_queue_take_least(queue);
        if (greedy->is_decided[v]) continue;
        if (kind == GREEDY_COVER && queue->degree[v])
            leave_out(greedy, v);
        else
            take(greedy, v);
    }
    return STATUS_OK;
}

static Status extend_in_order(GreedySet *greedy, Arena *arena, Greedy kind, Random *random) {
    const Graph *graph = greedy->graph;
    Vertex *order = ARENA_ARRAY(arena, Vertex, graph->vertices);
    TRY(arena->status);
    if (kind == GREEDY_BY_DEGREE) {
        graph_order_by_degree(graph, NULL, graph->vertices, order);
    } else {
        for (Vertex v = 0; v < graph->vertices; v++) order[v] = v;
        random_shuffle(random, order, graph->vertices);
    }
    for (Vertex v = 0; v < graph->vertices; v++)
        if (greedy->set[v])
            FOR_NEIGHBOURS (u, graph, v) greedy->is_decided[u] = true;
    for (Vertex i = 0; i < graph->vertices && effort_spend(greedy->effort, VERTEX_WORK); i++) {
        const Vertex v = order[i];
        if (greedy->is_decided[v]) continue;
        greedy->set[v] = true;
        FOR_NEIGHBOURS (u, graph, v) greedy->is_decided[u] = true;
        greedy->effort->work += graph_degree(graph, v);
    }
    return STATUS_OK;
}

Status greedy_extend(Context *context, const Graph *graph, Greedy kind, Random *random, Effort *effort,
                     bool *set) {
    Arena arena = arena_open(context);
    GreedySet greedy = {.graph = graph,
                        .effort = effort,
                        .set = set,
                        .is_decided = ARENA_ARRAY(&arena, bool, graph->vertices)};
    const Status status = kind == GREEDY_RANDOM || kind == GREEDY_BY_DEGREE
                              ? extend_in_order(&greedy, &arena, kind, random)
                              : extend_from_queue(&greedy, &arena, kind, random);
    /* A finished cover may still hold vertices that it does not need. */
    if (status == STATUS_OK && (kind == GREEDY_COVER || effort->stop != STOP_NONE))
        graph_complete_set(graph, set);
    return arena_finish(&arena, status);
}

Status bound_by_greedy_matching(Task *task) {
    const Graph *graph = task->graph;
    if (set_bytes(graph->vertices) > memory_available(task->context)) return STATUS_OK;
    Arena arena = arena_open(task->context);
    bool *is_matched = ARENA_ARRAY(&arena, bool, graph->vertices);
    TRY(arena.status);
    Weight bound = graph_set_weight(graph, NULL);
    for (Vertex v = 0; v < graph->vertices; v++) {
        if (is_matched[v]) continue;
        FOR_NEIGHBOURS (u, graph, v) {
            if (is_matched[u]) continue;
            is_matched[v] = is_matched[u] = true;
            bound -= MIN(graph_weight(graph, v), graph_weight(graph, u));
            break;
        }
    }
    task->bound = MIN(task->bound, bound);
    return arena_finish(&arena, task_report(task));
}
