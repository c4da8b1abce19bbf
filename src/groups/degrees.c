#include "groups/degrees.h"

#include "base/random.h"
#include "groups/class_map.h"
#include "groups/implicit.h"
#include "store/scanner.h"
#include "store/section.h"

enum { REMEMBERED_UNIONS = 1024 };

/* Counts the vertices in any choice of implicit groups. Only those in several groups need a bit in each. */
typedef struct {
    Vertex sole_members[MAX_IMPLICIT_GROUPS];
    Vertex shared, placed;
    Bits *shared_members[MAX_IMPLICIT_GROUPS], *united;
    struct {
        GroupMask groups;
        Vertex size;
    } remembered[REMEMBERED_UNIONS];
} GroupUnions;

typedef struct {
    Arena arena;
    ClassMap class_sizes;
    Bits *is_twin;
    GroupUnions unions;
    Scanner *scanner;
    WholeDegrees *degrees;
} DegreeCount;

static Status count_twin(void *state, Vertex twin, uint64_t representative) {
    DegreeCount *count = state;
    ClassMap *sizes = &count->class_sizes;
    bits_add(count->is_twin, twin);
    if (!sizes->count || sizes->entries[sizes->count - 1].representative != representative)
        TRY(class_map_add(sizes, (ClassEntry){(Vertex)representative, 1}));
    sizes->entries[sizes->count - 1].value++;
    return STATUS_OK;
}

static Status count_member(void *state, Vertex v, GroupMask groups) {
    (void)v;
    GroupUnions *unions = state;
    if (has_several_groups(groups))
        unions->shared++;
    else
        unions->sole_members[first_group(groups)]++;
    return STATUS_OK;
}

static Status place_shared_member(void *state, Vertex v, GroupMask groups) {
    (void)v;
    GroupUnions *unions = state;
    if (!has_several_groups(groups)) return STATUS_OK;
    for (; groups; groups &= groups - 1)
        bits_add(unions->shared_members[first_group(groups)], unions->placed);
    unions->placed++;
    return STATUS_OK;
}

static Status load_unions(Arena *arena, const Store *store, GroupUnions *unions) {
    TRY(section_visit_pairs(arena->context, store, SECTION_GROUPS, count_member, unions));
    if (!unions->shared) return STATUS_OK;
    unions->united = bits_allocate(arena, unions->shared);
    for (size_t group = 0; group < MAX_IMPLICIT_GROUPS; group++)
        unions->shared_members[group] = bits_allocate(arena, unions->shared);
    TRY(arena->status);
    return section_visit_pairs(arena->context, store, SECTION_GROUPS, place_shared_member, unions);
}

static Vertex union_size(GroupUnions *unions, GroupMask groups) {
    const size_t slot = mix64(groups) % REMEMBERED_UNIONS, words = bits_words(unions->shared);
    if (unions->remembered[slot].groups == groups) return unions->remembered[slot].size;
    Vertex size = 0;
    for (size_t i = 0; i < words; i++) unions->united[i] = 0;
    for (GroupMask rest = groups; rest; rest &= rest - 1) {
        const Bits *members = unions->shared_members[first_group(rest)];
        for (size_t i = 0; i < words; i++) unions->united[i] |= members[i];
        size += unions->sole_members[first_group(rest)];
    }
    unions->remembered[slot].groups = groups;
    return unions->remembered[slot].size = size + bits_count(unions->united, unions->shared);
}

/* Counts the scanner's vertex and its twins, which are in the same groups. */
static void count_class(DegreeCount *count, Vertex v, GroupMask groups) {
    if (bits_has(count->is_twin, v)) return;
    const Vertex size = class_map_get(&count->class_sizes, v, 1);
    Vertex degree = (groups ? union_size(&count->unions, groups) : size) - 1;
    for (Piece piece; scanner_piece(count->scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++) degree += class_map_get(&count->class_sizes, piece.at[i], 1);
    WholeDegrees *degrees = count->degrees;
    degrees->arcs += (ArcCount)size * degree;
    degrees->least = MIN(degrees->least, degree);
    degrees->most = MAX(degrees->most, degree);
    degrees->classes[degree ? 32 - __builtin_clz(degree) : 0] += size;
}

/* The vertices since the last member are in no implicit group. */
static Status count_up_to(void *state, Vertex member, GroupMask groups) {
    DegreeCount *count = state;
    for (Vertex v = NO_VERTEX; (v != member || member == NO_VERTEX) && scanner_next(count->scanner, &v);)
        count_class(count, v, v == member ? groups : 0);
    TRY(scanner_status(count->scanner));
    return context_poll(count->arena.context);
}

static Status count_all(const Store *store, DegreeCount *count) {
    Context *context = count->arena.context;
    count->is_twin = bits_allocate(&count->arena, store->header.vertices);
    TRY(count->arena.status);
    TRY(section_visit_pairs(context, store, SECTION_TWINS, count_twin, count));
    TRY(class_map_seal(&count->class_sizes, store->header.vertices));
    TRY(load_unions(&count->arena, store, &count->unions));
    TRY(scanner_open(context, store, &count->scanner));
    scanner_seek(count->scanner, store_all(store), NULL);
    TRY(section_visit_pairs(context, store, SECTION_GROUPS, count_up_to, count));
    return count_up_to(count, NO_VERTEX, 0);
}

Status whole_degrees_count(Context *context, const Store *store, WholeDegrees *degrees) {
    *degrees = (WholeDegrees){.least = MAX_VERTICES};
    DegreeCount count = {
        .arena = arena_open(context), .class_sizes.arena = arena_open(context), .degrees = degrees};
    const Status status = count_all(store, &count);
    scanner_close(count.scanner);
    arena_close(&count.class_sizes.arena);
    return arena_finish(&count.arena, status);
}
