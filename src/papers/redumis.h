/* ReduMIS (Lamm, Sanders, Schulz, Strash and Werneck, 2016): reduce, evolve, force vertices in, and repeat.
 */
#pragma once

#include "graph/task.h"

size_t redumis_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver on one thread, without weights. */
Status redumis_solve(Task *task);
