#include "papers/partition.h"

#include "base/parallel.h"
#include "support/samples.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { VERTICES = 3000, REACH = 20 };

/* Returns the number of arcs between blocks and of separator vertices. */
static size_t require_partition(Context *context, const Graph *graph, PartitionRequest request,
                                Block *labels) {
    Effort effort = effort_of(context, UNLIMITED_WORK);
    REQUIRE_OK(partition_graph(context, graph, request, &effort, labels));
    size_t cut = 0, separator = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        separator += labels[v] == IN_SEPARATOR;
        if (labels[v] == IN_SEPARATOR) continue;
        REQUIRE(labels[v] < request.blocks);
        FOR_NEIGHBOURS (u, graph, v) cut += labels[u] != labels[v] && labels[u] != IN_SEPARATOR;
    }
    REQUIRE_EQUAL(request.has_separator ? cut : separator, 0);
    return cut + separator;
}

TEST(partition, cuts_are_small_and_blocks_balanced) {
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, VERTICES, 4 * VERTICES, REACH);
    for (unsigned round = 0; round < 4; round++) {
        const PartitionRequest request = {round < 2 ? 2 : 8, round % 2, 0.2, round};
        Block labels[VERTICES];
        REQUIRE(require_partition(context, &graph, request, labels) < request.blocks * REACH * 6);
        Vertex sizes[IN_SEPARATOR + 1] = {0};
        for (Vertex v = 0; v < VERTICES; v++) sizes[labels[v]]++;
        for (unsigned block = 0; block < request.blocks; block++)
            REQUIRE(sizes[block] <= 1.25 * VERTICES / request.blocks);
    }
    graph_release(&graph);
}

TEST(partition, takes_tiny_and_disconnected_graphs) {
    Random random = random_seeded(2);
    for (unsigned round = 0; round < 60; round++) {
        Graph graph = sample_graph(context, &random, 2 + round / 2, false);
        const PartitionRequest request = {round % 4 < 2 ? 2 : MOST_BLOCKS, round % 2, random_unit(&random),
                                          round};
        if (graph_arcs(&graph)) require_partition(context, &graph, request, (Block[32]){0});
        graph_release(&graph);
    }
}

typedef struct {
    Context *context;
    Graph graph;
    Block labels[4][VERTICES];
} Race;

static Status partition_in_race(void *state, size_t job, unsigned worker) {
    (void)worker;
    Race *race = state;
    Effort effort = effort_of(race->context, UNLIMITED_WORK);
    return partition_graph(race->context, &race->graph, (PartitionRequest){16, false, 0.3, job == 3}, &effort,
                           race->labels[job]);
}

static void ignore(int number, siginfo_t *info, void *state) {
    (void)number;
    (void)info;
    (void)state;
}

TEST(partition, concurrent_calls_agree_and_leave_no_trace_in_the_process) {
    Random random = random_seeded(3);
    Race race = {.context = context,
                 .graph = random_graph(context, &random, VERTICES, 4 * VERTICES, VERTICES)};
    struct sigaction before, after;
    sigaction(SIGTERM, &(struct sigaction){.sa_sigaction = ignore, .sa_flags = SA_SIGINFO | SA_RESTART},
              &before);
    const Status status = parallel_for(context, COUNT_OF(race.labels), partition_in_race, &race);
    sigaction(SIGTERM, &before, &after);
    REQUIRE_OK(status);
    REQUIRE(after.sa_sigaction == ignore && after.sa_flags & SA_SIGINFO && after.sa_flags & SA_RESTART);
    REQUIRE(memcmp(race.labels[0], race.labels[1], VERTICES) == 0 &&
            memcmp(race.labels[0], race.labels[2], VERTICES) == 0);
    REQUIRE(memcmp(race.labels[0], race.labels[3], VERTICES) != 0);
    graph_release(&race.graph);
}

static void *draw_numbers(void *is_done) {
    while (!*(atomic_bool *)is_done) (void)!rand();
    return NULL;
}

TEST(partition, is_the_same_while_another_thread_calls_rand) {
    enum { SMALL = 100, CALLS = 12 };
    Random random = random_seeded(4);
    Graph graph = random_graph(context, &random, SMALL, 4 * SMALL, SMALL);
    const PartitionRequest request = {4, false, 0.3, 1};
    Block alone[SMALL], beside[SMALL];
    require_partition(context, &graph, request, alone);
    static atomic_bool is_done;
    pthread_t thread;
    REQUIRE_EQUAL(pthread_create(&thread, NULL, draw_numbers, &is_done), 0);
    Effort effort = effort_start(context->monitor, UNLIMITED_WORK, clock_seconds() + 120);
    unsigned agreeing = 0;
    for (unsigned call = 0; call < CALLS; call++)
        agreeing += partition_graph(context, &graph, request, &effort, beside) == STATUS_OK &&
                    effort.stop == STOP_NONE && memcmp(alone, beside, SMALL) == 0;
    is_done = true;
    pthread_join(thread, NULL);
    REQUIRE_EQUAL(agreeing, CALLS);
    graph_release(&graph);
}

TEST(partition, is_refused_without_its_memory) {
    Graph graph = graph_of_mask(context, 5, 0x3FF);
    context->memory_limit = context->memory_used + partition_bytes(5, 20) - 1;
    Effort effort = effort_of(context, UNLIMITED_WORK);
    REQUIRE_EQUAL(partition_graph(context, &graph, (PartitionRequest){.blocks = 2}, &effort, (Block[5]){0}),
                  STATUS_RESOURCE);
    graph_release(&graph);
}
