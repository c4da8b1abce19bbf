#include "papers/wao.h"

#include "base/parallel.h"
#include "base/parameters.h"
#include "papers/orientation.h"
#include "search/stopping_rule.h"

#include <math.h>
#include <string.h>

enum { LEAST_POPULATION = 2, ASSURED_POPULATION = 16 };

/* What each thread measures between two reports, in arcs; less than the second is not worth a thread. */
static const ArcCount BATCH_ARCS = 1 << 24, THREADED_ARCS = 1 << 21;

typedef struct {
    Vertex *orders; /* one after another */
    Vertex *widths;
} Generation;

typedef struct {
    WidthMeter meter;
    Effort effort;
} WaoWorker;

typedef struct {
    Task *task;
    const Parameters *parameters;
    Arena arena;
    Vertex vertices;
    uint32_t size;
    Generation current, previous;
    uint32_t *ranked; /* the previous generation, fittest first */
    uint32_t *tally;  /* for each width */
    bool *marks;      /* clear between uses */

    WaoWorker *workers;
    unsigned worker_count;
    uint32_t batch_begin, batch_end;
    Vertex widest; /* of this run */
    StoppingRule stopping;
} Wao;

static size_t individual_bytes(Vertex vertices) {
    return (2 * (size_t)vertices + 3) * sizeof(Vertex);
}

static size_t fixed_bytes(Vertex vertices, ArcCount arcs, unsigned threads) {
    return threads * (width_meter_bytes(vertices, arcs) + sizeof(WaoWorker)) +
           vertices * (sizeof(uint32_t) + sizeof(bool)) + 64 * KIB;
}

size_t wao_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)weighted;
    return fixed_bytes(vertices, arcs, threads) + ASSURED_POPULATION * individual_bytes(vertices);
}

static Vertex *order_of(const Wao *wao, const Generation *generation, uint32_t index) {
    return generation->orders + (size_t)index * wao->vertices;
}

static bool may_go_on(const Wao *wao) {
    return stopping_rule_may_go_on(&wao->stopping);
}

static Status measure_share(void *state, size_t job, unsigned thread) {
    (void)thread;
    const Wao *wao = state;
    WaoWorker *worker = &wao->workers[job];
    Effort effort = worker->effort;
    for (size_t i = wao->batch_begin + job; i < wao->batch_end; i += wao->worker_count) {
        wao->current.widths[i] = 0;
        if (effort.stop == STOP_NONE)
            TRY(width_meter_measure(&worker->meter, order_of(wao, &wao->current, (uint32_t)i), &effort,
                                    &wao->current.widths[i]));
    }
    worker->effort = effort;
    return STATUS_OK;
}

/* Offers the set of the batch's widest individual, if the run has had none as wide. */
static Status offer_widest(Wao *wao) {
    Task *task = wao->task;
    const Vertex *widths = wao->current.widths;
    uint32_t best = wao->batch_begin;
    for (uint32_t i = best; i < wao->batch_end; i++) best = widths[i] > widths[best] ? i : best;
    if (widths[best] <= wao->widest) return task_report(task);
    wao->widest = widths[best];
    Effort unhurried = effort_start(task->effort->monitor, UNLIMITED_WORK, INFINITY);
    TRY(width_meter_read_set(&wao->workers[0].meter, order_of(wao, &wao->current, best), &unhurried,
                             wao->marks));
    graph_complete_set(task->graph, wao->marks);
    TRY(task_offer(task, wao->marks, graph_set_weight(task->graph, wao->marks)));
    memset(wao->marks, 0, wao->vertices * sizeof *wao->marks);
    return STATUS_OK;
}

static Status measure_batch(Wao *wao) {
    Effort *effort = wao->task->effort;
    const Work left = effort_slice(effort, UNLIMITED_WORK).work_limit;
    for (unsigned i = 0; i < wao->worker_count; i++)
        wao->workers[i].effort = effort_slice(effort, MAX(1, left / wao->worker_count));
    TRY(parallel_for(wao->task->context, wao->worker_count, measure_share, wao));
    bool is_whole = true;
    for (unsigned i = 0; i < wao->worker_count; i++) {
        effort_absorb(effort, &wao->workers[i].effort);
        is_whole &= wao->workers[i].effort.stop == STOP_NONE;
    }
    if (!is_whole) effort_stop(effort, STOP_WORK_LIMIT);
    TRY(offer_widest(wao));
    return stopping_rule_update(&wao->stopping);
}

/* Linear in the rank: the fittest is `wao_pressure` times as likely as the least fit. */
static const Vertex *select_parent(Wao *wao) {
    Random *random = &wao->task->random;
    const double pressure = wao->parameters->wao_pressure;
    for (;;) {
        const uint32_t rank = random_below(random, wao->size);
        if (random_unit(random) * pressure < pressure - (pressure - 1) * rank / (wao->size - 1))
            return order_of(wao, &wao->previous, wao->ranked[rank]);
    }
}

/* Each makes one or two individuals from `index` on, and returns the index after them. */
typedef uint32_t Maker(Wao *wao, uint32_t index);

static uint32_t make_at_random(Wao *wao, uint32_t index) {
    Vertex *order = order_of(wao, &wao->current, index);
    for (Vertex v = 0; v < wao->vertices; v++) order[v] = v;
    random_shuffle(&wao->task->random, order, wao->vertices);
    return index + 1;
}

static uint32_t make_offspring(Wao *wao, uint32_t index) {
    Random *random = &wao->task->random;
    const Vertex vertices = wao->vertices, *first = select_parent(wao);
    Vertex *child = order_of(wao, &wao->current, index++);
    if (random_unit(random) >= wao->parameters->wao_crossover) {
        orientation_mutate(first, vertices, random_below(random, vertices), child);
        return index;
    }
    const Vertex *second = select_parent(wao), point = 1 + random_below(random, vertices - 1);
    orientation_cross(first, second, vertices, point, wao->marks, child);
    if (index == wao->size) return index;
    orientation_cross(second, first, vertices, point, wao->marks, child + vertices);
    return index + 1;
}

static Status fill_generation(Wao *wao, uint32_t from, Maker *make) {
    const uint64_t batch =
        (BATCH_ARCS / (graph_arcs(wao->task->graph) + wao->vertices) + 1) * wao->worker_count;
    for (wao->batch_end = from; wao->batch_end < wao->size && may_go_on(wao);) {
        wao->batch_begin = wao->batch_end;
        while (wao->batch_end < MIN(wao->size, wao->batch_begin + batch))
            wao->batch_end = make(wao, wao->batch_end);
        TRY(measure_batch(wao));
    }
    return STATUS_OK;
}

/* A counting sort. Putting the newer of equally fit individuals ahead lets the elite cross a plateau. */
static void rank_previous(Wao *wao) {
    const Vertex *widths = wao->previous.widths;
    memset(wao->tally, 0, ((size_t)wao->vertices + 1) * sizeof *wao->tally);
    for (uint32_t i = 0; i < wao->size; i++) wao->tally[widths[i]]++;
    for (Vertex width = wao->vertices; width > 0; width--) wao->tally[width - 1] += wao->tally[width];
    for (uint32_t i = 0; i < wao->size; i++) {
        const uint32_t index = wao->parameters->wao_oldest_first ? wao->size - 1 - i : i;
        wao->ranked[--wao->tally[widths[index]]] = index;
    }
}

static Status next_generation(Wao *wao) {
    const Generation spare = wao->previous;
    wao->previous = wao->current;
    wao->current = spare;
    rank_previous(wao);
    const uint32_t elite = (uint32_t)MIN(ceil(wao->parameters->wao_elite * wao->size), wao->size - 1);
    for (uint32_t i = 0; i < elite; i++) {
        memcpy(order_of(wao, &wao->current, i), order_of(wao, &wao->previous, wao->ranked[i]),
               wao->vertices * sizeof(Vertex));
        wao->current.widths[i] = wao->previous.widths[wao->ranked[i]];
    }
    return fill_generation(wao, elite, make_offspring);
}

static Status run_once(Wao *wao) {
    wao->widest = 0;
    TRY(fill_generation(wao, 0, make_at_random));
    const uint64_t generations = (uint64_t)(wao->parameters->wao_generations * wao->vertices);
    for (uint64_t done = 1; done < generations && may_go_on(wao); done++) TRY(next_generation(wao));
    return STATUS_OK;
}

static uint32_t population_size(const Wao *wao) {
    Context *context = wao->task->context;
    const size_t fixed = fixed_bytes(wao->vertices, graph_arcs(wao->task->graph), context->threads),
                 available = memory_available(context);
    const size_t affordable =
        MIN((available - MIN(available, fixed)) / individual_bytes(wao->vertices), INT32_MAX);
    const size_t wanted = (size_t)ceil(wao->parameters->wao_population * wao->vertices);
    if (affordable < wanted)
        monitor_notice(
            context->monitor, "wao keeps %zu of its %zu individuals; all of them need %zuM more --memory",
            affordable, wanted,
            (size_t)((double)(wanted - affordable) * (double)individual_bytes(wao->vertices) / (double)MIB) +
                1);
    return (uint32_t)MAX(LEAST_POPULATION, MIN(wanted, affordable));
}

static Generation generation_allocate(Wao *wao) {
    Vertex *orders = ARENA_ARRAY(&wao->arena, Vertex, (size_t)wao->size * wao->vertices);
    return (Generation){orders, ARENA_ARRAY(&wao->arena, Vertex, wao->size)};
}

static Status run(Wao *wao) {
    Task *task = wao->task;
    wao->size = population_size(wao);
    wao->current = generation_allocate(wao);
    wao->previous = generation_allocate(wao);
    wao->ranked = ARENA_ARRAY(&wao->arena, uint32_t, wao->size);
    wao->tally = ARENA_ARRAY(&wao->arena, uint32_t, (size_t)wao->vertices + 1);
    wao->marks = ARENA_ARRAY(&wao->arena, bool, wao->vertices);
    const unsigned workers =
        (unsigned)MIN(task->context->threads, wao->size * graph_arcs(task->graph) / THREADED_ARCS + 1);
    wao->workers = ARENA_ARRAY(&wao->arena, WaoWorker, workers);
    TRY(wao->arena.status);
    while (wao->worker_count < workers)
        TRY(width_meter_open(task->context, task->graph, &wao->workers[wao->worker_count++].meter));
    do TRY(run_once(wao));
    while (effort_is_limited(task->effort) && may_go_on(wao));
    return STATUS_OK;
}

Status wao_solve(Task *task) {
    Wao wao = {.task = task,
               .parameters = parameters_or_default(task->parameters),
               .arena = arena_open(task->context),
               .vertices = task->graph->vertices,
               .stopping = stopping_rule_start(task, INFINITY)};
    const Status status = graph_arcs(task->graph) && may_go_on(&wao) ? run(&wao) : STATUS_OK;
    for (unsigned i = 0; i < wao.worker_count; i++) width_meter_close(&wao.workers[i].meter);
    task->weight += graph_complete_set(task->graph, task->set);
    TRY(arena_finish(&wao.arena, status));
    return task_report(task);
}
