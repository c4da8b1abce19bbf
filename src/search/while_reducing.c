#include "search/while_reducing.h"

#include "base/parallel.h"
#include "search/search.h"

/* Each side has a monitor of its own, through which the other ends it. */
typedef struct {
    Task *task;
    Rules rules;
    Solver *meanwhile;
    Kernel kernel;
    Context search_context;
    Monitor reducing, searching;
    Effort reducing_effort, searching_effort;
    bool has_searched;
    atomic_bool has_reduced;
} Overlap;

static size_t reducing_bytes(const Graph *graph) {
    return kernel_bytes(graph->vertices, graph_arcs(graph), graph->weights, 1);
}

bool can_search_while_reducing(const Task *task) {
    const Graph *graph = task->graph;
    const unsigned threads = task->context->threads;
    return threads > 1 && effort_is_timed(task->effort) &&
           2 * (reducing_bytes(graph) + search_bytes(graph->vertices, graph_arcs(graph), threads)) <=
               memory_available(task->context);
}

static Request relay_requests(void *user, const Monitor *own) {
    (void)own;
    return monitor_poll(user) ? REQUEST_CONTINUE : REQUEST_STOP;
}

static Status reduce(Overlap *overlap) {
    const Task *task = overlap->task;
    overlap->reducing.owner = pthread_self();
    const Status status = kernel_reduce(task->context, task->graph, overlap->rules, &overlap->reducing_effort,
                                        &overlap->kernel);
    overlap->searching.cancelled = true;
    return status;
}

static Status search(Overlap *overlap) {
    Task *task = overlap->task;
    overlap->has_searched = true;
    Task own = *task;
    own.context = &overlap->search_context;
    own.effort = &overlap->searching_effort;
    const Status status = overlap->meanwhile(&own);
    task->random = own.random;
    task->weight = own.weight;
    task->bound = own.bound;
    if (status != STATUS_OK || task_is_done(task)) overlap->reducing.cancelled = true;
    return status;
}

/* Of the two jobs, the search goes to the calling thread, which alone may offer sets. */
static Status take_side(void *state, size_t job, unsigned worker) {
    (void)job;
    Overlap *overlap = state;
    if (worker == 0 && !overlap->has_searched) return search(overlap);
    return atomic_exchange(&overlap->has_reduced, true) ? STATUS_OK : reduce(overlap);
}

static Effort effort_under(Monitor *own, const Effort *whole) {
    monitor_init(own);
    own->on_progress = relay_requests;
    own->user = whole->monitor;
    return effort_start(own, UNLIMITED_WORK, whole->deadline);
}

Status solve_on_kernel_overlapped(Task *task, Rules rules, Solver *meanwhile, Solver *inner) {
    Context *context = task->context;
    Overlap overlap = {.task = task, .rules = rules, .meanwhile = meanwhile};
    overlap.reducing_effort = effort_under(&overlap.reducing, task->effort);
    overlap.searching_effort = effort_under(&overlap.searching, task->effort);
    TRY(context_fork(context, memory_available(context) / 2, context->threads - 1, &overlap.search_context));
    Status status =
        context_join(context, &overlap.search_context, parallel_for(context, 2, take_side, &overlap));
    task->effort->work += overlap.reducing_effort.work;
    if (effort_absorb(task->effort, &overlap.searching_effort) && status == STATUS_OK && !task_is_done(task))
        status = solve_with_kernel(task, &overlap.kernel, inner);
    kernel_release(&overlap.kernel);
    return status;
}
