#include "dense/walk.h"

#include <string.h>

enum { LANE_WORDS = VECTOR_BYTES / sizeof(Bits), MOST_DIGITS = 32 };
typedef Bits Lane __attribute__((vector_size(VECTOR_BYTES), may_alias));

/* A row beats a list unless it has this many times more bits than the list has entries. */
static const uint64_t SPARSEST_MATRIX = 100;

static size_t padded_words(Vertex vertices) {
    return (bits_words(vertices) + LANE_WORDS - 1) / LANE_WORDS * LANE_WORDS;
}

static unsigned bit_length(Vertex value) {
    return MOST_DIGITS - (unsigned)__builtin_clz(value | 1);
}

/* One row more than there are vertices: the last is empty, and stands for NO_VERTEX. */
static size_t matrix_bytes(Vertex vertices) {
    return ((size_t)vertices + 1) * padded_words(vertices) * sizeof(Bits);
}

static size_t affordable_matrix_bytes(ArcCount arcs) {
    return arcs / 8 * SPARSEST_MATRIX;
}

size_t dense_graph_bytes(Vertex vertices, ArcCount arcs) {
    return MIN(matrix_bytes(vertices), affordable_matrix_bytes(arcs)) + 2 * bits_bytes(vertices) + 16 * KIB;
}

size_t walk_bytes(Vertex vertices) {
    const size_t set = padded_words(vertices) * sizeof(Bits);
    return (4 + 2 * MOST_DIGITS) * set + 2 * KIB + set / 2;
}

static Bits *matrix_row(const DenseGraph *dense, Vertex v) {
    return dense->rows + MIN(v, dense->graph->vertices) * dense->words;
}

DenseGraph dense_graph_open(Arena *arena, const Graph *graph) {
    const Vertex vertices = graph->vertices;
    DenseGraph dense = {.graph = graph, .words = padded_words(vertices), .has_avx2 = HAS_AVX2()};
    for (Vertex v = 0; v < vertices; v++) dense.max_degree = MAX(dense.max_degree, graph_degree(graph, v));
    dense.all = LINE_ARRAY(arena, Bits, dense.words);
    dense.none = LINE_ARRAY(arena, Bits, dense.words);
    if (dense.all) bits_complement(dense.all, vertices);
    if (matrix_bytes(vertices) > affordable_matrix_bytes(graph_arcs(graph))) return dense;
    dense.rows = LINE_ARRAY(arena, Bits, matrix_bytes(vertices) / sizeof(Bits));
    for (Vertex v = 0; dense.rows && v < vertices; v++)
        FOR_NEIGHBOURS (u, graph, v) bits_add(matrix_row(&dense, v), u);
    return dense;
}

Walk walk_open(Arena *arena, const DenseGraph *dense) {
    Walk walk = {.dense = dense};
    walk.outside = LINE_ARRAY(arena, Bits, dense->words);
    walk.free = LINE_ARRAY(arena, Bits, dense->words);
    walk.swappable = LINE_ARRAY(arena, Bits, dense->words);
    walk.ranks = LINE_ARRAY(arena, Vertex, dense->words);
    if (dense->rows) {
        walk.digits = LINE_ARRAY(arena, Bits, dense->words * bit_length(dense->max_degree));
    } else {
        walk.tightness = LINE_ARRAY(arena, Vertex, dense->graph->vertices);
        walk.blockers = LINE_ARRAY(arena, Vertex, dense->graph->vertices);
    }
    return walk;
}

void walk_clear(Walk *walk) {
    const DenseGraph *dense = walk->dense;
    const Vertex vertices = dense->graph->vertices;
    const size_t bytes = dense->words * sizeof(Bits);
    memcpy(walk->outside, dense->all, bytes);
    memcpy(walk->free, dense->all, bytes);
    memset(walk->swappable, 0, bytes);
    if (dense->rows) {
        memset(walk->digits, 0, bytes * bit_length(dense->max_degree));
    } else {
        memset(walk->tightness, 0, vertices * sizeof(Vertex));
        memset(walk->blockers, 0, vertices * sizeof(Vertex));
    }
    walk->none_free = false;
    walk->size = 0;
    walk->weight = 0;
    walk->work += dense->words;
}

void walk_load(Walk *walk, const Bits *outside) {
    walk_clear(walk);
    for (Vertex v = 0; v < walk->dense->graph->vertices; v++)
        if (!bits_has(outside, v)) walk_move(walk, v, NO_VERTEX);
    walk->work += walk->dense->graph->vertices / 4;
}

/* Adds one row to every tightness and takes another off, 256 vertices at a time. Only the lowest `depth`
 * digits can be set. A digit flips while the carry, or for a subtraction the borrow, goes on. */
COMPILED_TWICE void add_rows(Walk *walk, const Lane *added, const Lane *subtracted, unsigned depth) {
    const size_t lanes = walk->dense->words / LANE_WORDS;
    const Lane *outside = (const Lane *)walk->outside;
    Lane *digits = (Lane *)walk->digits, *free = (Lane *)walk->free, *swappable = (Lane *)walk->swappable;
    Lane any_free = {0};
    for (size_t lane = 0; lane < lanes; lane++) {
        const Lane down = subtracted[lane];
        Lane flip = added[lane] ^ down, many = {0};
        const Lane odd = digits[lane] ^ flip;
        flip &= digits[lane] ^ down;
        digits[lane] = odd;
        for (size_t at = lane + lanes; at < depth * lanes; at += lanes) {
            const Lane before = digits[at];
            many |= digits[at] = before ^ flip;
            flip &= before ^ down;
        }
        any_free |= free[lane] = outside[lane] & ~(odd | many);
        swappable[lane] = odd & ~many;
    }
    walk->none_free = !(any_free[0] | any_free[1] | any_free[2] | any_free[3]);
}

WITH_AVX2 static void add_rows_avx2(Walk *walk, const Lane *added, const Lane *subtracted, unsigned depth) {
    add_rows(walk, added, subtracted, depth);
}

static void move_by_rows(Walk *walk, Vertex in, Vertex out) {
    const DenseGraph *dense = walk->dense;
    const Lane *added = (const Lane *)matrix_row(dense, in),
               *subtracted = (const Lane *)matrix_row(dense, out);
    const unsigned depth = bit_length(MIN(walk->size + 1, dense->max_degree));
    if (dense->has_avx2)
        add_rows_avx2(walk, added, subtracted, depth);
    else
        add_rows(walk, added, subtracted, depth);
    walk->work += 6 + dense->words / 2;
}

/* `change` is 1, or -1 modulo 2^32. */
static void add_list(Walk *walk, Vertex v, Vertex change) {
    if (v == NO_VERTEX) return;
    const Graph *graph = walk->dense->graph;
    FOR_NEIGHBOURS (u, graph, v) {
        const Vertex tightness = walk->tightness[u] += change;
        walk->blockers[u] ^= v;
        bits_put(walk->free, u, tightness == 0);
        bits_put(walk->swappable, u, tightness == 1);
    }
    bits_put(walk->free, v, change != 1);
    walk->work += 2 + graph_degree(graph, v);
}

void walk_move(Walk *walk, Vertex in, Vertex out) {
    const Graph *graph = walk->dense->graph;
    if (out != NO_VERTEX) {
        bits_add(walk->outside, out);
        walk->size--;
        walk->weight -= graph_weight(graph, out);
    }
    if (in != NO_VERTEX) {
        bits_remove(walk->outside, in);
        walk->size++;
        walk->weight += graph_weight(graph, in);
    }
    if (walk->digits) {
        move_by_rows(walk, in, out);
    } else {
        add_list(walk, out, UINT32_MAX);
        add_list(walk, in, 1);
    }
}

static Vertex lowest_vertex(size_t word, Bits bits) {
    return (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(bits);
}

Vertex walk_blocker(Walk *walk, Vertex v) {
    const DenseGraph *dense = walk->dense;
    if (dense->rows) {
        const Bits *row = matrix_row(dense, v);
        walk->work += 1 + dense->words / 8;
        for (size_t word = 0; word < dense->words; word++)
            if (row[word] & ~walk->outside[word])
                return lowest_vertex(word, row[word] & ~walk->outside[word]);
        return NO_VERTEX;
    }
    walk->work++;
    if (walk->tightness[v] <= 1) return walk->tightness[v] ? walk->blockers[v] : NO_VERTEX;
    const Vertex *neighbour = graph_list(dense->graph, v);
    for (; bits_has(walk->outside, *neighbour); neighbour++) walk->work++;
    return *neighbour;
}

void walk_force(Walk *walk, Vertex v) {
    if (!bits_has(walk->outside, v)) return;
    while (!bits_has(walk->free, v)) walk_move(walk, NO_VERTEX, walk_blocker(walk, v));
    walk_move(walk, v, NO_VERTEX);
}

/* The search for the word has no branch on the data, as a mispredicted one costs more than all the rest. */
COMPILED_TWICE Vertex pick(const Walk *walk, const Bits *among, const Bits *barred, Random *random) {
    const size_t words = walk->dense->words;
    Vertex *ranks = walk->ranks, count = 0;
    for (size_t word = 0; word < words; word++) {
        ranks[word] = count;
        count += (Vertex)__builtin_popcountll(among[word] & ~barred[word]);
    }
    if (count == 0) return NO_VERTEX;
    const Vertex rank = random_below(random, count);
    size_t word = 0;
    for (size_t left = words; left > 1; left -= left / 2)
        word += ranks[word + left / 2] <= rank ? left / 2 : 0;
    Bits bits = among[word] & ~barred[word];
    for (Vertex skipped = ranks[word]; skipped < rank; skipped++) bits &= bits - 1;
    return lowest_vertex(word, bits);
}

WITH_AVX2 static Vertex pick_avx2(const Walk *walk, const Bits *among, const Bits *barred, Random *random) {
    return pick(walk, among, barred, random);
}

Vertex walk_pick(Walk *walk, const Bits *among, const Bits *barred, Random *random) {
    walk->work += 4 + walk->dense->words / 4;
    return walk->dense->has_avx2 ? pick_avx2(walk, among, barred, random) : pick(walk, among, barred, random);
}

Vertex walk_gather(Walk *walk, const Bits *among, const Bits *barred, Vertex *gathered) {
    const size_t words = walk->dense->words;
    Vertex count = 0;
    for (size_t word = 0; word < words; word++)
        for (Bits bits = among[word] & ~barred[word]; bits; bits &= bits - 1)
            gathered[count++] = lowest_vertex(word, bits);
    walk->work += 1 + words / 4 + count;
    return count;
}
