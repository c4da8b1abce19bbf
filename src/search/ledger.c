#include "search/ledger.h"

#include "bound/bound.h"
#include "dense/dense.h"
#include "exact/exact.h"
#include "search/measures.h"
#include "search/slice.h"

/* With less, there is time for just one greedy cover. */
static const double LEAST_TIGHTENING_PASSES = 24;

/* Less would not pay for starting the dense search's threads. */
static const Work LEAST_DENSE_WORK = 1 << 18;

enum { EXACT_MAX_VERTICES = 2048 };
static const Work REVIEW_WORK = 256;

/* A component's progress as its graph's. */
typedef struct {
    Task *task;
    const Vertex *members;
    Vertex count;
    Weight other_weight, other_bound; /* of all other components together */
} Relay;

size_t ledger_bytes(Vertex vertices) {
    /* A kernel has no component of under four vertices. Graphs with more components get one account for all.
     */
    return components_bytes(vertices) + (vertices / 4 + 1) * sizeof(Account) + set_bytes(vertices) +
           vertices * sizeof(Vertex) + 16 * KIB;
}

static void lump_together(Components *components, Vertex vertices) {
    components->count = 1;
    components->starts[1] = vertices;
    for (Vertex v = 0; v < vertices; v++) components->members[v] = v;
}

Status ledger_open(Task *task, Ledger *ledger) {
    *ledger = (Ledger){.arena = arena_open(task->context), .open_extent = graph_extent(task->graph)};
    ledger->is_settled = ARENA_ARRAY(&ledger->arena, bool, task->graph->vertices);
    return ledger->arena.status;
}

static Status open_accounts(Task *task, Ledger *ledger) {
    const Graph *graph = task->graph;
    Components *components = &ledger->components;
    TRY(components_find(task->context, graph, components));
    if (components->count > graph->vertices / 4 + 1) lump_together(components, graph->vertices);
    ledger->accounts = ARENA_ARRAY(&ledger->arena, Account, components->count);
    ledger->local = ARENA_ARRAY(&ledger->arena, Vertex, components->count > 1 ? graph->vertices : 0);
    TRY(ledger->arena.status);
    for (Vertex c = 0; c < components->count; c++)
        for (Vertex i = 0; i < component_size(components, c); i++) {
            const Vertex v = component_members(components, c)[i];
            ledger->accounts[c].bound += graph_weight(graph, v);
            ledger->accounts[c].extent += (Work)1 + graph_degree(graph, v);
        }
    task->effort->work += graph_extent(graph);
    return STATUS_OK;
}

void ledger_close(Ledger *ledger) {
    components_release(&ledger->components);
    arena_close(&ledger->arena);
}

static const void *lift_component_set(void *state, const void *set, Weight *weight) {
    const Relay *relay = state;
    Task *task = relay->task;
    for (Vertex i = 0; i < relay->count; i++) task->set[relay->members[i]] = ((const bool *)set)[i];
    task->weight = *weight - task->embedding.offset;
    return task->set;
}

static bool is_worth_trying(const Task *part, SolverBytes *bytes) {
    return !task_is_done(part) && solver_fits(part, bytes);
}

/* Each attempt starts from nothing, so only a much longer one is worth making. */
static Status lower_bound(Task *part, Account *account, double passes) {
    if (account->is_bound_final || passes < account->next_bound_passes) return STATUS_OK;
    account->next_bound_passes = MAX(3 * passes, LEAST_TIGHTENING_PASSES);
    if (passes >= LEAST_TIGHTENING_PASSES)
        return solve_within(part, tighten_bound, work_of_passes(passes, account->extent),
                            &account->is_bound_final);
    Weight bound;
    TRY(clique_cover_bound(part->context, part->graph, part->effort, &bound));
    part->bound = MIN(part->bound, bound);
    return STATUS_OK;
}

static Status work_on(Task *part, Account *account, Allowance allowance) {
    const Work dense_work = work_of_passes(allowance.dense_search, account->extent);
    if (account->is_dense && dense_work >= LEAST_DENSE_WORK && is_worth_trying(part, dense_bytes))
        TRY(solve_within(part, dense_solve, dense_work, NULL));
    if (allowance.proving == 0) return STATUS_OK;
    if (part->graph->vertices <= EXACT_MAX_VERTICES && is_worth_trying(part, exact_bytes))
        TRY(solve_within(part, solve_exactly, work_of_passes(allowance.proving, account->extent), NULL));
    return is_worth_trying(part, bound_bytes) ? lower_bound(part, account, allowance.proving) : STATUS_OK;
}

/* `bound` is the sum of the accounts' bounds, and is kept so. */
static Status review_part(Task *task, Ledger *ledger, Vertex index, const Graph *graph, bool *set,
                          Allowance allowance, Weight *bound) {
    Account *account = &ledger->accounts[index];
    const Vertex *members = component_members(&ledger->components, index);
    for (Vertex i = 0; i < graph->vertices; i++) set[i] = task->set[members[i]];
    Task part = task_start(task->context, graph, task->effort, random_next(&task->random), set);
    Relay relay = {task, members, graph->vertices, task->weight - part.weight, *bound - account->bound};
    part.parameters = task->parameters;
    part.bound = MIN(account->bound, task->bound - relay.other_weight);
    if (task->target != NO_TARGET) part.target = task->target - relay.other_weight;
    part.embedding =
        embedding_within(&task->embedding, relay.other_weight, relay.other_weight == relay.other_bound);
    part.embedding.lift = lift_component_set;
    part.embedding.state = &relay;
    account->is_dense = dense_suits(graph);
    TRY(work_on(&part, account, allowance));

    for (Vertex i = 0; i < graph->vertices; i++) {
        task->set[members[i]] = set[i];
        ledger->is_settled[members[i]] = part.weight == part.bound;
    }
    task->weight = relay.other_weight + part.weight;
    account->bound = part.bound;
    *bound = relay.other_bound + part.bound;
    task->bound = MIN(task->bound, *bound);
    return STATUS_OK;
}

static Status review_component(Task *task, Ledger *ledger, Vertex index, Allowance allowance, Weight *bound) {
    const Vertex count = component_size(&ledger->components, index);
    const Work extent = ledger->accounts[index].extent;
    const bool is_whole = count == task->graph->vertices;
    const size_t copy_bytes = is_whole ? 0 : graph_bytes(count, extent - count, task->graph->weights);
    if (copy_bytes + set_bytes(count) > memory_available(task->context)) return STATUS_OK;
    task->effort->work += REVIEW_WORK + (is_whole ? count : 2 * extent);

    Graph copy = {0};
    if (!is_whole)
        TRY(graph_induce(task->context, task->graph, component_members(&ledger->components, index), count,
                         ledger->local, &copy));
    Arena arena = arena_open(task->context);
    bool *set = ARENA_ARRAY(&arena, bool, count);
    const Status status =
        set ? review_part(task, ledger, index, is_whole ? task->graph : &copy, set, allowance, bound)
            : arena.status;
    graph_release(&copy);
    return arena_finish(&arena, status);
}

static bool is_open(const Ledger *ledger, Vertex index) {
    return !ledger->is_settled[component_members(&ledger->components, index)[0]];
}

Status ledger_review(Task *task, Ledger *ledger, Allowance allowance) {
    if (!ledger->accounts) TRY(open_accounts(task, ledger));
    const Vertex count = ledger->components.count;
    Weight bound = 0;
    for (Vertex c = 0; c < count; c++) bound += ledger->accounts[c].bound;
    for (Vertex c = 0; c < count && !task_is_done(task) && effort_spend(task->effort, 1); c++)
        if (is_open(ledger, c)) TRY(review_component(task, ledger, c, allowance, &bound));
    ledger->open_extent = ledger->dense_extent = 0;
    for (Vertex c = 0; c < count; c++) {
        if (!is_open(ledger, c)) continue;
        ledger->open_extent += ledger->accounts[c].extent;
        if (ledger->accounts[c].is_dense) ledger->dense_extent += ledger->accounts[c].extent;
    }
    return task_report(task);
}
