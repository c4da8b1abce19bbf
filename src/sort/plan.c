#include "sort/plan.h"

#include "store/writer.h"

#include <assert.h>

enum {
    LEAST_PART_COST = 64 * 1024,
    MOST_PART_COST = SINK_BUFFER / 4 * 3,
    PARTS_PER_THREAD = 16,
    BINS_PER_PART = 64,
    COST_SCALE = 4096 /* bins count fractions of a cost as integers, whose sum is the same in any order */
};

/* Bin b covers `width` vertices from b * width. Its cost is the sum of the steps up to it, modulo 2^64. */
struct CostHistogram {
    uint64_t *steps;
    size_t bins;
    Vertex width;
};

void cost_add(CostHistogram *histogram, VertexRange range, uint64_t cost) {
    const size_t first = range.begin / histogram->width, end = (range.end - 1) / histogram->width + 1;
    assert(range.begin < range.end && end <= histogram->bins);
    const uint64_t share = cost * COST_SCALE / (end - first);
    histogram->steps[first] += share;
    histogram->steps[end] -= share;
}

static void cut(const CostHistogram *histogram, uint64_t part_cost, size_t most_parts, MergePlan *plan) {
    uint64_t bin_cost = 0, cost = 0;
    for (size_t bin = 0; bin < histogram->bins && plan->parts < most_parts; bin++) {
        bin_cost += histogram->steps[bin];
        if (cost + bin_cost > part_cost && cost > part_cost / 2) {
            plan->borders[plan->parts++] = (Vertex)(bin * histogram->width);
            cost = 0;
        }
        cost += bin_cost;
    }
}

Status plan_merge(Arena *arena, ListSource *const sources[DIRECTIONS], Vertex vertices, unsigned threads,
                  size_t memory, MergePlan *plan) {
    const uint64_t most_cost = sources[FORWARD]->cost + sources[BACKWARD]->cost;
    const uint64_t part_cost =
        MIN(MOST_PART_COST, MAX(LEAST_PART_COST, most_cost / ((uint64_t)threads * PARTS_PER_THREAD)));
    const size_t most_parts = threads == 1 || vertices == 0
                                  ? 1
                                  : MIN(2 * (most_cost / part_cost) + 1, memory / 32 / sizeof(Vertex));
    *plan = (MergePlan){.borders = ARENA_ARRAY(arena, Vertex, most_parts + 1), .parts = 1};
    if (!plan->borders) return arena->status;

    if (most_parts > 1) {
        const size_t most_bins = MIN(most_parts * BINS_PER_PART, memory / 2 / sizeof(uint64_t));
        CostHistogram histogram = {.width = (Vertex)(vertices / most_bins + 1)};
        histogram.bins = (vertices - 1) / histogram.width + 1;
        histogram.steps = ARENA_ARRAY(arena, uint64_t, histogram.bins + 1);
        if (!histogram.steps) return arena->status;
        for (size_t i = 0; i < DIRECTIONS; i++) TRY(sources[i]->add_costs(sources[i], &histogram));
        cut(&histogram, part_cost * COST_SCALE, most_parts, plan);
        arena_free(arena, histogram.steps);
    }
    plan->borders[plan->parts] = vertices;
    return STATUS_OK;
}
