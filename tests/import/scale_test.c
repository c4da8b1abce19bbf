/* Seeded graphs in every format, and inputs that are large beside the least budget. */
#include "export/export.h"
#include "ids/labels.h"
#include "import/outcome.h"
#include "input/text.h"
#include "sets/set_file.h"
#include "store/scanner.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static FILE *create(const char *path) {
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    return file;
}

static void require_imports_as(Context *context, FILE *file, const Graph *graph) {
    REQUIRE(fclose(file) == 0);
    Store store = import_file(context, "sample");
    require_same_lists(context, &store, graph);
    store_close(&store);
}

/* A path through all vertices, so that edge lists lose none, and then random edges; all in random order. */
static Edge *shuffled_edges(Arena *arena, Random *random, Vertex vertices, size_t count) {
    Edge *edges = ARENA_ARRAY(arena, Edge, count);
    REQUIRE(edges != NULL);
    for (Vertex i = 0; i < count; i++) {
        const uint32_t other = random_below(random, i + 1);
        edges[i] = edges[other];
        edges[other] = i + 1 < vertices
                           ? (Edge){i + 1, i}
                           : (Edge){random_below(random, vertices), random_below(random, vertices)};
    }
    return edges;
}

static void write_metis(FILE *file, const Graph *graph, Random *random, const char *line_end) {
    fprintf(file, "%" PRIu32 " %" PRIu64 "%s", graph->vertices, graph_arcs(graph) / 2, line_end);
    for (Vertex v = 0; v < graph->vertices; v++) {
        const Vertex degree = graph_degree(graph, v), turn = random_below(random, degree);
        for (Vertex i = 0; i < degree; i++)
            fprintf(file, "%" PRIu32 " ", graph_list(graph, v)[(i + turn) % degree] + 1);
        fputs(line_end, file);
    }
}

static void require_same_in_every_format(Context *context, Random *random, Vertex vertices) {
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r", " \t\n"};
    static const struct {
        const char *start, *before_counts, *tag, *between;
        uint64_t first_id, step;
    } LAYOUTS[] = {{"c x\np edge ", "", "e ", " ", 1, 1},
                   {"p sp ", "", "a ", "\t", 1, 1},
                   {"p td ", "", "", " ", 1, 1},
                   {"%%MatrixMarket matrix coordinate pattern general\n", "square", "", " ", 1, 1},
                   {"# ", "", "", "\t", 0, 1},
                   {"# ", "", "", ",", 5, 3},
                   {"# ", "", "", ";", 7, 99999999977}};
    Arena arena = arena_open(context);
    const size_t count = 4 * (size_t)vertices;
    const Edge *edges = shuffled_edges(&arena, random, vertices, count);
    Graph graph = graph_of_edges(context, vertices, edges, count);
    for (size_t i = 0; i <= COUNT_OF(LAYOUTS); i++) {
        const char *line_end = LINE_ENDS[random_below(random, COUNT_OF(LINE_ENDS))];
        FILE *file = create("sample");
        if (i == COUNT_OF(LAYOUTS)) {
            write_metis(file, &graph, random, line_end);
        } else {
            fputs(LAYOUTS[i].start, file);
            if (*LAYOUTS[i].before_counts) fprintf(file, "%" PRIu32 " ", vertices);
            fprintf(file, "%" PRIu32 " %zu%s", vertices, count, line_end);
            for (const Edge *edge = edges; edge < edges + count; edge++)
                fprintf(file, "%s%" PRIu64 "%s%" PRIu64 "%s", LAYOUTS[i].tag,
                        LAYOUTS[i].first_id + LAYOUTS[i].step * edge->u, LAYOUTS[i].between,
                        LAYOUTS[i].first_id + LAYOUTS[i].step * edge->v, line_end);
        }
        require_imports_as(context, file, &graph);
    }
    graph_release(&graph);
    arena_close(&arena);
}

TEST(import_scale, any_format_and_order_gives_the_same_lists) {
    Random random = random_seeded(2);
    for (Vertex vertices = 2; vertices < 30000; vertices += 1 + 2 * vertices)
        require_same_in_every_format(context, &random, vertices);
}

/* Each hub's line is longer than the text's buffer, and the second's list is too long for the short way. */
TEST(import_scale, a_hub_of_any_degree) {
    context->memory_limit = import_least_bytes();
    for (Vertex leaves = 200000; leaves <= 1400000; leaves += 1200000) {
        FILE *file = create("sample");
        fprintf(file, "%" PRIu32 " %" PRIu32 "\r\n", leaves + 1, leaves);
        for (Vertex v = leaves + 1; v > 1; v--) fprintf(file, "%" PRIu32 " ", v);
        for (Vertex v = 0; v < leaves; v++) fputs("\r\n1", file);
        REQUIRE(fclose(file) == 0);
        Store store = import_file(context, "sample");
        REQUIRE_EQUAL(store.header.max_degree, leaves);
        REQUIRE_EQUAL(store.header.arcs, 2 * leaves);
        store_close(&store);
    }
}

static const char *outcome_of_repeats(Context *context, const char *start, const char *repeated,
                                      size_t count) {
    FILE *file = create("sample");
    fputs(start, file);
    for (size_t i = 0; i < count; i++) fputs(repeated, file);
    REQUIRE(fclose(file) == 0);
    return import_outcome(context, (ImportSettings){0});
}

TEST(import_scale, long_lines_and_names_meet_their_limits) {
    REQUIRE_TEXT(outcome_of_repeats(context, "", "7", MIB),
                 "3 sample: line 1: longer than the limit of 524288 bytes...");
    REQUIRE_TEXT(outcome_of_repeats(context, "1,2\n", "3,", MIB),
                 "3 sample: line 2: longer than the limit...");
    REQUIRE_TEXT(outcome_of_repeats(context, "2 1\n", "2 ", MIB),
                 "3 sample: line 2: longer than the limit...");
    REQUIRE_TEXT(outcome_of_repeats(context, "99999 1\n", "2", MIB),
                 "3 sample: line 2: a word longer than...");
    REQUIRE_TEXT(outcome_of_repeats(context, "a,", "b", MAX_NAME), "edges a:bbb...");
    REQUIRE_TEXT(outcome_of_repeats(context, "a,", "b", MAX_NAME + 1),
                 "3 sample: line 1: a name is longer than...");
    REQUIRE_TEXT(outcome_of_repeats(context, "a,b\nb,c\nc,\"d", "\n", MIB),
                 "3 sample: line 3: a quote is never closed");
    REQUIRE_TEXT(outcome_of_repeats(context, "a,b\n", "b,c,\"x\ny\"\n", 100000), "edges a:b b:a,c c:b");
}

/* Every line has two numbers, so only the last one decides. */
TEST(import_scale, a_long_cycle_is_metis_only_if_consistent_to_its_end) {
    enum { VERTICES = 60000 };
    for (unsigned is_broken = 0; is_broken < 2; is_broken++) {
        FILE *file = create("sample");
        fprintf(file, "%d %d\n", VERTICES, VERTICES);
        for (unsigned v = 1; v <= VERTICES; v++)
            fprintf(file, "%u %u\n", (v + VERTICES - 2) % VERTICES + 1, v < VERTICES ? v + 1 : 1 + is_broken);
        REQUIRE(fclose(file) == 0);
        Store store;
        ImportReport report;
        REQUIRE_OK(import_graph(context, &(ImportSettings){.input = "sample"}, &store, &report));
        REQUIRE_TEXT(report.format, is_broken ? "edges" : "metis");
        REQUIRE_EQUAL(store.header.vertices, VERTICES);
        store_close(&store);
    }
}

enum { MANY = 300000 };

static void print_label(FILE *file, bool is_named, Vertex original, char after) {
    fprintf(file, "%s%" PRIu64 "%c", is_named ? "a vertex called " : "", mix64(original), after);
}

static void require_same_file(Context *context, const char *path, const char *other_path) {
    Arena arena = arena_open(context);
    REQUIRE(strcmp(read_file(&arena, path, NULL), read_file(&arena, other_path, NULL)) == 0);
    arena_close(&arena);
}

/* Writes the graph's edges by label, and its labels in order. */
static void export_labelled(Context *context, const char *edges_path, const char *labels_path) {
    Store store;
    ImportReport report;
    REQUIRE_OK(
        import_graph(context, &(ImportSettings){.input = "sample", .weights = "weights"}, &store, &report));
    REQUIRE_EQUAL(store.header.vertices, MANY);
    REQUIRE_EQUAL(store.header.arcs, 2 * MANY);
    REQUIRE_OK(export_graph(context, &store, EXPORT_METIS, edges_path));
    Arena arena = arena_open(context);
    Bits *none = bits_allocate(&arena, MANY);
    Output output;
    REQUIRE_OK(output_open(context, labels_path, &output));
    REQUIRE_OK(output_finish(&output, set_write(context, &store, none, SET_IDS, true, &output)));
    arena_close(&arena);
    store_close(&store);
}

/* A cycle whose edges are scattered, so that most labels come back in a later epoch. */
TEST(import_scale, labels_that_do_not_fit_give_the_same_graph) {
    const size_t ample = context->memory_limit;
    for (unsigned is_named = 0; is_named < 2; is_named++) {
        FILE *file = create("sample"), *weights = create("weights");
        for (Vertex i = 0; i < MANY; i++) {
            const Vertex v = (Vertex)((uint64_t)i * 7919 % MANY);
            print_label(file, is_named, v, ',');
            print_label(file, is_named, (v + 1) % MANY, '\n');
            print_label(weights, is_named, i, ',');
            fprintf(weights, "%" PRIu32 "\n", i);
        }
        REQUIRE(fclose(file) == 0 && fclose(weights) == 0);
        context->memory_limit = import_least_bytes();
        export_labelled(context, "tight.graph", "tight.labels");
        context->memory_limit = ample;
        export_labelled(context, "ample.graph", "ample.labels");
        require_same_file(context, "tight.graph", "ample.graph");
        require_same_file(context, "tight.labels", "ample.labels");
    }
}

TEST(import_scale, many_threads_fit_the_least_budget) {
    context->memory_limit = import_least_bytes();
    context->threads = 64;
    write_text("weights", "a 2\nb 3\n");
    REQUIRE_TEXT(text_outcome(context, "a,b\n", (ImportSettings){.weights = "weights"}), "edges a=2:b b=3:a");
    REQUIRE_EQUAL(context->threads, 64);
}

TEST(import_scale, a_request_to_stop_is_heeded) {
    context->monitor->cancelled = true;
    REQUIRE_TEXT(text_outcome(context, "1,2\n", (ImportSettings){0}), "5 stopped on request");
}

TEST(import_scale, every_public_graph_has_its_listed_counts) {
    const char *index = shared_path("graphs/INDEX.tsv");
    if (!index) return;
    Arena arena = arena_open(context);
    char *lines = read_file(&arena, index, NULL);
    unsigned graphs = 0;
    strsep(&lines, "\n");
    for (char *line; (line = strsep(&lines, "\n")) && *line;) {
        const char *name = strsep(&line, "\t");
        strsep(&line, "\t");
        const char *vertices = strsep(&line, "\t"), *edges = strsep(&line, "\t");
        if (!vertices || !edges || *vertices == '-') continue;
        char path[256];
        snprintf(path, sizeof path, "graphs/%s", name);
        Store store = import_file(context, shared_path(path));
        if (store.header.vertices != strtoull(vertices, NULL, 10) ||
            store.header.arcs != 2 * strtoull(edges, NULL, 10))
            test_fail(__FILE__, __LINE__, "%s does not have %s vertices and %s edges", name, vertices, edges);
        store_close(&store);
        graphs++;
    }
    REQUIRE(graphs > 0);
    arena_close(&arena);
}
