#include "support/command.h"
#include "support/stores.h"

TEST(bench, logic_passes_its_python_tests) {
    RUN(0, "PYTHONPATH=\"$SOURCE/tools/bench\" python3 -B -m unittest discover -s \"$SOURCE/tests/bench\"");
}

TEST(bench, scan_reads_what_each_pattern_asks_for) {
    Random random = random_seeded(1);
    Graph graph = random_graph(context, &random, 10000, 50000, 100);
    Store store;
    store_graph(context, &graph, "graph.mcsr", &store);
    const Outcome *all = RUN(0, "\"$BUILD/bench/scan\" graph.mcsr sequential sync");
    REQUIRE_EQUAL(json_integer(all, "lists"), 10000);
    REQUIRE_EQUAL(json_integer(all, "arcs"), store.header.arcs);
    REQUIRE_EQUAL(json_integer(RUN(0, "\"$BUILD/bench/scan\" graph.mcsr sparse sync"), "lists"), 3);
    REQUIRE(json_integer(RUN(0, "\"$BUILD/bench/scan\" graph.mcsr scattered sync"), "lists") > 0);
    RUN(2, "\"$BUILD/bench/scan\" graph.mcsr backwards sync");
    store_close(&store);
    graph_release(&graph);
}
