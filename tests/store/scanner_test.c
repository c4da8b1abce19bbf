#include "store/ring.h"
#include "store/scanner.h"
#include "support/stores.h"

#include <linux/magic.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

/* Hubs whose lists end just before, at and just after the ends of blocks, then a long run of empty lists. */
static Graph graph_with_hubs(Context *context) {
    const Vertex degrees[] = {PIECE_CAPACITY - 1, PIECE_CAPACITY, PIECE_CAPACITY + 1, 2 * PIECE_CAPACITY,
                              5 * PIECE_CAPACITY + 7};
    Arena arena = arena_open(context);
    Edge *edges = ARENA_ARRAY(&arena, Edge, 11 * PIECE_CAPACITY);
    REQUIRE(edges != NULL);
    size_t count = 0;
    for (Vertex hub = 0; hub < COUNT_OF(degrees); hub++)
        for (Vertex i = 0; i < degrees[hub]; i++) edges[count++] = (Edge){hub * hub + 3, 20000 + i + i / 3};
    const Graph graph = graph_of_edges(context, 150000, edges, count);
    arena_close(&arena);
    return graph;
}

typedef struct {
    IoMode io;
    bool copies, is_cold, drop_cache;
    double held_share;
    uint64_t cache_limit;
    size_t window;
    ReadWay expected;
} ReadSetting;

static const ReadSetting READINGS[] = {
    {.window = MAP_WINDOW, .expected = READ_MAPPED},
    {.window = 1, .expected = READ_MAPPED},
    {.copies = true, .window = MAP_WINDOW, .expected = READ_BUFFERED},
    {.copies = true, .window = 1, .expected = READ_BUFFERED},
    {.is_cold = true, .window = MAP_WINDOW, .expected = READ_BUFFERED},
    {.is_cold = true, .io = IO_SYNC, .window = MAP_WINDOW, .expected = READ_BUFFERED},
    {.drop_cache = true, .window = MAP_WINDOW, .expected = READ_DIRECT},
    {.drop_cache = true, .io = IO_SYNC, .window = MAP_WINDOW, .expected = READ_DIRECT},
    {.cache_limit = 1, .window = MAP_WINDOW, .expected = READ_DIRECT},
    {.held_share = 0.3, .copies = true, .window = MAP_WINDOW, .expected = READ_BUFFERED},
    {.held_share = 0.4, .is_cold = true, .window = MAP_WINDOW, .expected = READ_BUFFERED},
    {.held_share = 0.5, .drop_cache = true, .window = MAP_WINDOW, .expected = READ_DIRECT},
    {.held_share = 0.6, .drop_cache = true, .io = IO_SYNC, .window = MAP_WINDOW, .expected = READ_DIRECT},
    {.held_share = 1, .expected = READ_WAYS},
};

static void prepare_reading(Context *context, const ReadSetting *reading, Store *store) {
    context->io = reading->io;
    context->drop_cache = reading->drop_cache;
    context->cache_limit = reading->cache_limit;
    store->copies = reading->copies;
    store->window = reading->window;
    if (reading->is_cold) store_evict(store);
    const size_t room = (size_t)(reading->held_share * (double)store->header.blocks_end);
    REQUIRE_OK(store_hold(&store->arena, store, room));
    REQUIRE(store->held_end <= room && store_is_held_whole(store) == (reading->held_share == 1));
    for (size_t way = 0; way < READ_WAYS; way++) context->monitor->reads.bytes[way] = 0;
}

/* Which way serves a cold or a direct read depends on the file system. */
static bool is_on_a_disk(const Store *store) {
    struct statfs system;
    return fstatfs(store->fd, &system) == 0 &&
           (system.f_type == EXT4_SUPER_MAGIC || system.f_type == XFS_SUPER_MAGIC);
}

TEST(store, lists_survive_every_way_of_reading) {
    Random random = random_seeded(2);
    Graph graphs[] = {graph_of_mask(context, 0, 0), graph_of_mask(context, 1, 0),
                      graph_of_mask(context, 9, 0), graph_with_hubs(context),
                      random_graph(context, &random, 200000, 1000000, 200000)};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        Store store;
        store_graph(context, &graphs[i], i % 2 ? "graph.mcsr" : NULL, &store);
        for (const ReadSetting *reading = READINGS; reading < READINGS + COUNT_OF(READINGS); reading++) {
            prepare_reading(context, reading, &store);
            require_same_lists(context, &store, &graphs[i]);
            if (store.header.bytes < MAP_WINDOW || !is_on_a_disk(&store)) continue;
            /* The kernel may evict pages at any time, or have read ahead, so cached ways can mix. */
            const ReadLog *reads = &context->monitor->reads;
            REQUIRE_EQUAL(reads->bytes[READ_DIRECT] > 0, reading->expected == READ_DIRECT);
            REQUIRE(reading->expected == READ_MAPPED || reading->is_cold || reads->bytes[READ_MAPPED] == 0);
            REQUIRE(reads->bytes[READ_DIRECT] <=
                    (1.1 - reading->held_share) * (double)store.header.blocks_end);
            REQUIRE(store_is_held_whole(&store) ? reads->bytes[READ_BUFFERED] == 0
                                                : reading->is_cold || reads->bytes[reading->expected] > 0);
        }
        store_close(&store);
        graph_release(&graphs[i]);
    }
    rings_await_end(context->monitor);
}

static void require_wanted_lists(Scanner *scanner, const Graph *graph, Bits *wanted, Random *random) {
    Vertex v, last = 0;
    scanner_seek(scanner, (VertexRange){0, graph->vertices}, wanted);
    FOR_BITS (expected, wanted, 0, graph->vertices) {
        Piece piece;
        REQUIRE(scanner_next(scanner, &v) && v == expected && scanner_piece(scanner, &piece));
        REQUIRE(memcmp(piece.at, graph_list(graph, v), graph_degree(graph, v) * sizeof(Vertex)) == 0);
        /* A vertex that becomes wanted during the scan is one that no read was planned for. */
        if (v != last) bits_add(wanted, last = v + random_below(random, graph->vertices - v));
    }
    REQUIRE(!scanner_next(scanner, &v));
}

TEST(store, scattered_lists_are_read_without_the_blocks_between_them) {
    Random random = random_seeded(5);
    Graph graph = random_graph(context, &random, 100000, 2000000, 100000);
    Store store;
    store_graph(context, &graph, "graph.mcsr", &store);
    for (const ReadSetting *reading = READINGS; reading < READINGS + COUNT_OF(READINGS); reading++) {
        Bits *wanted = bits_allocate(&graph.arena, graph.vertices);
        for (int i = 0; i < 12; i++) bits_add(wanted, random_below(&random, graph.vertices));
        prepare_reading(context, reading, &store);
        Scanner *scanner;
        REQUIRE_OK(scanner_open(context, &store, &scanner));
        require_wanted_lists(scanner, &graph, wanted, &random);
        scanner_close(scanner);
        for (ReadWay way = 0; way < READ_WAYS; way++)
            REQUIRE(context->monitor->reads.bytes[way] < store.header.bytes / 5);
    }
    rings_await_end(context->monitor);
    store_close(&store);
    graph_release(&graph);
}

TEST(store, closed_rings_interrupt_no_later_wait) {
    Graph graph = graph_with_hubs(context);
    Store store;
    store_graph(context, &graph, "graph.mcsr", &store);
    context->drop_cache = true;
    require_same_lists(context, &store, &graph);
    rings_await_end(context->monitor);
    const int poller = epoll_create1(0);
    REQUIRE_EQUAL(epoll_wait(poller, &(struct epoll_event){0}, 1, 150), 0);
    close(poller);
    store_close(&store);
    graph_release(&graph);
}

TEST(store, a_scan_may_start_anywhere_and_skip_anything) {
    Graph graph = graph_with_hubs(context);
    Store store;
    store_graph(context, &graph, NULL, &store);
    Scanner *scanner;
    REQUIRE_OK(scanner_open(context, &store, &scanner));
    Random random = random_seeded(3);
    Bits *wanted = bits_allocate(&graph.arena, graph.vertices);
    for (Vertex v = 0; v < graph.vertices; v++) bits_put(wanted, v, v < 30 || random_below(&random, 50) == 0);
    for (Vertex round = 0; round < 200; round++) {
        const Vertex begin = round < 30 ? round : random_below(&random, graph.vertices),
                     end = MIN(graph.vertices, begin + 9000);
        scanner_seek(scanner, (VertexRange){begin, end}, wanted);
        Vertex v;
        FOR_BITS (expected, wanted, begin, end) {
            REQUIRE(scanner_next(scanner, &v) && v == expected);
            REQUIRE_EQUAL(scanner_degree(scanner), MIN(graph_degree(&graph, v), PIECE_CAPACITY + 1));
            Piece piece;
            if (random_below(&random, 2) && scanner_piece(scanner, &piece))
                REQUIRE_EQUAL(piece.at[piece.size - 1], graph_list(&graph, v)[piece.size - 1]);
        }
        REQUIRE(!scanner_next(scanner, &v));
    }
    REQUIRE_OK(scanner_status(scanner));
    scanner_close(scanner);
    store_close(&store);
    graph_release(&graph);
}

static void count_notice(void *count, const char *text) {
    REQUIRE_CONTAINS(text, "io_uring");
    ++*(int *)count;
}

/* With no descriptor to spare, the kernel refuses a ring as a container would. */
TEST(store, plain_calls_stand_in_for_a_refused_ring) {
    Graph graph = graph_with_hubs(context);
    Store store;
    context->drop_cache = true;
    store_graph(context, &graph, "graph.mcsr", &store);
    require_same_lists(context, &store, &graph);
    int notices = 0;
    rings_await_end(context->monitor);
    context->monitor->reads = (ReadLog){0};
    context->monitor->on_notice = count_notice;
    context->monitor->user = &notices;
    struct rlimit usual;
    REQUIRE(getrlimit(RLIMIT_NOFILE, &usual) == 0 &&
            setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, usual.rlim_max}) == 0);
    Scanner *first, *second, *insistent;
    const Status statuses[] = {scanner_open(context, &store, &first), scanner_open(context, &store, &second)};
    context->io = IO_URING;
    const Status refusal = scanner_open(context, &store, &insistent);
    REQUIRE(setrlimit(RLIMIT_NOFILE, &usual) == 0);
    REQUIRE(statuses[0] == STATUS_OK && statuses[1] == STATUS_OK && refusal == STATUS_RESOURCE);
    REQUIRE_EQUAL(notices, 1);
    context->io = IO_AUTO;
    require_same_lists(context, &store, &graph);
    scanner_close(first);
    scanner_close(second);
    store_close(&store);
    graph_release(&graph);
}

TEST(store, splits_cover_a_range_on_word_borders) {
    Graph graph = graph_with_hubs(context);
    Store store;
    store_graph(context, &graph, NULL, &store);
    const VertexRange range = {70, 149001};
    for (size_t parts = 1; parts < 40; parts++) {
        Vertex reached = range.begin;
        for (size_t part = 0; part < parts; part++) {
            const VertexRange piece = store_split(&store, range, part, parts);
            REQUIRE(piece.begin == reached && piece.end >= reached);
            reached = piece.end;
            REQUIRE(reached % WORD_BITS == 0 || reached == range.begin || reached == range.end);
        }
        REQUIRE_EQUAL(reached, range.end);
    }
    store_close(&store);
    graph_release(&graph);
}

TEST(store, a_file_truncated_after_opening_is_an_error_every_way) {
    Graph graph = graph_with_hubs(context);
    for (const ReadSetting *reading = READINGS; reading->held_share == 0; reading++) {
        Store store;
        Scanner *scanner;
        store_graph(context, &graph, "graph.mcsr", &store);
        prepare_reading(context, reading, &store);
        REQUIRE_OK(scanner_open(context, &store, &scanner));
        REQUIRE_EQUAL(truncate("graph.mcsr", 200), 0);
        scanner_seek(scanner, store_all(&store), NULL);
        for (Vertex v; scanner_next(scanner, &v);) continue;
        REQUIRE_EQUAL(scanner_status(scanner), STATUS_BAD_INPUT);
        scanner_close(scanner);
        store_close(&store);
    }
    graph_release(&graph);
}
