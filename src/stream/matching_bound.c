#include "stream/matching_bound.h"

#include "scan/weights.h"
#include "stream/filtered_pass.h"

typedef struct {
    CoarseWeights weights;
    Bits *unmatched;
    Weight saved;
} GreedyMatching;

static bool filter(const void *state, Vertex v, Scanner *scanner, Piece *list) {
    (void)v;
    *list = piece_from_first_in(whole_list(scanner), ((const GreedyMatching *)state)->unmatched);
    return list->size > 0;
}

static void match(void *state, Vertex v, Piece list) {
    GreedyMatching *matching = state;
    if (!bits_has(matching->unmatched, v)) return;
    list = piece_from_first_in(list, matching->unmatched);
    if (!list.size) return;
    bits_remove(matching->unmatched, v);
    bits_remove(matching->unmatched, list.at[0]);
    matching->saved +=
        MIN(weight_at_least(&matching->weights, v), weight_at_least(&matching->weights, list.at[0]));
}

Status bound_by_matching(StoredTask *task) {
    if (!task->embedding.is_exact) return STATUS_OK;
    monitor_phase(task->context->monitor, "bounding", 0);
    Weight total;
    TRY(set_weight(task->context, task->store, task->weighted, task->alive, &total));
    Arena arena = arena_open(task->context);
    GreedyMatching matching = {.unmatched = stored_copy_bits(task, &arena, task->alive)};
    TRY(arena.status);
    Status status = coarse_weights_load(&arena, task->store, task->weighted, filtered_pass_bytes(task),
                                        &matching.weights);
    if (status == STATUS_OK)
        status = filtered_pass_run(
            task, &(FilteredPass){
                      .wanted = matching.unmatched, .state = &matching, .filter = filter, .apply = match});
    TRY(arena_finish(&arena, status));
    return stored_bound_live_part(task, total - matching.saved);
}
