#include "solve/algorithms.h"
#include "solve/solve.h"
#include "support/tiled.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

static SolveSettings part_of_maximal_set(unsigned part, unsigned parts) {
    return (SolveSettings){.algorithm = algorithm_named("auto"),
                           .work_limit = 5000000,
                           .deadline = INFINITY,
                           .has_initial = true,
                           .is_initial_maximal = true,
                           .part = part,
                           .parts = parts};
}

static Weight fit_first(const Graph *graph, Bits *set) {
    for (Vertex v = 0; v < graph->vertices; v++) bits_add(set, v);
    FOR_BITS (v, set, 0, graph->vertices)
        FOR_NEIGHBOURS (u, graph, v) bits_remove(set, u);
    return require_independent_bits(graph, set, true);
}

TEST(parts, a_job_reads_nothing_far_from_its_part) {
    TiledGraph tiled;
    tiled_build(context, (TiledPlan){.tiles = 20000, .tile_size = 12, .tile_edges = 40}, &tiled);
    const Weight first = fit_first(&tiled.graph, tiled.set);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", tiled.store.fd);
    const int fd = open(path, O_WRONLY);
    for (uint64_t at = tiled.store.header.blocks_end / 2; at < tiled.store.header.blocks_end; at += 100)
        REQUIRE_EQUAL(pwrite(fd, "?", 1, (off_t)at), 1);
    close(fd);
    SolveSettings settings = part_of_maximal_set(1, 8);
    SolveResult result;
    REQUIRE_OK(solve(context, &tiled.store, &settings, tiled.set, &result));
    REQUIRE(require_independent_bits(&tiled.graph, tiled.set, true) > first);
    settings.part = 6;
    REQUIRE_EQUAL(solve(context, &tiled.store, &settings, tiled.set, &result), STATUS_BAD_INPUT);
    tiled_release(&tiled);
}

TEST(parts, vertices_that_a_job_frees_outside_its_part_join_the_set) {
    for (unsigned seed = 0; seed < 20; seed++) {
        TiledGraph tiled;
        tiled_build(context,
                    (TiledPlan){.tiles = 100,
                                .tile_size = 12,
                                .tile_edges = 20,
                                .heaviest = seed % 2 * 9,
                                .is_scattered = true,
                                .seed = seed},
                    &tiled);
        const Weight first = fit_first(&tiled.graph, tiled.set);
        SolveSettings settings = part_of_maximal_set(seed % 3, 3);
        settings.weighted = seed % 2;
        SolveResult result;
        REQUIRE_OK(solve(context, &tiled.store, &settings, tiled.set, &result));
        REQUIRE_EQUAL(require_independent_bits(&tiled.graph, tiled.set, true), result.weight);
        REQUIRE(first <= result.weight && tiled.optimum <= result.bound);
        tiled_release(&tiled);
    }
}
