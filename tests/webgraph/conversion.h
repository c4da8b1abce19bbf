/* Converts dumps to scratch stores in tests. */
#pragma once

#include "sort/digraph.h"

/* The converter gets exactly `memory`, or the least that it needs if that is 0. */
Status convert_dump(Context *context, const char *path, const char *transpose, size_t memory, Store *store);

void require_converts(Context *context, const char *path, const char *transpose, const Digraph *expected);
void require_refused_dump(Context *context, const char *path, const char *transpose, const char *cause);
