/* Shares a search's work among its methods by what each has lately gained. In memory, out of core and for
 * cliques alike, this is what decides what runs next.
 *
 * Each promising method gets a first turn, in the order of the table. From then on the method with the best
 * recent gain for its work leads, and gets several times the work of each other. Where none gains, they lead
 * in turn. A method's turns grow. */
#pragma once

#include "schedule/incumbent.h"

typedef enum {
    UNSUITED,
    POSSIBLE, /* waits for its first turn until the leader has had its share */
    PROMISING
} Suitability;

/* A row of a search's table. Each function is given the scheduler's `search`. */
typedef struct {
    const char *name;                         /* in --json */
    Suitability (*suits)(const void *search); /* asked before each turn */
    size_t (*bytes)(const void *search);      /* the least free memory that a step needs; NULL for none */

    /* Spends about `work`. UNLIMITED_WORK is all the time until the effort's deadline. */
    Status (*step)(void *search, Work work);

    double first_passes, growth; /* the work of its first turn, and the factor from one turn to the next */

    /* It lowers the bound. It then gets a tenth of the work while the set gains, and more once that ends. */
    bool proves;

    /* It loses much by a shorter turn, so under a time limit its last turn takes all that is left. */
    bool runs_to_deadline;
} Method;

typedef struct {
    double passes; /* of its next turn */
    double spent;
    double rate;       /* its recent gain for each unit of work */
    double pace;       /* its work in a second; 0 before its first turn */
    bool is_fruitless; /* its last turn gained nothing */
} MethodProgress;

/* The caller fills in the first group of fields, and leaves the rest zeroed. */
typedef struct {
    const Method *const *methods; /* at most METHOD_CAPACITY */
    size_t method_count;
    void *search;
    const Context *context;
    Effort *effort;
    Incumbent *incumbent; /* is told each method's work and gain; may be NULL */
    const Weight *weight; /* of the search's set */
    const Work *pass;     /* the work of one pass over what is still open */
    Work longest_turn;    /* 0 for no limit */
    Work patience;        /* see scheduler_has_stalled */
    double least_rate;    /* a gain below this share of the weight for each pass is negligible */

    /* The share of a proving method once the set has stopped gaining, where the leader has 8; 0 for as much.
     */
    double stalled_proving_share;

    MethodProgress progress[METHOD_CAPACITY];
    size_t searching_turns, leader;
    Work work;
    Weight milestone; /* the weight after the last gain that was not negligible */
    Work milestone_work;
    bool is_idle; /* no method applies any more */
} Scheduler;

/* Chooses a method and gives it a turn. */
Status scheduler_take_turn(Scheduler *scheduler);

/* Whether the patience, and three times the work that reached the last milestone, have gained little. */
bool scheduler_has_stalled(const Scheduler *scheduler);

/* False once the effort has stopped, no method applies, or a search without a limit has stalled. */
bool scheduler_may_go_on(const Scheduler *scheduler);
