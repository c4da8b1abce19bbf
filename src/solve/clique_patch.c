#include "solve/clique_patch.h"

#include <string.h>

size_t patch_bytes(Vertex vertices, Vertex capacity) {
    const size_t each = 3 * bits_bytes(capacity) + 2 * sizeof(Vertex) + sizeof(Weight) + sizeof(Choice);
    return bits_bytes(vertices) + ((size_t)capacity + 1) * each + 32 * KIB;
}

Patch patch_open(Arena *arena, const Graph *earlier, Vertex capacity) {
    const size_t words = bits_words(capacity), depths = (size_t)capacity + 1;
    Patch patch = {.earlier = earlier};
    patch.rows = ARENA_ARRAY(arena, Bits, capacity * words);
    patch.found = ARENA_ARRAY(arena, Vertex, capacity);
    patch.marks = bits_allocate(arena, earlier->vertices);
    patch.levels = ARENA_ARRAY(arena, Bits, 2 * depths * words);
    patch.colourable = bits_allocate(arena, capacity);
    patch.colour = ARENA_ARRAY(arena, Vertex, capacity);
    patch.residues = ARENA_ARRAY(arena, Weight, capacity);
    patch.choices = ARENA_ARRAY(arena, Choice, depths);
    return patch;
}

static Bits *row(const Patch *patch, Vertex v) {
    return patch->rows + v * patch->words;
}

static Bits *candidates_at(const Patch *patch, Vertex depth) {
    return patch->levels + 2 * patch->words * depth;
}

static Bits *untried_at(const Patch *patch, Vertex depth) {
    return candidates_at(patch, depth) + patch->words;
}

static Weight weight_of(const Patch *patch, Vertex v) {
    return graph_weight(patch->earlier, patch->members[v]);
}

void patch_load(Patch *patch, const Vertex *members, Vertex size, Effort *effort) {
    patch->members = members;
    patch->size = size;
    patch->words = bits_words(size);
    patch->arcs = 0;
    memset(patch->rows, 0, size * bits_bytes(size));
    Work work = 0;
    for (Vertex v = 0; v < size; v++) {
        Vertex u = 0;
        FOR_NEIGHBOURS (rank, patch->earlier, members[v]) {
            if (!bits_has(patch->marks, rank)) continue;
            while (members[u] != rank) u++;
            bits_add(row(patch, v), u);
            bits_add(row(patch, u), v);
            patch->arcs += 2;
        }
        bits_add(patch->marks, members[v]);
        work += 8 + graph_degree(patch->earlier, members[v]) / 2;
    }
    for (Vertex v = 0; v < size; v++) bits_remove(patch->marks, members[v]);
    effort_spend(effort, work + patch->arcs / 2);
}

/* Lists a maximal set of `among` without edges, greedily, and returns its size. */
static Vertex find_colour(Patch *patch, const Bits *among) {
    const size_t words = patch->words;
    Bits *colourable = patch->colourable;
    Vertex count = 0;
    for (size_t word = 0; word < words; word++)
        for (Bits bits = among[word]; bits; bits &= (bits - 1) & colourable[word]) {
            const Vertex v = (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(bits);
            const Bits *neighbours = row(patch, v);
            for (size_t later = word; later < words; later++)
                colourable[later] = among[later] & ~neighbours[later];
            among = colourable;
            patch->colour[count++] = v;
        }
    patch->work += (count + 1) * (2 + words / 8);
    return count;
}

/* A clique has at most one vertex of each colour. So if colours that weigh `allowance` in all cover some
 * vertices' weights, a heavier clique needs another vertex. Leaves just those in `uncovered`, and returns
 * the weight that was used. */
static Weight cover(Patch *patch, Bits *uncovered, Weight allowance) {
    const bool weighted = patch->earlier->weights;
    if (weighted)
        FOR_BITS (v, uncovered, 0, patch->size) patch->residues[v] = weight_of(patch, v);
    Weight used = 0;
    for (Vertex count; used < allowance && (count = find_colour(patch, uncovered)) > 0;) {
        Weight share = weighted ? allowance - used : 1;
        for (Vertex i = 0; weighted && i < count; i++) share = MIN(share, patch->residues[patch->colour[i]]);
        for (Vertex i = 0; i < count; i++)
            if (!weighted || (patch->residues[patch->colour[i]] -= share) == 0)
                bits_remove(uncovered, patch->colour[i]);
        used += share;
    }
    return used;
}

static void fill(const Patch *patch, Bits *set) {
    memset(set, 0, bits_bytes(patch->size));
    bits_complement(set, patch->size);
}

/* Extends the clique of `depth` vertices by v. */
static void choose(Patch *patch, Vertex depth, Vertex v) {
    const Bits *candidates = candidates_at(patch, depth), *neighbours = row(patch, v);
    Bits *next = candidates_at(patch, depth + 1);
    for (size_t word = 0; word < patch->words; word++) next[word] = candidates[word] & neighbours[word];
    patch->choices[depth].chosen = v;
    patch->choices[depth + 1].before = patch->choices[depth].before + weight_of(patch, v);
    patch->work += 4 + patch->words / 2;
}

static void keep_if_best(Patch *patch, Vertex depth, Weight *best) {
    if (patch->choices[depth].before <= *best) return;
    *best = patch->choices[depth].before;
    patch->found_size = depth;
    for (Vertex i = 0; i < depth; i++) patch->found[i] = patch->members[patch->choices[i].chosen];
    patch->work += depth;
}

/* Takes the candidate of the highest core while there is one. */
static void dive(Patch *patch, Weight *best) {
    Vertex depth = 0;
    for (Vertex v; (v = bits_next(candidates_at(patch, depth), 0, patch->size)) < patch->size; depth++)
        choose(patch, depth, v);
    keep_if_best(patch, depth, best);
}

static void plan_branches(Patch *patch, Vertex depth, Weight best) {
    memcpy(untried_at(patch, depth), candidates_at(patch, depth), bits_bytes(patch->size));
    cover(patch, untried_at(patch, depth), best - patch->choices[depth].before);
}

static Vertex last_member(const Bits *set, size_t words) {
    while (words-- > 0)
        if (set[words])
            return (Vertex)(words * WORD_BITS) + WORD_BITS - 1 - (Vertex)__builtin_clzll(set[words]);
    return NO_VERTEX;
}

/* False if the effort stopped first. */
static bool branch(Patch *patch, Weight *best, Effort *effort) {
    plan_branches(patch, 0, *best);
    for (Vertex depth = 0;;) {
        const bool may_go_on = effort_spend(effort, patch->work);
        patch->work = 0;
        const Vertex v = last_member(untried_at(patch, depth), patch->words);
        if (v == NO_VERTEX && depth == 0) return true;
        if (!may_go_on) return false;
        if (v == NO_VERTEX) {
            depth--;
            continue;
        }
        bits_remove(untried_at(patch, depth), v);
        bits_remove(candidates_at(patch, depth), v);
        choose(patch, depth++, v);
        keep_if_best(patch, depth, best);
        plan_branches(patch, depth, *best);
    }
}

Weight patch_search(Patch *patch, Weight *best, Effort *effort) {
    patch->work = 0;
    fill(patch, candidates_at(patch, 0));
    dive(patch, best);
    if (branch(patch, best, effort)) return *best;
    fill(patch, untried_at(patch, 0));
    const Weight bound = cover(patch, untried_at(patch, 0), INT64_MAX);
    effort->work += patch->work;
    return bound;
}

Status patch_complement(Context *context, const Patch *patch, Graph *complement) {
    TRY(graph_allocate(context, patch->size, patch_missing_arcs(patch), patch->earlier->weights, complement));
    ArcCount arcs = 0;
    for (Vertex v = 0; v < patch->size; v++) {
        for (Vertex u = 0; u < patch->size; u++)
            if (u != v && !bits_has(row(patch, v), u)) complement->neighbours[arcs++] = u;
        complement->offsets[v + 1] = arcs;
        if (complement->weights) complement->weights[v] = weight_of(patch, v);
    }
    return STATUS_OK;
}
