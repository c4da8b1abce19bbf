/* The iterated local search of Andrade, Resende and Werneck, and the solvers that are built around it. */
#pragma once

#include "graph/task.h"

/* A search in one graph, which must outlive it. It allocates only when opened. */
typedef struct Arw Arw;

/* For arw_open, and for arw_solve. */
size_t arw_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);

/* Load a set before anything else. */
Status arw_open(Context *context, const Graph *graph, uint64_t seed, Arw **opened);

/* Harmless on NULL. */
void arw_close(Arw *arw);

/* Starts again from an independent set, made maximal. */
void arw_load(Arw *arw, const bool *set);

/* Puts v in and its neighbours out, whatever that loses, and makes the set maximal. The result counts as the
 * best set. Later swaps may take v out again. */
void arw_force(Arw *arw, Vertex v);

/* Keeps v from entering the set until the next load. Sets are then maximal but for such vertices. */
void arw_bar(Arw *arw, Vertex v);

/* Has arw_iterate tell `listener` of each vertex that enters the set and is not undone. It may call arw_bar.
 */
typedef void ArwListener(void *state, Vertex v);
void arw_listen(Arw *arw, ArwListener *listener, void *state);

/* Swaps until no swap gains. False if the effort stopped first. */
bool arw_descend(Arw *arw, Effort *effort);

/* Descends, then repeats: perturb, descend, keep or undo. False if the effort stopped first. */
bool arw_iterate(Arw *arw, uint64_t iterations, Effort *effort);

/* The same for up to `iterations` and `work`, but only for as long as may pass between two offers. Returns
 * the iterations that were made. */
uint64_t arw_advance(Arw *arw, uint64_t iterations, Work work, Effort *effort);

/* The best set since the last load or force, and its weight. It is maximal, and valid until the next call. */
const bool *arw_set(const Arw *arw);
Weight arw_weight(const Arw *arw);

/* Plain ARW on one thread, from the task's set. */
Status arw_solve(Task *task);

/* OnlineMIS: ARW that cuts the highest degrees and fixes isolated vertices as it meets them. */
size_t online_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);
Status online_solve(Task *task);

/* KerMIS: the full kernel, a relative cut, then ARW. */
size_t kermis_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads);
Status kermis_solve(Task *task);
