/* Groups that stay implicit, against brute force. */
#include "base/random.h"
#include "reading/group_graph.h"
#include "support/command.h"

#include <stdio.h>
#include <stdlib.h>

/* A core of vertices lies in random groups, of which the first two are large. Each of the crowd is in one or
 * both of those, and in a pair with its own partner. The last vertices are twins, in the first group alone.
 */
enum {
    CORE = 10,
    CROWD = 3 * (MAX_CHEAP_GROUP / 2 + 1),
    FIRST_PARTNER = CORE + CROWD,
    FIRST_TWIN = FIRST_PARTNER + CROWD,
    ITEMS = FIRST_TWIN + 2,
    CORE_GROUPS = 7
};

typedef struct {
    unsigned groups[ITEMS]; /* masks */
    int weights[ITEMS];
    bool is_chosen[ITEMS];
} Buckets;

static unsigned partner_of(unsigned v) {
    if (v < CORE || v >= FIRST_TWIN) return v;
    return v < FIRST_PARTNER ? v + CROWD : v - CROWD;
}

static bool collide(const Buckets *buckets, unsigned u, unsigned v) {
    return u != v && (buckets->groups[u] & buckets->groups[v] || partner_of(u) == v);
}

/* Weights are 1 if `heaviest` is. Heavy twins dominate most of the first group. */
static void write_buckets(uint64_t seed, unsigned heaviest, bool has_heavy_twins, Buckets *buckets) {
    FILE *rows = fopen("rows", "w"), *weights = fopen("weights", "w");
    REQUIRE(rows && weights);
    fputs("item,group\n", rows);
    for (unsigned v = 0; v < ITEMS; v++) {
        const uint64_t random = mix64(seed << 32 | v);
        unsigned *groups = &buckets->groups[v];
        *groups = v < FIRST_PARTNER ? 1 + v % 3 : v >= FIRST_TWIN;
        if (v < CORE) *groups = (unsigned)(random >> 32 & random >> 48) % (1 << CORE_GROUPS);
        buckets->weights[v] = 1 + (int)(random % heaviest);
        if (v >= FIRST_TWIN) buckets->weights[v] = has_heavy_twins ? (int)(heaviest - heaviest / 99) : 1;
        fprintf(weights, "%u,%d\n", v, buckets->weights[v]);
        fprintf(rows, "%u,pair%u\n", v, MIN(v, partner_of(v)));
        for (unsigned i = 0; i < CORE_GROUPS; i++)
            if (*groups >> i & 1) fprintf(rows, "%u,%u\n", v, i);
    }
    REQUIRE(fclose(rows) == 0 && fclose(weights) == 0);
}

/* Starts from all partners, and finds the best gain for each choice of groups to use up. */
static int64_t optimum_of(const Buckets *buckets) {
    int64_t gains[1 << CORE_GROUPS] = {0}, sure = 0;
    for (unsigned v = 0; v < ITEMS; v++) {
        const unsigned groups = buckets->groups[v];
        const int gain = buckets->weights[v] - (partner_of(v) == v ? 0 : buckets->weights[partner_of(v)]);
        if (!groups) sure += buckets->weights[v];
        for (unsigned used = COUNT_OF(gains); groups && used-- > 0;)
            if ((used & groups) == groups) gains[used] = MAX(gains[used], gains[used ^ groups] + gain);
    }
    return sure + gains[COUNT_OF(gains) - 1];
}

static int64_t edges_of(const Buckets *buckets) {
    int64_t counts[1 << CORE_GROUPS] = {0}, arcs = 0;
    for (unsigned v = 0; v < ITEMS; v++) counts[buckets->groups[v]]++;
    for (unsigned a = 1; a < COUNT_OF(counts); a++)
        for (unsigned b = 1; b < COUNT_OF(counts); b++)
            arcs += a & b ? counts[a] * (counts[b] - (a == b)) : 0;
    return arcs / 2 + CROWD;
}

/* Gives the weight of the set in the file "set", which must be independent and maximal. */
static int64_t require_maximal(Context *context, Buckets *buckets) {
    Arena arena = arena_open(context);
    const char *flags = read_file(&arena, "set", NULL);
    unsigned used = 0;
    int64_t weight = 0;
    for (size_t v = 0; v < ITEMS; v++) {
        buckets->is_chosen[v] = flags[2 * v] == '1';
        if (!buckets->is_chosen[v]) continue;
        REQUIRE(!(used & buckets->groups[v]));
        used |= buckets->groups[v];
        weight += buckets->weights[v];
    }
    for (unsigned v = 0; v < ITEMS; v++) {
        const bool has_chosen_partner = partner_of(v) != v && buckets->is_chosen[partner_of(v)];
        REQUIRE(buckets->is_chosen[v] ? !has_chosen_partner
                                      : has_chosen_partner || used & buckets->groups[v]);
    }
    arena_close(&arena);
    return weight;
}

static void require_chosen_neighbours(Context *context, const Buckets *buckets) {
    Arena arena = arena_open(context);
    char *at = read_file(&arena, "assigned", NULL);
    for (unsigned v = 0; v < ITEMS; v++) {
        REQUIRE_EQUAL(strtoul(at, &at, 10), v);
        REQUIRE(at[1] != '\n');
        const unsigned member = (unsigned)strtoul(at, &at, 10);
        REQUIRE(buckets->is_chosen[member] && (member == v || collide(buckets, v, member)));
    }
    arena_close(&arena);
}

#define WEIGHTED "g.mcsr --weighted --set-format flags --json "

TEST(groups, implicit_ones_give_maximal_sets_and_true_bounds) {
    Arena arena = arena_open(context);
    Buckets *buckets = ARENA_ARRAY(&arena, Buckets, 1);
    for (uint64_t seed = 0; seed < 6; seed++) {
        const unsigned heaviest = seed < 2 ? 1 : 10000;
        write_buckets(seed, heaviest, seed % 2, buckets);
        const int64_t optimum = optimum_of(buckets);
        const Outcome *run = RUN(0, "misconv rows g.mcsr --from memberships --weights weights --json");
        REQUIRE_EQUAL(json_integer(run, "edges"), edges_of(buckets));
        REQUIRE(json_integer(run, "bytes") < 32 * (int64_t)ITEMS);

        run = RUN(0, "misolve " WEIGHTED "-o set --assign assigned");
        const int64_t weight = json_integer(run, "weight"), bound = json_integer(run, "bound");
        REQUIRE_EQUAL(require_maximal(context, buckets), weight);
        REQUIRE(weight <= optimum && optimum <= bound && bound - weight <= 2 * (int64_t)heaviest);
        require_chosen_neighbours(context, buckets);
        REQUIRE(json_flag(RUN(0, "mischeck " WEIGHTED "set"), "maximal"));
        REQUIRE(json_integer(RUN(0, "misolve " WEIGHTED "--initial set"), "weight") >= weight);

        int64_t total = 0;
        for (unsigned v = 0; v < ITEMS; v++) total += buckets->weights[v];
        run = RUN(0, "misolve " WEIGHTED "--problem vertex-cover -o cover && tr 01 10 <cover >set");
        REQUIRE_EQUAL(json_integer(run, "weight"), total - require_maximal(context, buckets));
        REQUIRE_EQUAL(json_integer(run, "bound"), total - bound);
    }
    RUN(0, "echo 500 >one; misolve " WEIGHTED "--include one -o set");
    require_maximal(context, buckets);
    REQUIRE(buckets->is_chosen[500]);
    REQUIRE_CONTAINS(RUN(1, "echo 501 600 >two; mischeck g.mcsr two")->err, "the edge between 501 and 600");
    REQUIRE_CONTAINS(RUN(3, "misolve g.mcsr --initial two")->err, "the edge between 501 and 600");
    REQUIRE_CONTAINS(RUN(3, "misolve g.mcsr --include two")->err, "an edge between 501 and 600");
    RUN(0, "echo 501 601 >apart; mischeck g.mcsr apart");
    arena_close(&arena);
}

/* Members form a path through pairs, so none is a twin, and none has a neighbour outside the group. */
TEST(groups, an_implicit_one_gives_its_heaviest_member) {
    FILE *rows = fopen("rows", "w"), *weights = fopen("weights", "w");
    REQUIRE(rows && weights);
    for (unsigned v = 0; v <= MAX_EXPANDED_GROUP; v++) {
        fprintf(rows, "%u,all\n%u,%u\n%u,%u\n", v, v, v, v, v + 1);
        fprintf(weights, "%u,%u\n", v, v * 11 % (MAX_EXPANDED_GROUP + 1) + 1);
    }
    REQUIRE(fclose(rows) == 0 && fclose(weights) == 0);
    const Outcome *run = RUN(0, "misconv rows g.mcsr --from memberships --weights weights --json");
    REQUIRE_EQUAL(json_integer(run, "edges"), (int64_t)MAX_EXPANDED_GROUP * (MAX_EXPANDED_GROUP + 1) / 2);
    run = RUN(0, "misolve g.mcsr --json");
    REQUIRE(json_integer(run, "size") == 1 && json_flag(run, "optimal"));
    run = RUN(0, "misolve g.mcsr --weighted --json");
    REQUIRE(json_integer(run, "weight") == MAX_EXPANDED_GROUP + 1 && json_flag(run, "optimal"));
    REQUIRE(!json_flag(RUN(0, "mischeck g.mcsr /dev/null --json"), "maximal"));
    REQUIRE_CONTAINS(RUN(3, "misolve g.mcsr --problem clique")->err, "too many edges");
    REQUIRE_CONTAINS(RUN(3, "misconv g.mcsr g.txt --to edges")->err, "too many edges");
}

TEST(groups, too_many_large_ones_are_refused_by_name) {
    FILE *file = fopen("rows", "w");
    REQUIRE(file);
    for (unsigned group = 0; group <= MAX_IMPLICIT_GROUPS; group++)
        for (unsigned v = 0; v <= MAX_EXPANDED_GROUP; v++)
            fprintf(file, "%u%c", v, v < MAX_EXPANDED_GROUP ? ' ' : '\n');
    for (unsigned v = 0; v < MAX_EXPANDED_GROUP; v++) fprintf(file, "%u %u\n", v, v + 1);
    REQUIRE_EQUAL(fclose(file), 0);
    REQUIRE_CONTAINS(RUN(3, "misolve rows --from groups")->err, "the group on line 65 has 20001 members");
}
