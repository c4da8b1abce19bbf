/* Branch and reduce on a bit matrix. It works best on a kernel, and from a good set. */
#pragma once

#include "graph/task.h"

/* A search that can be taken up again where it stopped. */
typedef struct ExactSearch ExactSearch;

/* About three quarters of a byte for each pair of vertices. Further threads are used if they fit as well. */
size_t exact_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* The search takes exact_bytes, and later more up to `room` in all. Close it even after a failure. */
Status exact_open(const Task *task, size_t room, ExactSearch **opened);

/* Harmless on NULL. */
void exact_close(ExactSearch *search);

/* What the search has taken so far. */
size_t exact_held_bytes(const ExactSearch *search);

/* Does what a Solver does, for a task on the graph that the search was opened for. Without a limit it goes on
 * until the optimum is proven. */
Status exact_resume(ExactSearch *search, Task *task);

/* A Solver that opens a search and resumes it once. */
Status solve_exactly(Task *task);
