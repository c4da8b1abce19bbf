/* --include, --exclude and negative weights. */
#include "base/random.h"
#include "commands/fixtures.h"
#include "solve/solve.h"

#include <inttypes.h>
#include <misolve.h>
#include <stdio.h>
#include <string.h>

enum { MOST_VERTICES = 10, MOST_EDGES = 30 };

/* Sets of vertices are bit masks here. */
typedef struct {
    Problem problem;
    uint32_t vertices, ends[2 * MOST_EDGES];
    size_t edges;
    double weights[MOST_VERTICES];
    unsigned neighbours[MOST_VERTICES], included, excluded, negative;
    bool has_given_edges;
} ConstrainedCase;

static ConstrainedCase random_case(Random *random, Problem problem) {
    ConstrainedCase drawn = {.problem = problem, .vertices = 2 + random_below(random, MOST_VERTICES - 1)};
    drawn.edges = 1 + random_below(random, 3 * drawn.vertices);
    for (size_t i = 0; i < drawn.edges; i++) {
        const uint32_t u = drawn.ends[2 * i] = random_below(random, drawn.vertices);
        const uint32_t v = drawn.ends[2 * i + 1] = random_below(random, drawn.vertices);
        drawn.neighbours[u] |= (unsigned)(u != v) << v;
        drawn.neighbours[v] |= (unsigned)(u != v) << u;
    }
    for (uint32_t v = 0; v < drawn.vertices; v++) {
        drawn.weights[v] = ((double)random_below(random, 12) - 1) / 4;
        drawn.negative |= (unsigned)(drawn.weights[v] < 0) << v;
        drawn.included |= (unsigned)(random_below(random, 7) == 0) << v;
        drawn.excluded |= (unsigned)(random_below(random, 7) == 0) << v;
    }
    return drawn;
}

static bool is_answer(const ConstrainedCase *drawn, unsigned set) {
    const unsigned chosen =
        drawn->problem == PROBLEM_VERTEX_COVER ? ~set & ((1U << drawn->vertices) - 1) : set;
    for (uint32_t v = 0; v < drawn->vertices; v++) {
        const unsigned clashing =
            drawn->problem == PROBLEM_CLIQUE ? ~(drawn->neighbours[v] | 1U << v) : drawn->neighbours[v];
        if (chosen >> v & 1 && chosen & clashing) return false;
    }
    return !(drawn->included & ~set) && !(drawn->excluded & set) && !(drawn->negative & chosen);
}

static double weight_of_mask(const ConstrainedCase *drawn, unsigned set) {
    double weight = 0;
    for (uint32_t v = 0; v < drawn->vertices; v++) weight += set >> v & 1 ? drawn->weights[v] : 0;
    return weight;
}

static bool find_optimum(const ConstrainedCase *drawn, double *optimum) {
    const double sign = drawn->problem == PROBLEM_VERTEX_COVER ? -1 : 1;
    bool found = false;
    for (unsigned set = 0; set < 1U << drawn->vertices; set++) {
        if (!is_answer(drawn, set) || (found && sign * weight_of_mask(drawn, set) <= sign * *optimum))
            continue;
        *optimum = weight_of_mask(drawn, set);
        found = true;
    }
    return found;
}

static mis_request give_case(void *user, mis_batch *batch) {
    ConstrainedCase *drawn = user;
    *batch = (mis_batch){
        drawn->ends, drawn->has_given_edges ? 0 : drawn->edges, drawn->vertices, NULL, drawn->weights, NULL};
    drawn->has_given_edges = true;
    return MIS_CONTINUE;
}

static void write_mask(const char *path, unsigned set) {
    char text[4 * MOST_VERTICES] = "", *end = text;
    for (int v = 0; v < MOST_VERTICES; v++)
        if (set >> v & 1) end += snprintf(end, 4, "%d\n", v);
    write_text(path, text);
}

static void require_optimum(mis_job *job, const ConstrainedCase *drawn, double optimum) {
    unsigned set = 0;
    for (uint32_t v = 0; v < drawn->vertices; v++) set |= (unsigned)mis_contains(job, v) << v;
    REQUIRE(is_answer(drawn, set) && weight_of_mask(drawn, set) == optimum);
    REQUIRE(mis_real(job, "weight") == optimum && mis_real(job, "bound") == optimum);
    for (uint32_t v = 0; v < drawn->vertices; v++)
        REQUIRE(
            !is_answer(drawn, drawn->problem == PROBLEM_VERTEX_COVER ? set & ~(1U << v) : set | 1U << v) ||
            (set >> v & 1) == (drawn->problem != PROBLEM_VERTEX_COVER));
    REQUIRE_EQUAL(mis_check(job, NULL, NULL), MIS_OK);
    REQUIRE(mis_integer(job, "maximal") == 1 && mis_real(job, "weight") == optimum);
}

TEST(constraints, every_problem_gives_the_brute_force_optimum_or_a_refusal) {
    Random random = random_seeded(14);
    mis_job *job = mis_new();
    REQUIRE(!mis_set(job, "weighted", "true") && !mis_set(job, "include", "in") &&
            !mis_set(job, "exclude", "out"));
    unsigned refused = 0;
    for (unsigned trial = 0; trial < 240; trial++) {
        ConstrainedCase drawn = random_case(&random, (Problem)(trial % 3));
        write_mask("in", drawn.included);
        write_mask("out", drawn.excluded);
        REQUIRE_EQUAL(mis_set(job, "problem", mis_option_choice("problem", drawn.problem, NULL)), MIS_OK);
        REQUIRE_EQUAL(mis_build_from(job, give_case, &drawn), MIS_OK);
        double optimum = 0;
        const bool is_feasible = find_optimum(&drawn, &optimum);
        REQUIRE_EQUAL(mis_solve(job, NULL), is_feasible ? MIS_OK : MIS_BAD_INPUT);
        if (is_feasible) require_optimum(job, &drawn, optimum);
        refused += !is_feasible;

        const unsigned any_set = random_below(&random, 1U << drawn.vertices);
        write_mask("set", any_set);
        const mis_status verdict = is_answer(&drawn, any_set) ? MIS_OK : MIS_INVALID_SET;
        REQUIRE_EQUAL(mis_check(job, NULL, "set"), is_feasible ? verdict : MIS_BAD_INPUT);
    }
    REQUIRE(refused > 20 && refused < 120);
    mis_free(job);
}

TEST(constraints, refusals_name_the_vertices) {
    write_text("g.csv", "source,target\nann,bob\nbob,cy\n");
    write_text("ann", "ann\nann\n");
    write_text("pair", "bob\nann\n");
    write_text("ends", "ann\ncy\n");
    write_text("stranger", "ann\ndee\n");
    REQUIRE_CONTAINS(RUN(3, "misolve g.csv --include pair")->err,
                     "pair: there is an edge between ann and bob");
    REQUIRE_CONTAINS(RUN(3, "misolve g.csv --include ends --problem clique")->err,
                     "no edge between ann and cy");
    REQUIRE_CONTAINS(RUN(3, "misolve g.csv --include ends --exclude ann")->err,
                     "ann is both included and excluded");
    REQUIRE_CONTAINS(RUN(3, "misolve g.csv --exclude stranger")->err,
                     "line 2: the graph has no vertex 'dee'");
    REQUIRE_CONTAINS(RUN(2, "misolve g.csv --include ann -o ann")->err, "also an input");
    REQUIRE_CONTAINS(RUN(1, "mischeck g.csv ends --exclude ann")->err, "vertex ann is in the set");
    require_same(json_text(RUN(1, "echo cy | mischeck g.csv - --include ann --json"), "offending_vertex"),
                 "ann");
    REQUIRE(json_flag(RUN(0, "echo cy | mischeck g.csv - --exclude ann --json"), "maximal"));
}

TEST(constraints, starts_are_held_to_them) {
    write_path_graph();
    write_text("twenty", "20\n");
    RUN(0, "misolve path.txt --checkpoint saved -o all && cp saved before");
    REQUIRE_CONTAINS(RUN(3, "misolve path.txt --checkpoint saved --include twenty")->err,
                     "vertex 10 goes against");
    REQUIRE_EQUAL(
        json_integer(
            RUN(0, "cmp saved before && misolve path.txt --checkpoint saved --exclude twenty --json"),
            "resumed_from"),
        3);
    const Outcome *run = RUN(0, "misolve path.txt --initial all --initial all --include twenty -o -");
    REQUIRE_CONTAINS(run->err, "all: to obey the constraints, 2 vertices are left out");
    REQUIRE(strcmp(run->out, "20\n40\n") == 0 || strcmp(run->out, "20\n50\n") == 0);
}

TEST(constraints, every_algorithm_obeys_them) {
    write_hard_graph(300);
    RUN(0, "misolve hard.mcsr --work-limit 1e5 -o first && head -n 40 first >out && seq 0 299 | grep -vxFf "
           "first | head -n 1 >in");
    const char *name;
    for (size_t i = 0; (name = mis_option_choice("algorithm", i, NULL)); i++) {
        RUN(0,
            "misolve hard.mcsr --algorithm %s --work-limit 2e5 --include in --exclude out -o set && grep "
            "-xFf in set && ! grep -xFf out set",
            name);
        checked_size("set", "--include in --exclude out");
    }
    RUN(0, "misolve hard.mcsr --initial first --part 1/2 --work-limit 2e5 --include in --exclude out -o set");
    checked_size("set", "--include in --exclude out");
}

TEST(constraints, hold_out_of_core_in_the_least_memory) {
    write_hard_graph(100000);
    RUN(0, "misolve hard.mcsr --work-limit 1 -o first && sed -n 1~7p first >in && sed -n 2~7p first >out");
    static const char FLAGS[] = "--include in --exclude out";
    const int64_t least = json_integer(RUN(0, "mischeck hard.mcsr %s --json", FLAGS), "least_memory_bytes");
    const Outcome *run =
        RUN(0, "misolve hard.mcsr %s --memory %" PRId64 " --work-limit 1e7 -o set --assign rows --json",
            FLAGS, least);
    REQUIRE(json_flag(run, "out_of_core"));
    const int64_t size = json_integer(run, "size");
    REQUIRE_EQUAL(checked_size("set", FLAGS), size);
    RUN(0, "! grep -vxFf set in && ! grep -xFf out set && awk '$1 == $2 { print $1 }' rows | cmp - set");
}

TEST(constraints, every_figure_is_in_the_users_unit) {
    write_path_graph();
    write_text("w", "10 1200.5\n20 0.25\n30 -2\n40 1.5\n50 0.75\n");
    RUN(0, "misconv path.txt g.mcsr --weights w");
    REQUIRE_CONTAINS(RUN(0, "misolve g.mcsr --weighted --json")->out, "\"weight\": 1202, \"bound\": 1202,");
    const Outcome *run =
        RUN(0, "misolve g.mcsr --weighted --problem vertex-cover --trace t --plot p --checkpoint c");
    REQUIRE_CONTAINS(run->out, "3 vertices and weight -1, proven optimal");
    RUN(0, "tail -n 1 t | grep ',-1,-1$' && grep -q 'proven bound: -1<' p");
    REQUIRE_CONTAINS(RUN(0, "misolve g.mcsr --weighted --problem vertex-cover --checkpoint c")->err,
                     "c, at -1");
    REQUIRE_CONTAINS(RUN(0, "echo 10 | mischeck g.mcsr - --weighted")->out, "weight 1,200.5: valid");
    REQUIRE_CONTAINS(RUN(0, "mischeck g.mcsr")->out, "1,201 in all");
}
