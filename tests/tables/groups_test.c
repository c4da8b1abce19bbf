#include "base/random.h"
#include "import/outcome.h"
#include "support/command.h"

#include <stdio.h>
#include <stdlib.h>

TEST(groups, each_is_a_clique) {
    static const Sample SAMPLES[] = {
        {"a,b,c\nc,d,,\ne\nd,c,c\n", "groups a:b,c b:a,c c:a,b,d d:c e", {.format = "groups"}},
        {"3 1 2\n9\n", "groups 1:2,3 2:1,3 3:1,2 9", {.format = "groups"}},
        {"x\ny\nz\nNew York\tLima\n", "groups x y z New York:Lima Lima:New York", {.format = "groups"}},
        {"['a', 'b']\n['c']\n", "groups a:b b:a c", {.format = "groups"}},
        {"member1,member2,member3\na,b,\nc,,\n",
         "groups a:b b:a c | ...line 1 is skipped...",
         {.format = "groups"}},
        {"k1\ta,b\nk2\tc,d\n",
         "3 sample: line 1: the rows seem to start with a group's name...",
         {.format = "groups"}},
        {"item,group\n1,2\n2,1\n3,2\n3,2\n", "memberships 1:3 2 3:1", {.format = "memberships"}},
        {"cluster\tdoc\nx\ta\nx\tb\ny\tc\n", "memberships a:b b:a c", {.format = "memberships"}},
        {"read,lsh\nr1,x\nr2,x\nr3,y\n", "memberships r1:r2 r2:r1 r3", {.format = "memberships"}},
        {"a,NA\nb,NA\nc,\nd,0\ne,0\n",
         "memberships a b c d:e e:d | sample: 3 rows have an empty group...",
         {.format = "memberships"}},
        {"x,9,a\nx,9,b\n", "memberships a:b b:a", {.format = "memberships", .columns = "3,1"}},
        {"item,group\n", "3 sample: the table has only a header...", {.format = "memberships"}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}
/* More than a text's buffer holds, so that its pieces end inside names and inside quotes. */
TEST(groups, a_row_may_have_any_length) {
    enum { LEAVES = 100000 };
    FILE *file = fopen("row", "w");
    REQUIRE(file);
    for (unsigned i = 0; i <= LEAVES; i++)
        fprintf(file, i % 2 ? "name %u%c" : "\"name, %u\"%c", i, i < LEAVES ? ',' : '\n');
    fputs("x,name 1\n", file);
    REQUIRE_EQUAL(fclose(file), 0);
    const Outcome *lists = RUN(0, "mischeck - --from adjacency --json <row");
    REQUIRE_EQUAL(json_integer(lists, "vertices"), LEAVES + 2);
    REQUIRE_EQUAL(json_integer(lists, "edges"), LEAVES + 1);
    const Outcome *groups = RUN(0, "mischeck row --from groups --json");
    REQUIRE_EQUAL(json_integer(groups, "vertices"), LEAVES + 2);
    REQUIRE_EQUAL(json_integer(groups, "edges"), (int64_t)LEAVES * (LEAVES + 1) / 2 + 1);
    REQUIRE_EQUAL(json_integer(groups, "max_degree"), LEAVES + 1);
    REQUIRE_EQUAL(json_integer(groups, "min_degree"), 1);
}

/* The first FEW vertices are in random small groups. The first half of them, and all others, are also in a
 * large one. */
enum { FEW = 12, ALL = 6000, SMALL_GROUPS = 7 };

typedef struct {
    unsigned small[SMALL_GROUPS]; /* masks */
    int weights[ALL];
} Instance;

static bool is_in_large(unsigned v) {
    return v < FEW / 2 || v >= FEW;
}

static bool are_joined(const Instance *instance, unsigned u, unsigned v) {
    for (size_t i = 0; i < SMALL_GROUPS && MAX(u, v) < FEW; i++)
        if (instance->small[i] >> u & instance->small[i] >> v & 1) return u != v;
    return u != v && is_in_large(u) && is_in_large(v);
}

static void write_instance(uint64_t seed, Instance *instance) {
    FILE *rows = fopen("rows", "w"), *weights = fopen("weights", "w");
    REQUIRE(rows && weights);
    fputs("item,group\n", rows);
    for (unsigned i = 0; i < SMALL_GROUPS; i++)
        instance->small[i] = (unsigned)(mix64(seed + i) & mix64(~seed - i)) % (1 << FEW);
    for (unsigned v = 0; v < ALL; v++) {
        instance->weights[v] = (int)(mix64(++seed) % (v < FEW ? 9000 : 12000)) - 500;
        fprintf(weights, "%u,%d\n", v, instance->weights[v]);
        fprintf(rows, is_in_large(v) ? "%u,large\n" : "%u,\n", v);
        for (unsigned i = 0; i < SMALL_GROUPS && v < FEW; i++)
            if (instance->small[i] >> v & 1) fprintf(rows, "%u,small%u\n", v, i);
    }
    REQUIRE(fclose(rows) == 0 && fclose(weights) == 0);
}

/* The greatest weight of a set of the first vertices and `extra`, which is in the large group or ALL for
 * none. */
static int best_with(const Instance *instance, unsigned extra) {
    int best = INT32_MIN;
    for (unsigned set = 0; set < 1 << FEW; set++) {
        int weight = extra < ALL ? instance->weights[extra] : 0;
        bool is_independent = true;
        for (unsigned u = 0; u < FEW && is_independent; u++) {
            if (!(set >> u & 1)) continue;
            weight += instance->weights[u];
            is_independent = extra == ALL || !are_joined(instance, u, extra);
            for (unsigned v = 0; v < u; v++) is_independent &= !(set >> v & 1) || !are_joined(instance, u, v);
        }
        if (is_independent) best = MAX(best, weight);
    }
    return best;
}

static unsigned heaviest_but(const Instance *instance, unsigned barred) {
    unsigned best = barred == FEW ? FEW + 1 : FEW;
    for (unsigned v = FEW; v < ALL; v++)
        if (v != barred && instance->weights[v] > instance->weights[best]) best = v;
    return best;
}

static void require_assignment(Context *context, const Instance *instance) {
    Arena arena = arena_open(context);
    unsigned members[ALL];
    char *at = read_file(&arena, "assigned", NULL);
    for (unsigned v = 0; v < ALL; v++) {
        REQUIRE_EQUAL(strtoul(at, &at, 10), v);
        members[v] = at[1] == '\n' ? ALL : (unsigned)strtoul(at, &at, 10);
    }
    for (unsigned v = 0; v < ALL; v++)
        REQUIRE(members[v] == ALL ? instance->weights[v] < 0
                                  : members[members[v]] == members[v] &&
                                        (members[v] == v || are_joined(instance, v, members[v])));
    arena_close(&arena);
}

TEST(groups, twins_give_the_answers_of_the_whole_graph) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        Instance instance;
        write_instance(seed << 32, &instance);
        int64_t edges = (ALL - FEW) * (ALL - FEW - 1) / 2 + (ALL - FEW) * (FEW / 2), total = 0;
        for (unsigned pair = 0; pair < FEW * FEW; pair++)
            edges += pair / FEW < pair % FEW && are_joined(&instance, pair / FEW, pair % FEW);
        for (unsigned v = 0; v < ALL; v++) total += instance.weights[v];
        const Outcome *converted = RUN(0, "misconv rows g.mcsr --from memberships --weights weights --json");
        REQUIRE_EQUAL(json_integer(converted, "edges"), edges);
        REQUIRE(json_integer(converted, "bytes") < 64 * (int64_t)ALL);

        const unsigned first = heaviest_but(&instance, ALL), second = heaviest_but(&instance, first);
        const int without = best_with(&instance, ALL), with_first = best_with(&instance, first),
                  with_second = best_with(&instance, second);
        const Outcome *solved = RUN(0, "misolve g.mcsr --weighted -o set --assign assigned --json");
        REQUIRE_EQUAL(json_integer(solved, "weight"), MAX(without, with_first));
        REQUIRE(json_flag(solved, "optimal"));
        require_assignment(context, &instance);
        REQUIRE(json_flag(RUN(0, "mischeck g.mcsr set --weighted --json"), "maximal"));
        REQUIRE_EQUAL(
            json_integer(RUN(0, "misolve g.mcsr --weighted --problem vertex-cover --json"), "weight"),
            total - MAX(without, with_first));
        REQUIRE_EQUAL(
            json_integer(
                RUN(0, "echo %u >one; misolve g.mcsr --weighted --exclude one --initial set --json", first),
                "weight"),
            MAX(without, with_second));
        REQUIRE_EQUAL(
            json_integer(RUN(0, "echo %u >one; misolve g.mcsr --weighted --include one --json", second),
                         "weight"),
            with_second);
    }
    REQUIRE_CONTAINS(RUN(1, "echo 500 600 >two; mischeck g.mcsr two")->err, "the edge between 500 and 600");
    REQUIRE_CONTAINS(RUN(3, "misolve g.mcsr --initial two")->err, "the edge between 500 and 600");
    REQUIRE_CONTAINS(RUN(3, "misolve g.mcsr --include two")->err, "an edge between 500 and 600");
    REQUIRE_CONTAINS(RUN(1, "echo 0 500 >two; mischeck g.mcsr two")->err, "the edge between 0 and 500");
    REQUIRE_CONTAINS(RUN(3, "misolve g.mcsr --problem clique")->err, "too many edges");
    REQUIRE_CONTAINS(RUN(3, "misconv g.mcsr g.txt --to edges")->err, "too many edges");
}
