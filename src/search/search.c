#include "search/search.h"

#include "dense/dense.h"
#include "search/region_search.h"
#include "search/solver_slice.h"

/* The first that is promising leads until another gains more. */
static const Method *const METHODS[] = {&ENSEMBLE_ANNEALING, &ANNEALING, &ARW_RESTARTS, &PROVING,
                                        &DENSE_SEARCH};

static const struct {
    Work sample_extent;  /* of each ball by which locality is measured */
    double local_share;  /* of a ball's arcs; with fewer inside, its frozen rim leaves little free to move */
    Work one_ball;       /* a graph of this extent stays in the cache, so cores would not be faster */
    Work core_divisor;   /* a core is about so many times smaller than its graph */
    double before_proof; /* in passes, since a good set is wanted sooner than a bound */
    double brief;        /* in passes: two turns, of which the second mends the rims of the first's balls */
    double patience;     /* in passes, and at most `most_patience`, which takes a second or two */
    Work most_patience;
    Work longest_job; /* nothing is offered or saved while a job runs */
} SEARCH = {.sample_extent = 1 << 16,
            .local_share = 0.5,
            .one_ball = 1 << 20,
            .core_divisor = 8,
            .before_proof = 32,
            .brief = 24,
            .patience = 8192,
            .most_patience = 1 << 29,
            .longest_job = (Work)1 << 31};

size_t search_bytes(Vertex vertices, ArcCount arcs, unsigned threads) {
    return component_table_bytes(vertices) + provers_bytes(vertices) + regions_bytes(vertices, arcs) +
           region_search_bytes(vertices, threads);
}

bool search_is_all_dense(const GraphSearch *search) {
    const ComponentTable *table = &search->table;
    return table->dense_extent >= table->open_extent - table->open_extent / 8 &&
           solver_fits(search->task, dense_bytes);
}

bool search_takes_cores(const GraphSearch *search) {
    return search->profile.locality < SEARCH.local_share &&
           graph_extent(search->task->graph) > SEARCH.one_ball;
}

bool search_favours_restarts(const GraphSearch *search) {
    return !search_takes_cores(search) &&
           (search->task->graph->weights || search->profile.has_uneven_degrees);
}

static Profile measure_profile(GraphSearch *search) {
    Task *task = search->task;
    const Work sample = MIN(graph_extent(task->graph) / 32, SEARCH.sample_extent);
    return (Profile){.locality = regions_locality(&search->regions, sample, &task->random, task->effort),
                     .has_uneven_degrees = graph_has_uneven_degrees(task->graph)};
}

/* So many passes, but no more than one of so many parts of the effort that is left. */
static Work allot(const Task *task, double passes, Work parts) {
    return MIN(work_of_passes(passes, graph_extent(task->graph)), effort_remaining(task->effort) / parts);
}

static Status take_turns(GraphSearch *search, bool is_brief) {
    Task *task = search->task;
    Effort *effort = task->effort;
    const Work end = is_brief ? effort->work + allot(task, SEARCH.brief, 3) : UNLIMITED_WORK;
    search->provers.start = is_brief ? UNLIMITED_WORK : effort->work + allot(task, SEARCH.before_proof, 4);
    Work pass;
    Scheduler scheduler = {.methods = METHODS,
                           .method_count = COUNT_OF(METHODS),
                           .search = search,
                           .context = task->context,
                           .effort = effort,
                           .incumbent = task->embedding.incumbent,
                           .weight = &task->weight,
                           .pass = &pass};
    do {
        const Work open = search->table.open_extent;
        pass = search_takes_cores(search) ? open / SEARCH.core_divisor : open;
        scheduler.patience = MIN(work_of_passes(SEARCH.patience, open), SEARCH.most_patience);
        scheduler.longest_turn = is_brief
                                     ? FIRST_TURN_PASSES * open
                                     : SEARCH.longest_job * MAX(task->context->threads, open / LARGEST_BALL);
        search->provers.searched = scheduler.work;
        search->provers.stalled = scheduler.work - scheduler.milestone_work;
        scheduler.stalled_proving_share = proving_share(search);
        TRY(scheduler_take_turn(&scheduler));
    } while (effort->work < end && !task_is_done(task) && scheduler_may_go_on(&scheduler));
    return STATUS_OK;
}

static Status run_search(Task *task, bool is_brief) {
    if (task_is_done(task) || !effort_check(task->effort)) return STATUS_OK;
    GraphSearch search = {.task = task};
    ComponentTable *table = &search.table;
    Status status = component_table_open(task, table);
    if (status == STATUS_OK)
        status = regions_open(&table->arena, task->graph, task->set, table->is_settled, &search.regions);
    if (status == STATUS_OK) {
        search.profile = measure_profile(&search);
        status = take_turns(&search, is_brief);
    }
    provers_close(&search.provers, table->components.count);
    component_table_close(table);
    return status;
}

Status search_briefly(Task *task) {
    return run_search(task, true);
}

Status search_solve(Task *task) {
    return run_search(task, false);
}
