/* Groups, of which at most one member may be chosen: a row for each, or a row for each membership. */
#include "reading/group_graph.h"
#include "tables/list_table.h"
#include "tables/tables.h"

#define NO_GROUP UINT64_MAX

typedef struct {
    ListTable list; /* memberships use only its parts, table and graph */
    Spool groups;   /* for each membership in turn, the key and the name of its group */
    uint64_t memberships, ungrouped;
    uint64_t row; /* the current one, which stands for its group */
} Groups;

static Status add_membership(Groups *groups, Field item, Label group) {
    TRY(table_graph_add_vertex(&groups->list.graph, &groups->list.table, item, 0));
    groups->memberships++;
    TRY(spool_put_pair(&groups->groups, label_key(group), group.name.size));
    return spool_write(&groups->groups, group.name.at, group.name.size);
}

/* Rows of a folder are counted through all its files, and those of a file go by their lines. */
static Status read_entry(void *state, Field entry, uint64_t place) {
    Groups *groups = state;
    const Table *table = &groups->list.table;
    if (!place) groups->row = groups->list.parts.reading->folder.count > 1 ? table->rows : table->text->line;
    return add_membership(groups, entry, (Label){.id = groups->row});
}

/* An item that fails the filter is in no group, and neither is one whose group is empty or NA. */
static Status read_membership(Groups *groups) {
    Table *table = &groups->list.table;
    Field fields[2];
    RowKind kind;
    TRY(table_read(table, fields, &kind));
    if (kind == ROW_SKIPPED) return STATUS_OK;
    const bool has_no_group =
        !fields[1].text.size || (!fields[1].is_quoted && is_missing_value(fields[1].text));
    groups->ungrouped += has_no_group;
    if (kind == ROW_FAILED || has_no_group) return add_membership(groups, fields[0], (Label){.id = NO_GROUP});
    char name[MAX_NAME];
    Label group = {.name = {name, 0}};
    if (parse_id(fields[1].text, &group.id) && group.id != NO_GROUP)
        group.name.at = NULL;
    else
        TRY(field_name(table->text, fields[1], name, &group.name.size));
    return add_membership(groups, fields[0], group);
}

static Status read_membership_rows(void *state) {
    Groups *groups = state;
    while (text_line(groups->list.table.text)) TRY(read_membership(groups));
    return STATUS_OK;
}

static Status read_membership_table(Reading *reading, Groups *groups) {
    ListTable *list = &groups->list;
    TableSample sample;
    TRY(parts_sample(reading, TABLE_OF_MEMBERSHIPS, &list->parts, &list->table, &sample));
    TRY(table_lay_out(&sample, reading->settings));
    TRY(table_graph_open(reading, &list->table, &list->graph));
    TRY(parts_read(&list->parts, &sample, read_membership_rows, groups));
    if (groups->ungrouped)
        monitor_notice(reading->context->monitor,
                       "%s: %" PRIu64
                       " rows have an empty group or one such as NA, and put their item in none",
                       reading_name(reading), groups->ungrouped);
    return STATUS_OK;
}

/* The vertices of --vertices were mentioned first. */
static Status join_mentions(Groups *groups, const Spool *mentions, Records *memberships) {
    SpoolReader vertices, labels;
    uint64_t v, unused, key, size;
    spool_reader_start(&vertices, mentions, 0, spool_size(mentions));
    spool_reader_start(&labels, &groups->groups, 0, spool_size(&groups->groups));
    for (uint64_t i = groups->memberships; i < groups->list.graph.numbering.lone_vertices; i++)
        TRY(spool_get_pair(&vertices, &v, &unused));
    for (uint64_t i = 0; i < groups->memberships; i++) {
        const char *name;
        TRY(spool_get_pair(&vertices, &v, &unused));
        TRY(spool_get_pair(&labels, &key, &size));
        TRY(spool_view(&labels, size, &name));
        if (size || key != NO_GROUP)
            TRY(records_add(memberships, (Record){.key = key, .order = v, .text = {name, size}}));
    }
    spool_close(&groups->groups);
    return STATUS_OK;
}

static Status build(Reading *reading, Groups *groups, const char *called) {
    LabelNumbering *numbering = &groups->list.graph.numbering;
    Spool mentions = {0};
    Status status = spool_open(reading->context, &mentions);
    if (status == STATUS_OK) status = numbering_resolve(numbering, &mentions);
    Records memberships = records_open(reading->context, records_share(reading->context, 3));
    if (status == STATUS_OK) status = join_mentions(groups, &mentions, &memberships);
    spool_close(&mentions);
    if (status == STATUS_OK) status = group_graph_write(numbering, &memberships, called);
    records_close(&memberships);
    return status;
}

static Status read_and_close(Reading *reading, bool has_rows_of_groups) {
    Groups groups = {.list = {.read = read_entry, .state = &groups}};
    const char *called = !has_rows_of_groups         ? "the group"
                         : reading->folder.count > 1 ? "the group in row"
                                                     : "the group on line";
    Status status = spool_open(reading->context, &groups.groups);
    if (status == STATUS_OK)
        status = has_rows_of_groups ? list_table_read(reading, &groups.list)
                                    : read_membership_table(reading, &groups);
    if (status == STATUS_OK) status = build(reading, &groups, called);
    spool_close(&groups.groups);
    numbering_close(&groups.list.graph.numbering);
    return status;
}

Status read_groups(Reading *reading) {
    return read_and_close(reading, true);
}

Status read_memberships(Reading *reading) {
    return read_and_close(reading, false);
}
