#include "search/regions.h"
#include "search/trials.h"

#include <string.h>

enum { VERTICES = 3000 };

typedef struct {
    Graph graph;
    Random random;
    Effort effort;
    Regions regions;
    bool set[VERTICES], is_settled[VERTICES];
} RegionFixture;

static void set_up(Context *context, RegionFixture *fixture, uint64_t seed, Vertex reach) {
    *fixture = (RegionFixture){.random = random_seeded(seed), .effort = effort_of(context, UNLIMITED_WORK)};
    Graph *graph = &fixture->graph;
    *graph = random_graph(context, &fixture->random, VERTICES, (size_t)4 * VERTICES, reach);
    draw_set(graph, &fixture->random, fixture->set);
    REQUIRE_OK(regions_open(&graph->arena, graph, fixture->set, fixture->is_settled, &fixture->regions));
}

/* Replaces the set in every region by an unrelated one. */
static void require_regions_are_free(Context *context, RegionFixture *fixture) {
    Regions *regions = &fixture->regions;
    bool changed[VERTICES], local[VERTICES];
    memcpy(changed, fixture->set, sizeof changed);
    for (Vertex index = 0; index < regions->count; index++) {
        Graph part;
        REQUIRE_OK(region_extract(context, regions, index, &fixture->effort, &part));
        const Vertex *members = regions->members + regions->list[index].first;
        draw_set(&part, &fixture->random, local);
        for (Vertex i = 0; i < part.vertices; i++) changed[members[i]] = local[i];
        graph_release(&part);
    }
    REQUIRE(is_independent(&fixture->graph, changed));
    REQUIRE(memcmp(changed, fixture->set, sizeof changed) != 0);
}

TEST(regions, all_balls_can_change_at_once) {
    for (unsigned seed = 0; seed < 10; seed++) {
        RegionFixture fixture;
        set_up(context, &fixture, seed, seed % 2 ? 20 : VERTICES);
        regions_grow(&fixture.regions, MIN_REGION_EXTENT, &fixture.random, &fixture.effort);
        REQUIRE(fixture.regions.count > graph_extent(&fixture.graph) / MIN_REGION_EXTENT / 2);
        for (Vertex v = 0; v < VERTICES; v++) REQUIRE(fixture.regions.labels[v] < fixture.regions.count);
        require_regions_are_free(context, &fixture);
        graph_release(&fixture.graph);
    }
}

TEST(regions, a_core_has_the_set_and_its_loose_neighbours) {
    RegionFixture fixture;
    set_up(context, &fixture, 1, VERTICES);
    regions_take_core(&fixture.regions, 2, &fixture.effort);
    for (Vertex v = 0; v < VERTICES; v++) {
        Vertex tightness = 0;
        FOR_NEIGHBOURS (u, &fixture.graph, v) tightness += fixture.set[u];
        REQUIRE_EQUAL(fixture.regions.labels[v] == 0, tightness <= 2);
    }
    require_regions_are_free(context, &fixture);
    graph_release(&fixture.graph);
}

TEST(regions, only_a_graph_with_locality_is_compact) {
    for (unsigned is_local = 0; is_local < 2; is_local++) {
        RegionFixture fixture;
        set_up(context, &fixture, 1, is_local ? 10 : VERTICES);
        REQUIRE_EQUAL(regions_locality(&fixture.regions, 800, &fixture.random, &fixture.effort) > 0.5,
                      is_local);
        graph_release(&fixture.graph);
    }
}
