#include "clique/clique.h"

#include "clique/greedy.h"
#include "clique/pruning.h"
#include "clique/search.h"
#include "scan/load.h"
#include "scan/weights.h"

#include <string.h>

static const struct {
    Work probe;               /* for each part that is searched only for a clique to prune by */
    ArcCount window_arcs;     /* small windows reach a clique to prune by sooner */
    ArcCount worth_streaming; /* a larger graph is pruned first even if it fits, since loading costs more */
} STAGES = {.probe = 1 << 29, .window_arcs = 1 << 23, .worth_streaming = 1 << 24};

size_t clique_least_bytes(const StoreHeader *graph, bool weighted, unsigned threads) {
    const size_t streaming =
        MAX(prune_store_bytes(graph->vertices, weighted, threads), greedy_clique_bytes(graph->vertices));
    return bits_bytes(graph->vertices) + streaming + load_bytes(graph->vertices, threads);
}

size_t clique_ample_bytes(const StoreHeader *graph, const CliqueSettings *settings, unsigned threads) {
    const size_t bytes =
        loaded_search_bytes(graph, settings->weighted, graph->vertices, graph->arcs, threads) +
        published_search_bytes(settings, graph->vertices, graph->arcs, threads);
    return MAX(bytes, clique_least_bytes(graph, settings->weighted, threads));
}

/* The longest range from `begin` to an index entry that is sure to fit, or else the shortest. */
static VertexRange window_from(const CliqueRun *run, Vertex begin, bool *fits) {
    const Store *store = run->store;
    const IndexEntry *first = store_locate(store, begin), *end = store->index + store->header.index_entries;
    VertexRange window = {begin, begin};
    *fits = false;
    for (const IndexEntry *next = first + 1; next <= end; next++) {
        const ArcCount arcs = next->arcs_before - first->arcs_before;
        const bool is_small =
            arcs <= STAGES.window_arcs &&
            search_subgraph_bytes(run, next->vertex - begin, arcs) <= memory_available(run->context);
        if (!is_small && window.end > begin) break;
        window.end = next->vertex;
        *fits = is_small;
    }
    return window;
}

/* Where ids have locality, as in a crawl, cliques lie within ranges of them. Searches such windows from
 * `*cursor` on, until they end or the best clique has grown enough to prune again. */
static Status probe_windows(CliqueRun *run, const Bits *alive, Vertex *cursor) {
    const Vertex vertices = run->store->header.vertices;
    const Weight enough = clique_weight(run) + clique_weight(run) / 4;
    Arena arena = arena_open(run->context);
    Bits *members = bits_allocate(&arena, vertices);
    Status status = arena.status;
    run->unloaded = clique_bound(run);
    while (status == STATUS_OK && *cursor < vertices && clique_weight(run) <= enough && clique_is_open(run)) {
        bool fits;
        const VertexRange window = window_from(run, *cursor, &fits);
        *cursor = window.end;
        if (!fits) continue;
        FOR_BITS (v, alive, window.begin, window.end) bits_add(members, v);
        status = search_subgraph(run, members, STAGES.probe);
        memset(members, 0, bits_bytes(vertices));
    }
    return arena_finish(&arena, status);
}

/* The heavier the best clique, the more can be pruned: so the densest part that fits is searched first. The
 * greedy clique serves where no part holds an edge, as around a hub whose list is too long to load, and where
 * the effort ends first. */
static Status prune_and_search(CliqueRun *run, PrunedGraph *pruned) {
    TRY(prune_store(run, PRUNE_TO_DENSEST, pruned));
    if (clique_is_open(run) && pruned->lacking == 0) TRY(search_subgraph(run, pruned->alive, STAGES.probe));
    if (pruned->heaviest != NO_VERTEX) TRY(try_greedy_clique(run, pruned->heaviest));
    Vertex cursor = 0;
    for (Weight pruned_for = NO_SET; clique_weight(run) > pruned_for && clique_is_open(run);) {
        pruned_for = clique_weight(run);
        TRY(prune_store(run, PRUNE_SAFELY, pruned));
        if (pruned->lacking == 0 && clique_is_open(run))
            return search_subgraph(run, pruned->alive, UNLIMITED_WORK);
        TRY(probe_windows(run, pruned->alive, &cursor));
    }
    if (clique_is_open(run))
        monitor_notice(run->context->monitor,
                       "the %u vertices that could be in a better clique were searched only in parts; "
                       "to search them whole, raise --memory by at least %zuM",
                       bits_count(pruned->alive, run->store->header.vertices), pruned->lacking / MIB + 1);
    return STATUS_OK;
}

static Status improve(CliqueRun *run, bool *out_of_core) {
    const StoreHeader *header = &run->store->header;
    const size_t published =
        published_search_bytes(run->settings, header->vertices, header->arcs, run->context->threads);
    *out_of_core =
        search_subgraph_bytes(run, header->vertices, header->arcs) > memory_available(run->context);
    /* A paper's result is its own, so it gets no greedy clique to start from. */
    if (!published || *out_of_core) TRY(try_greedy_clique(run, NO_VERTEX));
    if (clique_weight(run) >= clique_bound(run) || !effort_check(run->effort)) return STATUS_OK;
    /* A small graph is loaded even if the target is met, since that gives a far better bound. */
    if (!*out_of_core && (published || header->arcs <= STAGES.worth_streaming))
        return search_subgraph(run, run->settings->allowed, UNLIMITED_WORK);
    if (!clique_is_open(run)) return STATUS_OK;
    Arena arena = arena_open(run->context);
    PrunedGraph pruned = {.alive = bits_allocate(&arena, header->vertices)};
    return arena_finish(&arena, pruned.alive ? prune_and_search(run, &pruned) : arena.status);
}

Status clique_solve(Context *context, const Store *store, const CliqueSettings *settings, Effort *effort,
                    Incumbent *incumbent, Bits *set, bool *out_of_core) {
    const StoreHeader *header = &store->header;
    CliqueRun run = {.context = context,
                     .store = store,
                     .settings = settings,
                     .effort = effort,
                     .random = random_seeded(settings->seed),
                     .allowed_count = settings->allowed ? bits_count(settings->allowed, header->vertices)
                                                        : header->vertices,
                     .whole = embedding_of_whole(incumbent),
                     .set = set};
    if (!settings->has_initial) memset(set, 0, bits_bytes(header->vertices));
    Weight weight, bound = MIN(run.allowed_count, (Weight)header->max_degree + 1);
    if (settings->weighted) bound = header->total_weight;
    TRY(set_weight(context, store, settings->weighted, set, &weight));
    TRY(incumbent_offer(&run.whole, set, weight, bound));
    TRY(improve(&run, out_of_core));
    return complete_clique(&run);
}
