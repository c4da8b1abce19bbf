/* mis_build and mis_build_from: a graph from the caller's memory. */
#include "api/opening.h"
#include "ids/labels.h"
#include "reading/weights.h"
#include "sort/sorter.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    Context *context;
    mis_request (*next)(void *user, mis_batch *batch);
    void *user;
    mis_batch batch;
    uint64_t edges; /* so far */

    /* The number of vertices comes last, so the highest end is checked then. */
    Vertex highest;
    uint64_t highest_edge;
} EdgeFeed;

static Status sort_batch(EdgeFeed *feed, ArcSorter *sorter) {
    enum { PORTION = 2048 };
    const mis_batch *batch = &feed->batch;
    if (!batch->ends) return FAIL(feed->context, STATUS_USAGE, "the edges' ends are missing");
    if (2 * (feed->edges + batch->edges) > TINY_GRAPH) feed->context->pages.avoids_huge_pages = false;
    Arc arcs[PORTION];
    for (size_t done = 0; done < batch->edges; done += PORTION) {
        const size_t count = MIN(PORTION, batch->edges - done);
        for (size_t i = 0; i < count; i++, feed->edges++) {
            arcs[i] = (Arc){batch->ends[2 * (done + i)], batch->ends[2 * (done + i) + 1]};
            if (MAX(arcs[i].from, arcs[i].to) <= feed->highest) continue;
            feed->highest = MAX(arcs[i].from, arcs[i].to);
            feed->highest_edge = feed->edges;
        }
        if (feed->highest >= MAX_VERTICES)
            return FAIL(feed->context, STATUS_BAD_INPUT,
                        "edge %" PRIu64 " names vertex %" PRIu32 ", beyond the limit", feed->highest_edge,
                        feed->highest);
        TRY(sorter_add(sorter, arcs, count));
        TRY(context_poll(feed->context));
    }
    return STATUS_OK;
}

static Status write_lists(EdgeFeed *feed, ArcSorter *sorter, StoreWriter *writer) {
    const mis_batch *batch = &feed->batch;
    for (;;) {
        feed->batch = (mis_batch){0};
        if (feed->next(feed->user, &feed->batch) == MIS_STOP)
            return FAIL(feed->context, STATUS_CANCELLED, "stopped while the edges were being given");
        if (!batch->edges) break;
        TRY(sort_batch(feed, sorter));
    }
    if (batch->vertices > MAX_VERTICES)
        return FAIL(feed->context, STATUS_USAGE, "a graph has fewer than 2^32 - 1 vertices");
    if (feed->edges && feed->highest >= batch->vertices)
        return FAIL(feed->context, STATUS_BAD_INPUT,
                    "edge %" PRIu64 " names vertex %" PRIu32 ", but there are only %" PRIu32 " vertices",
                    feed->highest_edge, feed->highest, batch->vertices);
    return sorter_write(sorter, batch->vertices, writer);
}

static Status write_whole_weights(Context *context, const mis_batch *last, StoreWriter *writer) {
    TRY(writer_add_bytes(writer, SECTION_WEIGHTS, "", 0));
    Weight total = 0;
    for (Vertex v = 0; v < last->vertices; v++) {
        const Weight weight = last->weights[v];
        if (weight < 0 || weight > MAX_TOTAL_WEIGHT - total)
            return FAIL(context, STATUS_BAD_INPUT, "the weight of vertex %" PRIu32 " %s", v,
                        weight < 0 ? "is negative" : "takes the total to 2^62 or more");
        total += weight;
        TRY(writer_add_weight(writer, weight));
    }
    return STATUS_OK;
}

/* The decimal that the caller meant, such as 0.1, where a short one gives this double. Both sides of the
 * division are exact, so it rounds just as reading that decimal would. */
static bool numeral_of(double value, Numeral *numeral) {
    enum { EXACT_POWERS = 23 };
    const double size = fabs(value);
    double power = 1;
    for (int32_t decimals = 0; decimals < EXACT_POWERS && size * power < 0x1p53; decimals++) {
        const double digits = rint(size * power);
        *numeral = (Numeral){.digits = (uint64_t)digits, .exponent = -decimals, .is_negative = value < 0};
        if (digits / power == size) return true;
        power *= 10;
    }
    char text[32];
    const int length = snprintf(text, sizeof text, "%.16e", value);
    return parse_numeral((Span){text, (size_t)length}, numeral);
}

static Status scale_real_weights(Context *context, const mis_batch *last, Weights *weights,
                                 StoreWriter *writer) {
    for (Vertex v = 0; v < last->vertices; v++) {
        Numeral weight;
        if (!numeral_of(last->real_weights[v], &weight))
            return FAIL(context, STATUS_BAD_INPUT, "the weight of vertex %" PRIu32 " is not a finite number",
                        v);
        TRY(weights_add(weights, v, weight, (uint64_t)v + 1));
        if (v % (16 * KIB) == 0) TRY(context_poll(context));
    }
    return weights_write(weights, "the graph", writer);
}

static Status write_real_weights(Context *context, const mis_batch *last, StoreWriter *writer) {
    Weights weights = {.records = records_open(context, records_share(context, 2))};
    const Status status = scale_real_weights(context, last, &weights, writer);
    records_close(&weights.records);
    return status;
}

static Span next_label(const char **at) {
    const Span label = {*at, strlen(*at)};
    *at += label.size + 1;
    return label;
}

static bool are_ascending_ids(const mis_batch *last) {
    const char *at = last->labels;
    uint64_t id, previous = 0;
    for (Vertex v = 0; v < last->vertices; v++, previous = id)
        if (!parse_id(next_label(&at), &id) || (v && id <= previous)) return false;
    return true;
}

static Status write_labels(Context *context, const mis_batch *last, StoreWriter *writer) {
    const bool are_ids = are_ascending_ids(last);
    const char *at = last->labels;
    for (Vertex v = 0; v < last->vertices; v++) {
        const Span label = next_label(&at);
        if (!label.size || label.size > MAX_NAME)
            return FAIL(context, STATUS_BAD_INPUT,
                        "the label of vertex %" PRIu32 " is empty, or longer than %d bytes", v, MAX_NAME);
        uint64_t id;
        TRY(are_ids && parse_id(label, &id) ? writer_add_id(writer, id) : write_name(writer, label));
    }
    return STATUS_OK;
}

static Status write_graph(EdgeFeed *feed, StoreWriter *writer) {
    Context *context = feed->context;
    ArcSorter *sorter;
    TRY(sorter_open(context, memory_available(context), &sorter));
    const Status status = write_lists(feed, sorter, writer);
    sorter_close(sorter);
    TRY(status);
    writer_header(writer)->first_id = 0;
    const mis_batch *last = &feed->batch;
    if (last->labels) TRY(write_labels(context, last, writer));
    if (last->real_weights) return write_real_weights(context, last, writer);
    return last->weights ? write_whole_weights(context, last, writer) : STATUS_OK;
}

static Status build(mis_job *job, EdgeFeed *feed) {
    job_drop_graph(job);
    if (!feed->next) return FAIL(&job->context, STATUS_USAGE, "mis_build_from needs a function");
    TRY(files_prepare(job, &(CallFiles){0}));
    TRY(job_budget(job, import_least_bytes()));
    job->context.pages.avoids_huge_pages = true; /* until the graph turns out not to be tiny */
    monitor_phase(&job->monitor, "reading", 0);
    StoreWriter *writer;
    TRY(writer_open(&job->context, NULL, &writer));
    TRY(writer_finish(writer, write_graph(feed, writer), "the graph", &job->store));
    job->store_bytes = job->context.memory_used;
    job->format = "arrays";
    job_add_graph_results(job);
    return STATUS_OK;
}

mis_status mis_build_from(mis_job *job, mis_request (*next)(void *user, mis_batch *batch), void *user) {
    job_begin(job);
    return job_end(job, build(job, &(EdgeFeed){.context = &job->context, .next = next, .user = user}));
}

/* Gives a whole graph as one batch of edges, and then as the last batch. */
static mis_request give_whole(void *user, mis_batch *batch) {
    mis_batch *whole = user;
    *batch = *whole;
    whole->edges = 0;
    return MIS_CONTINUE;
}

mis_status mis_build(mis_job *job, uint32_t vertices, const uint32_t *ends, size_t edges,
                     const int64_t *weights) {
    mis_batch whole = {.ends = ends, .edges = edges, .vertices = vertices, .weights = weights};
    return mis_build_from(job, give_whole, &whole);
}
