#include "sort/digraph.h"
#include "sort/sorter.h"
#include "store/scanner.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>

typedef struct {
    size_t memory; /* 0 for the least */
    const char *path;
} SortingWay;

static Status feed(ArcSorter *sorter, const Digraph *digraph) {
    enum { PORTION = 97 };
    for (size_t done = 0; done < digraph->count; done += PORTION)
        TRY(sorter_add(sorter, digraph->arcs + done, MIN(digraph->count - done, PORTION)));
    return STATUS_OK;
}

/* The budget leaves the sorter exactly what it is told to use. */
static Status sort(Context *context, const Digraph *digraph, SortingWay method, Store *store,
                   bool *is_symmetric) {
    StoreWriter *writer;
    REQUIRE_OK(writer_open(context, method.path, &writer));
    if (method.memory == 0) method.memory = sorter_least_bytes(1);
    const size_t limit = context->memory_limit;
    context->memory_limit = context->memory_used + method.memory;

    ArcSorter *sorter;
    Status status = sorter_open(context, method.memory, &sorter);
    if (status == STATUS_OK) status = feed(sorter, digraph);
    if (status == STATUS_OK) status = sorter_write(sorter, digraph->vertices, writer);
    *is_symmetric = status == STATUS_OK && sorter_was_symmetric(sorter);
    sorter_close(sorter);
    context->memory_limit = limit;
    return writer_finish(writer, status, "sorted", store);
}

/* Returns whether the sorter found the arcs symmetric. */
static bool require_sorts(Context *context, const Digraph *digraph, SortingWay method) {
    Store store;
    bool is_symmetric;
    REQUIRE_OK(sort(context, digraph, method, &store, &is_symmetric));
    require_undirected(context, &store, digraph);
    store_close(&store);
    REQUIRE_EQUAL(context->monitor->scratch_bytes, 0);
    return is_symmetric;
}

static Digraph random_digraph(Context *context, Random *random, Vertex vertices, size_t arcs) {
    Digraph digraph = digraph_open(context, vertices);
    while (digraph.count < arcs) {
        const Vertex from = random_below(random, vertices);
        digraph_add(&digraph, from, random_below(random, vertices));
    }
    return digraph;
}

TEST(sort, graphs_without_edges) {
    for (Vertex vertices = 0; vertices < 3; vertices++) {
        Digraph digraph = digraph_open(context, vertices);
        REQUIRE(require_sorts(context, &digraph, (SortingWay){0}));
        for (Vertex i = 0; i < 2 * vertices; i++) digraph_add(&digraph, i / 2, i / 2);
        REQUIRE(require_sorts(context, &digraph, (SortingWay){0}));
        arena_close(&digraph.arena);
    }
}

TEST(sort, small_graphs_with_repeats_and_loops) {
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 30; round++) {
        const Vertex vertices = 1 + random_below(&random, 1U << round % 14);
        Digraph digraph = random_digraph(context, &random, vertices, random_below(&random, 6000));
        require_sorts(context, &digraph, (SortingWay){0});
        digraph_sort(&digraph);
        require_sorts(context, &digraph, (SortingWay){0});
        arena_close(&digraph.arena);
    }
}

TEST(sort, tells_whether_reverse_arcs_were_missing) {
    Random random = random_seeded(2);
    Digraph digraph = random_digraph(context, &random, 5000, 40000);
    for (size_t i = 0; i < 40000; i++) digraph_add(&digraph, digraph.arcs[i].to, digraph.arcs[i].from);
    digraph_add(&digraph, digraph.arcs[0].from, digraph.arcs[0].to);
    digraph.vertices++;
    REQUIRE(require_sorts(context, &digraph, (SortingWay){0}));
    digraph_add(&digraph, 4000, 5000);
    REQUIRE(!require_sorts(context, &digraph, (SortingWay){0}));
    arena_close(&digraph.arena);
}

TEST(sort, any_number_of_threads_and_any_memory) {
    Random random = random_seeded(4);
    Digraph digraph = random_digraph(context, &random, 40000, 300000);
    context->threads = 32;
    require_sorts(context, &digraph, (SortingWay){0});
    require_sorts(context, &digraph, (SortingWay){.memory = sorter_least_bytes(32)});
    digraph_sort(&digraph);
    require_sorts(context, &digraph, (SortingWay){.memory = 64 * MIB});
    context->threads = 1;
    require_sorts(context, &digraph, (SortingWay){0});
    arena_close(&digraph.arena);
}

TEST(sort, hubs_larger_than_the_memory) {
    const Vertex vertices = (Vertex)(sorter_least_bytes(1) / sizeof(Vertex)) + 1000, hub = vertices / 2;
    Digraph digraph = digraph_open(context, vertices);
    for (Vertex v = 0; v < vertices; v++) {
        for (Vertex target = 0; v == hub && target < vertices; target++) digraph_add(&digraph, hub, target);
        if (v != hub && v % 3 == 0) digraph_add(&digraph, v, hub);
    }
    require_sorts(context, &digraph, (SortingWay){0});
    arena_close(&digraph.arena);
}

TEST(sort, vertices_up_to_the_limit) {
    const Vertex ids[] = {0, 1, 1 << 24, (1 << 24) + 1, 1U << 31, MAX_VERTICES - 2, MAX_VERTICES - 1};
    Digraph digraph = digraph_open(context, MAX_VERTICES);
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        for (size_t j = i; j < COUNT_OF(ids); j++) digraph_add(&digraph, ids[i], ids[j]);
    Store store;
    bool is_symmetric;
    Scanner *scanner;
    REQUIRE_OK(sort(context, &digraph, (SortingWay){0}, &store, &is_symmetric));
    REQUIRE_EQUAL(store.header.arcs, COUNT_OF(ids) * (COUNT_OF(ids) - 1));
    REQUIRE_EQUAL(store.header.self_loops, COUNT_OF(ids));
    REQUIRE_OK(scanner_open(context, &store, &scanner));
    scanner_seek(scanner, (VertexRange){MAX_VERTICES - 1, MAX_VERTICES}, NULL);
    Vertex v;
    Piece piece;
    REQUIRE(scanner_next(scanner, &v) && scanner_piece(scanner, &piece));
    REQUIRE(piece.size == COUNT_OF(ids) - 1 && memcmp(piece.at, ids, piece.size * sizeof *ids) == 0);
    scanner_close(scanner);
    store_close(&store);
    arena_close(&digraph.arena);
}

TEST(sort, the_same_settings_give_the_same_bytes) {
    Random random = random_seeded(6);
    Digraph digraph = random_digraph(context, &random, 50000, 400000);
    const char *const paths[] = {"first.mcsr", "second.mcsr"};
    char *bytes[2];
    size_t sizes[2];
    context->threads = 4;
    for (size_t i = 0; i < 2; i++) {
        Store store;
        bool is_symmetric;
        REQUIRE_OK(sort(context, &digraph, (SortingWay){.memory = 16 * MIB, .path = paths[i]}, &store,
                        &is_symmetric));
        store_close(&store);
        bytes[i] = read_file(&digraph.arena, paths[i], &sizes[i]);
    }
    REQUIRE(sizes[0] == sizes[1] && memcmp(bytes[0], bytes[1], sizes[0]) == 0);
    arena_close(&digraph.arena);
}

TEST(sort, takes_little_of_a_huge_allowance) {
    ArcSorter *sorter;
    REQUIRE_OK(sorter_open(context, 1024 * 1024 * MIB, &sorter));
    REQUIRE_OK(sorter_add(sorter, &(Arc){0, 1}, 1));
    REQUIRE(context->memory_used <= sorter_least_bytes(1));
    sorter_close(sorter);
}

static void require_fails(Context *context, SortingWay method, Status expected, const char *cause) {
    Random random = random_seeded(7);
    Digraph digraph = random_digraph(context, &random, 50000, 300000);
    Store store;
    bool is_symmetric;
    const Status status = sort(context, &digraph, method, &store, &is_symmetric);
    arena_close(&digraph.arena);
    REQUIRE_EQUAL(status, expected);
    REQUIRE_CONTAINS(context->message, cause);
    REQUIRE_EQUAL(context->monitor->scratch_bytes, 0);
}

TEST(sort, refuses_too_little_memory) {
    require_fails(context, (SortingWay){.memory = sorter_least_bytes(1) - 1}, STATUS_RESOURCE,
                  "raise --memory");
}

TEST(sort, stops_on_request) {
    context->monitor->cancelled = true;
    require_fails(context, (SortingWay){0}, STATUS_CANCELLED, "stopped");
}

TEST(sort, reports_a_full_disk_from_a_background_thread) {
    Random random = random_seeded(8);
    Digraph digraph = random_digraph(context, &random, 50000, 300000);
    Store store;
    bool is_symmetric;
    struct rlimit before;
    REQUIRE_EQUAL(getrlimit(RLIMIT_FSIZE, &before), 0);
    const sighandler_t handler = signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){.rlim_cur = 64 * KIB, .rlim_max = before.rlim_max});
    const Status status = sort(context, &digraph, (SortingWay){.memory = 16 * MIB}, &store, &is_symmetric);
    setrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, handler);
    REQUIRE_EQUAL(status, STATUS_RESOURCE);
    REQUIRE_CONTAINS(context->message, "cannot write");
    arena_close(&digraph.arena);
}
