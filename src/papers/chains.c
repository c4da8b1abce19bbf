#include "papers/chains.h"

#include <string.h>

/* Its two matrices then take 4 MiB. */
static const Vertex MOST_VERTICES = 4096;

bool chains_suit(Vertex vertices, ArcCount arcs) {
    return vertices <= MOST_VERTICES && vertices * bits_words(vertices) <= arcs;
}

size_t chains_bytes(Vertex vertices, ArcCount arcs) {
    const size_t most = MIN(vertices, MOST_VERTICES), matrix = MIN(most * bits_words(most), arcs);
    return 2 * matrix * sizeof(Bits) + 4 * (bits_bytes(most) + most * sizeof(Vertex)) + 16 * KIB;
}

Chains chains_open(Arena *arena, const Graph *graph) {
    const Vertex vertices = graph->vertices;
    Chains chains = {.vertices = vertices, .words = bits_words(vertices)};
    chains.rows = ARENA_ARRAY(arena, Bits, vertices * chains.words);
    chains.tails = ARENA_ARRAY(arena, Bits, vertices * chains.words);
    chains.placed = bits_allocate(arena, vertices);
    chains.ends = bits_allocate(arena, vertices);
    chains.hopeful = bits_allocate(arena, vertices);
    chains.unseen = bits_allocate(arena, vertices);
    chains.previous = ARENA_ARRAY(arena, Vertex, vertices);
    chains.next = ARENA_ARRAY(arena, Vertex, vertices);
    chains.suitor = ARENA_ARRAY(arena, Vertex, vertices);
    chains.queue = ARENA_ARRAY(arena, Vertex, vertices);
    for (Vertex v = 0; chains.rows && v < vertices; v++)
        FOR_NEIGHBOURS (u, graph, v) bits_add(chains.rows + v * chains.words, u);
    return chains;
}

/* A tail of `head` that is in `among`, or NO_VERTEX. */
static inline Vertex tail_among(Chains *chains, Vertex head, const Bits *among) {
    const Bits *tails = chains->tails + head * chains->words;
    chains->work += 2 + chains->words / 4;
    for (size_t word = 0; word < chains->words; word++)
        if (tails[word] & among[word])
            return (Vertex)(word * WORD_BITS) + (Vertex)__builtin_ctzll(tails[word] & among[word]);
    return NO_VERTEX;
}

/* Puts `head` after a chain's end if it can. The tail that it leaves gets its suitor, and so on. */
static bool attach(Chains *chains, Vertex head) {
    Vertex tail = tail_among(chains, head, chains->ends);
    if (tail == NO_VERTEX) return false;
    bits_remove(chains->ends, tail);
    for (;;) {
        const Vertex left = chains->previous[head];
        chains->previous[head] = tail;
        chains->next[tail] = head;
        if (left == NO_VERTEX) return true;
        tail = left;
        head = chains->suitor[left];
    }
}

/* Looks breadth first for a way to relink the chains so that `root` starts none. */
static bool make_room(Chains *chains, Vertex root) {
    const size_t bytes = chains->words * sizeof(Bits);
    memcpy(chains->unseen, chains->hopeful, bytes);
    chains->queue[0] = root;
    for (Vertex done = 0, queued = 1; done < queued; done++)
        for (Vertex tail; (tail = tail_among(chains, chains->queue[done], chains->unseen)) != NO_VERTEX;) {
            bits_remove(chains->unseen, tail);
            chains->suitor[tail] = chains->queue[done];
            chains->queue[queued++] = chains->next[tail];
            if (attach(chains, chains->next[tail])) return true;
        }
    memcpy(chains->hopeful, chains->unseen, bytes);
    return false;
}

Vertex chains_count(Chains *chains, const Vertex *order, Effort *effort) {
    const size_t words = chains->words;
    memset(chains->placed, 0, words * sizeof(Bits));
    memset(chains->ends, 0, words * sizeof(Bits));
    memset(chains->hopeful, UINT8_MAX, words * sizeof(Bits));
    chains->work = chains->vertices * (2 + words / 4);
    Vertex count = 0;
    for (Vertex i = 0; i < chains->vertices; i++) {
        const Vertex v = order[i];
        for (size_t word = 0; word < words; word++)
            chains->tails[v * words + word] = chains->rows[v * words + word] & chains->placed[word];
        chains->previous[v] = NO_VERTEX;
        count += !attach(chains, v) && !make_room(chains, v);
        bits_add(chains->placed, v);
        bits_add(chains->ends, v);
    }
    effort_spend(effort, chains->work);
    return count;
}
