/* The values that the reductions are tuned by. None of them bears on whether a kernel is exact. */
#pragma once

enum {
    /* A rule's account opens with enough work to reduce a small graph fully, and then earns by what it
       removes. */
    OPENING_CREDIT = 1 << 19,
    WORK_PER_GAIN = 48,
    SWEEP_CHUNK =
        512,       /* vertices that are tried together, which keeps their locality in a scattered sample */
    LP_PASSES = 3, /* the least credit, in passes over the graph, with which a matching is begun */

    /* Above this size, a round or a whole kernel must remove one part in so many to be worth its copy. */
    SMALL_SIZE = 1 << 16,
    WORTHWHILE_SHARE = 128,

    /* Rules cost up to the square of a degree, and seldom apply beyond these. */
    MAX_GATHERED = 4096,
    MAX_COVERED_DEGREE = 24, /* for each twin, in the neighbourhood rule */
    MAX_FUNNEL_DEGREE = 12,  /* for the struction too */
    MAX_SUPPOSED = 32,       /* vertices, in the unconfined rule */

    DENSE_DEGREE = 128, /* from this mean degree on, one pass for twins is nothing beside any search */
    MAX_NET_EDGES = 8,  /* that a funnel may add, since a denser kernel is slower to search */

    /* Adding an edge shifts a list. For long lists that is rationed, or hubs would take quadratic time. */
    LONG_LIST = 256,
    SHIFTS_PER_ARC = 16,
    FEW_INSERTIONS = 4,    /* more are merged in at once */
    SMALL_GRAPH = 1 << 18, /* is repacked as soon as one rule waits for room */

    /* Peeling with the rules up to this degree gives a better set in three times as long, which a small graph
     * can afford. */
    THOROUGH_VERTICES = 1 << 16,
    THOROUGH_DEGREE = 6
};
