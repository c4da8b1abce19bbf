/* Turns a table's fields into vertices and edges: ids while all are ids, and names from then on. */
#pragma once

#include "reading/numbering.h"
#include "tables/layout.h"
#include "tables/people.h"

typedef struct {
    LabelNumbering numbering;
    People people; /* open if the table has families */
    bool is_bipartite;
    bool has_missing_value, is_quiet;
} TableGraph;

/* Starts with the vertices of --vertices. Finish or close it on failure too. */
Status table_graph_open(Reading *reading, const Table *table, TableGraph *graph);

/* The fields are of the table's current row. A lone vertex belongs to one side's column. */
Status table_graph_add_edge(TableGraph *graph, const Table *table, const Field fields[2]);
Status table_graph_add_vertex(TableGraph *graph, const Table *table, Field field, unsigned side);

/* As numbering_finish. */
Status table_graph_finish(TableGraph *graph, const Table *table, Status status);
