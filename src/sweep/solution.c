#include "sweep/solution.h"

#include <assert.h>
#include <string.h>

/* What a code becomes when a neighbour enters, and when one has left, as the bits that change. */
#define CHANGE(from, to) [from] = ((from) ^ (to))
#define COUNTS(CHANGE_OF)                                                                                    \
    CHANGE_OF(1), CHANGE_OF(2), CHANGE_OF(3), CHANGE_OF(4), CHANGE_OF(5), CHANGE_OF(6), CHANGE_OF(7),        \
        CHANGE_OF(8), CHANGE_OF(9), CHANGE_OF(10)
#define RISES(code) CHANGE(code, (code) + 1)
#define FALLS(code) CHANGE((code) + 1, code)
static const uint8_t NEIGHBOUR_ENTERS[CODES] = {
    COUNTS(RISES), CHANGE(CODE_FREE + MOST_TIGHTNESS, CODE_SATURATED), CHANGE(CODE_MEMBER, CODE_LEAVING)};
static const uint8_t NEIGHBOUR_HAS_LEFT[CODES] = {COUNTS(FALLS), CHANGE(CODE_SATURATED, CODE_STALE)};

static bool is_counted(VertexCode code) {
    return code == CODE_MEMBER || code == CODE_LEAVING;
}

static VertexCode code_for(Vertex tightness) {
    return tightness > MOST_TIGHTNESS ? CODE_SATURATED : CODE_FREE + tightness;
}

/* Returns how many of the piece's vertices count towards tightness. */
static inline Vertex change_codes(CodeWord *codes, Piece piece, const uint8_t changes[CODES]) {
    Vertex counted = 0;
    for (Vertex i = 0; i < piece.size; i++) {
        CodeWord *word = codes + piece.at[i] / CODES_PER_WORD;
        const unsigned shift = piece.at[i] % CODES_PER_WORD * CODE_BITS;
        const VertexCode code = *word >> shift & (CODES - 1);
        *word ^= (CodeWord)changes[code] << shift;
        counted += is_counted(code);
    }
    return counted;
}

void swept_insert(SweptSolution *solution, const SweptList *list) {
    assert(!is_counted(code_of(solution, list->vertex)) && bits_has(solution->task->alive, list->vertex));
    FOR_PIECES (piece, list) change_codes(solution->codes, piece, NEIGHBOUR_ENTERS);
    set_code(solution, list->vertex, CODE_MEMBER);
    if (solution->changed) bits_add(solution->changed, list->vertex);
}

/* With weights, a vertex of any tightness may outweigh its neighbours in the solution. */
static void note_change(SweptSolution *solution, Vertex v) {
    if (solution->weights.grades || code_of(solution, v) == CODE_ONE_TIGHT) bits_add(solution->changed, v);
}

void swept_finish_removal(SweptSolution *solution, const SweptList *list) {
    assert(code_of(solution, list->vertex) == CODE_LEAVING);
    Vertex tightness = 0;
    FOR_PIECES (piece, list) {
        tightness += change_codes(solution->codes, piece, NEIGHBOUR_HAS_LEFT);
        for (Vertex i = 0; solution->changed && i < piece.size; i++) note_change(solution, piece.at[i]);
    }
    set_code(solution, list->vertex, code_for(tightness));
    if (solution->changed) note_change(solution, list->vertex);
}

void swept_recount(SweptSolution *solution, const SweptList *list) {
    Vertex tightness = 0;
    FOR_PIECES (piece, list) {
        for (Vertex i = 0; i < piece.size && tightness <= MOST_TIGHTNESS; i++)
            tightness += is_counted(code_of(solution, piece.at[i]));
        if (tightness > MOST_TIGHTNESS) break;
    }
    set_code(solution, list->vertex, code_for(tightness));
    if (solution->changed) note_change(solution, list->vertex);
}

Bits with_code(const SweptSolution *solution, size_t word, VertexCode code) {
    const CodeWord *codes = solution->codes + word * CODE_WORDS_PER_WORD;
    Bits found = 0;
    for (unsigned i = 0; i < CODE_WORDS_PER_WORD; i++)
        found |= codes_at_most(codes[i] ^ EVERY_CODE(code), 0) << i * CODES_PER_WORD;
    return found & solution->task->alive[word];
}

static size_t code_words(Vertex vertices) {
    return bits_words(vertices) * CODE_WORDS_PER_WORD;
}

/* One more bit set is for swept_offer. */
size_t swept_bytes(Vertex vertices, bool weighted, unsigned threads) {
    return code_words(vertices) * sizeof(CodeWord) + list_sweeper_bytes(vertices, threads) +
           (weighted ? vertices + bits_bytes(vertices) : 0) + 128 * KIB;
}

static Status count_part(void *state, const PassPart *part) {
    SweptSolution *solution = state;
    const Bits *set = solution->task->set;
    for (Vertex v; scanner_next(part->scanner, &v);)
        set_code(solution, v,
                 bits_has(set, v) ? CODE_MEMBER
                                  : code_for(count_neighbours_in(part->scanner, set, MOST_TIGHTNESS + 1)));
    return STATUS_OK;
}

/* Vertices that are not alive get a code that no move acts on. */
Status swept_open(StoredTask *task, SweptSolution *solution) {
    *solution = (SweptSolution){.task = task, .arena = arena_open(task->context)};
    solution->codes = ARENA_ARRAY(&solution->arena, CodeWord, code_words(stored_vertices(task)));
    TRY(list_sweeper_open(task, solution->codes, &solution->arena, &solution->sweeper));
    TRY(coarse_weights_load(&solution->arena, task->store, task->weighted, 0, &solution->weights));
    for (size_t i = 0; i < code_words(stored_vertices(task)); i++)
        solution->codes[i] = EVERY_CODE(CODE_STALE);
    return stored_pass_until_stopped(task, task->alive, count_part, solution);
}

Status swept_close(SweptSolution *solution, Status status) {
    return arena_finish(&solution->arena, status);
}

static Bits unsettled(const SweptSolution *solution, size_t word) {
    const CodeWord *codes = solution->codes + word * CODE_WORDS_PER_WORD;
    _Static_assert((CODE_RESERVED ^ CODE_STALE) == 1, "one comparison finds both");
    Bits found = 0;
    for (unsigned i = 0; i < CODE_WORDS_PER_WORD; i++)
        found |= (codes_at_most(codes[i], EVERY_CODE(CODE_FREE)) |
                  codes_at_most(codes[i] ^ EVERY_CODE(CODE_RESERVED), EVERY_CODE(1)))
                 << i * CODES_PER_WORD;
    return found & solution->task->alive[word];
}

static Bits choose_unsettled(void *state, size_t word) {
    return unsettled(state, word);
}

static void settle_vertex(void *state, const SweptList *list) {
    SweptSolution *solution = state;
    if (code_of(solution, list->vertex) == CODE_LEAVING) swept_finish_removal(solution, list);
    if (code_of(solution, list->vertex) == CODE_STALE) swept_recount(solution, list);
    if (code_of(solution, list->vertex) == CODE_FREE) swept_insert(solution, list);
}

bool swept_is_settled(const SweptSolution *solution) {
    for (size_t word = 0; word < bits_words(stored_vertices(solution->task)); word++)
        if (unsettled(solution, word)) return false;
    return true;
}

Status swept_settle(SweptSolution *solution) {
    while (!swept_is_settled(solution) && !effort_is_interrupted(solution->task->effort))
        TRY(list_sweep(solution->sweeper, (SweepRule){choose_unsettled, settle_vertex, solution}));
    return STATUS_OK;
}

void swept_copy_members(const SweptSolution *solution, Bits *set) {
    const StoredTask *task = solution->task;
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        set[word] = (task->set[word] & ~task->alive[word]) | with_code(solution, word, CODE_MEMBER);
}

static Status weigh_members(const SweptSolution *solution, Weight *weight) {
    const StoredTask *task = solution->task;
    *weight = 0;
    if (!task->weighted) {
        for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
            *weight += bits_word_count((task->set[word] & ~task->alive[word]) |
                                       with_code(solution, word, CODE_MEMBER));
        return STATUS_OK;
    }
    Arena arena = arena_open(task->context);
    Bits *members = bits_allocate(&arena, stored_vertices(task));
    TRY(arena.status);
    swept_copy_members(solution, members);
    effort_spend(task->effort, stored_vertices(task));
    return arena_finish(&arena, set_weight(task->context, task->store, true, members, weight));
}

Status swept_offer(SweptSolution *solution) {
    StoredTask *task = solution->task;
    Weight weight;
    TRY(weigh_members(solution, &weight));
    if (task->offset + weight >= task->weight) {
        swept_copy_members(solution, task->set);
        task->weight = task->offset + weight;
    }
    return stored_report(task);
}

Status swept_take(SweptSolution *solution) {
    StoredTask *task = solution->task;
    Weight weight;
    TRY(weigh_members(solution, &weight));
    swept_copy_members(solution, task->set);
    task->weight = task->offset + weight;
    return STATUS_OK;
}

bool swept_is_the_set(const SweptSolution *solution) {
    const StoredTask *task = solution->task;
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        if (with_code(solution, word, CODE_MEMBER) != (task->set[word] & task->alive[word])) return false;
    return true;
}

static bool code_is_right(const SweptSolution *solution, Scanner *scanner, Vertex v) {
    Vertex members = 0, counted = 0;
    for (Piece piece; scanner_piece(scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++) {
            members += code_of(solution, piece.at[i]) == CODE_MEMBER;
            counted += is_counted(code_of(solution, piece.at[i]));
        }
    const VertexCode code = code_of(solution, v);
    if (code == CODE_MEMBER) return members == 0;
    return code == CODE_LEAVING || code == CODE_STALE || code == CODE_RESERVED || code == code_for(counted);
}

bool swept_is_consistent(const SweptSolution *solution) {
    const StoredTask *task = solution->task;
    Scanner *scanner = task->pool->scanners[0];
    scanner_seek(scanner, store_all(task->store), task->alive);
    for (Vertex v; scanner_next(scanner, &v);)
        if (!code_is_right(solution, scanner, v)) return scanner_status(scanner) != STATUS_OK;
    return true;
}
