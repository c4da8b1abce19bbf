#include "search/measures.h"
#include "search/patches.h"
#include "search/trials.h"

#include <string.h>

enum { VERTICES = 3000 };

typedef struct {
    Graph graph;
    Random random;
    Effort effort;
    Patches patches;
    bool set[VERTICES], is_settled[VERTICES];
} Fixture;

static void set_up(Context *context, Fixture *fixture, uint64_t seed, Vertex reach) {
    *fixture = (Fixture){.random = random_seeded(seed), .effort = effort_of(context, UNLIMITED_WORK)};
    Graph *graph = &fixture->graph;
    *graph = random_graph(context, &fixture->random, VERTICES, (size_t)4 * VERTICES, reach);
    draw_set(graph, &fixture->random, fixture->set);
    REQUIRE_OK(patches_open(&graph->arena, graph, fixture->set, fixture->is_settled, &fixture->patches));
}

/* Replaces the set in every patch by an unrelated one. */
static void require_patches_are_free(Context *context, Fixture *fixture) {
    Patches *patches = &fixture->patches;
    bool changed[VERTICES], local[VERTICES];
    memcpy(changed, fixture->set, sizeof changed);
    for (Vertex index = 0; index < patches->count; index++) {
        Graph part;
        REQUIRE_OK(patch_extract(context, patches, index, &fixture->effort, &part));
        const Vertex *members = patches->members + patches->list[index].first;
        draw_set(&part, &fixture->random, local);
        for (Vertex i = 0; i < part.vertices; i++) changed[members[i]] = local[i];
        graph_release(&part);
    }
    REQUIRE(is_independent(&fixture->graph, changed));
    REQUIRE(memcmp(changed, fixture->set, sizeof changed) != 0);
}

TEST(patches, all_balls_can_change_at_once) {
    for (unsigned seed = 0; seed < 10; seed++) {
        Fixture fixture;
        set_up(context, &fixture, seed, seed % 2 ? 20 : VERTICES);
        patches_grow(&fixture.patches, MIN_PATCH_EXTENT, &fixture.random, &fixture.effort);
        REQUIRE(fixture.patches.count > graph_extent(&fixture.graph) / MIN_PATCH_EXTENT / 2);
        for (Vertex v = 0; v < VERTICES; v++) REQUIRE(fixture.patches.labels[v] < fixture.patches.count);
        require_patches_are_free(context, &fixture);
        graph_release(&fixture.graph);
    }
}

TEST(patches, a_core_has_the_set_and_its_loose_neighbours) {
    Fixture fixture;
    set_up(context, &fixture, 1, VERTICES);
    patches_take_core(&fixture.patches, 2, &fixture.effort);
    for (Vertex v = 0; v < VERTICES; v++) {
        Vertex tightness = 0;
        FOR_NEIGHBOURS (u, &fixture.graph, v) tightness += fixture.set[u];
        REQUIRE_EQUAL(fixture.patches.labels[v] == 0, tightness <= 2);
    }
    require_patches_are_free(context, &fixture);
    graph_release(&fixture.graph);
}

TEST(patches, only_a_graph_with_locality_is_compact) {
    for (unsigned is_local = 0; is_local < 2; is_local++) {
        Fixture fixture;
        set_up(context, &fixture, 1, is_local ? 10 : VERTICES);
        REQUIRE_EQUAL(patches_are_compact(&fixture.patches, 800, &fixture.random, &fixture.effort), is_local);
        graph_release(&fixture.graph);
    }
}
