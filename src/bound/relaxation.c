#include "bound/relaxation.h"

#include "base/parallel.h"
#include "base/random.h"
#include "bound/cover.h"
#include "bound/parity.h"

#include <assert.h>
#include <math.h>

static const struct {
    /* The pool's capacity for each vertex, which memory may cut down to a third, and for a small graph. */
    size_t rows, terms, spare_rows, spare_terms;

    unsigned steps;             /* in a round */
    unsigned clique_rounds;     /* before any cut is sought: cliques gain more for their cost */
    Vertex least_ball;          /* each size is used half as often as half that size */
    float least_clique;         /* the x of a clique that counts as violated */
    Vertex vertices_per_thread; /* fewer do not pay for starting one */
    unsigned patience;          /* in rounds */
    double least_gain, least_relative_gain;
} TUNING = {.rows = 6,
            .terms = 36,
            .spare_rows = 256,
            .spare_terms = 16384,
            .steps = 20,
            .clique_rounds = 4,
            .least_ball = 32,
            .least_clique = 1.02F,
            .vertices_per_thread = 1024,
            .patience = 24,
            .least_gain = 0.05,
            .least_relative_gain = 1e-5};

/* Vertices with an x of 0 still join cliques, which makes those maximal. */
static const float LEAST_APPEAL = 1e-3F;

/* One thread's search for violated rows, from the vertices of its range. */
typedef struct {
    Effort effort;
    VertexRange range;
    size_t done;
    RowPool found;
    CliqueFinder cliques;
    ParityFinder *parity;
} Separator;

typedef struct {
    const Relaxation *relaxation;
    RowIndex index;
    Separator *separators;
} Separation;

/* In thirds of the full capacity. */
static size_t pool_rows(Vertex vertices, size_t thirds) {
    return MIN(vertices * TUNING.rows * thirds / 3 + TUNING.spare_rows, UINT32_MAX - 1);
}

static size_t pool_terms(Vertex vertices, size_t thirds) {
    return (vertices * TUNING.terms + TUNING.spare_terms) * thirds / 3;
}

static size_t separator_bytes(Vertex vertices) {
    return sizeof(Separator) + parity_bytes(vertices) + vertices * (sizeof(float) + sizeof(Vertex)) +
           32 * KIB;
}

/* A stage finds at most a third of what the pool holds. The other phases need less than this. */
static size_t working_bytes(Vertex vertices, size_t rows, size_t terms) {
    return row_index_bytes(vertices, rows) + row_pool_bytes(rows / 3, terms / 3) + separator_bytes(vertices);
}

static size_t total_bytes(Vertex vertices, size_t thirds) {
    const size_t rows = pool_rows(vertices, thirds), terms = pool_terms(vertices, thirds);
    return program_bytes(vertices) + row_pool_bytes(rows, terms) + working_bytes(vertices, rows, terms);
}

size_t relaxation_bytes(Vertex vertices) {
    return total_bytes(vertices, 1);
}

size_t relaxation_working_bytes(const Relaxation *relaxation) {
    const LinearProgram *program = &relaxation->program;
    return working_bytes(program->graph->vertices, program->pool.capacity, program->pool.term_capacity);
}

Status relaxation_open(Context *context, const Graph *graph, const Components *components, Weight *bounds,
                       const bool *is_settled, RowKinds kinds, Effort *effort, Relaxation *relaxation) {
    *relaxation = (Relaxation){.arena = arena_open(context),
                               .kinds = kinds,
                               .components = components,
                               .bounds = bounds,
                               .value = INFINITY,
                               .record = INFINITY};
    size_t thirds = 3;
    while (thirds > 1 && total_bytes(graph->vertices, thirds) > memory_available(context) / 2) thirds--;
    relaxation->program =
        program_open(&relaxation->arena, graph, is_settled, pool_rows(graph->vertices, thirds),
                     pool_terms(graph->vertices, thirds));
    TRY(relaxation->arena.status);
    Weight bound;
    return cover_greedily(context, graph, effort, &relaxation->program.pool, &bound);
}

void relaxation_close(Relaxation *relaxation) {
    arena_close(&relaxation->arena);
    *relaxation = (Relaxation){0};
}

/* A clique that is found lowers its members' appeal until it is satisfied, so that it is not found again. */
static Work find_clique(Separator *separator, Vertex v) {
    CliqueFinder *finder = &separator->cliques;
    finder->work = 0;
    const Vertex size = grow_clique(finder, v);
    float sum = 0;
    for (Vertex i = 0; i < size; i++) sum += finder->appeal[finder->members[i]] - LEAST_APPEAL;
    if (sum < TUNING.least_clique) return finder->work;
    row_pool_add(&separator->found, (Inequality){size, 1, finder->members, NULL}, 0);
    for (Vertex i = 0; i < size; i++) finder->appeal[finder->members[i]] /= sum;
    return finder->work;
}

static Vertex ball_size(unsigned round) {
    const unsigned doublings = (unsigned)__builtin_ctz(round - TUNING.clique_rounds + 1);
    return (Vertex)MIN((uint64_t)TUNING.least_ball << doublings, MAX_BALL);
}

/* Each round starts somewhere else in the range, so that balls differ and a full pool favours no vertex. */
static Status separate_range(void *state, size_t job, unsigned worker) {
    (void)worker;
    const Separation *separation = state;
    const Relaxation *relaxation = separation->relaxation;
    const LinearProgram *program = &relaxation->program;
    Separator separator = separation->separators[job]; /* away from the other threads' cache lines */
    const Vertex count = separator.range.end - separator.range.begin;
    if (!count) return STATUS_OK;
    const size_t start = mix64(relaxation->rounds) % count;
    for (Work work = 0; separator.done < count && effort_spend(&separator.effort, work); separator.done++) {
        const Vertex v = separator.range.begin + (Vertex)((start + separator.done) % count);
        if (program->x[v] <= 0 || !program_has(program, v))
            work = 1;
        else if (relaxation->stage == ROUND_FINDS_CLIQUES)
            work = find_clique(&separator, v);
        else
            work = find_parity_cuts(separator.parity, v, ball_size(relaxation->rounds), &separator.found);
    }
    separation->separators[job] = separator;
    return STATUS_OK;
}

static void open_separator(Arena *arena, Separation *separation, size_t number, size_t count) {
    const Relaxation *relaxation = separation->relaxation;
    const LinearProgram *program = &relaxation->program;
    const Vertex vertices = program->graph->vertices;
    Separator *separator = &separation->separators[number];
    separator->range =
        (VertexRange){(Vertex)(vertices * number / count), (Vertex)(vertices * (number + 1) / count)};
    separator->done = relaxation->progress / count;
    separator->found =
        row_pool_open(arena, program->pool.capacity / 3 / count, program->pool.term_capacity / 3 / count);
    if (relaxation->stage == ROUND_FINDS_CUTS) {
        separator->parity = parity_open(arena, program->graph, &separation->index);
        return;
    }
    separator->cliques = (CliqueFinder){.graph = program->graph};
    separator->cliques.appeal = ARENA_ARRAY(arena, float, vertices);
    separator->cliques.members = ARENA_ARRAY(arena, Vertex, vertices);
    for (Vertex v = 0; v < vertices && arena->status == STATUS_OK; v++)
        separator->cliques.appeal[v] = program->x[v] + LEAST_APPEAL;
}

static size_t separator_count(const Relaxation *relaxation) {
    const LinearProgram *program = &relaxation->program;
    const Vertex vertices = program->graph->vertices;
    const size_t available = memory_available(program->context), least = relaxation_working_bytes(relaxation);
    const size_t fitting =
        1 + (available - MIN(available, least)) / (separator_bytes(vertices) + row_pool_bytes(0, 0));
    return MIN(MIN(fitting, program->context->threads), vertices / TUNING.vertices_per_thread + 1);
}

/* A paused stage goes on from the threads' mean progress: a few rows missed or repeated do no harm. */
static Status separate(Relaxation *relaxation, Arena *arena, Effort *effort) {
    LinearProgram *program = &relaxation->program;
    const Vertex vertices = program->graph->vertices;
    const size_t count = separator_count(relaxation);
    Separation separation = {.relaxation = relaxation, .separators = ARENA_ARRAY(arena, Separator, count)};
    if (relaxation->stage == ROUND_FINDS_CUTS)
        separation.index = row_index_build(arena, vertices, &program->pool, program->x);
    TRY(arena->status);
    const Work allowance = effort_slice(effort, UNLIMITED_WORK).work_limit;
    for (size_t i = 0; i < count; i++) {
        open_separator(arena, &separation, i, count);
        separation.separators[i].effort = effort_slice(effort, allowance / count + (count > 1));
    }
    TRY(arena->status);
    TRY(parallel_for(program->context, count, separate_range, &separation));
    relaxation->progress = 0;
    for (size_t i = 0; i < count; i++) {
        const Separator *separator = &separation.separators[i];
        const RowPool *found = &separator->found;
        for (size_t r = 0, term = 0; r < found->count; term += found->rows[r++].size)
            row_pool_add(&program->pool, row_pool_at(found, r, term), 0);
        relaxation->progress += separator->done;
        effort_absorb(effort, &separator->effort);
    }
    effort_spend(effort,
                 vertices + (separation.index.pool ? program->pool.term_count + parity_bytes(0) / 64 : 0));
    return STATUS_OK;
}

static Status lower_bounds(Relaxation *relaxation, Arena *arena, Effort *effort) {
    const LinearProgram *program = &relaxation->program;
    Weight *owed = ARENA_ARRAY(arena, Weight, program->graph->vertices);
    Weight *costs = ARENA_ARRAY(arena, Weight, program->graph->vertices);
    TRY(arena->status);
    const Weight units = program_costs(program, effort, owed, costs);
    Weight open = 0;
    for (Vertex v = 0; v < program->graph->vertices; v++) open += program_has(program, v) ? costs[v] : 0;
    relaxation->value = (double)open / (double)units;
    for (Vertex c = 0; relaxation->components && c < relaxation->components->count; c++) {
        const Vertex *members = component_members(relaxation->components, c);
        Weight total = 0;
        for (Vertex i = 0; i < component_size(relaxation->components, c); i++) total += costs[members[i]];
        relaxation->bounds[c] = MIN(relaxation->bounds[c], total / units);
    }
    return STATUS_OK;
}

static Status end_round(Relaxation *relaxation, Effort *effort) {
    Arena arena = arena_open(relaxation->program.context);
    TRY(arena_finish(&arena, lower_bounds(relaxation, &arena, effort)));
    program_drop_idle_rows(&relaxation->program, effort);
    relaxation->rounds++;
    relaxation->stage = ROUND_FINDS_CLIQUES;
    relaxation->progress = 0;
    if (relaxation->value <
        relaxation->record - fmax(TUNING.least_gain, TUNING.least_relative_gain * relaxation->value)) {
        relaxation->record = relaxation->value;
        relaxation->record_round = relaxation->rounds;
    }
    return STATUS_OK;
}

Status relaxation_advance(Relaxation *relaxation, Effort *effort) {
    LinearProgram *program = &relaxation->program;
    assert(relaxation_working_bytes(relaxation) <= memory_available(program->context));
    while (relaxation->stage != ROUND_STEPS) {
        if (!effort_check(effort)) return STATUS_OK;
        Arena arena = arena_open(program->context);
        TRY(arena_finish(&arena, separate(relaxation, &arena, effort)));
        if (relaxation->progress < program->graph->vertices) continue;
        const bool seeks_cuts = relaxation->kinds == ROWS_ALL && relaxation->rounds >= TUNING.clique_rounds;
        relaxation->stage =
            relaxation->stage == ROUND_FINDS_CLIQUES && seeks_cuts ? ROUND_FINDS_CUTS : ROUND_STEPS;
        relaxation->progress = 0;
        if (relaxation->stage == ROUND_STEPS) program_prepare(program, effort);
    }
    for (; relaxation->progress < TUNING.steps; relaxation->progress++) {
        if (!effort_check(effort)) return STATUS_OK;
        TRY(program_step(program, effort));
    }
    return end_round(relaxation, effort);
}

bool relaxation_has_stalled(const Relaxation *relaxation) {
    return relaxation->rounds > 2 * relaxation->record_round + TUNING.patience;
}
