#include "papers/partition_pool.h"

/* The least value of evomis_imbalance. */
static const double LEAST_IMBALANCE = 0.05;

/* While partitioning has had more than this share of the work, draws make do with what there is. */
static const double PARTITIONING_SHARE = 0.15;

PartitionPool partition_pool_open(Arena *arena, Task *task, uint32_t capacity) {
    PartitionPool pool = {.task = task,
                          .parameters = parameters_or_default(task->parameters),
                          .capacity = capacity,
                          .start = task->effort->work};
    for (size_t kind = 0; kind < CUT_KINDS; kind++)
        pool.lists[kind].labels = ARENA_ARRAY(arena, Block, (size_t)capacity * task->graph->vertices);
    partition_pool_renew(&pool);
    return pool;
}

void partition_pool_renew(PartitionPool *pool) {
    for (size_t kind = 0; kind < CUT_KINDS; kind++) pool->lists[kind].due = pool->capacity;
}

static Status make_partition(PartitionPool *pool, CutKind kind, Block *labels) {
    Task *task = pool->task;
    PartitionRequest request = {
        .blocks = kind >= CUT_MULTI_WAY_VERTICES ? pool->parameters->evomis_blocks : 2,
        .has_separator = kind == CUT_TWO_WAY_VERTICES || kind == CUT_MULTI_WAY_VERTICES,
        .seed = random_next(&task->random)};
    request.imbalance =
        LEAST_IMBALANCE + random_unit(&task->random) * (pool->parameters->evomis_imbalance - LEAST_IMBALANCE);
    const Work before = task->effort->work;
    TRY(partition_graph(task->context, task->graph, request, task->effort, labels));
    pool->spent += task->effort->work - before;
    return STATUS_OK;
}

Status partition_pool_draw(PartitionPool *pool, CutKind kind, const Block **labels) {
    Task *task = pool->task;
    PartitionList *list = &pool->lists[kind];
    const bool is_affordable =
        (double)pool->spent <= PARTITIONING_SHARE * (double)(task->effort->work - pool->start);
    const bool makes_one = list->made == 0 || (list->due > 0 && is_affordable);
    const size_t slot = makes_one ? list->made++ % pool->capacity
                                  : random_below(&task->random, (uint32_t)MIN(list->made, pool->capacity));
    Block *drawn = list->labels + slot * task->graph->vertices;
    *labels = drawn;
    list->due -= makes_one;
    return makes_one ? make_partition(pool, kind, drawn) : STATUS_OK;
}
