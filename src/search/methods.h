/* The methods of the in-memory search, and the state that they share. search.c lists them in its table. */
#pragma once

#include "schedule/profile.h"
#include "schedule/scheduler.h"
#include "search/component_table.h"
#include "search/proving.h"
#include "search/regions.h"

/* What each method's functions are given. The task's set is maximal between turns. */
typedef struct {
    Task *task;
    Profile profile;
    ComponentTable table;
    Regions regions;
    Provers provers;
} GraphSearch;

/* Whether nearly all that is still open is dense components, and their search fits in memory. */
bool search_is_all_dense(const GraphSearch *search);

/* Whether cores are searched rather than balls: the graph has no locality, and is too large for one ball. */
bool search_takes_cores(const GraphSearch *search);

/* Whether ARW restarts go first. They are the only method for weighted balls, and the best for uneven
 * degrees.
 */
bool search_favours_restarts(const GraphSearch *search);

/* Without weights: 64 sets are annealed, merged in pairs and annealed again, for several generations. */
extern const Method ENSEMBLE_ANNEALING;

/* One slow anneal from the task's set. */
extern const Method ANNEALING;

/* Short ARW runs from random sets, with ARW on the task's set in between. */
extern const Method ARW_RESTARTS;

/* The searches of src/dense, on each dense component. */
extern const Method DENSE_SEARCH;

/* Cutting planes, exact solving, and the search over a tight cover. */
extern const Method PROVING;

/* What proving asks of the scheduler once the set has stopped gaining. */
double proving_share(const GraphSearch *search);
