/* ARW's acceptance step, for many perturbations at once. Where the solution differs from the task's set, the
 * difference falls into components, each of which is kept or undone by itself. */
#pragma once

#include "sweep/solution.h"

/* What undoing needs whatever the size of the difference. */
size_t undo_fixed_bytes(Vertex vertices);

/* The most vertices that the difference may have, in the memory that is free. */
Vertex undo_capacity(const SweptSolution *solution);

/* Undoes each component of the difference that has lost weight, or, if the difference is too large for that,
 * all of it unless it has gained. The solution is settled before and after. */
Status undo_losses(SweptSolution *solution);
