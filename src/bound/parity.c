/* A sum of rows gives a violated cut if its limit is odd, and its slack and the x of its odd columns together
 * are below 1. Within a ball, rows join a basis modulo 2 from the tightest on, and each that depends on the
 * basis yields such a sum. An odd column is made even by the row -x <= 0, whose slack is x. */
#include "bound/parity.h"

#include "base/bits.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BALL_WORDS = MAX_BALL / WORD_BITS,
    MAX_SUMMANDS = 12 * MAX_BALL,
    MAX_CUT_TERMS = 4 * MAX_BALL,
    COST_CLASSES = 256
};

static const struct {
    float least_fraction;  /* a vertex whose x is nearer to 0 or 1 is left out of the balls */
    float most_slack;      /* of a summand */
    float least_violation; /* of a sum, which is twice its cut's */
    float least_depth;     /* the distance by which a cut passes x */

    /* What counts like slack in the order of summands, so that cuts are small and made of whole cliques. */
    float cost_at_rim, cost_of_limit, cost_of_edge;

    uint8_t cuts_per_vertex; /* from one finder; more would mostly say the same */
} TUNING = {.least_fraction = 0.02F,
            .most_slack = 0.4F,
            .least_violation = 0.05F,
            .least_depth = 0.005F,
            .cost_at_rim = 0.05F,
            .cost_of_limit = 0.005F,
            .cost_of_edge = 0.01F,
            .cuts_per_vertex = 3};

#define NO_ROW UINT32_MAX

/* A row of the pool, an edge, or the bound of one column. */
typedef struct {
    uint32_t row;
    Vertex ends[2]; /* without a row: of the edge, or the column's vertex and NO_VERTEX */
    float slack;
    Vertex cost; /* its class in the order of insertion */
} Summand;

typedef struct {
    Bits columns[BALL_WORDS]; /* that are odd */
    Bits parts[BALL_WORDS];   /* the summands of the basis that it is made of, by their pivots */
    bool is_odd;              /* its limit */
} ParitySum;

/* A sum without odd columns. */
typedef struct {
    Bits parts[BALL_WORDS];
    Vertex last; /* the summand that completed it */
    float depth; /* an estimate of its cut's */
} EvenSum;

struct ParityFinder {
    const Graph *graph;
    const RowIndex *index;
    const float *x;
    Work work;
    Bits *is_seen;
    uint8_t *cut_counts;

    Vertex ball[MAX_BALL], ball_size;
    uint16_t *column; /* of each vertex, plus one; 0 outside the ball */
    Summand summands[MAX_SUMMANDS];
    Vertex order[MAX_SUMMANDS], summand_count;
    ParitySum basis[MAX_BALL];
    Vertex pivot_summand[MAX_BALL]; /* NO_VERTEX for a column without a pivot */
    EvenSum found[MAX_BALL];
    Vertex found_count;

    uint16_t *totals; /* of each vertex in the sum that is being made; 0 between sums */
    Vertex members[MAX_CUT_TERMS];
    Factor factors[MAX_CUT_TERMS], edge_factors[2];
};

size_t row_index_bytes(Vertex vertices, size_t rows) {
    return vertices * sizeof(uint32_t) + rows * (sizeof(uint32_t) + sizeof(size_t)) + 16 * KIB;
}

RowIndex row_index_build(Arena *arena, Vertex vertices, const RowPool *pool, const float *x) {
    assert(pool->count < NO_ROW);
    RowIndex index = {.pool = pool, .x = x};
    index.first_row = ARENA_ARRAY(arena, uint32_t, vertices);
    index.next_row = ARENA_ARRAY(arena, uint32_t, pool->count);
    index.first_term = ARENA_ARRAY(arena, size_t, pool->count);
    if (arena->status != STATUS_OK) return index;
    for (Vertex v = 0; v < vertices; v++) index.first_row[v] = NO_ROW;
    size_t term = 0;
    for (uint32_t row = 0; row < pool->count; term += pool->rows[row++].size) {
        const Vertex *members = pool->members + term;
        Vertex head = members[0];
        for (Vertex i = 1; i < pool->rows[row].size; i++) head = x[members[i]] > x[head] ? members[i] : head;
        index.first_term[row] = term;
        index.next_row[row] = index.first_row[head];
        index.first_row[head] = row;
    }
    return index;
}

size_t parity_bytes(Vertex vertices) {
    return sizeof(ParityFinder) + vertices * (2 * sizeof(uint16_t) + 1) + bits_bytes(vertices) + 24 * KIB;
}

ParityFinder *parity_open(Arena *arena, const Graph *graph, const RowIndex *index) {
    ParityFinder *finder = ARENA_ARRAY(arena, ParityFinder, 1);
    if (!finder) return NULL;
    finder->graph = graph;
    finder->index = index;
    finder->x = index->x;
    finder->edge_factors[0] = finder->edge_factors[1] = 1;
    finder->is_seen = bits_allocate(arena, graph->vertices);
    finder->cut_counts = ARENA_ARRAY(arena, uint8_t, graph->vertices);
    finder->column = ARENA_ARRAY(arena, uint16_t, graph->vertices);
    finder->totals = ARENA_ARRAY(arena, uint16_t, graph->vertices);
    return finder;
}

static Inequality pool_row(const ParityFinder *finder, uint32_t row) {
    return row_pool_at(finder->index->pool, row, finder->index->first_term[row]);
}

static bool is_fractional(float x) {
    return x > TUNING.least_fraction && x < 1 - TUNING.least_fraction;
}

static void grow_ball(ParityFinder *finder, Vertex centre, Vertex most) {
    finder->ball[0] = centre;
    finder->column[centre] = 1;
    Vertex size = 1;
    for (Vertex next = 0; next < size && size < most; next++) {
        FOR_NEIGHBOURS (u, finder->graph, finder->ball[next]) {
            if (size == most || finder->column[u] || !is_fractional(finder->x[u])) continue;
            finder->ball[size++] = u;
            finder->column[u] = (uint16_t)size;
        }
        finder->work += graph_degree(finder->graph, finder->ball[next]);
    }
    finder->ball_size = size;
    for (Vertex i = 0; i < (size < most ? size : size / 2); i++) bits_add(finder->is_seen, finder->ball[i]);
}

static void offer_summand(ParityFinder *finder, Summand summand, Vertex column, float extra) {
    if (summand.slack > TUNING.most_slack || finder->summand_count == MAX_SUMMANDS) return;
    const float cost =
        MAX(0, summand.slack) + TUNING.cost_at_rim * (float)column / (float)finder->ball_size + extra;
    summand.cost = (Vertex)MIN(sqrtf(cost) * COST_CLASSES, COST_CLASSES - 1);
    finder->summands[finder->summand_count++] = summand;
}

/* Outside the ball, odd factors are rounded down at once, which adds to the slack. */
static void offer_row(ParityFinder *finder, uint32_t row) {
    const Inequality inequality = pool_row(finder, row);
    float slack = (float)inequality.limit;
    Vertex farthest = 0;
    for (Vertex i = 0; i < inequality.size; i++) {
        const Vertex v = inequality.members[i], factor = inequality.factors[i];
        slack -= finder->x[v] * (float)(finder->column[v] ? factor : factor & ~1U);
        farthest = MAX(farthest, finder->column[v]);
    }
    finder->work += 2 + inequality.size;
    offer_summand(finder, (Summand){.row = row, .slack = slack}, farthest,
                  TUNING.cost_of_limit * (float)(inequality.limit - 1));
}

static void gather_summands(ParityFinder *finder) {
    const float *x = finder->x;
    finder->summand_count = 0;
    for (Vertex i = 0; i < finder->ball_size; i++) {
        const Vertex v = finder->ball[i];
        offer_summand(finder, (Summand){NO_ROW, {v, NO_VERTEX}, x[v], 0}, i, 0);
        for (uint32_t row = finder->index->first_row[v]; row != NO_ROW; row = finder->index->next_row[row])
            offer_row(finder, row);
        /* An edge is of use only if it is tighter than the bounds of its ends. */
        FOR_NEIGHBOURS (u, finder->graph, v)
            if (finder->column[u] && finder->column[u] <= i && 1 - x[u] - x[v] < MIN(x[u], x[v]))
                offer_summand(finder, (Summand){NO_ROW, {u, v}, 1 - x[u] - x[v], 0}, i, TUNING.cost_of_edge);
        finder->work += graph_degree(finder->graph, v);
    }
    Vertex starts[COST_CLASSES + 1] = {0};
    for (Vertex i = 0; i < finder->summand_count; i++) starts[finder->summands[i].cost + 1]++;
    for (Vertex i = 0; i < COST_CLASSES; i++) starts[i + 1] += starts[i];
    for (Vertex i = 0; i < finder->summand_count; i++) finder->order[starts[finder->summands[i].cost]++] = i;
    finder->work += COST_CLASSES / 2 + 4 * finder->summand_count;
}

/* A column's bound counts as nothing, since rounding down does its part. */
static Inequality inequality_of(ParityFinder *finder, Summand *summand) {
    if (summand->row != NO_ROW) return pool_row(finder, summand->row);
    return summand->ends[1] == NO_VERTEX ? (Inequality){0}
                                         : (Inequality){2, 1, summand->ends, finder->edge_factors};
}

static void load_sum(ParityFinder *finder, Summand *summand, ParitySum *sum) {
    const Inequality inequality = inequality_of(finder, summand);
    *sum = (ParitySum){.is_odd = inequality.limit % 2};
    if (!inequality.size) bits_add(sum->columns, finder->column[summand->ends[0]] - 1U);
    for (Vertex i = 0; i < inequality.size; i++) {
        const Vertex column = finder->column[inequality.members[i]];
        if (column && inequality.factors[i] % 2) bits_add(sum->columns, column - 1);
    }
    finder->work += 8 + inequality.size;
}

/* Clears the sum's columns with the basis, from the last on. Returns one that has no pivot, or NO_VERTEX. */
static Vertex eliminate(ParityFinder *finder, ParitySum *sum) {
    const size_t words = bits_words(finder->ball_size);
    for (size_t word = words; word--;)
        while (sum->columns[word]) {
            const Vertex column =
                (Vertex)(word * WORD_BITS + WORD_BITS - 1) - (Vertex)__builtin_clzll(sum->columns[word]);
            if (finder->pivot_summand[column] == NO_VERTEX) return column;
            const ParitySum *pivot = &finder->basis[column];
            for (size_t i = 0; i <= word; i++) sum->columns[i] ^= pivot->columns[i];
            for (size_t i = 0; i < words; i++) sum->parts[i] ^= pivot->parts[i];
            sum->is_odd ^= pivot->is_odd;
            finder->work += 2 + words / 2;
        }
    return NO_VERTEX;
}

static void consider_sum(ParityFinder *finder, const ParitySum *sum, Vertex last) {
    float slack = finder->summands[last].slack;
    uint32_t limit = inequality_of(finder, &finder->summands[last]).limit;
    FOR_BITS (pivot, sum->parts, 0, finder->ball_size) {
        Summand *part = &finder->summands[finder->pivot_summand[pivot]];
        slack += MAX(0, part->slack);
        limit += inequality_of(finder, part).limit;
        finder->work += 2;
        if (slack > 1 - TUNING.least_violation) return;
    }
    EvenSum *found = &finder->found[finder->found_count++];
    *found = (EvenSum){.last = last, .depth = (1 - slack) / sqrtf((float)limit + 1)};
    memcpy(found->parts, sum->parts, sizeof found->parts);
}

static void find_sums(ParityFinder *finder) {
    for (Vertex i = 0; i < finder->ball_size; i++) finder->pivot_summand[i] = NO_VERTEX;
    finder->found_count = 0;
    for (Vertex i = 0; i < finder->summand_count && finder->found_count < MAX_BALL; i++) {
        const Vertex index = finder->order[i];
        ParitySum sum;
        load_sum(finder, &finder->summands[index], &sum);
        const Vertex column = eliminate(finder, &sum);
        if (column != NO_VERTEX) {
            bits_add(sum.parts, column);
            finder->basis[column] = sum;
            finder->pivot_summand[column] = index;
        } else if (sum.is_odd) {
            consider_sum(finder, &sum, index);
        }
    }
}

/* Leaving out a term only weakens a cut, so those that find no room are dropped. */
static void accumulate(ParityFinder *finder, Vertex summand, Inequality *sum) {
    const Inequality part = inequality_of(finder, &finder->summands[summand]);
    sum->limit += part.limit;
    for (Vertex i = 0; i < part.size; i++) {
        uint16_t *total = &finder->totals[part.members[i]];
        if (!*total && sum->size == MAX_CUT_TERMS) continue;
        if (!*total) sum->members[sum->size++] = part.members[i];
        *total = (uint16_t)MIN(*total + part.factors[i], 2 * MAX_FACTOR);
    }
    finder->work += 2 + part.size;
}

/* Whatever led to the sum, the cut is valid, since it is worked out from the summands in integers. */
static void add_cut(ParityFinder *finder, const EvenSum *found, RowPool *cuts) {
    Inequality sum = {.members = finder->members, .factors = finder->factors}, cut = sum;
    accumulate(finder, found->last, &sum);
    FOR_BITS (pivot, found->parts, 0, finder->ball_size)
        accumulate(finder, finder->pivot_summand[pivot], &sum);
    cut.limit = sum.limit / 2;
    Vertex fresh = 0;
    float squares = 0;
    for (Vertex i = 0; i < sum.size; i++) {
        const Vertex v = sum.members[i];
        const Factor factor = (Factor)(finder->totals[v] / 2);
        finder->totals[v] = 0;
        if (!factor) continue;
        cut.members[cut.size] = v;
        cut.factors[cut.size++] = factor;
        squares += (float)(factor * factor);
        fresh += finder->cut_counts[v] < TUNING.cuts_per_vertex;
    }
    if (fresh <= cut.size / 3 || -inequality_slack(cut, finder->x) <= TUNING.least_depth * sqrtf(squares))
        return;
    for (Vertex i = 0; i < cut.size; i++)
        if (finder->cut_counts[cut.members[i]] < TUNING.cuts_per_vertex) finder->cut_counts[cut.members[i]]++;
    row_pool_add(cuts, cut, 0);
}

static int deepest_first(const void *a, const void *b) {
    const EvenSum *first = a, *second = b;
    if (first->depth != second->depth) return first->depth < second->depth ? 1 : -1;
    return (first->last > second->last) - (first->last < second->last);
}

Work find_parity_cuts(ParityFinder *finder, Vertex centre, Vertex ball_size, RowPool *cuts) {
    assert(ball_size <= MAX_BALL);
    if (bits_has(finder->is_seen, centre) || !is_fractional(finder->x[centre])) return 1;
    finder->work = 0;
    grow_ball(finder, centre, ball_size);
    gather_summands(finder);
    find_sums(finder);
    qsort(finder->found, finder->found_count, sizeof(EvenSum), deepest_first);
    for (Vertex i = 0; i < finder->found_count; i++) add_cut(finder, &finder->found[i], cuts);
    for (Vertex i = 0; i < finder->ball_size; i++) finder->column[finder->ball[i]] = 0;
    return finder->work + (Work)16 * finder->found_count;
}
