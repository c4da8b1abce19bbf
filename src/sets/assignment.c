#include "sets/assignment.h"

#include "groups/implicit.h"
#include "ids/print.h"
#include "ids/records.h"
#include "ids/spelling.h"
#include "input/row.h"
#include "scan/pass.h"
#include "scan/weights.h"

/* For the readers of labels and weights, and the sorts' spools. */
static const size_t READERS_BYTES = 512 * KIB;

typedef struct {
    Arena arena;
    const Store *store;
    const Bits *set;
    bool weighted;
    Output *output;  /* the rows go here, */
    Vertex *members; /* or else here */

    Scanner *scanner;
    LabelReader labels;
    SectionReader weight_reader;
    CoarseWeights coarse;

    /* When joining, each pair of a vertex and a candidate for its member passes through both sorts. */
    bool is_joining;
    Records by_member, by_vertex;

    /* Twins have no lists of their own, so their members are found first, and sorted by twin. */
    Records twins;
    Vertex representative, its_member;

    GroupChoices choices;
} Assignment;

size_t assignment_least_bytes(Vertex vertices, bool weighted) {
    return (weighted ? least_coarse_weights_bytes(vertices) : 0) + scanner_bytes() + 3 * RECORDS_LEAST_BYTES +
           READERS_BYTES;
}

/* Quotes a name as a set file does, and also if it would break the row. */
static Status print_cell(Output *output, Label label, char after) {
    const Span name = label.name;
    const bool breaks_row =
        name.size && (memchr(name.at, '\t', name.size) || memchr(name.at, '\r', name.size));
    return print_label(output, label, breaks_row ? '\t' : WHOLE_LINE, after);
}

/* Takes the vertices in order. `spelled` is the label of a member other than v, unless ids are counted. */
static Status deliver(Assignment *assignment, Vertex v, Vertex member, Span spelled) {
    Output *output = assignment->output;
    if (!output) {
        assignment->members[v] = member;
        return STATUS_OK;
    }
    Label label;
    TRY(label_read(&assignment->labels, v, &label));
    TRY(print_cell(output, label, '\t'));
    if (member == NO_VERTEX) return output_write(output, "\n", 1);
    if (member != v) label = (Label){.id = assignment->store->header.first_id + member, .name = spelled};
    return print_cell(output, label, '\n');
}

static bool needs_labels(const Assignment *assignment) {
    return assignment->output && !has_counted_ids(assignment->store);
}

/* The first neighbour in the set of the scanner's current vertex, or NO_VERTEX. */
static Vertex first_neighbour(const Assignment *assignment) {
    for (Piece piece; scanner_piece(assignment->scanner, &piece);) {
        const Piece rest = piece_from_first_in(piece, assignment->set);
        if (rest.size) return rest.at[0];
    }
    return NO_VERTEX;
}

static Status add_candidate(Assignment *assignment, Vertex v, Vertex member) {
    return records_add(&assignment->by_member, (Record){.key = member, .order = v});
}

/* The heaviest of the piece's members weighs at least this. */
static Weight heaviest_at_least(const Assignment *assignment, Piece piece) {
    Weight weight = 0;
    for (const Vertex *u = piece.at; u < piece.at + piece.size; u++)
        if (bits_has(assignment->set, *u)) weight = MAX(weight, weight_at_least(&assignment->coarse, *u));
    return weight;
}

/* Passes over the neighbours that coarse weights show to be lighter than another, or no heavier than an
 * earlier one. That seldom leaves more than one. */
static Status add_candidates(Assignment *assignment, Vertex v) {
    Weight earlier = -1;
    for (Piece piece; scanner_piece(assignment->scanner, &piece);) {
        const Weight needed = heaviest_at_least(assignment, piece);
        for (const Vertex *u = piece.at; u < piece.at + piece.size; u++) {
            if (!bits_has(assignment->set, *u)) continue;
            const Weight most = weight_at_most(&assignment->coarse, *u);
            if (most < needed || most <= earlier) continue;
            earlier = MAX(earlier, weight_at_least(&assignment->coarse, *u));
            TRY(add_candidate(assignment, v, *u));
        }
    }
    return STATUS_OK;
}

static Status find_class_member(Assignment *assignment, Vertex representative) {
    Vertex *best = &assignment->its_member, v;
    Weight most = -1, weight = 0;
    assignment->representative = representative;
    *best = bits_has(assignment->set, representative) ? representative : NO_VERTEX;
    if (*best != NO_VERTEX) return STATUS_OK;
    scanner_seek(assignment->scanner, (VertexRange){representative, representative + 1}, NULL);
    if (!scanner_next(assignment->scanner, &v)) return scanner_status(assignment->scanner);
    for (Piece piece; scanner_piece(assignment->scanner, &piece);)
        for (const Vertex *u = piece.at; u < piece.at + piece.size; u++) {
            if (!bits_has(assignment->set, *u)) continue;
            if (assignment->weighted) TRY(section_weight(&assignment->weight_reader, *u, &weight));
            if (weight > most) *best = *u;
            most = MAX(most, weight);
        }
    return scanner_status(assignment->scanner);
}

static Status add_twin(void *state, Vertex twin, uint64_t representative) {
    Assignment *assignment = state;
    if (representative != assignment->representative)
        TRY(find_class_member(assignment, (Vertex)representative));
    if (assignment->its_member == NO_VERTEX) return STATUS_OK;
    return records_add(&assignment->twins, (Record){.key = twin, .value = assignment->its_member});
}

static Status add_group_candidates(void *state, Vertex v, GroupMask groups) {
    Assignment *assignment = state;
    if (bits_has(assignment->set, v)) return STATUS_OK;
    for (groups &= assignment->choices.taken; groups; groups &= groups - 1)
        TRY(add_candidate(assignment, v, assignment->choices.members[first_group(groups)]));
    return STATUS_OK;
}

static Status scan_graph(Assignment *assignment) {
    enum { POLL_INTERVAL = 4096 };
    TRY(section_visit_pairs(assignment->arena.context, assignment->store, SECTION_TWINS, add_twin,
                            assignment));
    TRY(records_sort(&assignment->twins));
    Record twin;
    bool has_twin = records_next(&assignment->twins, &twin);
    scanner_seek(assignment->scanner, store_all(assignment->store), NULL);
    for (Vertex v; scanner_next(assignment->scanner, &v);) {
        if (v % POLL_INTERVAL == 0) TRY(context_poll(assignment->arena.context));
        const bool is_member = bits_has(assignment->set, v);
        if (has_twin && twin.key == v) {
            TRY(assignment->is_joining ? add_candidate(assignment, v, (Vertex)twin.value)
                                       : deliver(assignment, v, (Vertex)twin.value, (Span){0}));
            has_twin = records_next(&assignment->twins, &twin);
        } else if (!assignment->is_joining)
            TRY(deliver(assignment, v, is_member ? v : first_neighbour(assignment), (Span){0}));
        else if (!is_member)
            TRY(add_candidates(assignment, v));
    }
    TRY(assignment->twins.status);
    return scanner_status(assignment->scanner);
}

/* Gives each candidate its weight and its label, which are read in vertex order. */
static Status describe_candidates(Assignment *assignment) {
    TRY(records_sort(&assignment->by_member));
    for (Record pair; records_next(&assignment->by_member, &pair);) {
        const Vertex member = (Vertex)pair.key;
        Weight weight = 0;
        if (assignment->weighted) TRY(section_weight(&assignment->weight_reader, member, &weight));
        Record candidate = {.key = pair.order, .order = member, .value = (uint64_t)weight};
        char digits[DECIMAL_CAPACITY];
        if (needs_labels(assignment)) {
            Label label;
            TRY(label_read(&assignment->labels, member, &label));
            candidate.text = label_spelling(label, digits);
        }
        TRY(records_add(&assignment->by_vertex, candidate));
    }
    return assignment->by_member.status;
}

static Status deliver_best_candidates(Assignment *assignment) {
    Records *candidates = &assignment->by_vertex;
    TRY(records_sort(candidates));
    Record next;
    bool has_next = records_next(candidates, &next);
    for (Vertex v = 0; v < assignment->store->header.vertices; v++) {
        char label[MAX_NAME];
        Record best = {.order = bits_has(assignment->set, v) ? v : NO_VERTEX};
        for (; has_next && next.key == v; has_next = records_next(candidates, &next)) {
            if (next.value < best.value || (next.value == best.value && next.order > best.order)) continue;
            best = next;
            best.text.at = needs_labels(assignment) ? memcpy(label, next.text.at, next.text.size) : NULL;
        }
        TRY(candidates->status);
        TRY(deliver(assignment, v, (Vertex)best.order, best.text));
    }
    return STATUS_OK;
}

static Status assign(Assignment *assignment) {
    Context *context = assignment->arena.context;
    TRY(coarse_weights_load(&assignment->arena, assignment->store, assignment->weighted,
                            assignment_least_bytes(0, false), &assignment->coarse));
    if (assignment->weighted)
        TRY(section_open(context, assignment->store, SECTION_WEIGHTS, &assignment->weight_reader));
    TRY(label_reader_open(context, assignment->store, &assignment->labels));
    const size_t free_bytes = memory_available(context),
                 taken_later = scanner_bytes() + RECORDS_LEAST_BYTES + 128 * KIB;
    const size_t sort_bytes = MIN(records_share(context, 2), (free_bytes - MIN(free_bytes, taken_later)) / 2);
    assignment->by_member = records_open(context, MAX(sort_bytes, RECORDS_LEAST_BYTES));
    assignment->by_vertex = records_open(context, MAX(sort_bytes, RECORDS_LEAST_BYTES));
    assignment->twins = records_open(context, RECORDS_LEAST_BYTES);
    assignment->representative = NO_VERTEX;
    assignment->is_joining =
        needs_labels(assignment) || assignment->weighted || has_implicit_groups(&assignment->store->header);
    TRY(implicit_find_chosen(context, assignment->store, assignment->set, false, &assignment->choices));
    TRY(section_visit_pairs(context, assignment->store, SECTION_GROUPS, add_group_candidates, assignment));

    TRY(scanner_open(context, assignment->store, &assignment->scanner));
    const Status status = scan_graph(assignment);
    scanner_close(assignment->scanner);
    if (status != STATUS_OK || !assignment->is_joining) return status;
    TRY(describe_candidates(assignment));
    records_close(&assignment->by_member);
    return deliver_best_candidates(assignment);
}

static Status assign_and_close(Context *context, Assignment *assignment) {
    assignment->arena = arena_open(context);
    const Status status = assign(assignment);
    records_close(&assignment->by_member);
    records_close(&assignment->by_vertex);
    records_close(&assignment->twins);
    label_reader_close(&assignment->labels);
    section_close(&assignment->weight_reader);
    return arena_finish(&assignment->arena, status);
}

Status assignment_write(Context *context, const Store *store, const Bits *set, bool weighted,
                        Output *output) {
    return assign_and_close(
        context, &(Assignment){.store = store, .set = set, .weighted = weighted, .output = output});
}

Status assignment_fill(Context *context, const Store *store, const Bits *set, bool weighted,
                       Vertex *members) {
    return assign_and_close(
        context, &(Assignment){.store = store, .set = set, .weighted = weighted, .members = members});
}
