#include "scan/load.h"

#include "base/parallel.h"
#include "scan/audit.h"
#include "store/section.h"

#include <string.h>

enum { DECODING_SLACK = 16 }; /* in vertices; see scanner_decode_into */

static Status count_part(void *state, const PassPart *part) {
    Census *census = state;
    ArcCount arcs = 0;
    for (Vertex v; scanner_next(part->scanner, &v);)
        for (Piece piece; scanner_piece(part->scanner, &piece);)
            arcs += piece_count_in(piece, census->members, NO_VERTEX);
    census->arcs_before[part->number + 1] = arcs;
    return STATUS_OK;
}

Status census_take(ScannerPool *pool, const Bits *members, Census *census) {
    const Vertex all = pool->store->header.vertices, vertices = members ? bits_count(members, all) : all;
    *census = (Census){.members = vertices < all ? members : NULL, .vertices = vertices};
    if (!census->members) {
        census->arcs = pool->store->header.arcs;
        return STATUS_OK;
    }
    TRY(pass_run(pool, census->members, count_part, census));
    for (size_t part = 1; part <= pass_parts(pool); part++)
        census->arcs_before[part] = census->arcs += census->arcs_before[part];
    return STATUS_OK;
}

size_t load_bytes(Vertex span, unsigned threads) {
    return numbering_bytes(span) + threads * (PIECE_CAPACITY * sizeof(Vertex)) + 96 * KIB;
}

/* Fills the lists of the scanner's range into neighbours[at] onwards, up to `end`. */
static Audit fill_lists(Scanner *scanner, const Numbering *numbering, Vertex local, ArcCount at, ArcCount end,
                        Vertex *buffer, Graph *graph) {
    Audit audit = {0};
    for (Vertex v; scanner_next(scanner, &v);) {
        if (!numbering_has(numbering, v)) continue;
        Vertex previous = NO_VERTEX;
        for (Piece piece; scanner_piece(scanner, &piece);) {
            piece = numbering_translate(numbering, piece, buffer);
            if (piece.size > end - at) return (Audit){.imbalance = 1};
            if (!piece.size) continue;
            audit_piece(&audit, local, previous, piece);
            previous = piece.at[piece.size - 1];
            memcpy(graph->neighbours + at, piece.at, piece.size * sizeof(Vertex));
            at += piece.size;
        }
        graph->offsets[++local] = at;
    }
    return audit;
}

static Status fill_weights(Context *context, const Store *store, const Numbering *numbering, Graph *graph) {
    SectionReader reader;
    Status status = section_open(context, store, SECTION_WEIGHTS, &reader);
    Weight *weight = graph->weights;
    for (Vertex v = numbering->range.begin; v < numbering->range.end && status == STATUS_OK; v++)
        if (numbering_has(numbering, v)) status = section_weight(&reader, v, weight++);
    section_close(&reader);
    return status;
}

static Status finish(Context *context, const Store *store, const Numbering *numbering, Audit audit,
                     Status status, Graph *graph) {
    if (status == STATUS_OK) status = audit_verdict(context, store, audit);
    if (status == STATUS_OK && graph->weights) status = fill_weights(context, store, numbering, graph);
    if (status != STATUS_OK) graph_release(graph);
    return status;
}

typedef struct {
    ScannerPool *pool;
    const Census *census;
    Numbering numbering;
    Graph *graph;
    Vertex *buffers;
    Audit *audits;
} Loader;

static Status fill_part(void *state, const PassPart *part) {
    const Loader *loader = state;
    const ArcCount *span = loader->census->arcs_before + part->number;
    const Vertex first = numbering_rank(&loader->numbering, part->range.begin);
    Vertex *buffer = loader->buffers + (size_t)part->worker * PIECE_CAPACITY;
    audit_add(&loader->audits[part->worker],
              fill_lists(part->scanner, &loader->numbering, first, span[0], span[1], buffer, loader->graph));
    return STATUS_OK;
}

/* Decodes the current list in place, unless it comes in pieces or the decoder could write past `end`. Returns
 * where it ends, which is past `end` if it has no room. */
static ArcCount append_list(Scanner *scanner, Vertex *neighbours, ArcCount at, ArcCount end) {
    const Vertex degree = scanner_degree(scanner);
    if (degree <= PIECE_CAPACITY && degree + DECODING_SLACK <= end - at)
        return scanner_decode_into(scanner, neighbours + at) ? at + degree : at;
    for (Piece piece; at <= end && scanner_piece(scanner, &piece); at += piece.size)
        if (piece.size <= end - at) memcpy(neighbours + at, piece.at, piece.size * sizeof(Vertex));
    return at;
}

static Audit audit_lists(const Graph *graph, VertexRange range, ArcCount at) {
    Audit audit = {0};
    for (Vertex v = range.begin; v < range.end; at = graph->offsets[++v])
        audit_piece(&audit, v, NO_VERTEX,
                    (Piece){graph->neighbours + at, (Vertex)(graph->offsets[v + 1] - at)});
    return audit;
}

/* The whole graph needs no census: its parts begin at entries of the index, which count the arcs before them.
 */
static Status fill_whole_part(void *state, size_t number, unsigned worker) {
    const Loader *loader = state;
    const ScannerPool *pool = loader->pool;
    const size_t entries = pool->store->header.index_entries, parts = pass_parts(pool);
    const IndexEntry *first = &pool->store->index[entries * number / parts],
                     *last = &pool->store->index[entries * (number + 1) / parts];
    Scanner *scanner = pool->scanners[worker];
    Graph *graph = loader->graph;
    const VertexRange range = {first->vertex, last->vertex};
    const ArcCount end = last->arcs_before;
    ArcCount at = first->arcs_before;
    scanner_seek(scanner, range, NULL);
    for (Vertex v; at <= end && scanner_next(scanner, &v);)
        graph->offsets[v + 1] = at = append_list(scanner, graph->neighbours, at, end);
    TRY(scanner_status(scanner));
    /* Auditing each list as it came would wait for the decoder's stores. */
    audit_add(&loader->audits[worker],
              at == end ? audit_lists(graph, range, first->arcs_before) : (Audit){.imbalance = 1});
    monitor_poll(pool->context->monitor);
    return STATUS_OK;
}

Status load_subgraph(ScannerPool *pool, const Census *census, bool weighted, Graph *graph) {
    Context *context = pool->context;
    const Store *store = pool->store;
    TRY(graph_allocate(context, census->vertices, census->arcs, weighted && store_has(store, SECTION_WEIGHTS),
                       graph));
    Arena arena = arena_open(context);
    Loader loader = {.pool = pool, .census = census, .graph = graph};
    loader.buffers = ARENA_ARRAY(&arena, Vertex, (size_t)pool->workers * PIECE_CAPACITY);
    loader.audits = ARENA_ARRAY(&arena, Audit, pool->workers);
    Status status = arena.status;
    if (status == STATUS_OK)
        status = numbering_build(&arena, store_all(store), census->members, &loader.numbering);
    if (status == STATUS_OK)
        status = census->members ? pass_run(pool, census->members, fill_part, &loader)
                                 : parallel_for(context, pass_parts(pool), fill_whole_part, &loader);
    Audit audit = {0};
    for (unsigned worker = 0; status == STATUS_OK && worker < pool->workers; worker++)
        audit_add(&audit, loader.audits[worker]);
    return arena_finish(&arena, finish(context, store, &loader.numbering, audit, status, graph));
}

Status store_load(Context *context, const Store *store, const Bits *members, bool weighted, Graph *graph) {
    *graph = (Graph){0};
    ScannerPool pool;
    Census census;
    TRY(scanner_pool_open(context, store, &pool));
    Status status = census_take(&pool, members, &census);
    if (status == STATUS_OK) status = load_subgraph(&pool, &census, weighted, graph);
    scanner_pool_close(&pool);
    return status;
}

Status load_range(Context *context, const Store *store, Scanner *scanner, const Numbering *numbering,
                  ArcCount most_arcs, bool weighted, Graph *graph) {
    TRY(graph_allocate(context, numbering->count, most_arcs, weighted, graph));
    Arena arena = arena_open(context);
    Vertex *buffer = ARENA_ARRAY(&arena, Vertex, PIECE_CAPACITY);
    Audit audit = {0};
    scanner_seek(scanner, numbering->range, NULL);
    if (buffer) audit = fill_lists(scanner, numbering, 0, 0, most_arcs, buffer, graph);
    const Status status = buffer ? scanner_status(scanner) : arena.status;
    return arena_finish(&arena, finish(context, store, numbering, audit, status, graph));
}
