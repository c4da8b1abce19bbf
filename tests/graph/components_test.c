#include "graph/components.h"

#include "support/graphs.h"

TEST(components, are_ordered_with_ascending_members) {
    const Edge edges[] = {{0, 5}, {5, 2}, {1, 6}, {6, 4}, {4, 1}};
    const Vertex members[] = {0, 2, 5, 1, 4, 6, 3}, sizes[] = {3, 3, 1};
    Graph graph = graph_of_edges(context, COUNT_OF(members), edges, COUNT_OF(edges));
    Components components;
    REQUIRE_OK(components_find(context, &graph, &components));
    REQUIRE_EQUAL(components.count, COUNT_OF(sizes));
    for (Vertex i = 0, seen = 0; i < COUNT_OF(sizes); i++) {
        REQUIRE_EQUAL(component_size(&components, i), sizes[i]);
        for (Vertex k = 0; k < sizes[i]; k++)
            REQUIRE_EQUAL(component_members(&components, i)[k], members[seen++]);
    }
    components_release(&components);
    graph_release(&graph);
}

TEST(components, of_the_empty_graph_are_none) {
    Graph graph = graph_of_mask(context, 0, 0);
    Components components;
    REQUIRE_OK(components_find(context, &graph, &components));
    REQUIRE_EQUAL(components.count, 0);
    components_release(&components);
    graph_release(&graph);
}
