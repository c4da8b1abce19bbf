/* The semi-external ARW: iterated local search with many perturbations in flight at once. */
#pragma once

#include "sweep/solution.h"

/* Beside the solution. */
size_t iteration_bytes(Vertex vertices);

/* Descends to a local optimum, and then iterates until about `work` is spent or the task stops. An iteration
 * forces outsiders in, descends again, and undoes what has lost. Each local optimum is offered. */
Status iterate_arw(SweptSolution *solution, Work work);
