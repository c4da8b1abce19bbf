/* Vertices in order of a degree that only falls. Either end can be taken, and each step costs O(1). */
#pragma once

#include "base/random.h"
#include "graph/graph.h"

typedef struct {
    Vertex *order; /* [front, back) is the queue, by rising degree */
    Vertex front, back;
    Vertex *position, *degree;
    Vertex *starts; /* where each degree begins in `order`, or would but for `front` */
} DegreeQueue;

size_t degree_queue_bytes(Vertex vertices);

/* Queues every vertex, with ties in random order. The arena owns the arrays. */
Status degree_queue_open(Arena *arena, const Graph *graph, Random *random, DegreeQueue *queue);

/* Lowers the degree of each queued neighbour of v. */
void degree_queue_detach(DegreeQueue *queue, const Graph *graph, Vertex v);

static inline bool degree_queue_is_empty(const DegreeQueue *queue) {
    return queue->front == queue->back;
}

static inline Vertex degree_queue_take_least(DegreeQueue *queue) {
    return queue->order[queue->front++];
}

static inline Vertex degree_queue_take_most(DegreeQueue *queue) {
    return queue->order[--queue->back];
}
