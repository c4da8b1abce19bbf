/* Phased local search (Pullan, 2009), with and without weights. */
#pragma once

#include "dense/lockstep.h"

extern const DenseMethod PLS_METHOD;

size_t pls_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver. Each thread runs a search of its own. */
Status pls_solve(Task *task);
