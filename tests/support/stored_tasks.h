/* A stored task with all that it needs around it. */
#pragma once

#include "stream/task.h"
#include "support/tiled.h"

typedef struct {
    Effort effort;
    Incumbent incumbent;
    Embedding whole;
    ScannerPool pool;
    StoredTask task;
} TaskFixture;

/* The task is weighted if the store is, and has no limit. The fixture must not move. */
StoredTask *fixture_open(Context *context, const Store *store, Bits *set, TaskFixture *fixture);
void fixture_close(TaskFixture *fixture);

/* How many members could give way to two neighbours that are not adjacent and together heavier. */
Vertex count_swaps(const Graph *graph, const Bits *set);

/* Joins each of the first `left` vertices to each of the next `right`. */
Graph biclique(Context *context, Vertex left, Vertex right);
