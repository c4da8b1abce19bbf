/* Gives a job its graph. */
#pragma once

#include "api/files.h"

/* The least that a call needs of the budget on one thread, beside the open store. It is first asked about a
 * graph that is still to be converted, whose header has at most its number of vertices. */
typedef size_t MemoryNeed(const mis_job *job, const StoreHeader *graph);

/* Prepares the files, opens their graph (or keeps the job's if that is NULL), and sets the budget. */
Status job_open(mis_job *job, CallFiles files, MemoryNeed *need);

/* Adds the results that describe the job's graph. */
void job_add_graph_results(mis_job *job);

/* Adds the first few edges, under the user's own labels. */
Status job_add_first_edges(mis_job *job);

/* Of the whole graph, with the edges that are in no list. */
ArcCount job_arcs(const mis_job *job);
Vertex job_max_degree(const mis_job *job);

/* Whether sets are measured by weight. Gives a notice if the option and the graph disagree. */
bool job_is_weighted(mis_job *job);
