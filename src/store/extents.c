#include "store/extents.h"

/* The first wanted vertex at or after the entry's, or the end of the range. */
static Vertex first_wanted(const ScanPlan *plan, const IndexEntry *entry, Vertex end) {
    const Vertex from = MAX(entry->vertex, plan->range.begin);
    return plan->wanted ? bits_next(plan->wanted, from, end) : from;
}

static bool is_needed(const ScanPlan *plan, const IndexEntry *entry) {
    if (entry->vertex >= plan->range.end) return false;
    const Vertex end = MIN(entry[1].vertex, plan->range.end);
    return first_wanted(plan, entry, end) < end;
}

static Extent next_in_range(const ScanPlan *plan, uint64_t from, size_t most) {
    const Store *store = plan->store;
    from = MAX(from, store->held_end);
    if (from >= store->header.blocks_end) return (Extent){0};
    const Vertex v = first_wanted(plan, store_entry_at(store, from), plan->range.end);
    if (v >= plan->range.end) return (Extent){0};
    const IndexEntry *entry = store_locate(store, v);
    const uint64_t begin = align_down(MAX(from, entry->offset));
    do entry++;
    while (entry->offset < begin + most && is_needed(plan, entry));
    return (Extent){begin, MIN(begin + most, align_up(entry->offset))};
}

Extent plan_next_extent(const ScanPlan *plan, uint64_t from, size_t most) {
    const Extent extent = next_in_range(plan, from, most);
    if (extent.begin < extent.end) return extent;
    return next_in_range(&(ScanPlan){plan->store, .range = plan->following, .wanted = plan->wanted}, from,
                         most);
}
