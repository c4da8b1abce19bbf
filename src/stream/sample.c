#include "stream/sample.h"

#include <math.h>

/* A part is at least this many arcs, and one in SAMPLE_EVERY is read, or more to make LEAST_SAMPLES. */
enum { PART_ARCS = 1 << 14, SAMPLE_EVERY = 64, LEAST_SAMPLES = 32, MOST_SAMPLES = 128 };

typedef struct {
    ListSample sample;
    double stored_arcs, live_arcs, live_vertices, live_lists;
} SampleSums;

static unsigned class_of(Vertex value) {
    if (value < 4) return value;
    const unsigned shift = 29 - (unsigned)__builtin_clz(value);
    return 4 * shift + (value >> shift);
}

static Vertex largest_in_class(unsigned number) {
    return number < 4 ? number
                      : (Vertex)MIN((((uint64_t)number % 4 + 5) << (number / 4 - 1)) - 1, MAX_VERTICES);
}

static void add_list(const StoredTask *task, Scanner *scanner, Vertex v, SampleSums *sums) {
    const bool is_alive = bits_has(task->alive, v);
    sums->live_vertices += is_alive;
    sums->sample.degrees[class_of(scanner_degree(scanner))] += is_alive;
    for (Piece piece; scanner_piece(scanner, &piece);) {
        sums->stored_arcs += piece.size;
        const Vertex live = is_alive ? piece_count_in(piece, task->alive, NO_VERTEX) : 0;
        if (!live) continue;
        sums->live_arcs += live;
        sums->live_lists++;
        for (Vertex i = 0; i < piece.size; i++) {
            const Vertex u = piece.at[i];
            sums->sample.distances[class_of(u > v ? u - v : v - u)] +=
                bits_has(task->alive, u) * (1.0 / live);
        }
    }
}

/* The least range of whole words that has every live vertex. */
static VertexRange live_range(const StoredTask *task) {
    size_t first = 0, end = bits_words(stored_vertices(task));
    while (first < end && !task->alive[first]) first++;
    while (first < end && !task->alive[end - 1]) end--;
    return (VertexRange){(Vertex)MIN(first * WORD_BITS, stored_vertices(task)),
                         (Vertex)MIN(end * WORD_BITS, stored_vertices(task))};
}

Status sample_lists(StoredTask *task, ListSample *sample) {
    const Store *store = task->store;
    const VertexRange range = live_range(task);
    const ArcCount arcs = store_arcs_before(store, range.end) - store_arcs_before(store, range.begin);
    const size_t parts = 1 + arcs / PART_ARCS;
    const size_t samples = MIN(parts, MIN(MAX(parts / SAMPLE_EVERY, LEAST_SAMPLES), MOST_SAMPLES));
    Scanner *scanner = task->pool->scanners[0];
    SampleSums sums = {0};
    for (size_t i = 0; i < samples; i++) {
        const size_t part = i * parts / samples + random_below(&task->random, (uint32_t)(parts / samples));
        scanner_seek(scanner, store_split(store, range, part, parts), NULL);
        for (Vertex v; scanner_next(scanner, &v);) add_list(task, scanner, v, &sums);
    }
    *sample = sums.sample;
    sample->live_arcs = (ArcCount)((double)arcs * sums.live_arcs / fmax(sums.stored_arcs, 1));
    for (size_t number = 0; number < SAMPLE_CLASSES; number++) {
        sample->distances[number] /= fmax(sums.live_lists, 1);
        sample->degrees[number] /= fmax(sums.live_vertices, 1);
    }
    return scanner_status(scanner);
}

double sample_share_within(const ListSample *sample, double distance) {
    double share = 0;
    for (unsigned i = 0; i <= class_of((Vertex)fmin(distance, MAX_VERTICES)); i++)
        share += sample->distances[i];
    return share;
}

static Vertex quantile(const double shares[SAMPLE_CLASSES], double share) {
    unsigned i = 0;
    while (i + 1 < SAMPLE_CLASSES && (share -= shares[i]) > 0) i++;
    return largest_in_class(i);
}

Vertex sample_reach(const ListSample *sample, double share) {
    return quantile(sample->distances, share);
}

Vertex sample_degree(const ListSample *sample, double share) {
    return quantile(sample->degrees, share);
}
