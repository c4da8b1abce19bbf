#include "reading/group_graph.h"

#include "base/random.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    Reading *reading;
    Arena arena;
    Vertex vertices;
    const char *called;
    Spool groups;  /* for each, its size, key and name */
    Spool members; /* of each group in turn, once each */
    uint64_t large_pairs;
    Bits *is_twin; /* NULL if all groups are expanded in full */
    Spool twins;   /* pairs of a twin and its representative, class by class */
    Records sorted, regrouped;
} GroupGraph;

typedef struct {
    uint64_t number, size, key;
    Span name;
} Group;

typedef struct {
    SpoolReader groups, members;
    Group group;
} GroupWalk;

static uint64_t pairs_among(uint64_t size) {
    return size * (size - (size > 0)) / 2;
}

static Status end_group(GroupGraph *graph, Record first, uint64_t size) {
    if (size > SMALL_GROUP) graph->large_pairs += MIN(pairs_among(size), PLAIN_PAIRS + 1);
    TRY(spool_put_pair(&graph->groups, size, first.key));
    TRY(spool_put_pair(&graph->groups, first.text.size, 0));
    return spool_write(&graph->groups, first.text.at, first.text.size);
}

static Status gather_groups(GroupGraph *graph, Records *memberships) {
    char name[MAX_NAME];
    Record first = {0};
    uint64_t size = 0, last = 0, count = 0;
    TRY(records_sort(memberships));
    for (Record record; records_next(memberships, &record); last = record.order) {
        if (++count % MIB == 0) TRY(context_poll(graph->arena.context));
        if (!size || record.key != first.key || !span_equals(record.text, first.text)) {
            if (size) TRY(end_group(graph, first, size));
            first = record;
            first.text.at = memcpy(name, record.text.at, record.text.size);
            size = 0;
        }
        if (size && record.order == last) continue;
        size++;
        TRY(spool_put_pair(&graph->members, record.order, 0));
    }
    TRY(memberships->status);
    records_close(memberships);
    return size ? end_group(graph, first, size) : STATUS_OK;
}

/* Receives a group, and must take each of its members from the walk. */
typedef Status GroupVisitor(GroupGraph *graph, GroupWalk *walk, void *state);

static Status visit_groups(GroupGraph *graph, GroupVisitor *visit, void *state) {
    GroupWalk walk = {.group = {0}};
    spool_reader_start(&walk.groups, &graph->groups, 0, spool_size(&graph->groups));
    spool_reader_start(&walk.members, &graph->members, 0, spool_size(&graph->members));
    for (Group *group = &walk.group; spool_reader_has_more(&walk.groups); group->number++) {
        uint64_t name_size, unused;
        TRY(spool_get_pair(&walk.groups, &group->size, &group->key));
        TRY(spool_get_pair(&walk.groups, &name_size, &unused));
        TRY(spool_view(&walk.groups, name_size, &group->name.at));
        group->name.size = name_size;
        TRY(visit(graph, &walk, state));
        if (group->number % (64 * KIB) == 0) TRY(context_poll(graph->arena.context));
    }
    return STATUS_OK;
}

static Status next_member(GroupWalk *walk, Vertex *v) {
    uint64_t member, unused;
    TRY(spool_get_pair(&walk->members, &member, &unused));
    *v = (Vertex)member;
    return STATUS_OK;
}

static Status mark_large(GroupGraph *graph, GroupWalk *walk, void *in_large) {
    (void)graph;
    for (uint64_t i = 0; i < walk->group.size; i++) {
        Vertex v;
        TRY(next_member(walk, &v));
        if (walk->group.size > SMALL_GROUP) bits_add(in_large, v);
    }
    return STATUS_OK;
}

/* A group of one makes no edge, so it tells no vertices apart. */
static Status list_memberships(GroupGraph *graph, GroupWalk *walk, void *in_large) {
    for (uint64_t i = 0; i < walk->group.size; i++) {
        Vertex v;
        TRY(next_member(walk, &v));
        if (walk->group.size > 1 && bits_has(in_large, v))
            TRY(records_add(&graph->sorted, (Record){.key = v, .order = walk->group.number}));
    }
    return STATUS_OK;
}

/* Keys each vertex by a hash of its groups, of 128 bits. */
static Status hash_memberships(GroupGraph *graph) {
    TRY(records_sort(&graph->sorted));
    Record record;
    for (bool has_more = records_next(&graph->sorted, &record); has_more;) {
        const uint64_t v = record.key;
        uint64_t hash[2] = {0x9E3779B97F4A7C15, 0xD1B54A32D192ED03};
        for (; has_more && record.key == v; has_more = records_next(&graph->sorted, &record)) {
            hash[0] = mix64(hash[0] + record.order);
            hash[1] = mix64(hash[1] ^ mix64(record.order));
        }
        TRY(records_add(&graph->regrouped,
                        (Record){hash[0], v, hash[1], {(const char *)&hash[1], sizeof hash[1]}}));
    }
    return graph->sorted.status;
}

static Status find_twins(GroupGraph *graph) {
    Context *context = graph->arena.context;
    Bits *marks = graph->is_twin = bits_allocate(&graph->arena, graph->vertices);
    TRY(graph->arena.status);
    graph->sorted = records_open(context, records_share(context, 3));
    graph->regrouped = records_open(context, records_share(context, 3));
    TRY(visit_groups(graph, mark_large, marks));
    TRY(visit_groups(graph, list_memberships, marks));
    memset(marks, 0, bits_bytes(graph->vertices));
    TRY(hash_memberships(graph));
    records_close(&graph->sorted);
    TRY(records_sort(&graph->regrouped));
    Record first = {.order = NO_VERTEX};
    for (Record record; records_next(&graph->regrouped, &record);) {
        if (first.order == NO_VERTEX || record.key != first.key || record.value != first.value) {
            first = record;
            continue;
        }
        bits_add(graph->is_twin, (Vertex)record.order);
        TRY(spool_put_pair(&graph->twins, record.order, first.order));
    }
    TRY(graph->regrouped.status);
    records_close(&graph->regrouped);
    return STATUS_OK;
}

static bool is_kept(const GroupGraph *graph, Vertex v) {
    return !graph->is_twin || !bits_has(graph->is_twin, v);
}

typedef struct {
    uint64_t pairs, size, kept; /* the last two are of the group that keeps the most */
    char name[80];
} GroupCensus;

static Status count_kept(GroupGraph *graph, GroupWalk *walk, void *state) {
    GroupCensus *census = state;
    const Group *group = &walk->group;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < group->size; i++) {
        Vertex v;
        TRY(next_member(walk, &v));
        kept += is_kept(graph, v);
    }
    census->pairs += pairs_among(MIN(kept, MAX_GROUP));
    if (kept <= census->kept) return STATUS_OK;
    census->kept = kept;
    census->size = group->size;
    if (group->name.size)
        snprintf(census->name, sizeof census->name, "'%.*s'", SHOWN(group->name));
    else
        snprintf(census->name, sizeof census->name, "%" PRIu64, group->key);
    return STATUS_OK;
}

static Status check_limits(const GroupGraph *graph, const GroupCensus *census) {
    Context *context = graph->arena.context;
    const char *input = reading_name(graph->reading);
    if (census->kept > MAX_GROUP)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: %s %s has %" PRIu64 " members, of which %" PRIu64
                    " differ in their other groups; the limit for those is %d",
                    input, graph->called, census->name, census->size, census->kept, MAX_GROUP);
    if (census->pairs <= MAX_GROUP_PAIRS) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT,
                "%s: the groups make %" PRIu64 " pairs, more than the limit of %" PRIu64
                "; the most come from %s %s, of %" PRIu64 " members",
                input, census->pairs, MAX_GROUP_PAIRS, graph->called, census->name, census->size);
}

static Status expand(GroupGraph *graph, GroupWalk *walk, void *state) {
    Vertex *kept = state;
    size_t count = 0;
    for (uint64_t i = 0; i < walk->group.size; i++) {
        TRY(next_member(walk, &kept[count]));
        count += is_kept(graph, kept[count]);
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count; j++) TRY(builder_add(&graph->reading->builder, kept[i], kept[j]));
    monitor_advance(graph->arena.context->monitor, pairs_among(count));
    return STATUS_OK;
}

static Status write_twins(GroupGraph *graph) {
    SpoolReader twins;
    uint64_t count = 0;
    for (spool_reader_start(&twins, &graph->twins, 0, spool_size(&graph->twins));
         spool_reader_has_more(&twins); count++) {
        uint64_t twin, representative;
        TRY(spool_get_pair(&twins, &twin, &representative));
        TRY(writer_add_pair(graph->reading->writer, SECTION_TWINS, (Vertex)twin, representative));
    }
    /* Without all edges, the repeats among them are not known. */
    graph->reading->report->has_duplicates = !count;
    return STATUS_OK;
}

static Status build(GroupGraph *graph, LabelNumbering *numbering, Records *memberships) {
    Context *context = graph->arena.context;
    monitor_phase(context->monitor, "gathering groups", 0);
    TRY(spool_open(context, &graph->groups));
    TRY(spool_open(context, &graph->members));
    TRY(spool_open(context, &graph->twins));
    TRY(gather_groups(graph, memberships));
    if (graph->large_pairs > PLAIN_PAIRS) TRY(find_twins(graph));
    GroupCensus census = {0};
    TRY(visit_groups(graph, count_kept, &census));
    TRY(check_limits(graph, &census));
    Vertex *kept = ARENA_ARRAY(&graph->arena, Vertex, census.kept + 1);
    TRY(graph->arena.status);
    monitor_phase(context->monitor, "expanding groups", census.pairs);
    TRY(reading_start_graph(graph->reading, false));
    TRY(visit_groups(graph, expand, kept));
    TRY(numbering_write(numbering));
    return write_twins(graph);
}

Status group_graph_write(LabelNumbering *numbering, Records *memberships, const char *called) {
    GroupGraph graph = {.reading = numbering->reading,
                        .arena = arena_open(numbering->reading->context),
                        .vertices = numbering->vertices,
                        .called = called};
    const Status status = build(&graph, numbering, memberships);
    spool_close(&graph.groups);
    spool_close(&graph.members);
    spool_close(&graph.twins);
    records_close(&graph.sorted);
    records_close(&graph.regrouped);
    return arena_finish(&graph.arena, status);
}
