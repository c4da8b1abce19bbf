#include "export/export.h"
#include "import/outcome.h"

#include <stdio.h>
#include <string.h>

/* Leaves the export in the file "out", and returns it. Valid until the next call. */
static const char *exported(Context *context, const char *graph, ExportFormat format) {
    static char text[1024];
    write_text("sample", graph);
    Store store = import_file(context, "sample");
    REQUIRE_OK(export_graph(context, &store, format, "out"));
    store_close(&store);
    Arena arena = arena_open(context);
    snprintf(text, sizeof text, "%s", read_file(&arena, "out", NULL));
    arena_close(&arena);
    return text;
}

TEST(export, each_format_to_the_byte) {
    const char *plain = "p td 4 2\n4 2\n1 2\n", *weighted = "3 1 10\n5 3\n0\n7 1\n";
    REQUIRE_TEXT(exported(context, plain, EXPORT_METIS), "4 2\n2\n1 4\n\n2\n");
    REQUIRE_TEXT(exported(context, plain, EXPORT_DIMACS), "p edge 4 2\ne 1 2\ne 2 4\n");
    REQUIRE_TEXT(exported(context, plain, EXPORT_EDGES), "1 2\n2 4\n");
    REQUIRE_TEXT(exported(context, weighted, EXPORT_METIS), weighted);
    REQUIRE_TEXT(exported(context, weighted, EXPORT_DIMACS), "p edge 3 1\nn 1 5\nn 2 0\nn 3 7\ne 1 3\n");
    REQUIRE_TEXT(exported(context, "90,7\n50,90\n7,50\n", EXPORT_EDGES), "7 50\n7 90\n50 90\n");
    REQUIRE_TEXT(exported(context, "90,7\n", EXPORT_METIS), "2 1\n2\n1\n");
    REQUIRE_TEXT(exported(context, "b\ta,c\n", EXPORT_EDGES), "source,target\nb,\"a,c\"\n");
    REQUIRE_TEXT(exported(context, "p td 0 0\n", EXPORT_METIS), "0 0\n");
}

TEST(export, awkward_names_survive_a_round_trip) {
    const char *graph = "from\tto\n"
                        "a b\ta,b\n"
                        "a,b\t\"say \"\"x\"\"\"\n"
                        "\"#tag\"\t\" padded \"\n"
                        "\"two\nlines\"\ta;b|c\n"
                        "007\tZoë\n"
                        "\"source\"\ttarget\n"
                        "\"\"\"\"\t%\n";
    char before[512];
    snprintf(before, sizeof before, "%s",
             text_outcome(context, graph, (ImportSettings){.header = HEADER_PRESENT}));
    REQUIRE_TEXT(before, "edges a b:a,b a,b:a b,say \"x\" ...#tag: padded ...two\nlines:a;b|c...\":% %:\"");
    exported(context, graph, EXPORT_EDGES);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "out"}), before);
}

TEST(export, random_graphs_come_back_the_same) {
    Random random = random_seeded(3);
    for (Vertex vertices = 1; vertices < 50000; vertices = 4 * vertices + 1) {
        Graph graph = random_graph(context, &random, vertices, 2 * (size_t)vertices, vertices);
        if (random_below(&random, 2)) add_random_weights(&graph, &random, 1000000000);
        Store store;
        store_graph(context, &graph, NULL, &store);
        for (ExportFormat format = EXPORT_METIS; format <= EXPORT_DIMACS; format++) {
            REQUIRE_OK(export_graph(context, &store, format, "out"));
            Store again = import_file(context, "out");
            require_same_lists(context, &again, &graph);
            REQUIRE_EQUAL(again.header.total_weight, store.header.total_weight);
            store_close(&again);
        }
        store_close(&store);
        graph_release(&graph);
    }
}
