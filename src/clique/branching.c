#include "clique/branching.h"

#include <string.h>

size_t bit_subgraph_bytes(Vertex vertices, Vertex capacity) {
    const size_t each = 3 * bits_bytes(capacity) + 2 * sizeof(Vertex) + sizeof(Weight) + sizeof(CliqueBranch);
    return bits_bytes(vertices) + ((size_t)capacity + 1) * each + 32 * KIB;
}

BitSubgraph bit_subgraph_open(Arena *arena, const Graph *earlier, Vertex capacity) {
    const size_t words = bits_words(capacity), depths = (size_t)capacity + 1;
    BitSubgraph subgraph = {.earlier = earlier};
    subgraph.rows = ARENA_ARRAY(arena, Bits, capacity * words);
    subgraph.found = ARENA_ARRAY(arena, Vertex, capacity);
    subgraph.marks = bits_allocate(arena, earlier->vertices);
    subgraph.candidates = ARENA_ARRAY(arena, Bits, 2 * depths * words);
    subgraph.colourable = bits_allocate(arena, capacity);
    subgraph.colour = ARENA_ARRAY(arena, Vertex, capacity);
    subgraph.residues = ARENA_ARRAY(arena, Weight, capacity);
    subgraph.branches = ARENA_ARRAY(arena, CliqueBranch, depths);
    return subgraph;
}

static Bits *row(const BitSubgraph *subgraph, Vertex v) {
    return subgraph->rows + v * subgraph->words;
}

static Bits *candidates_at(const BitSubgraph *subgraph, Vertex depth) {
    return subgraph->candidates + 2 * subgraph->words * depth;
}

static Bits *untried_at(const BitSubgraph *subgraph, Vertex depth) {
    return candidates_at(subgraph, depth) + subgraph->words;
}

static Weight weight_of(const BitSubgraph *subgraph, Vertex v) {
    return graph_weight(subgraph->earlier, subgraph->members[v]);
}

void bit_subgraph_load(BitSubgraph *subgraph, const Vertex *members, Vertex size, Effort *effort) {
    subgraph->members = members;
    subgraph->size = size;
    subgraph->words = bits_words(size);
    subgraph->arcs = 0;
    memset(subgraph->rows, 0, size * bits_bytes(size));
    Work work = 0;
    for (Vertex v = 0; v < size; v++) {
        Vertex u = 0;
        FOR_NEIGHBOURS (rank, subgraph->earlier, members[v]) {
            if (!bits_has(subgraph->marks, rank)) continue;
            while (members[u] != rank) u++;
            bits_add(row(subgraph, v), u);
            bits_add(row(subgraph, u), v);
            subgraph->arcs += 2;
        }
        bits_add(subgraph->marks, members[v]);
        work += 8 + graph_degree(subgraph->earlier, members[v]) / 2;
    }
    for (Vertex v = 0; v < size; v++) bits_remove(subgraph->marks, members[v]);
    effort_spend(effort, work + subgraph->arcs / 2);
}

/* Lists a maximal set of `among` without edges, greedily, and returns its size. */
static Vertex find_colour(BitSubgraph *subgraph, const Bits *among) {
    const size_t words = subgraph->words;
    Bits *colourable = subgraph->colourable;
    Vertex count = 0;
    for (size_t word = 0; word < words; word++)
        for (Bits bits = among[word]; bits; bits &= (bits - 1) & colourable[word]) {
            const Vertex v = (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(bits);
            const Bits *neighbours = row(subgraph, v);
            for (size_t later = word; later < words; later++)
                colourable[later] = among[later] & ~neighbours[later];
            among = colourable;
            subgraph->colour[count++] = v;
        }
    subgraph->work += (count + 1) * (2 + words / 8);
    return count;
}

/* A clique has at most one vertex of each colour. So if colours that weigh `allowance` in all cover some
 * vertices' weights, a heavier clique needs another vertex. Leaves just those in `uncovered`, and returns
 * the weight that was used. */
static Weight cover(BitSubgraph *subgraph, Bits *uncovered, Weight allowance) {
    const bool weighted = subgraph->earlier->weights;
    if (weighted)
        FOR_BITS (v, uncovered, 0, subgraph->size) subgraph->residues[v] = weight_of(subgraph, v);
    Weight used = 0;
    for (Vertex count; used < allowance && (count = find_colour(subgraph, uncovered)) > 0;) {
        Weight share = weighted ? allowance - used : 1;
        for (Vertex i = 0; weighted && i < count; i++)
            share = MIN(share, subgraph->residues[subgraph->colour[i]]);
        for (Vertex i = 0; i < count; i++)
            if (!weighted || (subgraph->residues[subgraph->colour[i]] -= share) == 0)
                bits_remove(uncovered, subgraph->colour[i]);
        used += share;
    }
    return used;
}

static void fill(const BitSubgraph *subgraph, Bits *set) {
    memset(set, 0, bits_bytes(subgraph->size));
    bits_complement(set, subgraph->size);
}

/* Extends the clique of `depth` vertices by v. */
static void choose(BitSubgraph *subgraph, Vertex depth, Vertex v) {
    const Bits *candidates = candidates_at(subgraph, depth), *neighbours = row(subgraph, v);
    Bits *next = candidates_at(subgraph, depth + 1);
    for (size_t word = 0; word < subgraph->words; word++) next[word] = candidates[word] & neighbours[word];
    subgraph->branches[depth].chosen = v;
    subgraph->branches[depth + 1].before = subgraph->branches[depth].before + weight_of(subgraph, v);
    subgraph->work += 4 + subgraph->words / 2;
}

static void keep_if_best(BitSubgraph *subgraph, Vertex depth, Weight *best) {
    if (subgraph->branches[depth].before <= *best) return;
    *best = subgraph->branches[depth].before;
    subgraph->found_size = depth;
    for (Vertex i = 0; i < depth; i++) subgraph->found[i] = subgraph->members[subgraph->branches[i].chosen];
    subgraph->work += depth;
}

/* Takes the candidate of the highest core while there is one. */
static void dive(BitSubgraph *subgraph, Weight *best) {
    Vertex depth = 0;
    for (Vertex v; (v = bits_next(candidates_at(subgraph, depth), 0, subgraph->size)) < subgraph->size;
         depth++)
        choose(subgraph, depth, v);
    keep_if_best(subgraph, depth, best);
}

static void plan_branches(BitSubgraph *subgraph, Vertex depth, Weight best) {
    memcpy(untried_at(subgraph, depth), candidates_at(subgraph, depth), bits_bytes(subgraph->size));
    cover(subgraph, untried_at(subgraph, depth), best - subgraph->branches[depth].before);
}

static Vertex last_member(const Bits *set, size_t words) {
    while (words-- > 0)
        if (set[words])
            return (Vertex)(words * WORD_BITS) + WORD_BITS - 1 - (Vertex)__builtin_clzll(set[words]);
    return NO_VERTEX;
}

/* False if the effort stopped first. */
static bool branch(BitSubgraph *subgraph, Weight *best, Effort *effort) {
    plan_branches(subgraph, 0, *best);
    for (Vertex depth = 0;;) {
        const bool may_go_on = effort_spend(effort, subgraph->work);
        subgraph->work = 0;
        const Vertex v = last_member(untried_at(subgraph, depth), subgraph->words);
        if (v == NO_VERTEX && depth == 0) return true;
        if (!may_go_on) return false;
        if (v == NO_VERTEX) {
            depth--;
            continue;
        }
        bits_remove(untried_at(subgraph, depth), v);
        bits_remove(candidates_at(subgraph, depth), v);
        choose(subgraph, depth++, v);
        keep_if_best(subgraph, depth, best);
        plan_branches(subgraph, depth, *best);
    }
}

Weight branch_and_bound(BitSubgraph *subgraph, Weight *best, Effort *effort) {
    subgraph->work = 0;
    fill(subgraph, candidates_at(subgraph, 0));
    dive(subgraph, best);
    if (branch(subgraph, best, effort)) return *best;
    fill(subgraph, untried_at(subgraph, 0));
    const Weight bound = cover(subgraph, untried_at(subgraph, 0), INT64_MAX);
    effort->work += subgraph->work;
    return bound;
}

Status bit_subgraph_complement(Context *context, const BitSubgraph *subgraph, Graph *complement) {
    TRY(graph_allocate(context, subgraph->size, bit_subgraph_missing_arcs(subgraph),
                       subgraph->earlier->weights, complement));
    ArcCount arcs = 0;
    for (Vertex v = 0; v < subgraph->size; v++) {
        for (Vertex u = 0; u < subgraph->size; u++)
            if (u != v && !bits_has(row(subgraph, v), u)) complement->neighbours[arcs++] = u;
        complement->offsets[v + 1] = arcs;
        if (complement->weights) complement->weights[v] = weight_of(subgraph, v);
    }
    return STATUS_OK;
}
