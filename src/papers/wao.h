/* Widest acyclic orientation (Barbosa and Campos, 2004): a genetic algorithm, without weights. */
#pragma once

#include "graph/task.h"

size_t wao_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* A Solver. Within a limited effort one run follows another. All threads measure the individuals. */
Status wao_solve(Task *task);
