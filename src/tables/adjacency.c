/* Adjacency lists: a vertex, and then its neighbours, on each row. */
#include "tables/list_table.h"
#include "tables/tables.h"

typedef struct {
    ListTable list;
    char head[2 * MAX_NAME]; /* a copy, since a long row moves through the text's buffer */
    Field ends[2];
} Adjacency;

static Status read_entry(void *state, Field entry, uint64_t place) {
    Adjacency *adjacency = state;
    ListTable *list = &adjacency->list;
    if (place) {
        adjacency->ends[1] = entry;
        return table_graph_add_edge(&list->graph, &list->table, adjacency->ends);
    }
    TRY(table_graph_add_vertex(&list->graph, &list->table, entry, 0));
    if (entry.text.size >= sizeof adjacency->head)
        return TEXT_FAIL(list->table.text, "a name is longer than the limit of %d bytes", MAX_NAME);
    adjacency->ends[0] =
        (Field){{memcpy(adjacency->head, entry.text.at, entry.text.size), entry.text.size}, entry.is_quoted};
    return STATUS_OK;
}

Status read_adjacency(Reading *reading) {
    Adjacency adjacency = {.list = {.has_heads = true, .read = read_entry, .state = &adjacency}};
    ListTable *list = &adjacency.list;
    reading->builder.has_lists = true;
    return table_graph_finish(&list->graph, &list->table, list_table_read(reading, list));
}
