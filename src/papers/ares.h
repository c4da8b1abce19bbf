/* ARES (Zhu, Zhang, Pedrycz and Liu): ARW on the kernel, with restarts that fix what its samples agree on. */
#pragma once

#include "graph/task.h"

size_t ares_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver on one thread, without weights. */
Status ares_solve(Task *task);
