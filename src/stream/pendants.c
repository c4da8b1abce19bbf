#include "stream/rules.h"

#include "stream/filtered_pass.h"

typedef struct {
    StoredTask *task;
    const CoarseWeights *weights;
} Pendants;

/* Trims the list to the stretch that has its live neighbours, which is all that taking the vertex needs. */
static bool filter(const void *state, Vertex v, Scanner *scanner, Piece *list) {
    const Pendants *pendants = state;
    const Bits *alive = pendants->task->alive;
    const CoarseWeights *weights = pendants->weights;
    Piece rest = piece_from_first_in(whole_list(scanner), alive);
    *list = (Piece){rest.at, 0};
    for (Weight spare = weights ? weight_at_least(weights, v) : 0; rest.size;) {
        if (!weights || (spare -= weight_at_most(weights, rest.at[0])) < 0) return false;
        list->size = (Vertex)(rest.at - list->at) + 1;
        rest = piece_from_first_in((Piece){rest.at + 1, rest.size - 1}, alive);
    }
    return true;
}

/* Neighbours only die, so a vertex that was promising and is still alive still qualifies. */
static void take(void *state, Vertex v, Piece list) {
    StoredTask *task = ((Pendants *)state)->task;
    if (!bits_has(task->alive, v)) return;
    for (Vertex i = 0; i < list.size; i++) {
        if (!bits_has(task->alive, list.at[i])) continue;
        bits_remove(task->alive, list.at[i]);
        bits_remove(task->set, list.at[i]);
    }
    bits_remove(task->alive, v);
    bits_add(task->set, v);
}

Status take_pendants(StoredTask *task, RuleScope scope) {
    Pendants pendants = {task, scope.weights};
    return filtered_pass_run(
        task, &(FilteredPass){.wanted = task->alive, .state = &pendants, .filter = filter, .apply = take});
}
