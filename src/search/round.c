#include "search/round.h"

#include "base/parallel.h"
#include "graph/matching.h"
#include "search/measures.h"

#include <string.h>

/* Between waves of jobs the task's set is brought up to date, and offered. */
static const Work WAVE_WORK_PER_THREAD = 1 << 26;
enum { MAX_WAVE = 512 };

static const size_t LEAST_BYTES_PER_THREAD = 768 * KIB;

typedef struct {
    Effort effort;
    Work work; /* to aim for */
    bool *set; /* of the patch's vertices */
} Job;

typedef struct {
    Task *task;
    Patches *patches;
    const Method *method;
    uint64_t seed;
    size_t job_bytes;
    Job *jobs;
    Vertex first_patch;  /* of this wave */
    const Graph *shared; /* the one patch, if every job has it */
    bool has_fitted;     /* memory had room for that */
} Round;

size_t round_bytes(Vertex vertices, unsigned threads) {
    return vertices * sizeof(bool) + MAX_WAVE * sizeof(Job) + threads * LEAST_BYTES_PER_THREAD + 16 * KIB;
}

static void read_patch(const Patches *patches, const Patch *patch, bool *set) {
    for (Vertex i = 0; i < patch->vertices; i++) set[i] = patches->set[patches->members[patch->first + i]];
}

static void write_patch(const Patches *patches, const Patch *patch, const bool *set, bool *whole) {
    for (Vertex i = 0; i < patch->vertices; i++) whole[patches->members[patch->first + i]] = set[i];
}

static size_t patch_bytes(const Round *round, Vertex vertices, ArcCount arcs) {
    const bool weighted = round->task->graph->weights;
    return graph_bytes(vertices, arcs, weighted) + vertices * sizeof(bool) + 8 * KIB +
           round->method->bytes(vertices, arcs, weighted);
}

static Status apply_method(const Round *round, Context *context, const Graph *graph, Job *job,
                           uint64_t number) {
    Task task = task_start(context, graph, &job->effort, round->seed + number, job->set);
    return graph->vertices ? round->method->improve(&task, job->work) : STATUS_OK;
}

static Status search_own_patch(Round *round, Context *context, Job *job, Vertex index) {
    const Patch *patch = &round->patches->list[index];
    if (!effort_check(&job->effort) || patch_bytes(round, patch->vertices, patch->arcs) > round->job_bytes)
        return STATUS_OK;
    Graph graph;
    TRY(patch_extract(context, round->patches, index, &job->effort, &graph));
    job->set = ARENA_ARRAY(&graph.arena, bool, graph.vertices);
    Status status = graph.arena.status;
    if (status == STATUS_OK) {
        read_patch(round->patches, patch, job->set);
        status = apply_method(round, context, &graph, job, index);
        write_patch(round->patches, patch, job->set, round->task->set);
    }
    graph_release(&graph);
    return status;
}

static Status run_job(void *state, size_t number, unsigned worker) {
    (void)worker;
    Round *round = state;
    Context context;
    TRY(context_fork(round->task->context, round->job_bytes, 1, &context));
    Job job = round->jobs[number]; /* a copy, as neighbouring efforts would share a cache line */
    const Status status = round->shared
                              ? apply_method(round, &context, round->shared, &job, number)
                              : search_own_patch(round, &context, &job, round->first_patch + (Vertex)number);
    round->jobs[number] = job;
    return context_join(round->task->context, &context, status);
}

/* The jobs share what is left of a work limit as they share the work. */
static Status run_jobs(Round *round, size_t count) {
    Effort *effort = round->task->effort;
    const Work left = effort_slice(effort, UNLIMITED_WORK).work_limit;
    double total = 0;
    for (size_t i = 0; i < count; i++) total += (double)round->jobs[i].work + 1;
    for (size_t i = 0; i < count; i++) {
        const double share = ((double)round->jobs[i].work + 1) / total;
        const bool is_far = left > (Work)1 << 62;
        round->jobs[i].effort = effort_slice(effort, is_far ? left : (Work)(share * (double)left));
    }
    const Status status = parallel_for(round->task->context, count, run_job, round);
    for (size_t i = 0; i < count; i++) effort_absorb(effort, &round->jobs[i].effort);
    return status;
}

static Status publish(Task *task) {
    task->weight = graph_set_weight(task->graph, task->set);
    task->effort->work += task->graph->vertices / 4;
    return task_report(task);
}

static Status search_each_patch(Round *round, Arena *arena, Work open_extent, Work work) {
    Task *task = round->task;
    Patches *patches = round->patches;
    const unsigned threads = task->context->threads;
    /* Jobs read the set as the round found it, while they write their patches to the task's. */
    bool *frozen = ARENA_ARRAY(arena, bool, task->graph->vertices);
    TRY(arena->status);
    patches->set = memcpy(frozen, task->set, task->graph->vertices * sizeof *frozen);
    round->job_bytes = memory_available(task->context) / threads;
    for (Vertex next = 0; next < patches->count && effort_check(task->effort) && !task_is_done(task);) {
        round->first_patch = next;
        size_t count = 0;
        for (Work planned = 0; next < patches->count && count < MAX_WAVE; next++, count++) {
            if (count % threads == 0 && planned >= threads * WAVE_WORK_PER_THREAD) break;
            const Patch *patch = &patches->list[next];
            const double share = (double)(patch->vertices + patch->arcs) / (double)open_extent;
            round->jobs[count].work = (Work)(share * (double)work);
            planned += round->jobs[count].work;
        }
        TRY(run_jobs(round, count));
        TRY(publish(task));
    }
    return STATUS_OK;
}

static Status pool_results(Round *round, size_t count) {
    Matcher matcher = matcher_open(round->task->context);
    Status status = STATUS_OK;
    bool *pooled = round->jobs[0].set;
    for (size_t i = 1; i < count && status == STATUS_OK; i++) {
        Weight gain;
        status = merge_sets(&matcher, round->shared, pooled, round->jobs[i].set, TIES_KEEP,
                            round->task->effort, &gain);
        /* A merge that the effort cuts short may end below the other set. */
        if (graph_set_weight(round->shared, pooled) < graph_set_weight(round->shared, round->jobs[i].set))
            pooled = round->jobs[i].set;
    }
    matcher_close(&matcher);
    write_patch(round->patches, round->patches->list, pooled, round->task->set);
    return status;
}

/* As many threads as memory allows search the same graph, each in its own way. */
static Status search_together(Round *round, Arena *arena, const Graph *graph, Work work) {
    Task *task = round->task;
    round->job_bytes = round->method->bytes(graph->vertices, graph_arcs(graph), graph->weights);
    const size_t each = round->job_bytes + graph->vertices * sizeof(bool) + 8 * KIB;
    const size_t count = MIN(MIN(task->context->threads, MAX_WAVE), memory_available(task->context) / each);
    if (!count) return STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        round->jobs[i] = (Job){.work = work / count, .set = ARENA_ARRAY(arena, bool, graph->vertices)};
        TRY(arena->status);
        read_patch(round->patches, round->patches->list, round->jobs[i].set);
    }
    round->shared = graph;
    Status status = run_jobs(round, count);
    if (status == STATUS_OK) status = pool_results(round, count);
    round->shared = NULL;
    round->has_fitted = true;
    return status == STATUS_OK ? publish(task) : status;
}

static Status search_only_patch(Round *round, Arena *arena, Work work) {
    Task *task = round->task;
    const Patch *patch = round->patches->list;
    if (patch->vertices == task->graph->vertices) return search_together(round, arena, task->graph, work);
    if (graph_bytes(patch->vertices, patch->arcs, task->graph->weights) > memory_available(task->context))
        return STATUS_OK;
    Graph graph;
    TRY(patch_extract(task->context, round->patches, 0, task->effort, &graph));
    const Status status = search_together(round, arena, &graph, work);
    graph_release(&graph);
    return status;
}

static Status run_round(Round *round, Work open_extent, Work work) {
    Task *task = round->task;
    Arena arena = arena_open(task->context);
    round->seed = random_next(&task->random);
    round->jobs = ARENA_ARRAY(&arena, Job, MAX_WAVE);
    TRY(arena.status);
    const Status status = round->patches->count == 1 ? search_only_patch(round, &arena, work)
                                                     : search_each_patch(round, &arena, open_extent, work);
    round->patches->set = task->set;
    task->weight += graph_complete_set(task->graph, task->set);
    task->effort->work += graph_extent(task->graph) / 2;
    return arena_finish(&arena, status == STATUS_OK ? task_report(task) : status);
}

/* Leaves a margin, since the degrees in a ball may be lower than the average. */
static Work extent_that_fits(const Round *round, Work extent) {
    const Task *task = round->task;
    const size_t own = round_bytes(task->graph->vertices, 0), available = memory_available(task->context);
    const size_t bytes = (available - MIN(own, available)) / task->context->threads;
    const double vertex_share = (double)task->graph->vertices / (double)graph_extent(task->graph);
    for (; extent > MIN_PATCH_EXTENT; extent -= extent / 8) {
        const double vertices = MIN(1.5 * vertex_share * (double)extent, (double)task->graph->vertices);
        if (patch_bytes(round, (Vertex)vertices, extent) <= bytes) break;
    }
    return extent;
}

Status round_on_balls(Task *task, Patches *patches, const Method *method, Work extent, Work open_extent,
                      Work work) {
    Round round = {.task = task, .patches = patches, .method = method};
    extent = extent_that_fits(&round, MIN(extent, open_extent));
    if (extent == open_extent) {
        patches_take_all(patches, task->effort);
    } else {
        /* Equal balls, and the same number for each thread. */
        const Work threads = task->context->threads, waves = (open_extent - 1) / (extent * threads) + 1;
        patches_grow(patches, open_extent / (waves * threads) + 1, &task->random, task->effort);
    }
    return run_round(&round, open_extent, work);
}

Status round_on_core(Task *task, Patches *patches, const Method *method, Vertex tightness, Work work,
                     bool *fits) {
    Round round = {.task = task, .patches = patches, .method = method};
    patches_take_core(patches, tightness, task->effort);
    const Status status = run_round(&round, 0, work);
    *fits = round.has_fitted;
    return status;
}
