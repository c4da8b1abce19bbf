/* Turns edges between any labels into a graph, however many labels there are.
 *
 * A dictionary numbers the labels, and the edges wait in a spool under those numbers. Whenever the dictionary
 * fills, an epoch ends: its labels go to a sort, and it starts afresh. The sort joins the numbers that one
 * label had in different epochs. Each epoch's edges then need only that epoch's table of vertices. */
#pragma once

#include "ids/dictionary.h"
#include "reading/reading.h"

typedef struct {
    Reading *reading; /* NULL while closed */
    Dictionary dictionary;
    Spool edges, epochs, labels; /* pairs of numbers; counts of labels and edges; the vertices' labels */
    uint64_t epoch_edges;
    uint64_t numbers; /* given out in earlier epochs: a label's serial is this plus its number */
    Vertex largest_epoch;
    Records sorted, regrouped;
} LabelMap;

/* Vertices will be ordered by first appearance for names, and by value for ids. Close it on failure too. */
Status label_map_open(Reading *reading, bool holds_names, LabelMap *map);
Status label_map_add(LabelMap *map, Label from, Label to);

/* Writes the lists and the labels. */
Status label_map_finish(LabelMap *map);

/* Harmless on a zeroed or closed map. */
void label_map_close(LabelMap *map);
