/* The best cover by cliques with fractional shares is the dual of a linear program: choose x in [0, 1] of
 * most weight, with at most 1 in each clique. Primal-dual steps (Chambolle and Pock) solve it for a pool of
 * cliques, which gains those that x violates and loses those without a share. Floats only guide the search:
 * each bound is worked out from the shares in integers, and rounded down in every component. */
#include "bound/bound.h"

#include "bound/cover.h"
#include "graph/components.h"

enum {
    CLIQUES_PER_VERTEX = 3,
    MEMBERS_PER_VERTEX = 10,
    STEPS_PER_ROUND = 12,
    PATIENCE = 12, /* rounds without a gain worth having */
    FINEST_UNIT = 1 << 20
};

static const float DUAL_PACE = 0.25F, LEAST_VIOLATION = 1.02F;

typedef struct {
    float x, ahead;  /* `ahead` is x carried on by its last change */
    float load;      /* the shares of its cliques */
    float stiffness; /* the paces of its cliques, whose inverse is its own */
} Variable;

typedef struct {
    const Graph *graph;
    Effort *effort;
    CliquePool pool;
    float *paces; /* of the cliques' shares */
    CliqueFinder finder;
    Variable *variables;
    Components components;
    Weight *owed, *paid; /* by each vertex, in units */
    Weight *least;       /* the best bound of each component */
    Weight units;        /* to a weight of 1 */
} Relaxation;

size_t bound_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    (void)arcs, (void)weighted, (void)threads;
    return greedy_cover_bytes(vertices);
}

Status clique_cover_bound(Context *context, const Graph *graph, Effort *effort, Weight *bound) {
    return cover_greedily(context, graph, effort, NULL, bound);
}

static size_t relaxation_bytes(Vertex vertices) {
    const size_t pool =
        CLIQUES_PER_VERTEX * (sizeof(Vertex) + 2 * sizeof(float)) + MEMBERS_PER_VERTEX * sizeof(Vertex);
    const size_t own = sizeof(Variable) + sizeof(float) + sizeof(Vertex) + 3 * sizeof(Weight);
    return vertices * (pool + own) + components_bytes(vertices) + 64 * KIB;
}

/* Chooses step sizes under which the iteration converges, in proportion to the weights. */
static void set_paces(Relaxation *relaxation) {
    const Graph *graph = relaxation->graph;
    const CliquePool *pool = &relaxation->pool;
    for (Vertex v = 0; v < graph->vertices; v++) relaxation->variables[v].stiffness = 0;
    const Vertex *members = pool->members;
    for (size_t c = 0; c < pool->count; members += pool->sizes[c++]) {
        Weight total = 1;
        for (Vertex i = 0; i < pool->sizes[c]; i++) total += graph_weight(graph, members[i]);
        const float size = (float)pool->sizes[c], pace = DUAL_PACE * (float)total / size;
        relaxation->paces[c] = pace / size;
        for (Vertex i = 0; i < pool->sizes[c]; i++) relaxation->variables[members[i]].stiffness += pace;
    }
}

static bool take_step(Relaxation *relaxation) {
    const Graph *graph = relaxation->graph;
    const CliquePool *pool = &relaxation->pool;
    Variable *variables = relaxation->variables;
    const Vertex *members = pool->members;
    for (size_t c = 0; c < pool->count; members += pool->sizes[c++]) {
        float excess = -1;
        for (Vertex i = 0; i < pool->sizes[c]; i++) excess += variables[members[i]].ahead;
        const float share = pool->shares[c] = MAX(0, pool->shares[c] + relaxation->paces[c] * excess);
        for (Vertex i = 0; i < pool->sizes[c]; i++) variables[members[i]].load += share;
    }
    for (Vertex v = 0; v < graph->vertices; v++) {
        const Variable old = variables[v];
        const float moved =
            old.stiffness > 0 ? old.x + ((float)graph_weight(graph, v) - old.load) / old.stiffness : 1;
        const float x = MIN(1, MAX(0, moved));
        variables[v] = (Variable){.x = x, .ahead = 2 * x - old.x, .stiffness = old.stiffness};
    }
    return effort_spend(relaxation->effort, pool->member_count + pool->count + graph->vertices);
}

static void drop_idle_cliques(Relaxation *relaxation) {
    CliquePool *pool = &relaxation->pool;
    const CliquePool old = *pool;
    const Vertex *members = old.members;
    pool->count = pool->member_count = 0;
    for (size_t c = 0; c < old.count; c++) {
        const Vertex size = old.sizes[c];
        float sum = 0;
        for (Vertex i = 0; i < size; i++) sum += relaxation->variables[members[i]].x;
        if (old.shares[c] > 0 || sum > 0.9F) pool_add(pool, members, size, old.shares[c]);
        members += size;
    }
}

/* Each clique found lowers its members' appeal until it is satisfied, so that it is not found again. */
static void add_violated_cliques(Relaxation *relaxation) {
    const float least_appeal = 1e-3F;
    CliqueFinder *finder = &relaxation->finder;
    const Vertex vertices = relaxation->graph->vertices;
    for (Vertex v = 0; v < vertices; v++) finder->appeal[v] = relaxation->variables[v].x + least_appeal;
    for (Vertex v = 0; v < vertices && effort_spend(relaxation->effort, finder->work + 1); v++) {
        finder->work = 0;
        if (relaxation->variables[v].x <= 0) continue;
        const Vertex size = grow_clique(finder, v);
        float sum = 0;
        for (Vertex i = 0; i < size; i++) sum += finder->appeal[finder->members[i]] - least_appeal;
        if (sum < LEAST_VIOLATION) continue;
        pool_add(&relaxation->pool, finder->members, size, 0);
        for (Vertex i = 0; i < size; i++) finder->appeal[finder->members[i]] /= sum;
    }
}

/* A share counts in the component of its clique's first member, and what a vertex still owes counts in full.
 */
static Weight prove_bound(Relaxation *relaxation) {
    const Graph *graph = relaxation->graph;
    const CliquePool *pool = &relaxation->pool;
    Weight *owed = relaxation->owed, *paid = relaxation->paid, bound = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        owed[v] = graph_weight(graph, v) * relaxation->units;
        paid[v] = 0;
    }
    const Vertex *members = pool->members;
    for (size_t c = 0; c < pool->count; members += pool->sizes[c++]) {
        Weight most = 0;
        for (Vertex i = 0; i < pool->sizes[c]; i++) most = MAX(most, owed[members[i]]);
        const float wanted = pool->shares[c] * (float)relaxation->units;
        const Weight share = wanted < (float)most ? MIN(most, (Weight)wanted) : most;
        for (Vertex i = 0; i < pool->sizes[c]; i++) owed[members[i]] -= MIN(owed[members[i]], share);
        paid[members[0]] += share;
    }
    const Components *components = &relaxation->components;
    for (Vertex c = 0; c < components->count; c++) {
        Weight total = 0;
        members = component_members(components, c);
        for (Vertex i = 0; i < component_size(components, c); i++)
            total += owed[members[i]] + paid[members[i]];
        bound += relaxation->least[c] = MIN(relaxation->least[c], total / relaxation->units);
    }
    effort_spend(relaxation->effort, 4 * pool->member_count);
    return bound;
}

static Status improve_shares(Task *task, Relaxation *relaxation) {
    const Weight total = graph_set_weight(task->graph, NULL);
    relaxation->units = MIN(FINEST_UNIT, MAX_TOTAL_WEIGHT / MAX(total, 1));
    for (Vertex c = 0; c < relaxation->components.count; c++) relaxation->least[c] = total;
    for (Vertex v = 0; v < task->graph->vertices; v++)
        relaxation->variables[v].x = relaxation->variables[v].ahead = 0.5F;
    Weight record = total;
    for (unsigned idle = 0; idle < PATIENCE && !task_is_done(task); idle++) {
        add_violated_cliques(relaxation);
        set_paces(relaxation);
        for (unsigned step = 0; step < STEPS_PER_ROUND; step++)
            if (!take_step(relaxation)) return STATUS_OK;
        const Weight bound = prove_bound(relaxation);
        task->bound = MIN(task->bound, bound);
        TRY(task_report(task));
        if (bound < record - record / 8192) {
            record = bound;
            idle = 0;
        }
        drop_idle_cliques(relaxation);
    }
    return STATUS_OK;
}

static Status relax(Task *task, Relaxation *relaxation, Arena *arena) {
    const Vertex vertices = task->graph->vertices;
    CliquePool *pool = &relaxation->pool;
    pool->capacity = (size_t)CLIQUES_PER_VERTEX * vertices;
    pool->member_capacity = (size_t)MEMBERS_PER_VERTEX * vertices;
    pool->members = ARENA_ARRAY(arena, Vertex, pool->member_capacity);
    pool->sizes = ARENA_ARRAY(arena, Vertex, pool->capacity);
    pool->shares = ARENA_ARRAY(arena, float, pool->capacity);
    TRY(arena->status);
    Weight bound;
    TRY(cover_greedily(task->context, task->graph, task->effort, pool, &bound));
    task->bound = MIN(task->bound, bound);
    if (task_is_done(task) || !effort_check(task->effort)) return STATUS_OK;

    TRY(components_find(task->context, task->graph, &relaxation->components));
    effort_spend(task->effort, graph_arcs(task->graph) / 2);
    relaxation->paces = ARENA_ARRAY(arena, float, pool->capacity);
    relaxation->finder.appeal = ARENA_ARRAY(arena, float, vertices);
    relaxation->finder.members = ARENA_ARRAY(arena, Vertex, vertices);
    relaxation->variables = ARENA_ARRAY(arena, Variable, vertices);
    relaxation->owed = ARENA_ARRAY(arena, Weight, vertices);
    relaxation->paid = ARENA_ARRAY(arena, Weight, vertices);
    relaxation->least = ARENA_ARRAY(arena, Weight, relaxation->components.count);
    TRY(arena->status);
    return improve_shares(task, relaxation);
}

Status tighten_bound(Task *task) {
    if (relaxation_bytes(task->graph->vertices) > memory_available(task->context)) {
        Weight bound;
        TRY(clique_cover_bound(task->context, task->graph, task->effort, &bound));
        task->bound = MIN(task->bound, bound);
        return STATUS_OK;
    }
    Arena arena = arena_open(task->context);
    Relaxation relaxation = {.graph = task->graph, .effort = task->effort, .finder.graph = task->graph};
    const Status status = relax(task, &relaxation, &arena);
    components_release(&relaxation.components);
    return arena_finish(&arena, status);
}
