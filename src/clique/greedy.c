#include "clique/greedy.h"

#include "scan/weights.h"
#include "store/scanner.h"
#include "store/section.h"

#include <string.h>

typedef struct {
    CliqueRun *run;
    Bits *clique;
    Bits *candidates; /* the allowed outsiders that are adjacent to every member met so far */
    VertexRange span; /* holds all candidates */
    Scanner *scanner;
    SectionReader weights;
} GreedyClique;

size_t greedy_clique_bytes(Vertex vertices) {
    return 2 * bits_bytes(vertices) + scanner_bytes() + MIB / 2;
}

static bool has_candidates(const GreedyClique *greedy) {
    return greedy->span.begin < greedy->span.end;
}

/* Keeps the candidates that are adjacent to the scanner's current vertex. */
static void keep_neighbours(GreedyClique *greedy) {
    const Vertex end = greedy->span.end;
    VertexRange kept = {end, 0};
    Piece piece = {0};
    Vertex next = 0;
    bool has_more = true;
    FOR_BITS (v, greedy->candidates, greedy->span.begin, end) {
        while (has_more && (next == piece.size || piece.at[next] < v))
            if (next == piece.size || ++next == piece.size) {
                has_more = scanner_piece(greedy->scanner, &piece);
                next = 0;
            }
        if (has_more && piece.at[next] == v)
            kept = (VertexRange){MIN(kept.begin, v), v + 1};
        else
            bits_remove(greedy->candidates, v);
    }
    greedy->span = kept;
}

/* Reading the weights takes time, so after the effort has stopped only a first member is chosen by weight. */
static Status choose_candidate(GreedyClique *greedy, bool is_first, Vertex *chosen) {
    const CliqueRun *run = greedy->run;
    *chosen = bits_next(greedy->candidates, greedy->span.begin, greedy->span.end);
    if (!run->settings->weighted || (!is_first && !effort_check(run->effort))) return STATUS_OK;
    Weight heaviest = 0;
    FOR_BITS (v, greedy->candidates, greedy->span.begin, greedy->span.end) {
        Weight weight;
        TRY(section_weight(&greedy->weights, v, &weight));
        if (weight > heaviest) *chosen = v;
        heaviest = MAX(heaviest, weight);
    }
    return STATUS_OK;
}

static Status add_candidates(GreedyClique *greedy) {
    Scanner *scanner = greedy->scanner;
    bool is_empty = true;
    scanner_seek(scanner, store_all(greedy->run->store), greedy->clique);
    for (Vertex v; has_candidates(greedy) && scanner_next(scanner, &v); is_empty = false)
        keep_neighbours(greedy);
    for (Vertex v; has_candidates(greedy); is_empty = false) {
        TRY(scanner_status(scanner));
        TRY(choose_candidate(greedy, is_empty, &v));
        if (v == greedy->span.end) break;
        bits_add(greedy->clique, v);
        bits_remove(greedy->candidates, v);
        scanner_seek(scanner, (VertexRange){v, v + 1}, NULL);
        if (scanner_next(scanner, &v)) keep_neighbours(greedy);
    }
    return scanner_status(scanner);
}

static Status extend(CliqueRun *run, Bits *clique, Weight *weight) {
    const Store *store = run->store;
    const CliqueSettings *settings = run->settings;
    const Vertex vertices = store->header.vertices;
    Arena arena = arena_open(run->context);
    GreedyClique greedy = {run, clique, bits_allocate(&arena, vertices), .span = store_all(store)};
    TRY(arena.status);
    bits_complement(greedy.candidates, vertices);
    for (size_t word = 0; word < bits_words(vertices); word++)
        greedy.candidates[word] &= ~clique[word] & (settings->allowed ? settings->allowed[word] : ~(Bits)0);
    Status status =
        settings->weighted ? section_open(run->context, store, SECTION_WEIGHTS, &greedy.weights) : STATUS_OK;
    if (status == STATUS_OK) status = scanner_open(run->context, store, &greedy.scanner);
    if (status == STATUS_OK) {
        status = add_candidates(&greedy);
        scanner_close(greedy.scanner);
    }
    section_close(&greedy.weights);
    TRY(arena_finish(&arena, status));
    return set_weight(run->context, store, settings->weighted, clique, weight);
}

Status complete_clique(CliqueRun *run) {
    Weight weight;
    TRY(extend(run, run->set, &weight));
    return clique_offer(run, weight);
}

Status try_greedy_clique(CliqueRun *run, Vertex first) {
    const Vertex vertices = run->store->header.vertices;
    Arena arena = arena_open(run->context);
    Bits *clique = bits_allocate(&arena, vertices);
    TRY(arena.status);
    if (first != NO_VERTEX) bits_add(clique, first);
    Weight weight;
    Status status = extend(run, clique, &weight);
    if (status == STATUS_OK && weight > clique_weight(run)) {
        memcpy(run->set, clique, bits_bytes(vertices));
        status = clique_offer(run, weight);
    }
    return arena_finish(&arena, status);
}
