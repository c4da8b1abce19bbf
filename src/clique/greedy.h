/* Grows cliques on the stored graph. It reads only the members' lists, however long they are. */
#pragma once

#include "clique/run.h"

size_t greedy_clique_bytes(Vertex vertices);

/* Makes the run's clique maximal, and offers it. */
Status complete_clique(CliqueRun *run);

/* Grows a maximal clique from `first`, or from the heaviest vertex if that is NO_VERTEX, and makes it the
 * run's if it is heavier. */
Status try_greedy_clique(CliqueRun *run, Vertex first);
