#include "api/constraining.h"

#include "groups/implicit.h"
#include "groups/twins.h"
#include "sets/set_file.h"
#include "solve/constraints.h"
#include "solve/solve.h"
#include "store/section.h"

#include <inttypes.h>
#include <string.h>

enum { SHOWN_LABEL = 200 };

static bool is_cover(const Options *options) {
    return options->problem == PROBLEM_VERTEX_COVER;
}

static const char *required_path(const Options *options) {
    return is_cover(options) ? options->exclude : options->include;
}

static const char *forbidden_path(const Options *options) {
    return is_cover(options) ? options->include : options->exclude;
}

static bool has_constraints(const Options *options, bool weighted, const StoreHeader *graph) {
    return options->include || options->exclude || has_implicit_edges(graph) ||
           (weighted && graph->sections[SECTION_NEGATIVES].offset);
}

size_t constraints_bytes(const Options *options, const StoreHeader *graph) {
    if (!has_constraints(options, options->weighted, graph)) return 0;
    return (required_path(options) ? 2 : 1) * (bits_bytes(graph->vertices) + 8 * KIB) +
           twins_least_bytes(graph) + shortlist_least_bytes(graph);
}

static Status refuse_vertex(mis_job *job, const char *name, Vertex v, const char *fault) {
    char label[SHOWN_LABEL];
    TRY(vertex_label(&job->context, &job->store, v, label, sizeof label));
    results_add_text(&job->results, "offending_vertex", label);
    return FAIL(&job->context, STATUS_BAD_INPUT, "%s: vertex %s %s", name, label, fault);
}

static Status refuse_pair(mis_job *job, const Vertex pair[2]) {
    static const struct {
        const char *edge, *fault;
    } WORDS[] = {[PROBLEM_INDEPENDENT_SET] = {"an", "included in an independent set"},
                 [PROBLEM_VERTEX_COVER] = {"an", "excluded from a vertex cover"},
                 [PROBLEM_CLIQUE] = {"no", "included in a clique"}};
    char labels[2][SHOWN_LABEL];
    for (size_t i = 0; i < 2; i++) {
        TRY(vertex_label(&job->context, &job->store, pair[i], labels[i], SHOWN_LABEL));
        results_add_text(&job->results, results_key("offending_edge", i, NULL).text, labels[i]);
    }
    const unsigned problem = job->options.problem;
    return FAIL(
        &job->context, STATUS_BAD_INPUT, "%s: there is %s edge between %s and %s, so they cannot both be %s",
        required_path(&job->options), WORDS[problem].edge, labels[0], labels[1], WORDS[problem].fault);
}

static Status require_allowed(mis_job *job, const Constraints *constraints, const char *fault) {
    FOR_BITS (v, constraints->required, 0, constraints->required ? job->store.header.vertices : 0)
        if (!bits_has(constraints->allowed, v))
            return refuse_vertex(job, required_path(&job->options), v, fault);
    return STATUS_OK;
}

static Status forbid_negative(void *allowed, Vertex v, uint64_t size) {
    (void)size;
    bits_remove(allowed, v);
    return STATUS_OK;
}

static Status choose_among_twins(mis_job *job, bool weighted, const Bits *checked, Constraints *constraints) {
    Context *context = &job->context;
    TwinElection election = {.set = checked,
                             .is_cover = is_cover(&job->options),
                             .required = constraints->required,
                             .allowed = constraints->allowed,
                             .weighted = weighted};
    const size_t used = context->memory_used;
    TRY(twins_elect(context, &job->store, &election));
    job->store_bytes += context->memory_used - used;
    memcpy(constraints->chosen_pair, election.chosen_pair, sizeof election.chosen_pair);
    return election.required_pair[0] == NO_VERTEX ? STATUS_OK : refuse_pair(job, election.required_pair);
}

static Status forbid_neighbours_of_required(mis_job *job, const Constraints *constraints) {
    GroupChoices choices;
    TRY(implicit_forbid_rivals(&job->context, &job->store, constraints->required, false, constraints->allowed,
                               &choices));
    if (choices.pair[0] != NO_VERTEX) return refuse_pair(job, choices.pair);
    Vertex conflict[2];
    TRY(constraints_narrow(&job->context, &job->store, job->options.problem == PROBLEM_CLIQUE,
                           constraints->required, constraints->allowed, conflict));
    return conflict[0] == NO_VERTEX ? STATUS_OK : refuse_pair(job, conflict);
}

static Status check_implicit_groups(mis_job *job, const Bits *checked, Constraints *constraints) {
    GroupChoices choices;
    TRY(implicit_forbid_rivals(&job->context, &job->store, checked, is_cover(&job->options),
                               constraints->allowed, &choices));
    if (choices.pair[0] != NO_VERTEX) memcpy(constraints->chosen_pair, choices.pair, sizeof choices.pair);
    return STATUS_OK;
}

static Status choose_shortlist(mis_job *job, bool weighted, Constraints *constraints) {
    Store joined = {0};
    TRY(shortlist_choose(&constraints->arena, &job->store, weighted, constraints->allowed,
                         &constraints->shortlist, &joined));
    if (!joined.index) return STATUS_OK;
    constraints->plain = job->store;
    job->store = joined;
    return STATUS_OK;
}

Status constraints_open(mis_job *job, bool weighted, const Bits *checked, Constraints *constraints) {
    Context *context = &job->context;
    const Store *store = &job->store;
    const Options *options = &job->options;
    const Vertex vertices = store->header.vertices;
    *constraints = (Constraints){.arena = arena_open(context), .chosen_pair = {NO_VERTEX, NO_VERTEX}};
    if (!has_constraints(options, weighted, &store->header)) return STATUS_OK;
    Bits *allowed = constraints->allowed = bits_allocate(&constraints->arena, vertices);
    if (required_path(options)) constraints->required = bits_allocate(&constraints->arena, vertices);
    TRY(constraints->arena.status);

    if (required_path(options))
        TRY(vertex_list_read(context, store, required_path(options), constraints->required));
    if (forbidden_path(options)) TRY(vertex_list_read(context, store, forbidden_path(options), allowed));
    bits_complement(allowed, vertices);
    TRY(require_allowed(job, constraints, "is both included and excluded"));
    if (weighted) TRY(section_visit_pairs(context, store, SECTION_NEGATIVES, forbid_negative, allowed));
    TRY(require_allowed(job, constraints,
                        is_cover(options) ? "has a negative weight, which puts it in the cover"
                                          : "has a negative weight, which excludes it"));
    if (has_implicit_edges(&store->header) && options->problem == PROBLEM_CLIQUE)
        return FAIL(context, STATUS_BAD_INPUT, "%s: its groups make too many edges for --problem clique",
                    store->name);
    if (has_twins(&store->header)) TRY(choose_among_twins(job, weighted, checked, constraints));
    if (constraints->required) TRY(forbid_neighbours_of_required(job, constraints));
    if (!has_implicit_groups(&store->header)) return STATUS_OK;
    return checked ? check_implicit_groups(job, checked, constraints)
                   : choose_shortlist(job, weighted, constraints);
}

void constraints_close(mis_job *job, Constraints *constraints) {
    if (constraints->plain.index) {
        store_close(&job->store);
        job->store = constraints->plain;
    }
    arena_close(&constraints->arena);
    *constraints = (Constraints){0};
}

/* Whether v is in the independent set or the clique that `set` stands for. */
static bool is_chosen(const mis_job *job, const Bits *set, Vertex v) {
    return bits_has(set, v) != is_cover(&job->options);
}

/* The first chosen vertex from `from` on that is not allowed, or NO_VERTEX. */
static Vertex next_forbidden(const mis_job *job, const Constraints *constraints, const Bits *set,
                             Vertex from) {
    for (Vertex v = from; constraints->allowed && v < job->store.header.vertices; v++)
        if (!bits_has(constraints->allowed, v) && is_chosen(job, set, v)) return v;
    return NO_VERTEX;
}

/* A valid set with every required vertex has none that they forbid, so the cause is one of the other two. */
Status constraints_check(mis_job *job, const Constraints *constraints, const char *name, const Bits *set) {
    const bool cover = is_cover(&job->options);
    FOR_BITS (v, constraints->required, 0, constraints->required ? job->store.header.vertices : 0)
        if (!is_chosen(job, set, v))
            return refuse_vertex(job, name, v,
                                 cover ? "is in the cover, though it is excluded"
                                       : "is not in the set, though it is included");
    const Vertex v = next_forbidden(job, constraints, set, 0);
    if (v == NO_VERTEX) return STATUS_OK;
    return refuse_vertex(job, name, v,
                         cover ? "is not in the cover, though it is included or has a negative weight"
                               : "is in the set, though it is excluded or has a negative weight");
}

Status constraints_check_checkpoint(mis_job *job, const Constraints *constraints, const char *name,
                                    const Bits *set) {
    const Vertex v = next_forbidden(job, constraints, set, 0);
    if (v == NO_VERTEX) return STATUS_OK;
    return refuse_vertex(job, name, v,
                         "goes against --include or --exclude, so this was saved under other constraints; "
                         "remove it or name another file to start afresh");
}

void constraints_adapt(mis_job *job, const Constraints *constraints, const char *name, Bits *set) {
    Vertex changed = 0;
    for (Vertex v = 0; (v = next_forbidden(job, constraints, set, v)) != NO_VERTEX; changed++)
        bits_put(set, v, is_cover(&job->options));
    if (changed)
        monitor_notice(&job->monitor, "%s: to obey the constraints, %" PRIu32 " %s %s", name, changed,
                       changed == 1 ? "vertex is" : "vertices are",
                       is_cover(&job->options) ? "added" : "left out");
}
