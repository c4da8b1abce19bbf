/* Sweeps in which vertices enter the solution by chance, as their lists go by. */
#pragma once

#include "sweep/solution.h"

size_t moves_bytes(void);

/* A move that gains is always made, one that loses nothing often, and one that loses d typical vertices
 * exp(-d * coldness) times as often. The coldness may be INFINITY. Tightness tells which lists can matter,
 * and only those are read. */
Status sweep_moves(SweptSolution *solution, double coldness);

/* ARW's perturbation: forces about `count` random outsiders in, of any tightness. The solution is settled. */
Status sweep_forced_insertions(SweptSolution *solution, Vertex count);
