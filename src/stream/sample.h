/* Estimates from a sample of the lists, at a small part of a pass's cost. They only steer the strategy. */
#pragma once

#include "stream/task.h"

/* Distances and degrees are counted in classes, four to each doubling. */
enum { SAMPLE_CLASSES = 4 * 32 };

typedef struct {
    ArcCount live_arcs;
    double distances[SAMPLE_CLASSES]; /* the share of a typical live list that is so many ids away */
    double degrees[SAMPLE_CLASSES];   /* the share of the live vertices whose stored list is so long */
} ListSample;

Status sample_lists(StoredTask *task, ListSample *sample);

/* The share of a typical live list that lies within about `distance` of its vertex. */
double sample_share_within(const ListSample *sample, double distance);

/* The inverse: the distance within which this share lies. */
Vertex sample_reach(const ListSample *sample, double share);

/* The degree that this share of the live vertices does not pass. */
Vertex sample_degree(const ListSample *sample, double share);
