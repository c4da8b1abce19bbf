/* The vertices of formats that list them as nodes with attributes, and the edges that name those nodes.
 *
 * Vertices keep the order of the file. They are called by their labels if each has a different one, and by
 * their ids otherwise. Edges may come before their nodes: a sort joins the two, in any amount of memory. */
#pragma once

#include "reading/reading.h"

/* The label and the weight are empty if the node has none. No span is longer than MAX_NAME. */
typedef struct {
    Span id, label, weight;
    uint64_t line;
} ListedNode;

/* How a column of ids or labels can be stored. */
typedef struct {
    bool has_names; /* or numbers that do not ascend */
    bool has_gaps;
    uint64_t first, last;
} NodeSpelling;

typedef struct {
    Reading *reading;
    Spool nodes;
    Records mentions, ends; /* each use of an id or a label; the vertex at each end of each edge */
    Vertex count, labelled;
    uint64_t end_count;
    NodeSpelling ids, labels;
    uint64_t repeated_label_line, bad_weight_line; /* 0 if there is none */
    bool has_weights;
} NodeList;

/* Close the list on failure too. */
Status nodes_open(Reading *reading, NodeList *list);
Status nodes_add(NodeList *list, ListedNode node);
Status nodes_add_edge(NodeList *list, Span from, Span to, uint64_t line);

/* Starts the reading's graph with the weights and edges so far. More edges may then go to its builder. */
Status nodes_start_graph(NodeList *list);

/* Ends the graph, and writes what its vertices are called. */
Status nodes_finish_graph(NodeList *list);

/* Returns `status`. */
Status nodes_close(NodeList *list, Status status);
