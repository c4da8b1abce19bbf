#include "search/annealer.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum {
    BLOCK = 64,          /* vertices tested at once */
    NOISE_STARTS = 4096, /* entries at which a block may begin to read the noise */
    NOISE = NOISE_STARTS + BLOCK
};

/* Added to a member's loss, so that one array tells who is in and who may enter. */
static const int32_t MEMBER = 1 << 30;
static const Weight MAX_PRICE_SUM = 1 << 28;

static const struct {
    float
        swap_chance; /* of a move that loses nothing; were it certain, two vertices would swap in lockstep */
    Work temperatures;   /* in an anneal of middling length; each change has to scale the noise again */
    Work work_per_offer; /* a fraction of a second */
    Work block_work, move_work, heating_work; /* what these take, in visits of an arc */
} ANNEALER = {.swap_chance = 0.75F,
              .temperatures = 32,
              .work_per_offer = 1 << 25,
              .block_work = 4,
              .move_work = 6,
              .heating_work = NOISE / 8};

static size_t whole_blocks(Vertex vertices) {
    return ((size_t)vertices + BLOCK - 1) / BLOCK * BLOCK;
}

size_t annealer_bytes(Vertex vertices, ArcCount arcs, bool weighted) {
    return whole_blocks(vertices) * sizeof(int32_t) * (weighted ? 2 : 1) +
           MIN(vertices, arcs / 2) * sizeof(Vertex) + NOISE * (sizeof(float) + sizeof(int32_t)) + 16 * KIB;
}

bool annealer_suits(const Graph *graph) {
    return graph->vertices < MAX_PRICE_SUM || graph_max_degree(graph) < MAX_PRICE_SUM;
}

static void set_prices(Annealer *annealer) {
    const Graph *graph = annealer->graph;
    Weight most = 0;
    for (Vertex v = 0; v < graph->vertices; v++) {
        Weight sum = graph->weights[v];
        FOR_NEIGHBOURS (u, graph, v) sum += graph->weights[u];
        most = MAX(most, sum);
    }
    int shift = 0;
    while (most >> shift >= MAX_PRICE_SUM) shift++;
    for (Vertex v = 0; v < graph->vertices; v++) annealer->prices[v] = (int32_t)(graph->weights[v] >> shift);
    annealer->typical_price = ldexp((double)graph_set_weight(graph, NULL) / MAX(graph->vertices, 1), -shift);
}

Status annealer_open(Arena *arena, const Graph *graph, uint64_t seed, Annealer *annealer) {
    *annealer = (Annealer){.graph = graph,
                           .random = random_seeded(seed),
                           .prices = graph->weights ? ARENA_ARRAY(arena, int32_t, graph->vertices) : NULL,
                           .typical_price = 1,
                           .losses = ARENA_ARRAY(arena, int32_t, whole_blocks(graph->vertices)),
                           .quantiles = ARENA_ARRAY(arena, float, NOISE),
                           .noise = ARENA_ARRAY(arena, int32_t, NOISE),
                           .evicted = ARENA_ARRAY(arena, Vertex, graph_max_degree(graph))};
    TRY(arena->status);
    if (graph->weights) set_prices(annealer);
    float *const quantiles = annealer->quantiles;
    for (uint32_t i = 0; i < NOISE_STARTS; i++) {
        const uint32_t other = random_below(&annealer->random, i + 1);
        quantiles[i] = quantiles[other];
        quantiles[other] = -logf(((float)i + 0.5F) / (NOISE_STARTS * ANNEALER.swap_chance));
    }
    memcpy(quantiles + NOISE_STARTS, quantiles, BLOCK * sizeof *quantiles);
    return STATUS_OK;
}

static inline int32_t price_of(const Annealer *annealer, Vertex v) {
    return annealer->prices ? annealer->prices[v] : 1;
}

static inline bool is_member(int32_t loss) {
    return loss >= MEMBER / 2;
}

static inline Work enter(Annealer *annealer, Vertex v) {
    const Graph *graph = annealer->graph;
    int32_t *const losses = annealer->losses;
    Vertex *const evicted = annealer->evicted;
    const int32_t price = price_of(annealer, v);
    assert(!is_member(losses[v]));
    size_t count = 0;
    FOR_NEIGHBOURS (u, graph, v) {
        evicted[count] = u;
        count += is_member(losses[u] += price);
    }
    losses[v] += MEMBER;
    Work arcs = graph_degree(graph, v);
    while (count) {
        const Vertex out = evicted[--count];
        const int32_t refund = price_of(annealer, out);
        losses[out] -= MEMBER;
        FOR_NEIGHBOURS (u, graph, out) losses[u] -= refund;
        arcs += graph_degree(graph, out);
    }
    assert(losses[v] == MEMBER - price); /* no neighbour is left in the set */
    return ANNEALER.move_work + arcs / 2;
}

void annealer_load(Annealer *annealer, const bool *set, Effort *effort) {
    const Vertex vertices = annealer->graph->vertices;
    for (Vertex v = 0; v < vertices; v++) annealer->losses[v] = -price_of(annealer, v);
    for (size_t v = vertices; v < whole_blocks(vertices); v++) annealer->losses[v] = MEMBER;
    for (Vertex v = 0; set && v < vertices; v++)
        if (set[v]) effort->work += enter(annealer, v);
    effort->work += vertices / 4;
}

/* One bit for each vertex of a block whose loss is within its noise. */
static inline uint64_t find_movable(const int32_t *losses, const int32_t *noise) {
    uint64_t stuck = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (size_t i = 0; i < BLOCK; i += 16) {
        __m128i above[4];
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++)
            above[j] = _mm_cmpgt_epi32(_mm_loadu_si128((const void *)(losses + i + 4 * j)),
                                       _mm_loadu_si128((const void *)(noise + i + 4 * j)));
        const __m128i low = _mm_packs_epi32(above[0], above[1]), high = _mm_packs_epi32(above[2], above[3]);
        stuck |= (uint64_t)_mm_movemask_epi8(_mm_packs_epi16(low, high)) << i;
    }
#else
    for (size_t i = 0; i < BLOCK; i++) stuck |= (uint64_t)(losses[i] > noise[i]) << i;
#endif
    return ~stuck;
}

static bool sweep(Annealer *annealer, Effort *effort) {
    const size_t vertices = annealer->graph->vertices;
    for (size_t first = 0; first < vertices; first += BLOCK) {
        const int32_t *losses = annealer->losses + first;
        const int32_t *noise = annealer->noise + random_below(&annealer->random, NOISE_STARTS);
        Work work = ANNEALER.block_work;
        for (uint64_t rest = find_movable(losses, noise); rest; rest &= rest - 1) {
            const unsigned i = (unsigned)__builtin_ctzll(rest);
            /* An earlier move in the block may have raised the loss. */
            if (losses[i] <= noise[i]) work += enter(annealer, (Vertex)(first + i));
        }
        if (!effort_spend(effort, work)) return false;
    }
    return effort_spend(effort, 1);
}

static void heat(int32_t *restrict noise, const float *restrict quantiles, float scale) {
    for (size_t i = 0; i < NOISE; i++) {
        const float tolerated = quantiles[i] * scale;
        noise[i] = (int32_t)MIN(tolerated, (float)MAX_PRICE_SUM) | -(quantiles[i] < 0);
    }
}

/* Sweeps at least once. False if the effort stopped. */
static bool hold(Annealer *annealer, double temperature, Work work, Effort *effort) {
    const Work start = effort->work;
    heat(annealer->noise, annealer->quantiles, (float)(temperature * annealer->typical_price));
    effort->work += ANNEALER.heating_work;
    do
        if (!sweep(annealer, effort)) return false;
    while (effort->work - start < work);
    return true;
}

Status annealer_cool(Annealer *annealer, Cooling cooling, Work work, const Task *task) {
    Effort *effort = task->effort;
    const Work start = effort->work, warm = work - work / 12;
    const Work step =
        MIN(MAX(warm / ANNEALER.temperatures, 8 * ANNEALER.heating_work), ANNEALER.work_per_offer);
    for (Work done = 0; done < work; done = effort->work - start) {
        const double temperature =
            done < warm ? cooling_temperature(cooling, (double)done / (double)warm) : 0;
        if (!hold(annealer, temperature, MIN(step, (done < warm ? warm : work) - done), effort))
            return STATUS_OK;
        TRY(task_report(task));
    }
    hold(annealer, 0, 0, effort);
    return STATUS_OK;
}

Weight annealer_read(const Annealer *annealer, bool *set, Effort *effort) {
    const Graph *graph = annealer->graph;
    for (Vertex v = 0; v < graph->vertices; v++) set[v] = is_member(annealer->losses[v]);
    effort->work += graph->vertices / 2;
    return graph_set_weight(graph, set);
}
