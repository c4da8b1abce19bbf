#include "search/ensemble.h"

#include "base/bytes.h"

#include <math.h>

enum {
    STRETCH = 2048,      /* vertices that a sweep reorders among themselves */
    MAX_RUN = 256,       /* vertices that read consecutive words of noise */
    NOISE_STARTS = 8192, /* bytes at which a run may begin to read */
    NOISE_BYTES = NOISE_STARTS + MAX_RUN * sizeof(Lanes),
    MAX_TEMPERATURES = 16 /* in one anneal */
};

static size_t plan_entries(Vertex vertices, ArcCount arcs) {
    return 3 * (size_t)vertices + arcs;
}

size_t ensemble_bytes(Vertex vertices, ArcCount arcs) {
    const size_t each = 2 * sizeof(Lanes) + 2 * sizeof(Vertex) + sizeof(bool);
    return vertices * each + plan_entries(vertices, arcs) * sizeof(Vertex) + 2 * NOISE_BYTES +
           merge_bytes(vertices, arcs, false) + 32 * KIB;
}

/* Within a stretch, vertices of one degree come together, so that loops are predictable, and in random order,
 * so that a visit seldom waits for the stores of the one before. */
static void plan_sweep(Ensemble *ensemble) {
    const Graph *graph = ensemble->graph;
    Vertex *shuffled = ensemble->unsettled, *order = ensemble->differing, *next = ensemble->plan, *run = NULL;
    for (size_t first = 0; first < graph->vertices; first += STRETCH) {
        const Vertex count = (Vertex)MIN(STRETCH, graph->vertices - first);
        for (Vertex i = 0; i < count; i++) shuffled[i] = (Vertex)first + i;
        random_shuffle(&ensemble->random, shuffled, count);
        graph_order_by_degree(graph, shuffled, count, order);
        for (Vertex i = 0; i < count; i++) {
            const Vertex degree = graph_degree(graph, order[i]);
            if (!run || run[0] != degree || run[1] == MAX_RUN) {
                run = next;
                run[0] = degree;
                next += 2;
            }
            run[1]++;
            *next++ = order[i];
            memcpy(next, graph_list(graph, order[i]), degree * sizeof *next);
            next += degree;
        }
    }
}

Status ensemble_open(Context *context, const Graph *graph, uint64_t seed, Ensemble *ensemble) {
    *ensemble = (Ensemble){.arena = arena_open(context),
                           .graph = graph,
                           .random = random_seeded(seed),
                           .matcher = matcher_open(context)};
    Arena *arena = &ensemble->arena;
    ensemble->sets = ARENA_ARRAY(arena, Lanes, graph->vertices);
    ensemble->plan = ARENA_ARRAY(arena, Vertex, plan_entries(graph->vertices, graph_arcs(graph)));
    ensemble->often = ARENA_ARRAY(arena, uint8_t, NOISE_BYTES);
    ensemble->seldom = ARENA_ARRAY(arena, uint8_t, NOISE_BYTES);
    ensemble->disputed = ARENA_ARRAY(arena, Lanes, graph->vertices);
    ensemble->unsettled = ARENA_ARRAY(arena, Vertex, graph->vertices);
    ensemble->differing = ARENA_ARRAY(arena, Vertex, graph->vertices);
    ensemble->lane = ARENA_ARRAY(arena, bool, graph->vertices);
    TRY(arena->status);
    plan_sweep(ensemble);
    for (size_t at = 0; at < NOISE_BYTES; at += sizeof(Lanes))
        store64(ensemble->often + at, random_next(&ensemble->random));
    return STATUS_OK;
}

void ensemble_close(Ensemble *ensemble) {
    matcher_close(&ensemble->matcher);
    arena_close(&ensemble->arena);
}

void ensemble_put(Ensemble *ensemble, Lanes lanes, const bool *set) {
    for (Vertex v = 0; v < ensemble->graph->vertices; v++)
        ensemble->sets[v] = (ensemble->sets[v] & ~lanes) | (lanes * set[v]);
}

void ensemble_get(const Ensemble *ensemble, unsigned lane, bool *set) {
    for (Vertex v = 0; v < ensemble->graph->vertices; v++) set[v] = ensemble->sets[v] >> lane & 1;
}

/* In every lane, a vertex enters and evicts its neighbours: always if none is in the set, half the time if
 * one is, and seldom if two are. */
static inline __attribute__((always_inline)) void visit_run(Lanes *restrict sets,
                                                            const Vertex *restrict entry, size_t degree,
                                                            size_t count, const uint8_t *often,
                                                            const uint8_t *seldom) {
    for (size_t i = 0; i < count; i++, entry += degree + 1) {
        Lanes one = 0, two = 0, three = 0; /* at least so many */
#pragma GCC unroll 8
        for (size_t j = 1; j <= degree; j++) {
            const Lanes neighbour = sets[entry[j]];
            three |= two & neighbour;
            two |= one & neighbour;
            one |= neighbour;
        }
        const Lanes stays_out = three | (two & ~load64(seldom + i * sizeof(Lanes))) |
                                (one & ~two & ~load64(often + i * sizeof(Lanes)));
        sets[entry[0]] |= ~stays_out;
#pragma GCC unroll 8
        for (size_t j = 1; j <= degree; j++) sets[entry[j]] &= stays_out;
    }
}

Work ensemble_sweep_work(const Graph *graph) {
    return graph_arcs(graph) / 4 + graph->vertices / 2 + 8;
}

static bool sweep(Ensemble *ensemble, Effort *effort) {
    const Vertex *run = ensemble->plan;
    for (Vertex left = ensemble->graph->vertices; left;) {
        const size_t degree = run[0], count = run[1];
        const uint64_t draw = random_next(&ensemble->random);
        const uint8_t *often = ensemble->often + draw % NOISE_STARTS;
        const uint8_t *seldom = ensemble->seldom + (draw >> 32) % NOISE_STARTS;
        run += 2;
        /* A constant degree unrolls into straight code. */
        switch (degree) {
#define VISIT_CASE(constant)                                                                                 \
    case constant:                                                                                           \
        visit_run(ensemble->sets, run, constant, count, often, seldom);                                      \
        break
            VISIT_CASE(3);
            VISIT_CASE(4);
            VISIT_CASE(5);
            VISIT_CASE(6);
            VISIT_CASE(7);
            VISIT_CASE(8);
#undef VISIT_CASE
        default:
            visit_run(ensemble->sets, run, degree, count, often, seldom);
        }
        run += count * (degree + 1);
        left -= (Vertex)count;
    }
    return effort_spend(effort, ensemble_sweep_work(ensemble->graph));
}

static void set_loss_rate(Ensemble *ensemble, double rate, Effort *effort) {
    enum { NOISE_BITS = NOISE_BYTES * 8 };
    memset(ensemble->seldom, 0, NOISE_BYTES);
    const uint32_t count = (uint32_t)(rate * NOISE_BITS + random_unit(&ensemble->random));
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t bit = random_below(&ensemble->random, NOISE_BITS);
        ensemble->seldom[bit / 8] |= (uint8_t)(1U << bit % 8);
    }
    effort->work += count + NOISE_BYTES / 256;
}

void ensemble_anneal(Ensemble *ensemble, Cooling cooling, uint64_t sweeps, Effort *effort) {
    const uint64_t settling = MIN(sweeps, sweeps / 16 + SETTLING_SWEEPS), warm = sweeps - settling;
    const uint64_t steps = MIN(warm, MAX_TEMPERATURES);
    for (uint64_t step = 0, done = 0; step < steps; step++) {
        const double temperature = cooling_temperature(cooling, ((double)step + 0.5) / (double)steps);
        set_loss_rate(ensemble, exp(-1 / temperature), effort);
        for (; done < warm * (step + 1) / steps; done++)
            if (!sweep(ensemble, effort)) return;
    }
    set_loss_rate(ensemble, 0, effort);
    for (uint64_t done = 0; done < settling && sweep(ensemble, effort); done++) continue;
}
