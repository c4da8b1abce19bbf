#include "solve/clique.h"

#include "graph/task.h"
#include "scan/load.h"
#include "scan/weights.h"
#include "solve/clique_search.h"
#include "solve/clique_stream.h"

#include <string.h>

/* For each part that is searched only for a clique to prune by. */
static const Work PROBE_WORK = 1 << 29;

static const ArcCount WINDOW_ARCS = 1 << 23;

/* A graph that fits is still pruned while streaming if it has more arcs than this: loading costs more. */
static const ArcCount WORTH_STREAMING = 1 << 24;

static size_t in_memory_bytes(const StoreHeader *store, bool weighted, Vertex vertices, ArcCount arcs,
                              unsigned threads) {
    const size_t graph = graph_bytes(vertices, arcs, weighted),
                 ranking = ranking_bytes(vertices, arcs, weighted);
    const size_t loading = load_bytes(store->vertices, threads) + threads * scanner_bytes();
    return MAX(graph + MAX(loading, ranking), ranking + clique_search_bytes(vertices, arcs));
}

static size_t loaded_bytes(const Record *record, Vertex vertices, ArcCount arcs) {
    return in_memory_bytes(&record->store->header, record->weighted, vertices, arcs,
                           record->context->threads);
}

size_t clique_ample_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    size_t bytes = in_memory_bytes(graph, settings->weighted, graph->vertices, graph->arcs, threads);
    if (takes_whole_complement(settings, graph->vertices, graph->arcs))
        bytes += whole_complement_bytes(settings, graph->vertices, graph->arcs, threads);
    return MAX(bytes, clique_stream_bytes(graph, settings->weighted, threads));
}

static size_t least_bytes(const StoreHeader *graph, const SolveSettings *settings, unsigned threads) {
    if (takes_whole_complement(settings, graph->vertices, graph->arcs))
        return clique_ample_bytes(graph, settings, threads);
    return clique_stream_bytes(graph, settings->weighted, threads) + load_bytes(graph->vertices, threads);
}

size_t clique_least_bytes(const StoreHeader *graph, const SolveSettings *settings) {
    return least_bytes(graph, settings, 1);
}

/* Searches the subgraph on `members`, or the whole graph if that is NULL. */
static Status load_and_search(Record *record, const Bits *members) {
    monitor_phase(record->context->monitor, "loading", 0);
    Graph graph;
    TRY(store_load(record->context, record->store, members, record->weighted, &graph));
    Ranking ranking;
    Status status =
        ranking_build(record->context, &graph, members, &record->random, record->effort, &ranking);
    graph_release(&graph);
    if (status == STATUS_OK && ranking.origins) status = search_ranking(record, &ranking);
    graph_release(&ranking.earlier);
    return status;
}

static Status probe(Record *record, const Bits *members) {
    Effort *whole = record->effort;
    Effort slice = effort_slice(whole, PROBE_WORK);
    record->effort = &slice;
    const Status status = load_and_search(record, members);
    record->effort = whole;
    effort_absorb(whole, &slice);
    return status;
}

/* The longest range from `begin` to an index entry that is sure to fit, or else the shortest. */
static VertexRange window_from(const Record *record, Vertex begin, bool *fits) {
    const Store *store = record->store;
    const IndexEntry *first = store_locate(store, begin), *end = store->index + store->header.index_entries;
    VertexRange window = {begin, begin};
    *fits = false;
    for (const IndexEntry *next = first + 1; next <= end; next++) {
        const ArcCount arcs = next->arcs_before - first->arcs_before;
        const bool is_small = arcs <= WINDOW_ARCS && loaded_bytes(record, next->vertex - begin, arcs) <=
                                                         memory_available(record->context);
        if (!is_small && window.end > begin) break;
        window.end = next->vertex;
        *fits = is_small;
    }
    return window;
}

/* Where ids have locality, as in a crawl, cliques lie within ranges of them. Searches such windows from
 * `*cursor` on, until they end or the best clique has grown enough to prune again. */
static Status probe_windows(Record *record, const Bits *alive, Vertex *cursor) {
    const Vertex vertices = record->store->header.vertices;
    const Weight enough = record->weight + record->weight / 4;
    Arena arena = arena_open(record->context);
    Bits *members = bits_allocate(&arena, vertices);
    Status status = arena.status;
    record->unloaded = record->bound;
    while (status == STATUS_OK && *cursor < vertices && record->weight <= enough && record_is_open(record)) {
        bool fits;
        const VertexRange window = window_from(record, *cursor, &fits);
        *cursor = window.end;
        if (!fits) continue;
        FOR_BITS (v, alive, window.begin, window.end) bits_add(members, v);
        status = probe(record, members);
        memset(members, 0, bits_bytes(vertices));
    }
    return arena_finish(&arena, status);
}

/* The heavier the best clique, the more can be pruned: so the densest part that fits is searched first. */
static Status prune_and_search(Record *record, Bits *alive) {
    const Vertex vertices = record->store->header.vertices;
    size_t lacking = 0;
    TRY(prune_store(record, PRUNE_TO_DENSEST, loaded_bytes, alive, &lacking));
    if (record_is_open(record) && lacking == 0) TRY(probe(record, alive));
    Vertex cursor = 0;
    for (Weight pruned_for = -1; record->weight > pruned_for && record_is_open(record);) {
        pruned_for = record->weight;
        TRY(prune_store(record, PRUNE_SAFELY, loaded_bytes, alive, &lacking));
        if (lacking == 0 && record_is_open(record)) return load_and_search(record, alive);
        TRY(probe_windows(record, alive, &cursor));
    }
    if (record_is_open(record))
        monitor_notice(record->context->monitor,
                       "the %u vertices that could be in a better clique were searched only in parts; "
                       "to search them whole, raise --memory by at least %zuM",
                       bits_count(alive, vertices), lacking / MIB + 1);
    return STATUS_OK;
}

static Status improve(Record *record, bool *out_of_core) {
    const StoreHeader *header = &record->store->header;
    *out_of_core = loaded_bytes(record, header->vertices, header->arcs) > memory_available(record->context);
    if (!record_is_open(record)) return STATUS_OK;
    const bool is_large = header->arcs > WORTH_STREAMING &&
                          !takes_whole_complement(record->settings, header->vertices, header->arcs);
    if (!*out_of_core && !is_large) return load_and_search(record, NULL);
    TRY(complete_clique(record));
    Arena arena = arena_open(record->context);
    Bits *alive = bits_allocate(&arena, header->vertices);
    return arena_finish(&arena, alive ? prune_and_search(record, alive) : arena.status);
}

static Status run(Record *record, bool *out_of_core) {
    if (record->settings->has_initial)
        TRY(set_weight(record->context, record->store, record->weighted, record->set, &record->weight));
    else
        memset(record->set, 0, bits_bytes(record->store->header.vertices));
    TRY(improve(record, out_of_core));
    TRY(complete_clique(record));
    return record_report(record, 0);
}

Status clique_solve(Context *context, const Store *store, const SolveSettings *settings, Effort *effort,
                    Incumbent *incumbent, Bits *set, bool *out_of_core) {
    if (settings->parts > 1)
        return FAIL(context, STATUS_USAGE, "cliques do not combine, so --part does not apply to them");
    const StoreHeader *header = &store->header;
    const bool weighted = settings->weighted && store_has(store, SECTION_WEIGHTS);
    Record record = {.context = context,
                     .store = store,
                     .settings = settings,
                     .effort = effort,
                     .random = random_seeded(settings->seed),
                     .weighted = weighted,
                     .target = incumbent->target,
                     .embedding = embedding_of_whole(incumbent),
                     .set = set,
                     .bound = weighted ? header->total_weight
                                       : MIN(header->vertices, (Weight)header->max_degree + 1)};
    const unsigned threads = context->threads;
    while (context->threads > 1 &&
           least_bytes(header, settings, context->threads) > memory_available(context))
        context->threads--;
    const Status status = run(&record, out_of_core);
    context->threads = threads;
    return status;
}
