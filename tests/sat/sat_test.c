#include "sat/cover_search.h"
#include "sat/elimination.h"
#include "search/portfolio.h"

#include "support/samples.h"

enum { MOST_CLAUSES = 700, MOST_VARIABLES = 160, MOST_VERTICES = 2 * MOST_VARIABLES + 3 * MOST_CLAUSES };

typedef struct {
    Formula formula;
    uint32_t starts[MOST_CLAUSES + 1];
    Literal literals[3 * MOST_CLAUSES];
} SampleFormula;

/* Clauses of three literals, or of up to three.  */
static void sample_formula(Random *random, uint32_t variables, uint32_t clauses, bool is_mixed,
                           SampleFormula *sample) {
    Formula *formula = &sample->formula;
    *formula = (Formula){.variables = variables, .starts = sample->starts, .literals = sample->literals};
    formula->starts[0] = 0;
    uint32_t order[MOST_VARIABLES];
    for (uint32_t v = 0; v < variables; v++) order[v] = v;
    while (formula->clauses < clauses) {
        const uint32_t start = formula_length(formula),
                       size = is_mixed && !random_below(random, 6) ? 1 + random_below(random, 2) : 3;

        random_shuffle(random, order, variables);
        for (uint32_t i = 0; i < size; i++) {
            formula->literals[start + i] = literal_of(order[i], random_below(random, 2));
        }
        formula->starts[++formula->clauses] = start + size;
    }
}

static bool is_model(const Formula *formula, const bool *model) {
    for (uint32_t c = 0; c < formula->clauses; c++) {
        uint32_t at = formula->starts[c];
        while (at < formula->starts[c + 1] && !literal_holds(model, formula->literals[at])) at++;
        if (at == formula->starts[c + 1]) return false;
    }
    return true;
}

static bool has_model(const Formula *formula) {
    bool model[MOST_VARIABLES];
    for (uint32_t bits = 0; bits < 1U << formula->variables; bits++) {
        for (uint32_t v = 0; v < formula->variables; v++) model[v] = bits >> v & 1;
        if (is_model(formula, model)) return true;
    }
    return false;
}

/* Asks in short slices, and checks any model. */
static bool learner_finds_model(Context *context, const Formula *formula) {
    Context tight;
    REQUIRE_OK(context_fork(context, learner_bytes(formula), 1, &tight));
    Arena arena = arena_open(&tight);
    Learner *learner = learner_open(&arena, formula);
    REQUIRE_OK(arena.status);
    SatAnswer answer = SAT_UNKNOWN;
    while (answer == SAT_UNKNOWN) {
        Effort effort = effort_of(context, 1000);
        answer = learner_search(learner, &effort);
    }
    REQUIRE(answer == SAT_UNSATISFIABLE || is_model(formula, learner_model(learner)));
    arena_close(&arena);
    REQUIRE_OK(context_join(context, &tight, STATUS_OK));
    return answer == SAT_SATISFIABLE;
}

TEST(sat, learning_agrees_with_brute_force) {
    Random random = random_seeded(1);
    unsigned satisfiable = 0;
    for (unsigned round = 0; round < 1000; round++) {
        SampleFormula sample;
        const uint32_t variables = 3 + round % 9;
        sample_formula(&random, variables, variables * (2 + round % 5), round & 1, &sample);
        const bool expected = has_model(&sample.formula);
        REQUIRE_EQUAL(learner_finds_model(context, &sample.formula), expected);
        satisfiable += expected;
    }
    REQUIRE(satisfiable > 200 && satisfiable < 800);
}

/* Eliminates within the estimate, and returns whether what is left has a model, which must extend. */
static bool has_model_after_elimination(Context *context, const Formula *formula, uint32_t *clauses_left) {
    Arena own = arena_open(context);
    Formula shorter = formula_open(&own, formula->clauses, formula_length(formula)), removed;
    shorter.variables = formula->variables;
    for (uint32_t c = 0; c < formula->clauses; c++)
        formula_add_clause(&shorter, formula->literals + formula->starts[c], clause_size(formula, c));
    Context tight;
    REQUIRE_OK(context_fork(context, elimination_bytes(formula), 1, &tight));
    Arena arena = arena_open(&tight);
    Effort effort = effort_of(context, UNLIMITED_WORK);
    REQUIRE_OK(eliminate_variables(&arena, &shorter, &effort, &removed));
    *clauses_left = shorter.clauses;
    Learner *learner = learner_open(&own, &shorter);
    const bool is_satisfiable = learner_search(learner, &effort) == SAT_SATISFIABLE;
    if (is_satisfiable) {
        bool model[MOST_VARIABLES];
        for (uint32_t v = 0; v < formula->variables; v++) model[v] = learner_model(learner)[v];
        extend_model(&removed, model);
        REQUIRE(is_model(formula, model));
    }
    arena_close(&arena);
    REQUIRE_OK(context_join(context, &tight, STATUS_OK));
    arena_close(&own);
    return is_satisfiable;
}

TEST(sat, elimination_agrees_with_brute_force) {
    Random random = random_seeded(5);
    unsigned shortened[2] = {0};
    for (unsigned round = 0; round < 2000; round++) {
        SampleFormula sample;
        const uint32_t variables = 3 + round % 8;
        sample_formula(&random, variables, variables * (2 + round % 7) / 2, true, &sample);
        const bool expected = has_model(&sample.formula);
        uint32_t clauses;
        REQUIRE_EQUAL(has_model_after_elimination(context, &sample.formula, &clauses), expected);
        shortened[expected] += clauses < sample.formula.clauses;
    }
    REQUIRE(shortened[false] > 50 && shortened[true] > 500);
}

/* These take enough conflicts for clauses to be forgotten. */
TEST(sat, learning_never_refutes_a_formula_that_flipping_satisfies) {
    Random random = random_seeded(2);
    unsigned satisfiable = 0;
    for (unsigned round = 0; round < 10; round++) {
        SampleFormula sample;
        sample_formula(&random, MOST_VARIABLES, 680, false, &sample);
        Arena arena = arena_open(context);
        Effort effort = effort_of(context, 1 << 23);
        const bool *model = flipper_search(flipper_open(&arena, &sample.formula, round), &effort);
        REQUIRE(!model || is_model(&sample.formula, model));
        REQUIRE_EQUAL(learner_finds_model(context, &sample.formula), model != NULL);
        satisfiable += model != NULL;
        arena_close(&arena);
    }
    REQUIRE(satisfiable > 0 && satisfiable < 10);
}

TEST(sat, the_cover_search_ends_at_the_optimum) {
    enum { MOST = 22 };
    Random random = random_seeded(3);
    unsigned refuted = 0;
    for (unsigned round = 0; round < 1500; round++) {
        Graph graph = sample_graph(context, &random, MOST, false);
        bool set[MOST] = {0};
        Effort effort = effort_of(context, UNLIMITED_WORK);
        Task task = task_start(context, &graph, &effort, round, set);
        CoverSearch search;
        context->threads = 1;
        REQUIRE_OK(cover_search_open(&task, NULL, &search));
        const Weight first_bound = task.bound, optimum = brute_force_optimum(&graph);
        REQUIRE_OK(cover_search_resume(&search, &task));
        REQUIRE(is_independent(&graph, set) && graph_set_weight(&graph, set) == task.weight);
        REQUIRE(task.bound >= optimum);
        if (first_bound - optimum <= MAX_MISSES) REQUIRE(task.weight == optimum && task.bound == optimum);
        refuted += task.bound < first_bound;
        graph_release(&graph);
    }
    REQUIRE(refuted > 50);
}

/* The textbook reduction: an edge for each variable, a clique for each clause, and an edge from each of its
 * literals to the opposite end of the variable's. */
static Graph graph_of_formula(Context *context, const Formula *formula) {
    static Edge edges[3 * MOST_VERTICES];
    const Vertex first = 2 * formula->variables;
    size_t count = 0;
    for (Vertex v = 0; v < first; v += 2) edges[count++] = (Edge){v, v + 1};
    for (uint32_t c = 0; c < formula->clauses; c++)
        for (uint32_t i = formula->starts[c]; i < formula->starts[c + 1]; i++) {
            edges[count++] = (Edge){first + i, negation(formula->literals[i])};
            for (uint32_t k = formula->starts[c]; k < i; k++) edges[count++] = (Edge){first + i, first + k};
        }
    return graph_of_edges(context, first + formula_length(formula), edges, count);
}

TEST(sat, auto_decides_formulas_in_disguise) {
    enum { VARIABLES = 70, CLAUSES = 310 };
    Random random = random_seeded(4);
    unsigned satisfiable = 0;
    for (unsigned round = 0; round < 6; round++) {
        SampleFormula sample;
        sample_formula(&random, VARIABLES, CLAUSES, false, &sample);
        const bool expected = learner_finds_model(context, &sample.formula);
        Graph graph = graph_of_formula(context, &sample.formula);
        bool set[MOST_VERTICES] = {0};
        Effort effort = effort_of(context, 1 << 25);
        Task task = task_start(context, &graph, &effort, round, set);
        REQUIRE_OK(portfolio_solve(&task));
        REQUIRE(is_maximal_independent(&graph, set) && graph_set_weight(&graph, set) == task.weight);
        REQUIRE_EQUAL(task.weight == VARIABLES + CLAUSES, expected);
        REQUIRE_EQUAL(task.bound == VARIABLES + CLAUSES, expected);
        satisfiable += expected;
        graph_release(&graph);
    }
    REQUIRE(satisfiable > 0 && satisfiable < 6);
}
