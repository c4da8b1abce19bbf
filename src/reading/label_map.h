/* Turns edges between any labels into a graph, however many labels there are.
 *
 * A dictionary numbers the labels, and the edges wait in a spool under those numbers. Whenever the dictionary
 * fills, an epoch ends: its labels go to a sort, and it starts afresh. The sort joins the numbers that one
 * label had in different epochs. Each epoch's edges then need only that epoch's table of vertices. */
#pragma once

#include "ids/dictionary.h"
#include "reading/links.h"

/* Links wait to be numbered a few at a time. A lone vertex is given twice. */
typedef struct {
    size_t count, text_size;
    Label ends[PREFETCH_LABELS];
    bool is_edge[PREFETCH_LABELS / 2];
    char text[3 * MAX_NAME];
} LabelBatch;

/* May not be moved while open. */
typedef struct {
    Reading *reading; /* NULL while closed */
    Dictionary dictionary;
    LabelBatch batch;
    Spool edges, epochs, labels; /* links between numbers; counts of labels and links; the vertices' labels */
    uint64_t epoch_edges;
    uint64_t numbers; /* given out in earlier epochs: a label's serial is this plus its number */
    Vertex largest_epoch;
    Records sorted, regrouped;
} LabelMap;

/* Vertices will be ordered by first appearance for names, and by value for ids. Close it on failure too. */
Status label_map_open(Reading *reading, bool holds_names, LabelMap *map);

/* An edge, or a lone vertex if `to` is NULL. */
Status label_map_add(LabelMap *map, Label from, const Label *to);

/* Counts the vertices and delivers the links. Without `mentions`, it starts the graph for that. */
Status label_map_resolve(LabelMap *map, Spool *mentions, Vertex *vertices);

/* Writes the labels, after the lists. */
Status label_map_write(LabelMap *map);

/* Harmless on a zeroed or closed map. */
void label_map_close(LabelMap *map);
