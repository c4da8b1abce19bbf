#include "sort/plan.h"

#include "store/writer.h"

#include <assert.h>

/* A segment's cost is its packed size, which is rarely less than what its arcs take in a store, plus a
 * little for each arc, since arcs that compress to nothing still take time. */
enum {
    ARCS_PER_COST = 8,
    LEAST_PART_COST = 64 * 1024,
    MOST_PART_COST = SINK_BUFFER / 4 * 3,
    PARTS_PER_THREAD = 16,
    BINS_PER_PART = 64
};

/* Bin b covers `width` vertices from b * width. Its cost is the sum of the steps up to it. */
typedef struct {
    double *steps;
    size_t bins;
    Vertex width;
} Histogram;

/* Spreads each segment evenly over its vertices: without locality, one segment spans many parts. */
static Status add_costs(const Histogram *histogram, const RunSet *set) {
    IndexReader reader;
    index_start(&reader, set, run_set_all(set));
    for (const SegmentEntry *entry; (entry = index_next(&reader));) {
        const size_t first = key_from(entry->first) / histogram->width;
        const size_t end = key_from(entry->last) / histogram->width + 1;
        assert(end <= histogram->bins);
        const double cost = entry->size + (double)entry->arcs / ARCS_PER_COST;
        histogram->steps[first] += cost / (double)(end - first);
        histogram->steps[end] -= cost / (double)(end - first);
    }
    return reader.status;
}

static void cut(const Histogram *histogram, double part_cost, size_t most_parts, MergePlan *plan) {
    double bin_cost = 0, cost = 0;
    for (size_t bin = 0; bin < histogram->bins && plan->parts < most_parts; bin++) {
        bin_cost += histogram->steps[bin];
        if (cost + bin_cost > part_cost && cost > part_cost / 2) {
            plan->borders[plan->parts++] = (Vertex)(bin * histogram->width);
            cost = 0;
        }
        cost += bin_cost;
    }
}

Status plan_merge(Arena *arena, const RunSet *sets, size_t set_count, Vertex vertices, unsigned threads,
                  size_t memory, MergePlan *plan) {
    uint64_t most_cost = 0;
    for (size_t i = 0; i < set_count; i++)
        most_cost += sets[i].data.size + run_set_all(&sets[i]).end * (SEGMENT_ARCS / ARCS_PER_COST);
    const uint64_t part_cost =
        MIN(MOST_PART_COST, MAX(LEAST_PART_COST, most_cost / ((uint64_t)threads * PARTS_PER_THREAD)));
    const size_t most_parts =
        threads == 1 ? 1 : MIN(2 * (most_cost / part_cost) + 1, memory / 32 / sizeof(Vertex));
    *plan = (MergePlan){.borders = ARENA_ARRAY(arena, Vertex, most_parts + 1), .parts = 1};
    if (!plan->borders) return arena->status;

    if (most_parts > 1) {
        const size_t most_bins = MIN(most_parts * BINS_PER_PART, memory / 2 / sizeof(double));
        Histogram histogram = {.width = (Vertex)(vertices / most_bins + 1)};
        histogram.bins = (vertices - 1) / histogram.width + 1;
        histogram.steps = ARENA_ARRAY(arena, double, histogram.bins + 1);
        if (!histogram.steps) return arena->status;
        for (size_t i = 0; i < set_count; i++) TRY(add_costs(&histogram, &sets[i]));
        cut(&histogram, (double)part_cost, most_parts, plan);
        arena_free(arena, histogram.steps);
    }
    plan->borders[plan->parts] = vertices;
    return STATUS_OK;
}
