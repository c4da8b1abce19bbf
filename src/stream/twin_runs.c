/* Two runs of twins can both be taken only if each is the other's whole list and they weigh the same. Each is
 * then excluded too, so both stay live. */
#include "stream/rules.h"

#include "stream/decisions.h"

/* A longer list is decoded only for at least as many twins. */
enum { SHORT_LIST = 2 };

typedef struct {
    const StoredTask *task;
    const CoarseWeights *weights;
    Vertex most_degree;
    Decisions decisions;
} TwinRuns;

/* A neighbour counts even if it is settled or weighs nothing, which leaves no other kind of tie. */
static bool outweighs(const TwinRuns *runs, VertexRange twins, Piece list) {
    Weight spare = 0;
    FOR_BITS (v, runs->task->alive, twins.begin, twins.end) spare += weight_at_least(runs->weights, v);
    for (Vertex i = 0; i < list.size && spare >= 0; i++)
        spare -= MAX(weight_at_most(runs->weights, list.at[i]), 1);
    return spare >= 0;
}

static Status take_runs(void *state, const PassPart *part) {
    const TwinRuns *runs = state;
    for (Vertex v; scanner_next(part->scanner, &v);) {
        const Vertex degree = scanner_degree(part->scanner);
        if (degree > runs->most_degree) continue;
        const VertexRange twins = {v, v + 1 + scanner_skip_twins(part->scanner)};
        if (degree > MAX(twins.end - twins.begin, SHORT_LIST)) continue;
        const Piece list = whole_list(part->scanner);
        if (!outweighs(runs, twins, list)) continue;
        FOR_BITS (twin, runs->task->alive, twins.begin, twins.end) bits_add(runs->decisions.taken, twin);
        for (Vertex i = 0; i < list.size; i++) decide_to_exclude(&runs->decisions, list.at[i]);
    }
    return STATUS_OK;
}

Status take_twin_runs(StoredTask *task, RuleScope scope) {
    TwinRuns runs = {task, scope.weights, .most_degree = MIN(scope.most_degree, PIECE_CAPACITY)};
    return deciding_pass(task, &runs.decisions, take_runs, &runs);
}
