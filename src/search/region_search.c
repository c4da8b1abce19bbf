#include "search/region_search.h"

#include "base/parallel.h"
#include "search/annealing_method.h"
#include "search/solver_slice.h"

#include <assert.h>
#include <string.h>

static const struct {
    Work wave; /* for each thread; between waves of jobs the task's set is offered */
    Work
        passes_for_largest; /* in shorter turns smaller balls do better, as they are loaded for little work */
    Work wider_cores;   /* from so many passes on, each doubling can use a core of one more in tightness */
    size_t least_bytes; /* for each thread; it holds a ball of some thousand vertices */
} REGIONS = {.wave = 1 << 26, .passes_for_largest = 256, .wider_cores = 32, .least_bytes = 768 * KIB};

enum { MAX_WAVE = 512 }; /* jobs */

typedef struct {
    Effort effort;
    Work work; /* to aim for */
    bool *set; /* of the region's vertices */
} RegionJob;

typedef struct {
    Task *task;
    Regions *regions;
    const RegionSolver *solver;
    uint64_t seed;
    size_t job_bytes;
    RegionJob *jobs;
    Vertex first_region; /* of this wave */
    const Graph *shared; /* the one region, if every job has it */
    bool has_fitted;     /* memory had room for that */
} RegionTurn;

size_t region_search_bytes(Vertex vertices, unsigned threads) {
    return vertices * sizeof(bool) + MAX_WAVE * sizeof(RegionJob) + threads * REGIONS.least_bytes + 16 * KIB;
}

static void read_region(const Regions *regions, const Region *region, bool *set) {
    for (Vertex i = 0; i < region->vertices; i++) set[i] = regions->set[regions->members[region->first + i]];
}

static void write_region(const Regions *regions, const Region *region, const bool *set, bool *whole) {
    for (Vertex i = 0; i < region->vertices; i++) whole[regions->members[region->first + i]] = set[i];
}

static size_t region_bytes(const RegionTurn *turn, Vertex vertices, ArcCount arcs) {
    const bool weighted = turn->task->graph->weights;
    return graph_bytes(vertices, arcs, weighted) + vertices * sizeof(bool) + 8 * KIB +
           turn->solver->bytes(vertices, arcs, weighted);
}

static Status apply_solver(const RegionTurn *turn, Context *context, const Graph *graph, RegionJob *job,
                           uint64_t number) {
    Task task = task_start(context, graph, &job->effort, turn->seed + number, job->set);
    return graph->vertices ? turn->solver->improve(&task, job->work) : STATUS_OK;
}

static Status search_own_region(RegionTurn *turn, Context *context, RegionJob *job, Vertex index) {
    const Region *region = &turn->regions->list[index];
    if (!effort_check(&job->effort) || region_bytes(turn, region->vertices, region->arcs) > turn->job_bytes)
        return STATUS_OK;
    Graph graph;
    TRY(region_extract(context, turn->regions, index, &job->effort, &graph));
    job->set = ARENA_ARRAY(&graph.arena, bool, graph.vertices);
    Status status = graph.arena.status;
    if (status == STATUS_OK) {
        read_region(turn->regions, region, job->set);
        status = apply_solver(turn, context, &graph, job, index);
        write_region(turn->regions, region, job->set, turn->task->set);
    }
    graph_release(&graph);
    return status;
}

static Status run_job(void *state, size_t number, unsigned worker) {
    (void)worker;
    RegionTurn *turn = state;
    Context context;
    TRY(context_fork(turn->task->context, turn->job_bytes, 1, &context));
    RegionJob job = turn->jobs[number]; /* a copy, as neighbouring efforts would share a cache line */
    const Status status = turn->shared
                              ? apply_solver(turn, &context, turn->shared, &job, number)
                              : search_own_region(turn, &context, &job, turn->first_region + (Vertex)number);
    turn->jobs[number] = job;
    return context_join(turn->task->context, &context, status);
}

/* The jobs share what is left of a work limit as they share the work. */
static Status run_jobs(RegionTurn *turn, size_t count) {
    Effort *effort = turn->task->effort;
    const Work left = effort_slice(effort, UNLIMITED_WORK).work_limit;
    double total = 0;
    for (size_t i = 0; i < count; i++) total += (double)turn->jobs[i].work + 1;
    for (size_t i = 0; i < count; i++) {
        const double share = ((double)turn->jobs[i].work + 1) / total;
        const bool is_far = left > (Work)1 << 62;
        turn->jobs[i].effort = effort_slice(effort, is_far ? left : (Work)(share * (double)left));
    }
    const Status status = parallel_for(turn->task->context, count, run_job, turn);
    for (size_t i = 0; i < count; i++) effort_absorb(effort, &turn->jobs[i].effort);
    return status;
}

static Status offer_set(Task *task) {
    const Weight weight = graph_set_weight(task->graph, task->set);
    assert(weight >= task->weight);
    task->weight = weight;
    task->effort->work += task->graph->vertices / 4;
    return task_report(task);
}

static Status search_each_region(RegionTurn *turn, Arena *arena, Work open_extent, Work work) {
    Task *task = turn->task;
    Regions *regions = turn->regions;
    const unsigned threads = task->context->threads;
    /* Jobs read the set as the turn found it, while they write their regions to the task's. */
    bool *frozen = ARENA_ARRAY(arena, bool, task->graph->vertices);
    TRY(arena->status);
    regions->set = memcpy(frozen, task->set, task->graph->vertices * sizeof *frozen);
    turn->job_bytes = memory_available(task->context) / threads;
    for (Vertex next = 0; next < regions->count && effort_check(task->effort) && !task_is_done(task);) {
        turn->first_region = next;
        size_t count = 0;
        for (Work planned = 0; next < regions->count && count < MAX_WAVE; next++, count++) {
            if (count % threads == 0 && planned >= threads * REGIONS.wave) break;
            const Region *region = &regions->list[next];
            const double share = (double)(region->vertices + region->arcs) / (double)open_extent;
            turn->jobs[count].work = (Work)(share * (double)work);
            planned += turn->jobs[count].work;
        }
        TRY(run_jobs(turn, count));
        TRY(offer_set(task));
    }
    return STATUS_OK;
}

static Status merge_results(RegionTurn *turn, size_t count) {
    Matcher matcher = matcher_open(turn->task->context);
    Status status = STATUS_OK;
    bool *merged = turn->jobs[0].set;
    for (size_t i = 1; i < count && status == STATUS_OK; i++) {
        Weight gain;
        status = merge_sets(&matcher, turn->shared, merged, turn->jobs[i].set, TIES_KEEP, turn->task->effort,
                            &gain);
        /* A merge that the effort cuts short may end below the other set. */
        if (graph_set_weight(turn->shared, merged) < graph_set_weight(turn->shared, turn->jobs[i].set))
            merged = turn->jobs[i].set;
    }
    matcher_close(&matcher);
    write_region(turn->regions, turn->regions->list, merged, turn->task->set);
    return status;
}

/* As many threads as memory allows search the same graph, each in its own way. */
static Status search_together(RegionTurn *turn, Arena *arena, const Graph *graph, Work work) {
    Task *task = turn->task;
    turn->job_bytes = turn->solver->bytes(graph->vertices, graph_arcs(graph), graph->weights);
    const size_t each = turn->job_bytes + graph->vertices * sizeof(bool) + 8 * KIB;
    const size_t count = MIN(MIN(task->context->threads, MAX_WAVE), memory_available(task->context) / each);
    if (!count) return STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        turn->jobs[i] = (RegionJob){.work = work / count, .set = ARENA_ARRAY(arena, bool, graph->vertices)};
        TRY(arena->status);
        read_region(turn->regions, turn->regions->list, turn->jobs[i].set);
    }
    turn->shared = graph;
    Status status = run_jobs(turn, count);
    if (status == STATUS_OK) status = merge_results(turn, count);
    turn->shared = NULL;
    turn->has_fitted = true;
    return status == STATUS_OK ? offer_set(task) : status;
}

static Status search_only_region(RegionTurn *turn, Arena *arena, Work work) {
    Task *task = turn->task;
    const Region *region = turn->regions->list;
    if (region->vertices == task->graph->vertices) return search_together(turn, arena, task->graph, work);
    if (graph_bytes(region->vertices, region->arcs, task->graph->weights) > memory_available(task->context))
        return STATUS_OK;
    Graph graph;
    TRY(region_extract(task->context, turn->regions, 0, task->effort, &graph));
    const Status status = search_together(turn, arena, &graph, work);
    graph_release(&graph);
    return status;
}

static Status search_regions(RegionTurn *turn, Work open_extent, Work work) {
    Task *task = turn->task;
    Arena arena = arena_open(task->context);
    turn->seed = random_next(&task->random);
    turn->jobs = ARENA_ARRAY(&arena, RegionJob, MAX_WAVE);
    TRY(arena.status);
    const Status status = turn->regions->count == 1 ? search_only_region(turn, &arena, work)
                                                    : search_each_region(turn, &arena, open_extent, work);
    turn->regions->set = task->set;
    task->weight += graph_complete_set(task->graph, task->set);
    task->effort->work += graph_extent(task->graph) / 2;
    return arena_finish(&arena, status == STATUS_OK ? task_report(task) : status);
}

/* Leaves a margin, since the degrees in a ball may be lower than the average. */
static Work extent_that_fits(const RegionTurn *turn, Work extent) {
    const Task *task = turn->task;
    const size_t own = region_search_bytes(task->graph->vertices, 0),
                 available = memory_available(task->context);
    const size_t bytes = (available - MIN(own, available)) / task->context->threads;
    const double vertex_share = (double)task->graph->vertices / (double)graph_extent(task->graph);
    for (; extent > MIN_REGION_EXTENT; extent -= extent / 8) {
        const double vertices = MIN(1.5 * vertex_share * (double)extent, (double)task->graph->vertices);
        if (region_bytes(turn, (Vertex)vertices, extent) <= bytes) break;
    }
    return extent;
}

Status search_balls(GraphSearch *search, const RegionSolver *solver, Work work) {
    Task *task = search->task;
    RegionTurn turn = {.task = task, .regions = &search->regions, .solver = solver};
    const Work open = search->table.open_extent;
    const bool is_long = open <= LARGEST_BALL || work / open >= REGIONS.passes_for_largest;
    const Work wanted =
        is_long ? LARGEST_BALL
                : MAX(LARGEST_BALL / 2, work / open * (LARGEST_BALL / REGIONS.passes_for_largest));
    const Work extent = extent_that_fits(&turn, MIN(wanted, open));
    if (extent == open) {
        regions_take_all(turn.regions, task->effort);
    } else {
        /* Equal balls, and the same number for each thread. */
        const Work threads = task->context->threads, waves = (open - 1) / (extent * threads) + 1;
        regions_grow(turn.regions, open / (waves * threads) + 1, &task->random, task->effort);
    }
    return search_regions(&turn, open, work);
}

Status search_core(GraphSearch *search, const RegionSolver *solver, Vertex tightness, Work work) {
    Task *task = search->task;
    RegionTurn turn = {.task = task, .regions = &search->regions, .solver = solver};
    for (Work passes = work / search->table.open_extent; passes >= REGIONS.wider_cores; passes /= 2)
        tightness++;
    regions_take_core(turn.regions, tightness, task->effort);
    TRY(search_regions(&turn, 0, work));
    if (turn.has_fitted || !solver_fits(task, anneal_bytes)) return STATUS_OK;
    return solve_within(task, anneal_solve, work, NULL);
}
