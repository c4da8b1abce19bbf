/* The partitions that EvoMIS combines along. They are computed as they are drawn. */
#pragma once

#include "base/parameters.h"
#include "graph/task.h"
#include "papers/partition.h"

typedef enum {
    CUT_TWO_WAY_VERTICES,
    CUT_TWO_WAY_EDGES,
    CUT_MULTI_WAY_VERTICES,
    CUT_MULTI_WAY_EDGES,
    CUT_KINDS
} CutKind;

typedef struct {
    Block *labels; /* one partition after another */
    uint64_t made;
    uint32_t due; /* how many are yet to be made, or made again */
} PartitionList;

typedef struct {
    Task *task;
    const Parameters *parameters;
    uint32_t capacity; /* of each list */
    PartitionList lists[CUT_KINDS];
    Work start, spent;
} PartitionPool;

/* Takes CUT_KINDS * capacity bytes for each vertex. Leaves a failure in the arena's status. */
PartitionPool partition_pool_open(Arena *arena, Task *task, uint32_t capacity);

/* If the task's effort stops, the labels mean nothing. */
Status partition_pool_draw(PartitionPool *pool, CutKind kind, const Block **labels);

/* Has every partition replaced, as later draws can afford it. */
void partition_pool_renew(PartitionPool *pool);
