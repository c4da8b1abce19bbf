/* Graphs on disk for tests. */
#pragma once

#include "store/store.h"
#include "support/graphs.h"

/* Writes the graph, with its weights if it has any, to `path` or to scratch. Close it with store_close. */
void store_graph(Context *context, const Graph *graph, const char *path, Store *store);

/* Requires that the store holds exactly the graph's lists. */
void require_same_lists(Context *context, const Store *store, const Graph *graph);
