#include "stream/filtered_pass.h"

#include "base/parallel.h"

#include <string.h>

enum {
    BATCH_CAPACITY = 192 * 1024, /* in vertices */
    ROUNDS_PER_PASS = 8,         /* at least: a change is seen only from the next round on */
    VISIT_COST = 16,             /* in arcs */
    LEAST_ROUND = 1 << 17,
    LONGEST_ROUND = 1 << 23
};

/* One thread's stretch of the pass. Its batch holds records of a vertex, a degree and a list. */
typedef struct {
    Vertex *batch;
    size_t size;
    Vertex reached, end;
} FilterLane;

typedef struct {
    const FilteredPass *pass;
    ScannerPool *pool;
    FilterLane *lanes;
    ArcCount round_cost;
} Filtering;

static Status filter_lane(void *state, size_t number, unsigned worker) {
    (void)worker;
    const Filtering *filtering = state;
    const FilteredPass *pass = filtering->pass;
    Scanner *scanner = filtering->pool->scanners[number];
    FilterLane lane = filtering->lanes[number];
    lane.size = 0;
    for (ArcCount cost = 0;
         cost < filtering->round_cost && lane.size + PIECE_CAPACITY + 2 <= BATCH_CAPACITY;) {
        Vertex v;
        if (!scanner_next(scanner, &v)) {
            lane.reached = lane.end;
            break;
        }
        lane.reached = v + 1;
        const Vertex degree = scanner_degree(scanner);
        cost += degree + VISIT_COST;
        Piece list;
        if (degree > PIECE_CAPACITY || !pass->filter(pass->state, v, scanner, &list)) continue;
        lane.batch[lane.size++] = v;
        lane.batch[lane.size++] = list.size;
        if (list.size) memcpy(lane.batch + lane.size, list.at, list.size * sizeof(Vertex));
        lane.size += list.size;
    }
    filtering->lanes[number] = lane;
    return scanner_status(scanner);
}

static void apply_lane(const FilteredPass *pass, const FilterLane *lane) {
    for (const Vertex *record = lane->batch; record < lane->batch + lane->size; record += 2 + record[1])
        pass->apply(pass->state, record[0], (Piece){record + 2, record[1]});
}

static void assign(Filtering *filtering, size_t number, VertexRange range) {
    filtering->lanes[number].reached = range.begin;
    filtering->lanes[number].end = range.end;
    scanner_seek(filtering->pool->scanners[number], range, filtering->pass->wanted);
}

static Vertex lane_left(const FilterLane *lane) {
    return lane->end - lane->reached;
}

/* A lane that is done takes half of the longest one left. Returns the vertices left. */
static Vertex rebalance(Filtering *filtering, size_t count) {
    FilterLane *lanes = filtering->lanes;
    Vertex left = 0;
    for (size_t i = 0; i < count; i++) left += lane_left(&lanes[i]);
    for (size_t idle = 0; idle < count && left; idle++) {
        if (lane_left(&lanes[idle])) continue;
        size_t longest = 0;
        for (size_t i = 0; i < count; i++)
            longest = lane_left(&lanes[i]) > lane_left(&lanes[longest]) ? i : longest;
        const VertexRange rest = {lanes[longest].reached, lanes[longest].end};
        assign(filtering, longest, store_split(filtering->pool->store, rest, 0, 2));
        assign(filtering, idle, store_split(filtering->pool->store, rest, 1, 2));
    }
    return left;
}

static Status run_rounds(StoredTask *task, Filtering *filtering, size_t count) {
    Monitor *monitor = task->context->monitor;
    monitor_phase(monitor, monitor->phase, stored_vertices(task));
    for (size_t i = 0; i < count; i++)
        assign(filtering, i, store_split(task->store, store_all(task->store), i, count));
    for (Vertex left; (left = rebalance(filtering, count)) > 0;) {
        monitor->done = stored_vertices(task) - left;
        monitor_poll(monitor);
        if (!filtering->pass->must_finish && !stored_is_running(task)) break;
        TRY(parallel_for(task->context, count, filter_lane, filtering));
        for (size_t i = 0; i < count; i++) apply_lane(filtering->pass, &filtering->lanes[i]);
    }
    effort_spend(task->effort, stored_pass_work(task));
    return STATUS_OK;
}

size_t filtered_pass_bytes(const StoredTask *task) {
    return task->pool->workers * (BATCH_CAPACITY * sizeof(Vertex) + sizeof(FilterLane)) + 16 * KIB;
}

Status filtered_pass_run(StoredTask *task, const FilteredPass *pass) {
    const size_t count = MIN(task->pool->workers, pass_parts(task->pool));
    const ArcCount share =
        (task->store->header.arcs + (ArcCount)stored_vertices(task) * VISIT_COST) / count / ROUNDS_PER_PASS;
    Arena arena = arena_open(task->context);
    Filtering filtering = {.pass = pass,
                           .pool = task->pool,
                           .lanes = ARENA_ARRAY(&arena, FilterLane, count),
                           .round_cost = MIN(MAX(share, LEAST_ROUND), LONGEST_ROUND)};
    TRY(arena.status);
    Vertex *batches = ARENA_ARRAY(&arena, Vertex, count * BATCH_CAPACITY);
    if (!batches) return arena_finish(&arena, arena.status);
    for (size_t i = 0; i < count; i++) filtering.lanes[i].batch = batches + i * BATCH_CAPACITY;
    return arena_finish(&arena, run_rounds(task, &filtering, count));
}
