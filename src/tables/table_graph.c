#include "tables/table_graph.h"

#include "tables/vertex_file.h"

#include <stdio.h>
#include <unistd.h>

static bool field_id(const Table *table, Field field, uint64_t *id) {
    if (parse_id(field.text, id)) return true;
    return table->has_decimal_ids && parse_number(field.text, id) == NUMBER_WHOLE;
}

static void note_first_name(const TableGraph *graph, const Table *table, Span name) {
    if (graph->is_quiet) return;
    TABLE_NOTICE(table, table->text->line, ": '%.*s' is not a plain number, so every id is taken as a name",
                 SHOWN(name));
}

static inline Status spell(TableGraph *graph, const Table *table, Field field, unsigned side,
                           char buffer[MAX_NAME], Span *name) {
    if (!graph->has_missing_value && !graph->is_quiet && !field.is_quoted && is_missing_value(field.text)) {
        graph->has_missing_value = true;
        TABLE_NOTICE(table, table->text->line,
                     ": '%.*s' is read as the name of one vertex, though it may mark a missing value",
                     SHOWN(field.text));
    }
    *name = (Span){buffer, 0};
    if (graph->is_bipartite && table->kind != TABLE_OF_VERTICES)
        name->size = (size_t)(stpcpy(buffer, SIDE_PREFIXES[side]) - buffer);
    return field_name(table->text, field, buffer, &name->size);
}

static Status add_people(TableGraph *graph, const Table *table, const Field *fields, unsigned first_side,
                         unsigned count) {
    char buffers[4][MAX_NAME];
    Person people[2] = {0};
    for (unsigned i = 0; i < count; i++) {
        const unsigned family = table->family_columns[first_side + i];
        TRY(spell(graph, table, fields[i], 0, buffers[i], &people[i].id));
        people[i].family.at = buffers[2 + i];
        if (family < table->row.count)
            TRY(field_name(table->text, table->row.fields[family], buffers[2 + i], &people[i].family.size));
    }
    return people_add(&graph->people, people, count);
}

Status table_graph_add_edge(TableGraph *graph, const Table *table, const Field fields[2]) {
    LabelNumbering *numbering = &graph->numbering;
    if (people_are_open(&graph->people)) return add_people(graph, table, fields, 0, 2);
    if (!graph->is_bipartite && !numbering_has_names(numbering)) {
        uint64_t from, to;
        const bool starts_with_id = field_id(table, fields[0], &from),
                   ends_with_id = field_id(table, fields[1], &to);
        if (starts_with_id && ends_with_id) return numbering_add_ids(numbering, from, to);
        if (numbering->edges || numbering->lone_vertices || starts_with_id || ends_with_id)
            note_first_name(graph, table, fields[starts_with_id].text);
    }
    char buffers[2][MAX_NAME];
    Span names[2];
    for (unsigned side = 0; side < 2; side++)
        TRY(spell(graph, table, fields[side], side, buffers[side], &names[side]));
    return numbering_add_names(numbering, names[0], names[1]);
}

Status table_graph_add_vertex(TableGraph *graph, const Table *table, Field field, unsigned side) {
    LabelNumbering *numbering = &graph->numbering;
    if (people_are_open(&graph->people)) return add_people(graph, table, &field, side, 1);
    if (!graph->is_bipartite && !numbering_has_names(numbering)) {
        uint64_t id;
        if (field_id(table, field, &id)) return numbering_add_id(numbering, id);
        if (numbering->edges || numbering->lone_vertices) note_first_name(graph, table, field.text);
    }
    char buffer[MAX_NAME];
    Span name;
    TRY(spell(graph, table, field, side, buffer, &name));
    return numbering_add_name(numbering, name);
}

static Status add_listed(void *state, const Table *table, Field field) {
    TableGraph *graph = state;
    bool has_side = false;
    for (unsigned side = 0; side < 2; side++)
        has_side |= strncmp(field.text.at, SIDE_PREFIXES[side], strlen(SIDE_PREFIXES[side])) == 0;
    if (graph->is_bipartite && !has_side)
        return TEXT_FAIL(table->text, "in a bipartite graph, '%.*s' must start with %s or %s",
                         SHOWN(field.text), SIDE_PREFIXES[0], SIDE_PREFIXES[1]);
    return table_graph_add_vertex(graph, table, field, 0);
}

/* LDBC keeps NAME.v beside NAME.e, and Gephi nodes.csv beside edges.csv. */
static void note_vertex_file(const Reading *reading) {
    static const char *const COMPANIONS[][2] = {
        {".e", ".v"}, {".edges", ".nodes"}, {"edges", "nodes"}, {"edges", "vertices"}};
    const char *input = reading->settings->input, *slash = strrchr(input, '/');
    for (size_t i = 0; i < COUNT_OF(COMPANIONS); i++) {
        const size_t size = strlen(COMPANIONS[i][0]);
        for (const char *at = slash ? slash : input; (at = strstr(at, COMPANIONS[i][0])); at++) {
            char path[PATH_MAX];
            snprintf(path, sizeof path, "%.*s%s%s", (int)(at - input), input, COMPANIONS[i][1], at + size);
            if ((at[size] && at[size] != '.') || access(path, R_OK) != 0) continue;
            monitor_notice(reading->context->monitor,
                           "%s: vertices without an edge are left out; to keep them, pass --vertices %s",
                           input, path);
            return;
        }
    }
}

Status table_graph_open(Reading *reading, const Table *table, TableGraph *graph) {
    *graph = (TableGraph){.is_bipartite = reading->settings->bipartite ||
                                          (table->kind == TABLE_OF_EDGES && table->remarks.is_bipartite)};
    TRY(numbering_open(reading, &graph->numbering));
    if (table->family_columns[0] != NO_COLUMN && !graph->is_bipartite)
        TRY(people_open(reading->context, &graph->people));
    if (reading->settings->vertices) return read_vertex_file(reading->settings, table, add_listed, graph);
    if (table->kind == TABLE_OF_EDGES) note_vertex_file(reading);
    return STATUS_OK;
}

typedef struct {
    TableGraph *graph;
    const Table *table;
} PeopleTarget;

static Status add_named_people(void *state, const Span *names, unsigned count) {
    const PeopleTarget *target = state;
    const Field fields[2] = {{names[0], false}, {names[count - 1], false}};
    return count == 2 ? table_graph_add_edge(target->graph, target->table, fields)
                      : table_graph_add_vertex(target->graph, target->table, fields[0], 0);
}

Status table_graph_finish(TableGraph *graph, const Table *table, Status status) {
    People people = graph->people;
    graph->people = (People){0};
    graph->is_quiet = true;
    if (status == STATUS_OK && people_are_open(&people))
        status = people_name(&people, reading_name(graph->numbering.reading), add_named_people,
                             &(PeopleTarget){graph, table});
    people_close(&people);
    return numbering_finish(&graph->numbering, status);
}
