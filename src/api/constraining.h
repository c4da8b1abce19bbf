/* Holds a job's sets to --include, to --exclude, and to leaving out vertices of negative weight. */
#pragma once

#include "api/job.h"
#include "groups/shortlist.h"

/* Both sets speak of the independent set or the clique, and so of a cover's complement. */
typedef struct {
    Arena arena;
    Bits *allowed;         /* NULL if all are */
    Bits *required;        /* NULL if none is; a set that is maximal among the allowed vertices holds them */
    Vertex chosen_pair[2]; /* an implicit edge in the set being checked, or NO_VERTEX */
    Shortlist shortlist;
    Store plain; /* the job's own store, while a copy with the shortlist's edges takes its place */
} Constraints;

/* What constraints take of the budget while they are open. */
size_t constraints_bytes(const Options *options, const StoreHeader *graph);

/* Refuses constraints that no set can obey, by name. Close them on failure too. `checked` is the set that
 * is to be checked, or NULL. A graph with implicit edges is arranged so that its stored lists answer for this
 * call. */
Status constraints_open(mis_job *job, bool weighted, const Bits *checked, Constraints *constraints);
void constraints_close(mis_job *job, Constraints *constraints);

/* The sets below are valid, and in the problem's own terms. `name` is for messages. */

/* Fails as bad input, in words that name a vertex, unless the set obeys. */
Status constraints_check(mis_job *job, const Constraints *constraints, const char *name, const Bits *set);

/* The same for a checkpoint, which is still to be completed and so may lack required vertices. */
Status constraints_check_checkpoint(mis_job *job, const Constraints *constraints, const char *name,
                                    const Bits *set);

/* Changes the set as little as lets it be completed to one that obeys, with a notice. */
void constraints_adapt(mis_job *job, const Constraints *constraints, const char *name, Bits *set);
