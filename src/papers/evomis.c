#include "papers/evomis.h"

#include "papers/crossover.h"
#include "papers/partition_pool.h"
#include "papers/population.h"
#include "search/arw.h"
#include "search/greedy.h"
#include "search/stopping_rule.h"

#include <string.h>

enum { ASSURED_POPULATION = 16, MOST_MUTATIONS = 8 };

static const struct {
    Work fewest_founders; /* in a short run */
    Work unlimited_run;   /* the work that a run without a limit plans its founders for */
    double patience;      /* in passes; some hundreds of generations */
} EVOMIS = {.fewest_founders = 8, .unlimited_run = (Work)1 << 31, .patience = 4096};

typedef struct {
    Task *task;
    const Parameters *parameters;
    Arena arena;
    Population population;
    PartitionPool pool;
    Combiner combiner;
    Arw *arw;
    bool *child, *sibling;

    bool is_redumis;
    uint64_t failures; /* combinations since the best set last grew */
    StoppingRule stopping;
} Evolution;

/* Beside what stays allocated. */
static size_t passing_bytes(Vertex vertices, ArcCount arcs) {
    return MAX(partition_bytes(vertices, arcs), crossover_bytes(vertices, arcs));
}

static size_t store_bytes(Vertex vertices, uint32_t individuals, uint32_t partitions) {
    return population_bytes(vertices, individuals) +
           (size_t)CUT_KINDS * partitions * vertices * sizeof(Block) + 32 * KIB;
}

size_t evomis_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return arw_bytes(vertices, arcs, weighted, threads) + combiner_bytes(vertices) +
           2 * sizeof(bool) * vertices + 16 * KIB + store_bytes(vertices, ASSURED_POPULATION, 1) +
           passing_bytes(vertices, arcs);
}

static Status allocate(Evolution *evolution) {
    Task *task = evolution->task;
    Arena *arena = &evolution->arena;
    const Vertex vertices = task->graph->vertices;
    TRY(arw_open(task->context, task->graph, random_next(&task->random), &evolution->arw));
    evolution->combiner = combiner_open(arena, task);
    evolution->child = ARENA_ARRAY(arena, bool, vertices);
    evolution->sibling = ARENA_ARRAY(arena, bool, vertices);
    uint32_t individuals = evolution->parameters->evomis_population,
             partitions = evolution->parameters->evomis_pool;
    const size_t passing = passing_bytes(vertices, graph_arcs(task->graph));
    while (store_bytes(vertices, individuals, partitions) + passing > memory_available(task->context) &&
           (partitions > 1 || individuals > ASSURED_POPULATION)) {
        partitions -= partitions / 2;
        individuals = MAX(individuals / 2, MIN(individuals, ASSURED_POPULATION));
    }
    evolution->population = population_open(arena, vertices, individuals);
    evolution->pool = partition_pool_open(arena, task, partitions);
    return arena->status;
}

static bool may_go_on(const Evolution *evolution) {
    Task *task = evolution->task;
    return !task_is_done(task) && effort_check(task->effort);
}

static bool has_converged(const Evolution *evolution) {
    const Task *task = evolution->task;
    const bool has_stalled = stopping_rule_has_stalled(&evolution->stopping);
    if (evolution->is_redumis)
        return has_stalled || evolution->failures >= evolution->parameters->redumis_convergence;
    return has_stalled && !effort_is_limited(task->effort);
}

static bool merges(const Evolution *evolution) {
    return evolution->is_redumis && evolution->parameters->redumis_merge_percent > 0;
}

/* Gives the best set whatever parts of ARW's are better. */
static Status enrich_best(Evolution *evolution) {
    Task *task = evolution->task;
    Weight gain = 0;
    TRY(cross_by_merging(&evolution->combiner, task->set, arw_set(evolution->arw), &gain));
    task->weight += gain;
    return task_report(task);
}

/* Runs ARW on the loaded set, and stores the result as that individual. */
static Status refine(Evolution *evolution, uint32_t index, uint64_t iterations, Work most) {
    Task *task = evolution->task;
    const Work start = task->effort->work;
    do {
        iterations -=
            arw_advance(evolution->arw, iterations, most - (task->effort->work - start), task->effort);
        TRY(task_offer(task, arw_set(evolution->arw), arw_weight(evolution->arw)));
        TRY(stopping_rule_update(&evolution->stopping));
    } while (iterations > 0 && task->effort->work - start < most && may_go_on(evolution));
    population_store(&evolution->population, index, arw_set(evolution->arw));
    return merges(evolution) ? enrich_best(evolution) : STATUS_OK;
}

static Status found_population(Evolution *evolution) {
    static const Greedy CONSTRUCTIONS[] = {GREEDY_LEAST_DEGREE, GREEDY_COVER, GREEDY_RANDOM};
    Task *task = evolution->task;
    Population *population = &evolution->population;
    const Parameters *parameters = evolution->parameters;
    const Work run = effort_is_limited(task->effort) ? effort_remaining(task->effort) : EVOMIS.unlimited_run;
    const Work allowed = (Work)((double)run * parameters->evomis_founding_percent / 100);
    const double per_vertex = evolution->is_redumis ? parameters->redumis_founder_iterations
                                                    : parameters->evomis_founder_iterations;
    const uint64_t iterations = (uint64_t)(per_vertex * task->graph->vertices);
    do {
        if (population->count == 0)
            memcpy(evolution->child, task->set, task->graph->vertices * sizeof *task->set);
        else
            memset(evolution->child, 0, task->graph->vertices * sizeof *task->set);
        const Greedy kind = CONSTRUCTIONS[population->count % COUNT_OF(CONSTRUCTIONS)];
        TRY(greedy_extend(task->context, task->graph, kind, &task->random, task->effort, evolution->child));
        arw_load(evolution->arw, evolution->child);
        TRY(refine(evolution, population->count, iterations, allowed / EVOMIS.fewest_founders));
    } while (population->count < population->capacity && may_go_on(evolution) &&
             (population->count < 2 || task->effort->work - evolution->stopping.start < allowed));
    return STATUS_OK;
}

static const Bits *select_parent(Evolution *evolution) {
    return population_set(&evolution->population,
                          population_tournament(&evolution->population, &evolution->task->random));
}

typedef Status CombineOperation(Combiner *combiner, const Block *labels, const Bits *const *donors,
                                bool *child);

/* Two parents have two offspring, and the larger is kept. */
static Status cross_two(Evolution *evolution, CombineOperation *cross, const Block *labels) {
    const Graph *graph = evolution->task->graph;
    const Bits *first = select_parent(evolution), *second = select_parent(evolution);
    TRY(cross(&evolution->combiner, labels, (const Bits *[]){first, second}, evolution->child));
    TRY(cross(&evolution->combiner, labels, (const Bits *[]){second, first}, evolution->sibling));
    if (graph_set_weight(graph, evolution->sibling) > graph_set_weight(graph, evolution->child))
        memcpy(evolution->child, evolution->sibling, graph->vertices * sizeof *evolution->child);
    return STATUS_OK;
}

static Status cross_many(Evolution *evolution, CombineOperation *cross, const Block *labels) {
    const Bits *parents[MOST_BLOCKS], *donors[MOST_BLOCKS];
    const size_t count = MIN(evolution->parameters->evomis_blocks, evolution->population.count);
    for (size_t i = 0; i < count; i++) parents[i] = select_parent(evolution);
    choose_donors(&evolution->combiner, labels, parents, count, donors);
    return cross(&evolution->combiner, labels, donors, evolution->child);
}

/* Merges a parent into another, or as often into the best set. */
static Status merge_two(Evolution *evolution) {
    Task *task = evolution->task;
    const Bits *first = select_parent(evolution), *second = select_parent(evolution);
    const bool takes_best = random_below(&task->random, 2);
    for (Vertex v = 0; v < task->graph->vertices; v++) {
        evolution->child[v] = takes_best ? task->set[v] : bits_has(first, v);
        evolution->sibling[v] = bits_has(second, v);
    }
    Weight gain;
    return cross_by_merging(&evolution->combiner, evolution->child, evolution->sibling, &gain);
}

/* The paper's three operations are equally likely, and the multi-way one has two forms. */
static Status combine(Evolution *evolution) {
    static const CutKind DRAWS[] = {CUT_TWO_WAY_VERTICES, CUT_TWO_WAY_VERTICES,   CUT_TWO_WAY_EDGES,
                                    CUT_TWO_WAY_EDGES,    CUT_MULTI_WAY_VERTICES, CUT_MULTI_WAY_EDGES};
    const CutKind kind = DRAWS[random_below(&evolution->task->random, COUNT_OF(DRAWS))];
    const Block *labels;
    TRY(partition_pool_draw(&evolution->pool, kind, &labels));
    if (!may_go_on(evolution)) return STATUS_OK;
    switch (kind) {
    case CUT_TWO_WAY_VERTICES:
        return cross_two(evolution, cross_at_separator, labels);
    case CUT_TWO_WAY_EDGES:
        return cross_two(evolution, cross_at_bisection, labels);
    case CUT_MULTI_WAY_VERTICES:
        return cross_many(evolution, cross_at_separator, labels);
    default:
        return cross_many(evolution, cross_at_cut, labels);
    }
}

/* Forces in one random vertex, and each further one with half the probability. */
static void mutate(Evolution *evolution) {
    Task *task = evolution->task;
    const int count = 1 + __builtin_ctzll(random_next(&task->random) | 1U << (MOST_MUTATIONS - 1));
    for (int i = 0; i < count; i++)
        arw_force(evolution->arw, random_below(&task->random, task->graph->vertices));
    arw_descend(evolution->arw, task->effort);
}

static Status make_offspring(Evolution *evolution) {
    Task *task = evolution->task;
    const bool is_merge =
        merges(evolution) && random_unit(&task->random) * 100 < evolution->parameters->redumis_merge_percent;
    TRY(is_merge ? merge_two(evolution) : combine(evolution));
    if (!may_go_on(evolution)) return STATUS_OK;
    arw_load(evolution->arw, evolution->child);
    arw_descend(evolution->arw, task->effort);
    TRY(task_offer(task, arw_set(evolution->arw), arw_weight(evolution->arw)));
    mutate(evolution);
    const uint32_t victim = population_victim(&evolution->population, arw_set(evolution->arw));
    effort_spend(task->effort, (evolution->population.count + WORD_BITS) * bits_words(task->graph->vertices));
    if (victim == NO_INDIVIDUAL) return STATUS_OK;
    const Work most = effort_is_limited(task->effort) ? UNLIMITED_WORK : evolution->stopping.patience;
    return refine(evolution, victim, evolution->parameters->evomis_iterations, most);
}

static Status evolve(Evolution *evolution) {
    Task *task = evolution->task;
    TRY(allocate(evolution));
    TRY(found_population(evolution));
    evolution->stopping.last_gain = task->effort->work;
    while (may_go_on(evolution) && !has_converged(evolution)) {
        const Weight before = task->weight;
        TRY(make_offspring(evolution));
        TRY(stopping_rule_update(&evolution->stopping));
        if (task->weight > before)
            evolution->failures = 0;
        else if (++evolution->failures % evolution->parameters->evomis_refresh == 0)
            partition_pool_renew(&evolution->pool);
    }
    return STATUS_OK;
}

static Status run(Task *task, bool is_redumis) {
    Evolution evolution = {.task = task,
                           .parameters = parameters_or_default(task->parameters),
                           .arena = arena_open(task->context),
                           .is_redumis = is_redumis,
                           .stopping = stopping_rule_start(task, EVOMIS.patience)};
    const Status status = graph_arcs(task->graph) && may_go_on(&evolution) ? evolve(&evolution) : STATUS_OK;
    arw_close(evolution.arw);
    task->weight += graph_complete_set(task->graph, task->set);
    TRY(arena_finish(&evolution.arena, status));
    return task_report(task);
}

Status evomis_solve(Task *task) {
    return run(task, false);
}

Status evomis_converge(Task *task) {
    return run(task, true);
}
