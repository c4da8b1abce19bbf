#include "stream/core.h"

#include "stream/rules.h"

#include <math.h>

/* Pruning goes on while a pass settles this share. */
static const double LEAST_PRUNED_SHARE = 0.2;

typedef struct {
    StoredTask *core;
    CoarseWeights weights;
    double width;
    uint64_t salt;
} CoreFilter;

size_t core_bytes(Vertex vertices, bool weighted) {
    return bits_bytes(vertices) + (weighted ? least_coarse_weights_bytes(vertices) : 0) + 2 * MIB;
}

static Status narrow_part(void *state, const PassPart *part) {
    const CoreFilter *filter = state;
    const Bits *set = filter->core->set;
    for (Vertex v; scanner_next(part->scanner, &v);) {
        if (bits_has(set, v)) continue;
        const double heaviness = (double)weight_at_most(&filter->weights, v) / filter->weights.mean,
                     coin = (double)(mix64(filter->salt + v) >> 11) * 0x1p-53;
        const Vertex most = (Vertex)MIN(filter->width * MAX(heaviness, 1) + coin, (double)(MAX_VERTICES - 1));
        if (count_neighbours_in(part->scanner, set, most + 1) > most) bits_remove(filter->core->alive, v);
    }
    return STATUS_OK;
}

Status narrow_to_core(StoredTask *core, double width) {
    monitor_phase(core->context->monitor, "choosing a core", 0);
    Arena arena = arena_open(core->context);
    CoreFilter filter = {.core = core, .width = width, .salt = random_next(&core->random)};
    Status status = coarse_weights_load(&arena, core->store, core->weighted, 0, &filter.weights);
    filter.weights.mean = fmax(filter.weights.mean, 1);
    if (status == STATUS_OK) status = stored_pass_until_stopped(core, core->alive, narrow_part, &filter);
    return arena_finish(&arena, status);
}

Status prune_core(StoredTask *core, bool takes_pendants) {
    const CoarseWeights unit = {.mean = 1}, *weights = takes_pendants && !core->weighted ? &unit : NULL;
    for (Vertex before = stored_live_vertices(core);;) {
        TRY(take_pendants(core, (RuleScope){weights, NO_VERTEX}));
        const Vertex after = stored_live_vertices(core);
        if (!weights || before - after <= LEAST_PRUNED_SHARE * before) return stored_recount(core);
        before = after;
    }
}
