/* The state of the semi-external ARW: for each vertex, four bits that say whether it is in the solution, and
 * if not, its tightness. Moves keep them up to date.
 *
 * A move has only the list of the vertex that enters. The members that it evicts are marked as leaving, and
 * their neighbours go on counting them until a sweep reaches their lists. So the members are independent at
 * all times, and a count may be too high but never too low. */
#pragma once

#include "scan/weights.h"
#include "sweep/list_sweep.h"

/* In this order, one comparison finds the vertices that a sweep should visit. */
typedef enum {
    CODE_LEAVING,
    CODE_FREE, /* tightness 0; tightness t is CODE_FREE + t */
    CODE_ONE_TIGHT,
    CODE_RESERVED = 12, /* the second vertex of a (1,2)-swap, which is about to enter */
    CODE_STALE,         /* was saturated, and has lost a neighbour since */
    CODE_SATURATED,     /* tighter than MOST_TIGHTNESS */
    CODE_MEMBER,
    CODES
} VertexCode;

enum { MOST_TIGHTNESS = CODE_RESERVED - 1 - CODE_FREE };

/* The codes of sixteen vertices. */
typedef uint64_t CodeWord;

enum { CODE_BITS = 4, CODES_PER_WORD = 16, CODE_WORDS_PER_WORD = WORD_BITS / CODES_PER_WORD };

#define EVERY_CODE(code) ((CodeWord)(code)*0x1111111111111111)

typedef struct {
    StoredTask *task; /* its set is the best solution met; only its live vertices move */
    Arena arena;
    CodeWord *codes;
    CoarseWeights weights;
    ListSweeper *sweeper;
    Bits *changed;       /* if not NULL, gathers the vertices near which a swap may have appeared */
    bool set_is_maximal; /* the task's set has been a local optimum of the solution */
} SweptSolution;

size_t swept_bytes(Vertex vertices, bool weighted, unsigned threads);

/* Starts from the task's set, in one pass. Close it even if this fails, and use it only if the task still
 * runs. */
Status swept_open(StoredTask *task, SweptSolution *solution);
Status swept_close(SweptSolution *solution, Status status);

static inline VertexCode code_of(const SweptSolution *solution, Vertex v) {
    return solution->codes[v / CODES_PER_WORD] >> v % CODES_PER_WORD * CODE_BITS & (CODES - 1);
}

static inline void set_code(SweptSolution *solution, Vertex v, VertexCode code) {
    solution->codes[v / CODES_PER_WORD] ^= (CodeWord)(code_of(solution, v) ^ code)
                                           << v % CODES_PER_WORD * CODE_BITS;
}

/* A bit for each of sixteen vertices whose code is at most its limit. */
static inline Bits codes_at_most(CodeWord codes, CodeWord limits) {
    const uint64_t low = 0x0F0F0F0F0F0F0F0F, carries = 0x1010101010101010;
    const uint64_t even = ((limits & low) | carries) - (codes & low),
                   odd = ((limits >> 4 & low) | carries) - (codes >> 4 & low);
    uint64_t bits = (even & carries) >> 4 | (odd & carries) >> 3;
    bits = (bits | bits >> 6) & 0x000F000F000F000F;
    return bits * 0x0001001001001000 >> 48;
}

/* The live vertices that have this code, among those of one word of a bit set. */
Bits with_code(const SweptSolution *solution, size_t word, VertexCode code);

/* Puts the list's vertex in the solution, whatever its tightness. */
void swept_insert(SweptSolution *solution, const SweptList *list);

/* For a leaving vertex: lowers its neighbours' tightness, and counts its own. */
void swept_finish_removal(SweptSolution *solution, const SweptList *list);

/* For a vertex whose count is lost. */
void swept_recount(SweptSolution *solution, const SweptList *list);

/* Whether no vertex is on its way in or out, stale or free. The solution is then maximal. */
bool swept_is_settled(const SweptSolution *solution);

/* Sweeps until it is, or until the deadline or a request to stop. */
Status swept_settle(SweptSolution *solution);

/* Writes the members to a set of the task's; its settled vertices stay as they are. */
void swept_copy_members(const SweptSolution *solution, Bits *set);

/* Makes the solution the task's set if it is no lighter, and reports either way. */
Status swept_offer(SweptSolution *solution);

/* Makes it the task's set even if it is lighter. Only a subtask whose set is not the best may do so. */
Status swept_take(SweptSolution *solution);

bool swept_is_the_set(const SweptSolution *solution);

/* For checking builds and tests: whether the members are independent and every code agrees with a recount. */
bool swept_is_consistent(const SweptSolution *solution);
