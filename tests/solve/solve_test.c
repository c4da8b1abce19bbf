#include "base/parameters.h"
#include "solve/algorithms.h"
#include "solve/solve.h"
#include "support/stored_tasks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Too large to load within LITTLE_MEMORY, and little of it reduces. */
static const TiledPlan LARGE = {.tiles = 20000, .tile_size = 12, .tile_edges = 60};
static const size_t LITTLE_MEMORY = 11 * MIB + 512 * KIB;

static SolveSettings settings_for(const char *algorithm, Work work) {
    return (SolveSettings){
        .algorithm = algorithm_named(algorithm), .seed = 1, .work_limit = work, .deadline = INFINITY};
}

static SolveResult solve_within(Context *context, size_t memory, const TiledGraph *tiled,
                                const SolveSettings *settings) {
    Context small;
    SolveResult result;
    REQUIRE_OK(context_fork(context, memory, context->threads, &small));
    REQUIRE_OK(context_join(context, &small, solve(&small, &tiled->store, settings, tiled->set, &result)));
    if (settings->problem == PROBLEM_VERTEX_COVER) return result;
    REQUIRE_EQUAL(require_independent_bits(&tiled->graph, tiled->set, true), result.weight);
    REQUIRE(result.weight <= tiled->optimum && tiled->optimum <= result.bound);
    return result;
}

static Weight gain_of(const SolveResult *result, const char *method) {
    for (size_t i = 0; i < result->method_count; i++)
        if (strcmp(result->methods[i].name, method) == 0) return result->methods[i].gain;
    return -1;
}

TEST(quality, out_of_core_runs_come_close_and_leave_no_swap_with_or_without_locality) {
    const char *const names[] = {"auto", "arw", "online", "kermis"};
    for (size_t i = 0; i < 2; i++) {
        TiledGraph tiled;
        TiledPlan plan = LARGE;
        plan.is_scattered = i;
        tiled_build(context, plan, &tiled);
        for (size_t k = 0; k < (i ? COUNT_OF(names) : 2); k++) {
            const SolveSettings settings = settings_for(names[k], k < 3 ? 40000000 : 60000000);
            const SolveResult result =
                solve_within(context, solve_least_bytes(&tiled.store.header, &settings), &tiled, &settings);
            REQUIRE(result.out_of_core || !i);
            REQUIRE(result.weight > tiled.optimum / 1000 * (k ? 985 : 990));
            REQUIRE(!k || !i || gain_of(&result, "stored-arw") > 0);
            const bool cuts = settings.algorithm->cut_rounds > 0;
            REQUIRE(cuts || count_swaps(&tiled.graph, tiled.set) == 0);
        }
        tiled_release(&tiled);
    }
}

TEST(solve, without_scratch_space_the_search_still_works) {
    Random random = random_seeded(1);
    TiledGraph sparse = {.graph = random_graph(context, &random, 100000, 1500000, 100000)};
    store_graph(context, &sparse.graph, NULL, &sparse.store);
    sparse.set = bits_allocate(&sparse.graph.arena, sparse.graph.vertices);
    const SolveSettings settings = settings_for("auto", 30000000);
    SolveResult results[2];
    for (size_t i = 0; i < 2; i++) {
        Context small;
        REQUIRE_OK(context_fork(context, 16 * MIB, context->threads, &small));
        if (i) small.tmp_dir = "absent";
        REQUIRE_OK(
            context_join(context, &small, solve(&small, &sparse.store, &settings, sparse.set, &results[i])));
        REQUIRE_EQUAL(require_independent_bits(&sparse.graph, sparse.set, true), results[i].weight);
        REQUIRE_EQUAL(context->monitor->scratch_has_failed, i);
        REQUIRE(gain_of(&results[i], "stored-annealing") > results[i].weight / 10);
    }
    REQUIRE(results[1].weight > results[0].weight / 100 * 98);
    tiled_release(&sparse);
}

/* In a suite of its own, which ThreadSanitizer is spared: the others cover the same threaded paths. */
TEST(quality, a_short_run_loses_little_out_of_core_when_nothing_reduces) {
    enum { VERTICES = 200000, DEGREE = 14, REACH = 40, PASSES = 50 };
    Random random = random_seeded(1);
    TiledGraph band = {.graph =
                           random_graph(context, &random, VERTICES, (size_t)VERTICES * DEGREE / 2, REACH)};
    store_graph(context, &band.graph, NULL, &band.store);
    band.set = bits_allocate(&band.graph.arena, VERTICES);
    const SolveSettings settings = settings_for("auto", PASSES * graph_arcs(&band.graph));
    const size_t ample = solve_ample_bytes(&band.store.header, &settings, context->threads);
    SolveResult results[2];
    for (size_t i = 0; i < 2; i++) {
        Context small;
        REQUIRE_OK(context_fork(context, i ? ample / 4 * 3 : 2 * ample, context->threads, &small));
        REQUIRE_OK(
            context_join(context, &small, solve(&small, &band.store, &settings, band.set, &results[i])));
        REQUIRE_EQUAL(results[i].out_of_core, i);
    }
    REQUIRE(results[1].weight > results[0].weight / 100 * 99);
    tiled_release(&band);
}

TEST(solve, out_of_core_runs_repeat_exactly_in_any_io_mode) {
    TiledGraph tiled;
    TiledPlan plan = LARGE;
    plan.heaviest = 200;
    tiled_build(context, plan, &tiled);
    const size_t size = bits_bytes(tiled.graph.vertices);
    Bits *first = bits_allocate(&tiled.graph.arena, tiled.graph.vertices);
    SolveSettings settings = settings_for("auto", 50000000);
    settings.weighted = true;
    REQUIRE(solve_within(context, LITTLE_MEMORY, &tiled, &settings).out_of_core);
    memcpy(first, tiled.set, size);
    context->io = IO_SYNC;
    tiled.store.copies = !tiled.store.copies;
    solve_within(context, LITTLE_MEMORY, &tiled, &settings);
    REQUIRE(memcmp(first, tiled.set, size) == 0);
    tiled_release(&tiled);
}

TEST(solve, sets_are_maximal_and_bounds_hold_after_a_heavy_cut_or_no_work) {
    TiledGraph tiled;
    tiled_build(context, LARGE, &tiled);
    Parameters parameters = parameters_default();
    parameters.cut_percent = 40;
    for (size_t memory = LITTLE_MEMORY; memory < 200 * MIB; memory *= 16)
        for (Work work = 0; work <= 30000000; work += 30000000) {
            SolveSettings settings = settings_for("auto", work);
            settings.parameters = &parameters;
            solve_within(context, memory, &tiled, &settings);
        }
    tiled_release(&tiled);
}

TEST(solve, empty_edgeless_and_one_vertex_graphs_are_optimal_at_once) {
    for (Vertex vertices = 0; vertices <= 2; vertices++) {
        TiledGraph tiled;
        tiled_build(context, (TiledPlan){.tiles = 1, .tile_size = vertices * vertices}, &tiled);
        for (size_t i = 0; i < ALGORITHM_COUNT; i++) {
            const SolveSettings settings = settings_for(ALGORITHMS[i].name, UNLIMITED_WORK);
            REQUIRE_EQUAL(solve_within(context, 128 * MIB, &tiled, &settings).stop, STOP_OPTIMAL);
        }
        tiled_release(&tiled);
    }
}

TEST(solve, a_cover_is_minimal_and_has_a_lower_bound) {
    TiledGraph tiled;
    tiled_build(context, (TiledPlan){.tiles = 300, .tile_size = 12, .tile_edges = 25, .heaviest = 9}, &tiled);
    SolveSettings settings = settings_for("auto", UNLIMITED_WORK);
    settings.problem = PROBLEM_VERTEX_COVER;
    settings.weighted = true;
    const SolveResult result = solve_within(context, 64 * MIB, &tiled, &settings);
    REQUIRE_EQUAL(result.weight, graph_set_weight(&tiled.graph, NULL) - tiled.optimum);
    REQUIRE(result.bound <= result.weight);
    bits_complement(tiled.set, tiled.graph.vertices);
    REQUIRE_EQUAL(require_independent_bits(&tiled.graph, tiled.set, true), tiled.optimum);
    tiled_release(&tiled);
}

TEST(solve, parts_of_a_common_start_combine_to_the_whole) {
    enum { PARTS = 3 };
    TiledGraph tiled;
    tiled_build(context, (TiledPlan){.tiles = 3000, .tile_size = 12, .tile_edges = 25}, &tiled);
    const size_t size = bits_bytes(tiled.graph.vertices);
    Bits *start = bits_allocate(&tiled.graph.arena, tiled.graph.vertices),
         *combined = bits_allocate(&tiled.graph.arena, tiled.graph.vertices);
    SolveSettings settings = settings_for("arw", 0);
    const Weight first = solve_within(context, 64 * MIB, &tiled, &settings).weight;
    memcpy(start, tiled.set, size);
    settings = settings_for("auto", UNLIMITED_WORK);
    settings.has_initial = true;
    for (settings.parts = PARTS; settings.part < PARTS; settings.part++) {
        memcpy(tiled.set, start, size);
        const Weight weight = solve_within(context, 64 * MIB, &tiled, &settings).weight;
        REQUIRE(weight > first && weight < (first + tiled.optimum) / 2);
        REQUIRE_OK(solve_combine(context, &tiled.store, &settings, combined, tiled.set));
    }
    REQUIRE_EQUAL(require_independent_bits(&tiled.graph, combined, false), tiled.optimum);
    tiled_release(&tiled);
}

TEST(solve, combining_is_optimal_in_memory_and_gains_out_of_core) {
    TiledGraph tiled;
    tiled_build(context, (TiledPlan){.tiles = 40000, .tile_size = 10, .tile_edges = 14, .heaviest = 20},
                &tiled);
    const Vertex vertices = tiled.graph.vertices;
    Bits *sets[2], *both = bits_allocate(&tiled.graph.arena, vertices);
    for (Vertex side = 0; side < 2; side++) {
        sets[side] = bits_allocate(&tiled.graph.arena, vertices);
        for (Vertex i = 0; i < vertices; i++) {
            const Vertex v = side ? vertices - 1 - i : i;
            bool is_free = true;
            FOR_NEIGHBOURS (u, &tiled.graph, v) is_free &= !bits_has(sets[side], u);
            bits_put(sets[side], v, is_free);
            if (is_free) bits_add(both, v);
        }
    }
    SolveSettings settings = {.weighted = true, .deadline = INFINITY};
    const Weight best = tiled_optimum_within(context, &tiled, both);
    for (size_t memory = 8 * MIB; memory <= 128 * MIB; memory *= 16) {
        Context small;
        memcpy(tiled.set, sets[0], bits_bytes(vertices));
        REQUIRE_OK(context_fork(context, memory, 2, &small));
        REQUIRE_OK(context_join(context, &small,
                                solve_combine(&small, &tiled.store, &settings, tiled.set, sets[1])));
        const Weight weight = require_independent_bits(&tiled.graph, tiled.set, false);
        REQUIRE(weight <= best && weight >= (memory > 8 * MIB ? best : best - best / 1000));
    }
    settings.deadline = 0;
    REQUIRE_OK(solve_combine(context, &tiled.store, &settings, sets[0], sets[1]));
    REQUIRE(require_independent_bits(&tiled.graph, sets[0], true) < best);
    tiled_release(&tiled);
}

TEST(solve, an_algorithm_that_needs_memory_sheds_threads_and_names_an_amount_that_works) {
    TiledGraph tiled;
    tiled_build(context, LARGE, &tiled);
    const SolveSettings settings = settings_for("ares", 30000000);
    Context small;
    SolveResult result;
    context->threads = 16;
    REQUIRE_OK(context_fork(context, LITTLE_MEMORY, context->threads, &small));
    REQUIRE_EQUAL(context_join(context, &small, solve(&small, &tiled.store, &settings, tiled.set, &result)),
                  STATUS_RESOURCE);
    const char *amount = strstr(context->message, "at least ");
    REQUIRE(amount != NULL);
    solve_within(context, LITTLE_MEMORY + strtoul(amount + strlen("at least "), NULL, 10) * MIB, &tiled,
                 &settings);
    tiled_release(&tiled);
}
