#include "papers/crossover.h"
#include "papers/population.h"

#include "support/samples.h"

enum { MOST = 24, PARENTS = 4 };

/* A random graph with random parents and blocks. It refers to itself, so it stays where it is opened. */
typedef struct {
    Graph graph;
    Effort effort;
    Task task;
    Combiner combiner;
    Population population;
    const Bits *parents[PARENTS];
    Block labels[MOST];
    bool inherited[MOST], child[MOST];
} Family;

static void family_open(Context *context, Random *random, unsigned blocks, bool has_separator,
                        Family *family) {
    *family = (Family){.graph = sample_graph(context, random, MOST, false),
                       .effort = effort_of(context, UNLIMITED_WORK)};
    Graph *graph = &family->graph;
    family->task = task_start(context, graph, &family->effort, random_next(random), family->child);
    family->combiner = combiner_open(&graph->arena, &family->task);
    family->population = population_open(&graph->arena, graph->vertices, PARENTS);
    REQUIRE_OK(graph->arena.status);
    for (uint32_t i = 0; i < PARENTS; i++) {
        sample_set(graph, random, family->child);
        population_store(&family->population, i, family->child);
        family->parents[i] = population_set(&family->population, i);
    }
    for (Vertex v = 0; v < graph->vertices; v++) {
        Block *label = &family->labels[v];
        *label = (Block)random_below(random, blocks);
        FOR_NEIGHBOURS (u, graph, v)
            if (has_separator && u < v && family->labels[u] != *label && family->labels[u] != IN_SEPARATOR)
                *label = IN_SEPARATOR;
        family->inherited[v] = *label != IN_SEPARATOR && bits_has(family->parents[*label], v);
    }
}

static Weight optimum_within(Context *context, const Graph *graph, const bool *set) {
    Vertex members[MOST], local[MOST] = {0}, count = 0;
    for (Vertex v = 0; v < graph->vertices; v++)
        if (set[v]) members[count++] = v;
    Graph part;
    REQUIRE_OK(graph_induce(context, graph, members, count, local, &part));
    const Weight optimum = brute_force_optimum(&part);
    graph_release(&part);
    return optimum;
}

static bool is_subset(const Graph *graph, const bool *part, const bool *whole) {
    for (Vertex v = 0; v < graph->vertices; v++)
        if (part[v] && !whole[v]) return false;
    return true;
}

TEST(crossover, at_a_separator_keeps_every_block_and_is_maximal) {
    Random random = random_seeded(1);
    for (unsigned round = 0; round < 2000; round++) {
        Family family;
        family_open(context, &random, 2 + round % (PARENTS - 1), true, &family);
        REQUIRE_OK(cross_at_separator(&family.combiner, family.labels, family.parents, family.child));
        REQUIRE(is_maximal_independent(&family.graph, family.child));
        REQUIRE(is_subset(&family.graph, family.inherited, family.child));
        graph_release(&family.graph);
    }
}

TEST(crossover, at_a_bisection_repairs_optimally) {
    Random random = random_seeded(2);
    for (unsigned round = 0; round < 2000; round++) {
        Family family;
        family_open(context, &random, 2, false, &family);
        REQUIRE_OK(cross_at_bisection(&family.combiner, family.labels, family.parents, family.child));
        REQUIRE(is_independent(&family.graph, family.child) &&
                is_subset(&family.graph, family.child, family.inherited));
        REQUIRE_EQUAL(graph_set_weight(&family.graph, family.child),
                      optimum_within(context, &family.graph, family.inherited));
        graph_release(&family.graph);
    }
}

TEST(crossover, at_a_cut_drops_only_vertices_in_conflict) {
    Random random = random_seeded(3);
    for (unsigned round = 0; round < 2000; round++) {
        Family family;
        family_open(context, &random, PARENTS, false, &family);
        REQUIRE_OK(cross_at_cut(&family.combiner, family.labels, family.parents, family.child));
        REQUIRE(is_independent(&family.graph, family.child) &&
                is_subset(&family.graph, family.child, family.inherited));
        for (Vertex v = 0; v < family.graph.vertices; v++) {
            bool is_covered = family.child[v];
            FOR_NEIGHBOURS (u, &family.graph, v) is_covered |= family.child[u];
            REQUIRE(is_covered || !family.inherited[v]);
        }
        graph_release(&family.graph);
    }
}

TEST(crossover, by_merging_is_optimal_in_the_union) {
    Random random = random_seeded(4);
    for (unsigned round = 0; round < 1000; round++) {
        Family family;
        family_open(context, &random, 1, false, &family);
        bool either[MOST] = {0};
        for (Vertex v = 0; v < family.graph.vertices; v++) either[v] = family.child[v] || family.inherited[v];
        Weight gain;
        REQUIRE_OK(cross_by_merging(&family.combiner, family.child, family.inherited, &gain));
        REQUIRE(is_independent(&family.graph, family.child));
        REQUIRE_EQUAL(graph_set_weight(&family.graph, family.child),
                      optimum_within(context, &family.graph, either));
        graph_release(&family.graph);
    }
}

static Vertex score(const Family *family, const Bits *parent, Block block) {
    Vertex count = 0;
    FOR_BITS (v, parent, 0, family->graph.vertices) count += family->labels[v] == block;
    return count;
}

TEST(crossover, each_block_comes_from_the_parent_that_is_best_in_it) {
    Random random = random_seeded(5);
    for (unsigned round = 0; round < 500; round++) {
        Family family;
        family_open(context, &random, PARENTS, round % 2, &family);
        const Bits *donors[MOST_BLOCKS];
        choose_donors(&family.combiner, family.labels, family.parents, PARENTS, donors);
        for (Block block = 0; block < (Block)PARENTS; block++)
            for (size_t i = 0; i < PARENTS; i++)
                REQUIRE(score(&family, donors[block], block) >= score(&family, family.parents[i], block));
        graph_release(&family.graph);
    }
}

TEST(population, evicts_the_most_similar_that_is_no_larger_and_selects_the_larger) {
    Arena arena = arena_open(context);
    Population population = population_open(&arena, 6, 3);
    REQUIRE_OK(arena.status);
    population_store(&population, 0, (bool[]){1, 1, 1, 1, 0, 0});
    population_store(&population, 1, (bool[]){0, 0, 0, 1, 1, 1});
    population_store(&population, 2, (bool[]){1, 0, 0, 0, 1, 0});
    REQUIRE_EQUAL(population_victim(&population, (bool[]){1, 1, 1, 0, 0, 0}), 2);
    REQUIRE_EQUAL(population_victim(&population, (bool[]){1, 1, 1, 0, 0, 1}), 0);
    REQUIRE_EQUAL(population_victim(&population, (bool[]){0, 0, 1, 1, 0, 1}), 1);
    REQUIRE_EQUAL(population_victim(&population, (bool[]){1, 0, 0, 0, 0, 0}), NO_INDIVIDUAL);
    Random random = random_seeded(6);
    unsigned wins[3] = {0};
    for (unsigned i = 0; i < 9000; i++) wins[population_tournament(&population, &random)]++;
    REQUIRE(wins[0] > 4800 && wins[1] > 2800 && wins[2] > 800);
    arena_close(&arena);
}
