#include "reading/group_graph.h"

#include "base/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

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

    uint64_t implicit[MAX_IMPLICIT_GROUPS]; /* their numbers */
    size_t implicit_count;
    Bits *is_member; /* of an implicit group; NULL if there is none */
    Vertex *member_list, member_count;
    GroupMask *masks; /* for each of that list */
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
    uint64_t size, kept;
    char name[80];
} NotedGroup;

typedef struct {
    uint64_t most_expanded; /* a group that keeps more stays implicit */
    uint64_t pairs, implicit_groups, implicit_size;
    NotedGroup largest_expanded, last_implicit;
} GroupCensus;

static void note_group(NotedGroup *noted, const Group *group, uint64_t kept) {
    noted->kept = kept;
    noted->size = group->size;
    if (group->name.size)
        snprintf(noted->name, sizeof noted->name, "'%.*s'", SHOWN(group->name));
    else
        snprintf(noted->name, sizeof noted->name, "%" PRIu64, group->key);
}

static Status count_kept(GroupGraph *graph, GroupWalk *walk, void *state) {
    GroupCensus *census = state;
    const Group *group = &walk->group;
    uint64_t kept = 0;
    for (uint64_t i = 0; i < group->size; i++) {
        Vertex v;
        TRY(next_member(walk, &v));
        kept += is_kept(graph, v);
    }
    if (kept <= census->most_expanded) {
        census->pairs += pairs_among(kept);
        if (kept > census->largest_expanded.kept) note_group(&census->largest_expanded, group, kept);
        return STATUS_OK;
    }
    if (census->implicit_groups < MAX_IMPLICIT_GROUPS)
        graph->implicit[census->implicit_groups] = group->number;
    census->implicit_groups++;
    census->implicit_size += group->size;
    note_group(&census->last_implicit, group, kept);
    return STATUS_OK;
}

static Status take_census(GroupGraph *graph, GroupCensus *census) {
    if (spool_size(&graph->twins)) {
        *census = (GroupCensus){.most_expanded = MAX_CHEAP_GROUP};
        TRY(visit_groups(graph, count_kept, census));
        if (census->implicit_size <= MAX_SHARED_MEMBERS) return STATUS_OK;
    }
    *census = (GroupCensus){.most_expanded = MAX_EXPANDED_GROUP};
    return visit_groups(graph, count_kept, census);
}

static Status check_limits(const GroupGraph *graph, const GroupCensus *census) {
    Context *context = graph->arena.context;
    const char *input = reading_name(graph->reading);
    const NotedGroup *implicit = &census->last_implicit, *expanded = &census->largest_expanded;
    if (census->implicit_groups > MAX_IMPLICIT_GROUPS)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: %s %s has %" PRIu64 " members, of which %" PRIu64
                    " differ in their other groups; %" PRIu64
                    " groups have more than %d such members, and the limit is %d",
                    input, graph->called, implicit->name, implicit->size, implicit->kept,
                    census->implicit_groups, MAX_EXPANDED_GROUP, MAX_IMPLICIT_GROUPS);
    if (census->pairs <= MAX_GROUP_PAIRS) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT,
                "%s: the groups make %" PRIu64 " pairs, more than the limit of %" PRIu64
                "; the most come from %s %s, of %" PRIu64 " members",
                input, census->pairs, MAX_GROUP_PAIRS, graph->called, expanded->name, expanded->size);
}

/* The group's own bit, or 0 if it is expanded. */
static GroupMask bit_of(const GroupGraph *graph, const Group *group) {
    for (size_t i = 0; group->size > MAX_CHEAP_GROUP && i < graph->implicit_count; i++)
        if (graph->implicit[i] == group->number) return (GroupMask)1 << i;
    return 0;
}

static int compare_members(const void *a, const void *b) {
    const Vertex first = *(const Vertex *)a, second = *(const Vertex *)b;
    return (first > second) - (first < second);
}

static GroupMask *mask_of(const GroupGraph *graph, Vertex member) {
    const Vertex *found =
        bsearch(&member, graph->member_list, graph->member_count, sizeof member, compare_members);
    return &graph->masks[found - graph->member_list];
}

/* Marks the members of implicit groups, or once those are listed, notes their groups. */
static Status note_members(GroupGraph *graph, GroupWalk *walk, void *state) {
    (void)state;
    const GroupMask bit = bit_of(graph, &walk->group);
    for (uint64_t i = 0; i < walk->group.size; i++) {
        Vertex v;
        TRY(next_member(walk, &v));
        if (bit) bits_add(graph->is_member, v);
        if (bit && graph->masks) *mask_of(graph, v) |= bit;
    }
    return STATUS_OK;
}

static Status list_implicit_members(GroupGraph *graph, const GroupCensus *census) {
    graph->implicit_count = census->implicit_groups;
    graph->is_member = bits_allocate(&graph->arena, graph->vertices);
    TRY(graph->arena.status);
    TRY(visit_groups(graph, note_members, NULL));
    const Vertex count = bits_count(graph->is_member, graph->vertices);
    graph->member_list = ARENA_ARRAY(&graph->arena, Vertex, count);
    graph->masks = ARENA_ARRAY(&graph->arena, GroupMask, count);
    TRY(graph->arena.status);
    FOR_BITS (v, graph->is_member, 0, graph->vertices) graph->member_list[graph->member_count++] = v;
    TRY(visit_groups(graph, note_members, NULL));
    Vertex shared = 0;
    for (Vertex i = 0; i < count; i++) shared += bits_word_count(graph->masks[i]) > 1;
    if (shared <= MAX_SHARED_MEMBERS) return STATUS_OK;
    return FAIL(graph->arena.context, STATUS_BAD_INPUT,
                "%s: %" PRIu32 " items are each in several very large groups, such as %s %s, of %" PRIu64
                " members; the limit is %d",
                reading_name(graph->reading), shared, graph->called, census->last_implicit.name,
                census->last_implicit.size, MAX_SHARED_MEMBERS);
}

/* Room for the members of one group that get edges. */
typedef struct {
    Vertex *kept;
    GroupMask *masks;
} Expansion;

static Status expand(GroupGraph *graph, GroupWalk *walk, void *state) {
    const Expansion *expansion = state;
    const bool is_implicit = bit_of(graph, &walk->group);
    size_t count = 0;
    for (uint64_t i = 0; i < walk->group.size; i++) {
        Vertex v;
        TRY(next_member(walk, &v));
        if (is_implicit || !is_kept(graph, v)) continue;
        expansion->masks[count] = graph->is_member && bits_has(graph->is_member, v) ? *mask_of(graph, v) : 0;
        expansion->kept[count++] = v;
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count; j++)
            if (!(expansion->masks[i] & expansion->masks[j]))
                TRY(builder_add(&graph->reading->builder, expansion->kept[i], expansion->kept[j]));
    monitor_advance(graph->arena.context->monitor, pairs_among(count));
    return STATUS_OK;
}

static Status write_implicit_edges(GroupGraph *graph) {
    SpoolReader twins;
    uint64_t count = 0;
    for (spool_reader_start(&twins, &graph->twins, 0, spool_size(&graph->twins));
         spool_reader_has_more(&twins); count++) {
        uint64_t twin, representative;
        TRY(spool_get_pair(&twins, &twin, &representative));
        TRY(writer_add_pair(graph->reading->writer, SECTION_TWINS, (Vertex)twin, representative));
    }
    for (Vertex i = 0; i < graph->member_count; i++)
        TRY(writer_add_pair(graph->reading->writer, SECTION_GROUPS, graph->member_list[i], graph->masks[i]));
    /* Without all edges, the repeats among them are not known. */
    graph->reading->report->has_duplicates = !count && !graph->member_count;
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
    GroupCensus census;
    TRY(take_census(graph, &census));
    TRY(check_limits(graph, &census));
    if (census.implicit_groups) TRY(list_implicit_members(graph, &census));
    Expansion expansion = {ARENA_ARRAY(&graph->arena, Vertex, census.largest_expanded.kept),
                           ARENA_ARRAY(&graph->arena, GroupMask, census.largest_expanded.kept)};
    TRY(graph->arena.status);
    monitor_phase(context->monitor, "expanding groups", census.pairs);
    TRY(reading_start_graph(graph->reading, false));
    TRY(visit_groups(graph, expand, &expansion));
    TRY(numbering_write(numbering));
    return write_implicit_edges(graph);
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
