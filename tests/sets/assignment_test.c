#include "commands/fixtures.h"
#include "sets/assignment.h"
#include "support/stores.h"

static Vertex plain_member(const Graph *graph, const Bits *set, bool weighted, Vertex v) {
    if (bits_has(set, v)) return v;
    Vertex best = NO_VERTEX;
    for (Vertex i = 0; i < graph_degree(graph, v); i++) {
        const Vertex u = graph_list(graph, v)[i];
        if (bits_has(set, u) && (best == NO_VERTEX || (weighted && graph->weights[u] > graph->weights[best])))
            best = u;
    }
    return best;
}

TEST(assignment, is_right_in_the_least_memory_and_with_weights_that_nearly_tie) {
    Random random = random_seeded(3);
    Graph graph = random_graph(context, &random, 30000, 120000, 30000);
    add_random_weights(&graph, &random, 3);
    for (Vertex v = 0; v < graph.vertices; v++) graph.weights[v] += v % 2 ? 1000000 : 0;
    Store store;
    store_graph(context, &graph, NULL, &store);
    Arena arena = arena_open(context);
    Bits *set = bits_allocate(&arena, graph.vertices);
    Vertex *members = ARENA_ARRAY(&arena, Vertex, graph.vertices);
    for (Vertex v = 0; v < graph.vertices; v++)
        if (v % 5 && plain_member(&graph, set, false, v) == NO_VERTEX) bits_add(set, v);

    for (unsigned way = 0; way < 4; way++) {
        const bool weighted = way & 1;
        Context limited;
        REQUIRE_OK(context_fork(context,
                                assignment_least_bytes(graph.vertices, weighted) + (way & 2 ? 0 : 16 * MIB),
                                1, &limited));
        REQUIRE_OK(
            context_join(context, &limited, assignment_fill(&limited, &store, set, weighted, members)));
        for (Vertex v = 0; v < graph.vertices; v++)
            REQUIRE_EQUAL(members[v], plain_member(&graph, set, weighted, v));
    }
    arena_close(&arena);
    store_close(&store);
    graph_release(&graph);
}

TEST(assignment, rows_carry_the_users_labels) {
    write_path_graph();
    write_text("w", "10 1\n20 0\n30 2.5\n40 0\n50 2.5\n");
    require_same(RUN(0, "misolve path.txt --assign -")->out, "10\t10\n20\t10\n30\t30\n40\t30\n50\t50\n");
    require_same(RUN(0, "misolve path.txt --weights w --weighted --assign -")->out,
                 "10\t10\n20\t30\n30\t30\n40\t30\n50\t50\n");
    write_text("counted.graph", "3 2\n2\n1 3\n2\n");
    require_same(RUN(0, "printf '1\\n2\\n' | misolve counted.graph --exclude - --assign -")->out,
                 "1\t\n2\t3\n3\t3\n");
    write_text("named.csv", "source,target\nNew York,b\nb,\"t\tab\"\n");
    require_same(RUN(0, "misolve named.csv --assign -")->out,
                 "New York\tNew York\nb\tNew York\n\"t\tab\"\t\"t\tab\"\n");
    REQUIRE_CONTAINS(RUN(2, "misolve path.txt --problem clique --assign a")->err, "for an independent set");
}
