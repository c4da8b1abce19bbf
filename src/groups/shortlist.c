#include "groups/shortlist.h"

#include "groups/implicit.h"
#include "import/rewrite.h"
#include "store/layout.h"
#include "store/scanner.h"
#include "store/section.h"

#include <assert.h>

typedef struct {
    Vertex v;
    GroupMask groups;
    Weight weight;
} GroupMember;

/* Shows the members of implicit groups that are in `wanted`, with the scanner on each one's list. */
typedef struct {
    const Bits *wanted;
    bool weighted;
    void (*visit)(void *state, GroupMember member, Scanner *scanner);
    void *state;
    Scanner *scanner;
    SectionReader weights;
} MemberWalk;

static Status walk_to(void *state, Vertex v, GroupMask groups) {
    MemberWalk *walk = state;
    if (!bits_has(walk->wanted, v)) return STATUS_OK;
    GroupMember member = {v, groups, 1};
    if (walk->weighted) TRY(section_weight(&walk->weights, v, &member.weight));
    for (Vertex at = NO_VERTEX; at != v;)
        if (!scanner_next(walk->scanner, &at)) return scanner_status(walk->scanner);
    walk->visit(walk->state, member, walk->scanner);
    return scanner_status(walk->scanner);
}

static Status walk_members(Context *context, const Store *store, MemberWalk walk) {
    TRY(scanner_open(context, store, &walk.scanner));
    scanner_seek(walk.scanner, store_all(store), walk.wanted);
    Status status = walk.weighted ? section_open(context, store, SECTION_WEIGHTS, &walk.weights) : STATUS_OK;
    if (status == STATUS_OK) status = section_visit_pairs(context, store, SECTION_GROUPS, walk_to, &walk);
    section_close(&walk.weights);
    scanner_close(walk.scanner);
    return status;
}

typedef struct {
    Weight heaviest[SHORTLIST_LENGTH + 1]; /* descending; -1 where there are no more members */
    GroupMember inner;                     /* the heaviest with no neighbours outside; weight -1 if none */
    Weight slack;
} GroupRanking;

typedef struct {
    GroupRanking rankings[MAX_IMPLICIT_GROUPS];
    GroupMember listed[MAX_IMPLICIT_GROUPS * (SHORTLIST_LENGTH + 1)];
    size_t listed_count;
    bool needs_edges;
    GroupMask listed_groups;
    Bits *aside;
    size_t next_listed; /* while their lists are written */
} Selection;

static void rank_member(void *state, GroupMember member, Scanner *scanner) {
    Selection *selection = state;
    const bool is_inner = !has_several_groups(member.groups) && !scanner_degree(scanner);
    for (GroupMask rest = member.groups; rest; rest &= rest - 1) {
        GroupRanking *ranking = &selection->rankings[first_group(rest)];
        if (is_inner && member.weight > ranking->inner.weight) ranking->inner = member;
        Weight *heaviest = ranking->heaviest;
        size_t at = SHORTLIST_LENGTH;
        if (member.weight <= heaviest[at]) continue;
        for (; at && heaviest[at - 1] < member.weight; at--) heaviest[at] = heaviest[at - 1];
        heaviest[at] = member.weight;
    }
}

/* Whether the group's inner member dominates all that do not fit on its shortlist. */
static bool is_exact(const GroupRanking *ranking) {
    return ranking->inner.weight >= ranking->heaviest[SHORTLIST_LENGTH];
}

static void sift_member(void *state, GroupMember member, Scanner *scanner) {
    (void)scanner;
    Selection *selection = state;
    GroupRanking *outranked_in = NULL;
    bool is_dominated = false;
    for (GroupMask rest = member.groups; rest; rest &= rest - 1) {
        GroupRanking *ranking = &selection->rankings[first_group(rest)];
        if (is_exact(ranking))
            is_dominated |= member.weight <= ranking->inner.weight && member.v != ranking->inner.v;
        else if (!outranked_in && member.weight <= ranking->heaviest[SHORTLIST_LENGTH])
            outranked_in = ranking;
    }
    if (is_dominated || outranked_in) {
        bits_add(selection->aside, member.v);
        if (!is_dominated) outranked_in->slack = MAX(outranked_in->slack, member.weight);
        return;
    }
    assert(selection->listed_count < COUNT_OF(selection->listed));
    selection->listed[selection->listed_count++] = member;
    selection->needs_edges |= (selection->listed_groups & member.groups) != 0;
    selection->listed_groups |= member.groups;
}

/* Adds to the list of the current listed member its listed rivals from `*next` on that are below `end`. */
static Status add_rivals(const Selection *selection, size_t *next, Vertex end, ListSink *sink) {
    const GroupMember *member = &selection->listed[selection->next_listed];
    for (; *next < selection->listed_count && selection->listed[*next].v < end; ++*next) {
        const GroupMember *rival = &selection->listed[*next];
        if (rival != member && rival->groups & member->groups) TRY(sink_add(sink, member->v, &rival->v, 1));
    }
    return STATUS_OK;
}

static Status join_list(Selection *selection, Scanner *scanner, Vertex v, ListSink *sink) {
    size_t next = 0;
    for (Piece piece; scanner_piece(scanner, &piece);)
        for (const Vertex *u = piece.at; u < piece.at + piece.size; u++) {
            TRY(add_rivals(selection, &next, *u, sink));
            next += next < selection->listed_count && selection->listed[next].v == *u;
            TRY(sink_add(sink, v, u, 1));
        }
    TRY(add_rivals(selection, &next, NO_VERTEX, sink));
    selection->next_listed++;
    return STATUS_OK;
}

typedef struct {
    Selection *selection;
    Scanner *scanner;
} Joining;

static Status join_lists(void *state, size_t part, unsigned worker, ListSink *sink) {
    (void)part, (void)worker;
    Selection *selection = ((Joining *)state)->selection;
    Scanner *scanner = ((Joining *)state)->scanner;
    for (Vertex v; scanner_next(scanner, &v);)
        if (selection->next_listed < selection->listed_count &&
            selection->listed[selection->next_listed].v == v)
            TRY(join_list(selection, scanner, v, sink));
        else
            for (Piece piece; scanner_piece(scanner, &piece);) TRY(sink_add(sink, v, piece.at, piece.size));
    return scanner_status(scanner);
}

static Status write_joined(Context *context, const Store *store, Selection *selection, StoreWriter *writer) {
    Joining joining = {.selection = selection};
    TRY(scanner_open(context, store, &joining.scanner));
    scanner_seek(joining.scanner, store_all(store), NULL);
    const Status status = writer_add_parts(writer, 1, join_lists, &joining);
    scanner_close(joining.scanner);
    TRY(status);
    writer_header(writer)->first_id = store->header.first_id;
    TRY(writer_end_lists(writer, store->header.vertices));
    for (SectionKind kind = 0; kind <= SECTION_GROUPS; kind++)
        TRY(rewrite_section(context, store, kind, writer));
    return STATUS_OK;
}

static Status open_joined(Context *context, const Store *store, Selection *selection, Store *joined) {
    const unsigned threads = context->threads;
    context->threads = 1;
    StoreWriter *writer;
    Status status = writer_open(context, NULL, &writer);
    if (status == STATUS_OK)
        status = writer_finish(writer, write_joined(context, store, selection, writer), store->name, joined);
    context->threads = threads;
    return status;
}

static Status select_members(Context *context, const Store *store, Selection *selection, Bits *allowed,
                             Shortlist *shortlist, Store *joined) {
    for (GroupRanking *ranking = selection->rankings; ranking < selection->rankings + MAX_IMPLICIT_GROUPS;
         ranking++) {
        ranking->inner.weight = -1;
        for (size_t i = 0; i <= SHORTLIST_LENGTH; i++) ranking->heaviest[i] = -1;
    }
    selection->aside = shortlist->aside;
    MemberWalk walk = {.wanted = allowed, .weighted = shortlist->weighted, .state = selection};
    walk.visit = rank_member;
    TRY(walk_members(context, store, walk));
    walk.visit = sift_member;
    TRY(walk_members(context, store, walk));
    for (size_t group = 0; group < MAX_IMPLICIT_GROUPS; group++)
        shortlist->slack += selection->rankings[group].slack;
    shortlist_narrow(shortlist, store->header.vertices, false, allowed);
    return selection->needs_edges ? open_joined(context, store, selection, joined) : STATUS_OK;
}

size_t shortlist_least_bytes(const StoreHeader *graph) {
    const size_t joined_index = (INDEX_CAPACITY + 1) * sizeof(IndexEntry);
    return has_implicit_groups(graph) ? bits_bytes(graph->vertices) + joined_index + sizeof(Selection) : 0;
}

Status shortlist_choose(Arena *arena, const Store *store, bool weighted, Bits *allowed, Shortlist *shortlist,
                        Store *joined) {
    *shortlist = (Shortlist){.aside = bits_allocate(arena, store->header.vertices), .weighted = weighted};
    Selection *selection = ARENA_ARRAY(arena, Selection, 1);
    TRY(arena->status);
    monitor_phase(arena->context->monitor, "choosing among members", 0);
    const Status status = select_members(arena->context, store, selection, allowed, shortlist, joined);
    arena_free(arena, selection);
    return status;
}

void shortlist_narrow(const Shortlist *shortlist, Vertex vertices, bool is_cover, Bits *set) {
    FOR_BITS (v, shortlist->aside, 0, shortlist->aside ? vertices : 0) bits_put(set, v, is_cover);
}

typedef struct {
    const Bits *set;
    GroupMask taken;
    GroupMember best; /* no groups until one is found */
} FreeMemberSearch;

/* A member uses up each of its groups, so its worth is its weight for each. */
static double worth(GroupMember member) {
    return (double)member.weight / bits_word_count(member.groups);
}

static void consider_member(void *state, GroupMember member, Scanner *scanner) {
    FreeMemberSearch *search = state;
    if (member.groups & search->taken || (search->best.groups && worth(member) <= worth(search->best)))
        return;
    for (Piece piece; scanner_piece(scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++)
            if (bits_has(search->set, piece.at[i])) return;
    search->best = member;
}

Status shortlist_complete(Context *context, const Store *store, const Shortlist *shortlist, Bits *set,
                          ShortlistGain *gain) {
    *gain = (ShortlistGain){0};
    if (!shortlist->aside) return STATUS_OK;
    GroupChoices choices;
    TRY(implicit_find_chosen(context, store, set, false, &choices));
    assert(choices.pair[0] == NO_VERTEX);
    for (;;) {
        FreeMemberSearch search = {.set = set, .taken = choices.taken};
        TRY(walk_members(context, store,
                         (MemberWalk){.wanted = shortlist->aside,
                                      .weighted = shortlist->weighted,
                                      .visit = consider_member,
                                      .state = &search}));
        if (!search.best.groups) return STATUS_OK;
        bits_add(set, search.best.v);
        choices.taken |= search.best.groups;
        gain->size++;
        gain->weight += search.best.weight;
    }
}
