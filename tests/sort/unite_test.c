#include "sort/digraph.h"
#include "sort/unite.h"

/* Adds a run of random arcs to the digraph and to both sets. Runs overlap, and repeat each other's arcs. */
static void add_run(Random *random, Digraph *digraph, RunSet sets[DIRECTIONS], size_t arcs) {
    Digraph runs[DIRECTIONS] = {digraph_open(digraph->arena.context, digraph->vertices)};
    for (size_t i = 0; i < arcs; i++) {
        const Vertex from = random_below(random, digraph->vertices),
                     to = random_below(random, digraph->vertices);
        digraph_add(&runs[FORWARD], from, to);
        digraph_add(digraph, from, to);
    }
    digraph_sort(&runs[FORWARD]);
    runs[BACKWARD] = transposed_digraph(&runs[FORWARD]);
    for (size_t i = 0; i < DIRECTIONS; i++) {
        RunWriter *writer = ARENA_ARRAY(&runs[i].arena, RunWriter, 1);
        REQUIRE(writer != NULL);
        run_start(writer, &sets[i], run_set_all(&sets[i]).end + random_below(random, 3));
        REQUIRE_OK(run_add_arcs(writer, runs[i].arcs, runs[i].count));
        REQUIRE_OK(run_finish(writer));
        arena_close(&runs[i].arena);
    }
}

static size_t count_runs(Context *context, const RunSet *set) {
    Arena arena = arena_open(context);
    RunGroups runs;
    REQUIRE_OK(arena_finish(&arena, run_set_group(&arena, set, run_set_all(set), 1, &runs)));
    return runs.count;
}

/* Returns how many forward runs were left for the last merge. */
static size_t require_unites(Context *context, Vertex vertices, size_t runs, uint32_t longest,
                             size_t memory) {
    Random random = random_seeded(runs);
    Digraph digraph = digraph_open(context, vertices);
    RunSet sets[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) REQUIRE_OK(run_set_open(context, &sets[i]));
    for (size_t i = 0; i < runs; i++) add_run(&random, &digraph, sets, 20 + random_below(&random, longest));
    REQUIRE_EQUAL(count_runs(context, &sets[FORWARD]), runs);

    StoreWriter *writer;
    bool is_symmetric;
    REQUIRE_OK(writer_open(context, NULL, &writer));
    const size_t limit = context->memory_limit;
    context->memory_limit = context->memory_used + memory;
    REQUIRE_OK(unite_runs(context, sets, vertices, memory, writer, &is_symmetric));
    context->memory_limit = limit;
    require_written(context, writer, &digraph);
    const size_t left = count_runs(context, &sets[FORWARD]);
    for (size_t i = 0; i < DIRECTIONS; i++) run_set_close(&sets[i]);
    arena_close(&digraph.arena);
    return left;
}

TEST(sort, tournaments_of_every_small_size) {
    for (size_t runs = 1; runs <= 9; runs++)
        REQUIRE_EQUAL(require_unites(context, 150, runs, 5000, 16 * MIB), runs);
}

TEST(sort, hundreds_of_runs_are_merged_in_levels) {
    REQUIRE(require_unites(context, 700, 300, 300, unite_least_bytes()) <= 10);
    context->threads = 3;
    REQUIRE(require_unites(context, 30000, 100, 3000, 3 * unite_least_bytes()) <= 20);
}
