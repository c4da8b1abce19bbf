#include "sort/ascending.h"
#include "sort/digraph.h"
#include "sort/run_source.h"
#include "sort/transpose.h"
#include "sort/unite.h"

static size_t least_bytes(void) {
    return unite_least_bytes(DIRECTIONS * run_source_least_bytes());
}

static void write_arcs(RunWriter *writer, const Digraph *digraph) {
    for (size_t i = 0; i < digraph->count; i++)
        run_add(writer, digraph->arcs[i].from, digraph->arcs[i].to, 0);
    REQUIRE_OK(run_finish(writer));
}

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
        write_arcs(writer, &runs[i]);
        arena_close(&runs[i].arena);
    }
}

/* Closes the sets. Returns how many backward runs were left for the last merge. */
static size_t require_union(const Digraph *digraph, RunSet sets[DIRECTIONS], size_t memory) {
    Context *context = digraph->arena.context;
    RunSource runs[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) REQUIRE_OK(run_source_open(&sets[i], &runs[i]));
    ListSource *const sources[DIRECTIONS] = {&runs[FORWARD].source, &runs[BACKWARD].source};
    StoreWriter *writer;
    bool is_symmetric;
    REQUIRE_OK(writer_open(context, NULL, &writer));
    const size_t limit = context->memory_limit;
    context->memory_limit = context->memory_used + memory;
    REQUIRE_OK(unite_lists(context, sources, digraph->vertices, memory, writer, &is_symmetric));
    context->memory_limit = limit;
    require_written(context, writer, digraph);
    for (size_t i = 0; i < DIRECTIONS; i++) run_set_close(&sets[i]);
    return runs[BACKWARD].runs;
}

static size_t require_unites(Context *context, Vertex vertices, size_t runs, uint32_t longest,
                             size_t memory) {
    Random random = random_seeded(runs);
    Digraph digraph = digraph_open(context, vertices);
    RunSet sets[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) REQUIRE_OK(run_set_open(context, &sets[i]));
    for (size_t i = 0; i < runs; i++) add_run(&random, &digraph, sets, 20 + random_below(&random, longest));
    const size_t left = require_union(&digraph, sets, memory);
    arena_close(&digraph.arena);
    return left;
}

TEST(sort, every_small_number_of_runs) {
    for (size_t runs = 1; runs <= 9; runs++)
        REQUIRE_EQUAL(require_unites(context, 150, runs, 5000, 16 * MIB), runs);
}

TEST(sort, hundreds_of_runs_are_merged_in_levels) {
    REQUIRE(require_unites(context, 700, 300, 300, least_bytes()) <= 20);
    context->threads = 3;
    REQUIRE(require_unites(context, 30000, 100, 3000, 3 * least_bytes()) <= 30);
}

/* Gives the lists of a sorted digraph, from arc `next` up to `end`. */
typedef struct {
    ListReader lists;
    const Arc *next, *end;
    Vertex targets[LONGEST_STRETCH + VERTEX_STEP];
} DigraphReader;

static void read_on(ListReader *lists) {
    DigraphReader *reader = (DigraphReader *)lists;
    Stretch head = {reader->next < reader->end ? reader->next->from : NO_VERTEX, 0, reader->targets};
    while (reader->next < reader->end && reader->next->from == head.from && head.size < LONGEST_STRETCH)
        reader->targets[head.size++] = reader->next++->to;
    lists->head = head;
}

/* Transposes the digraph in portions, the last first, and requires that streaks make the runs this short. */
static size_t require_transposes(const Digraph *digraph, size_t portion, size_t most_bytes) {
    Context *context = digraph->arena.context;
    Arena arena = arena_open(context);
    RunSet sets[DIRECTIONS];
    for (size_t i = 0; i < DIRECTIONS; i++) REQUIRE_OK(run_set_open(context, &sets[i]));
    RunWriter *writer = ARENA_ARRAY(&arena, RunWriter, 1);
    DigraphReader *reader = ARENA_ARRAY(&arena, DigraphReader, 1);
    REQUIRE(writer && reader);
    run_start(writer, &sets[FORWARD], 0);
    write_arcs(writer, digraph);
    for (size_t end = digraph->count; end > 0; end -= MIN(end, portion)) {
        reader->lists.advance = read_on;
        reader->next = digraph->arcs + end - MIN(end, portion);
        reader->end = digraph->arcs + end;
        read_on(&reader->lists);
        REQUIRE_OK(transpose_lists(context, &reader->lists, transpose_least_bytes(), &sets[BACKWARD]));
    }
    REQUIRE(sets[BACKWARD].arcs == digraph->count && sets[BACKWARD].data.size <= most_bytes);
    arena_close(&arena);
    return require_union(digraph, sets, least_bytes());
}

TEST(sort, streaks_of_every_length_survive_levels_of_merging) {
    Random random = random_seeded(5);
    Digraph digraph = web_digraph(context, &random, 12000);
    for (Vertex v = 100; v < 11000; v++)
        for (Vertex target = 0; target < 20; target++)
            digraph_add(&digraph, v, 500 * target + v / (1 + target * target * target) % 500);
    digraph_sort(&digraph);
    require_transposes(&digraph, digraph.count, 2 * digraph.count);
    REQUIRE(require_transposes(&digraph, digraph.count / 120, 2 * digraph.count) <= 60);
    arena_close(&digraph.arena);
}
