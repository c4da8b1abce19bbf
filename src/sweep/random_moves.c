#include "sweep/random_moves.h"

#include <math.h>

static const struct {
    double even_chance;  /* of a move that loses nothing; were it certain, neighbours would trade places in
                            step */
    double weight_scale; /* this share of the mean weight counts as one vertex when a loss is judged */
    double light_member; /* a vertex is visited if it would pay against members of this share of the mean
                            weight */
    double
        forced_arcs; /* forced insertions stop at so many times the arcs that ordinary vertices would have */
} MOVES = {.even_chance = 0.95, .weight_scale = 0.5, .light_member = 0.8, .forced_arcs = 2};

enum { MOST_NOISE = 4096, LOSS_DRAWS = 1024 };

typedef struct {
    SweptSolution *solution;
    uint64_t salt;

    /* Each word of codes draws a word of limits: a vertex may enter if its code is at most its limit. */
    CodeWord limits[MOST_NOISE];
    size_t limit_count;

    /* With weights, a heavy vertex may be so much tighter than its limit, and may lose what it draws. */
    uint8_t extra_tightness[WEIGHT_GRADES];
    Weight losses[LOSS_DRAWS];
} RandomMoves;

size_t moves_bytes(void) {
    return sizeof(RandomMoves) + 8 * KIB;
}

static void draw_limits(RandomMoves *moves, double coldness) {
    Random *random = &moves->solution->task->random;
    const double loss_chance = exp(-coldness);
    moves->limit_count = MIN(MOST_NOISE, stored_vertices(moves->solution->task) / CODES_PER_WORD + 1);
    for (size_t i = 0; i < moves->limit_count; i++)
        for (unsigned shift = 0; shift < WORD_BITS; shift += CODE_BITS) {
            const double draw = random_unit(random);
            CodeWord limit = CODE_FREE + (draw < MOVES.even_chance);
            for (double chance = MOVES.even_chance * loss_chance; draw < chance && limit < CODE_FREE + 4;
                 limit++)
                chance *= loss_chance;
            moves->limits[i] |= limit << shift;
        }
}

static void draw_losses(RandomMoves *moves, double coldness) {
    const CoarseWeights *weights = &moves->solution->weights;
    for (size_t i = 0; i < LOSS_DRAWS; i++) {
        const double loss =
            -log(((double)i + 0.5) / LOSS_DRAWS) / coldness * MOVES.weight_scale * weights->mean;
        moves->losses[i] = (Weight)fmin(loss, (double)MAX_TOTAL_WEIGHT);
    }
    for (size_t grade = 0; grade < WEIGHT_GRADES; grade++)
        moves->extra_tightness[grade] =
            (uint8_t)fmin((double)weights->most[grade] / fmax(MOVES.light_member * weights->mean, 1), CODES);
}

static CodeWord limits_of(const RandomMoves *moves, size_t code_word) {
    const uint64_t hash = (moves->salt ^ code_word) * 0x9E3779B97F4A7C15 >> 32;
    return moves->limits[hash * moves->limit_count >> 32];
}

static unsigned limit_of(const RandomMoves *moves, Vertex v) {
    return limits_of(moves, v / CODES_PER_WORD) >> v % CODES_PER_WORD * CODE_BITS & (CODES - 1);
}

static Bits choose_by_tightness(void *state, size_t word) {
    const RandomMoves *moves = state;
    Bits chosen = 0;
    for (size_t i = 0, at = word * CODE_WORDS_PER_WORD; i < CODE_WORDS_PER_WORD; i++, at++)
        chosen |= codes_at_most(moves->solution->codes[at], limits_of(moves, at)) << i * CODES_PER_WORD;
    return chosen;
}

static void move_by_tightness(void *state, const SweptList *list) {
    const RandomMoves *moves = state;
    const VertexCode code = code_of(moves->solution, list->vertex);
    if (code == CODE_LEAVING)
        swept_finish_removal(moves->solution, list);
    else if (code <= limit_of(moves, list->vertex))
        swept_insert(moves->solution, list);
}

static Bits choose_by_weight(void *state, size_t word) {
    const RandomMoves *moves = state;
    const SweptSolution *solution = moves->solution;
    Bits chosen = 0;
    for (Bits rest = solution->task->alive[word] & ~with_code(solution, word, CODE_MEMBER); rest;
         rest &= rest - 1) {
        const Vertex v = (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(rest);
        const unsigned limit =
            limit_of(moves, v) + moves->extra_tightness[weight_grade(&solution->weights, v)];
        chosen |= (code_of(solution, v) <= limit) * (rest & -rest);
    }
    return chosen;
}

static void move_by_weight(void *state, const SweptList *list) {
    const RandomMoves *moves = state;
    SweptSolution *solution = moves->solution;
    const Vertex v = list->vertex;
    if (code_of(solution, v) == CODE_LEAVING) {
        swept_finish_removal(solution, list);
        return;
    }
    const Weight loss =
        limit_of(moves, v) > CODE_FREE ? moves->losses[mix64(moves->salt + v) % LOSS_DRAWS] : -1;
    Weight spare = MAX(0, weight_at_least(&solution->weights, v) + loss);
    FOR_PIECES (piece, list)
        for (Vertex i = 0; i < piece.size; i++) {
            if (code_of(solution, piece.at[i]) != CODE_MEMBER) continue;
            spare -= weight_at_least(&solution->weights, piece.at[i]);
            if (spare < 0) return;
        }
    swept_insert(solution, list);
}

Status sweep_moves(SweptSolution *solution, double coldness) {
    Arena arena = arena_open(solution->task->context);
    RandomMoves *moves = ARENA_ARRAY(&arena, RandomMoves, 1);
    if (!moves) return arena.status;
    moves->solution = solution;
    moves->salt = random_next(&solution->task->random);
    draw_limits(moves, coldness);
    if (solution->weights.grades) draw_losses(moves, coldness);
    const SweepRule rule = solution->weights.grades
                               ? (SweepRule){choose_by_weight, move_by_weight, moves}
                               : (SweepRule){choose_by_tightness, move_by_tightness, moves};
    return arena_finish(&arena, list_sweep(solution->sweeper, rule));
}

typedef struct {
    SweptSolution *solution;
    Random random;
    double mean_gap; /* between chosen outsiders */
    uint64_t gap;    /* outsiders to pass before the next */
    double arcs_left;
} Perturbation;

static Bits outsiders(const SweptSolution *solution, size_t word) {
    return solution->task->alive[word] & ~with_code(solution, word, CODE_MEMBER);
}

static Bits choose_at_random(void *state, size_t word) {
    Perturbation *perturbation = state;
    Bits chosen = 0, rest = outsiders(perturbation->solution, word);
    while (perturbation->gap < bits_word_count(rest)) {
        for (; perturbation->gap; perturbation->gap--) rest &= rest - 1;
        chosen |= rest & -rest;
        rest &= rest - 1;
        perturbation->gap = (uint64_t)(2 * perturbation->mean_gap * random_unit(&perturbation->random));
    }
    perturbation->gap -= bits_word_count(rest);
    return chosen;
}

/* A hub would evict so many members that all changes would run together, and be undone as one. */
static void force(void *state, const SweptList *list) {
    Perturbation *perturbation = state;
    SweptSolution *solution = perturbation->solution;
    const VertexCode code = code_of(solution, list->vertex);
    if (code == CODE_LEAVING || code == CODE_MEMBER || perturbation->arcs_left <= 0) return;
    perturbation->arcs_left -= list->scanner ? PIECE_CAPACITY : list->whole.size;
    swept_insert(solution, list);
}

Status sweep_forced_insertions(SweptSolution *solution, Vertex count) {
    StoredTask *task = solution->task;
    double candidates = 0;
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++)
        candidates += bits_word_count(outsiders(solution, word));
    const double mean_degree = (double)task->store->header.arcs / MAX(stored_vertices(task), 1);
    Perturbation perturbation = {.solution = solution,
                                 .random = random_seeded(random_next(&task->random)),
                                 .mean_gap = candidates / MAX(count, 1),
                                 .arcs_left = MOVES.forced_arcs * count * (mean_degree + 1)};
    perturbation.gap = (uint64_t)(perturbation.mean_gap * random_unit(&perturbation.random));
    return list_sweep(solution->sweeper, (SweepRule){choose_at_random, force, &perturbation});
}
