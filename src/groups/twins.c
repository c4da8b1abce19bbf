#include "groups/twins.h"

#include "groups/class_map.h"
#include "import/rewrite.h"
#include "reading/builder.h"
#include "store/scanner.h"
#include "store/section.h"

typedef struct {
    Vertex v;
    bool is_chosen, is_required, is_allowed;
    Weight weight;
} Nominee;

typedef struct {
    TwinElection *election;
    SectionReader weights;
    Vertex representative; /* of the class being read */
    Nominee best;
    ClassMap successors;
} Ballot;

static Status nominate(Ballot *ballot, Vertex v, Nominee *nominee) {
    const TwinElection *election = ballot->election;
    *nominee =
        (Nominee){v, election->set && bits_has(election->set, v) != election->is_cover,
                  election->required && bits_has(election->required, v), bits_has(election->allowed, v), 0};
    return election->weighted ? section_weight(&ballot->weights, v, &nominee->weight) : STATUS_OK;
}

static bool is_better(Nominee a, Nominee b) {
    if (a.is_chosen != b.is_chosen) return a.is_chosen;
    if (a.is_required != b.is_required) return a.is_required;
    if (a.is_allowed != b.is_allowed) return a.is_allowed;
    return a.weight != b.weight ? a.weight > b.weight : a.v < b.v;
}

static void note_pair(Vertex pair[2], Vertex a, Vertex b) {
    if (pair[0] != NO_VERTEX) return;
    pair[0] = MIN(a, b);
    pair[1] = MAX(a, b);
}

static Status end_class(Ballot *ballot) {
    if (ballot->best.v == ballot->representative) return STATUS_OK;
    return class_map_add(&ballot->successors, (ClassEntry){ballot->representative, ballot->best.v});
}

static Status consider_twin(void *state, Vertex twin, uint64_t representative) {
    Ballot *ballot = state;
    if (representative != ballot->representative) {
        TRY(end_class(ballot));
        ballot->representative = (Vertex)representative;
        TRY(nominate(ballot, ballot->representative, &ballot->best));
    }
    Nominee nominee;
    TRY(nominate(ballot, twin, &nominee));
    if (nominee.is_chosen && ballot->best.is_chosen)
        note_pair(ballot->election->chosen_pair, ballot->best.v, twin);
    if (nominee.is_required && ballot->best.is_required)
        note_pair(ballot->election->required_pair, ballot->best.v, twin);
    if (is_better(nominee, ballot->best)) ballot->best = nominee;
    return STATUS_OK;
}

typedef struct {
    const Store *store;
    const ClassMap *successors;
    StoreWriter *writer;
    Scanner *scanner;
    Builder builder;
} Succession;

static Status move_lists(Context *context, Succession *succession) {
    const StoreHeader *old = &succession->store->header;
    TRY(scanner_open(context, succession->store, &succession->scanner));
    const size_t available = memory_available(context);
    TRY(builder_open(context, available - MIN(available, scanner_bytes()), false, succession->writer,
                     &succession->builder));
    scanner_seek(succession->scanner, store_all(succession->store), NULL);
    for (Vertex v; scanner_next(succession->scanner, &v);) {
        const Vertex from = class_map_get(succession->successors, v, v);
        for (Piece piece; scanner_piece(succession->scanner, &piece);)
            for (const Vertex *u = piece.at; u < piece.at + piece.size; u++)
                if (*u > v)
                    TRY(builder_add(&succession->builder, from,
                                    class_map_get(succession->successors, *u, *u)));
    }
    TRY(scanner_status(succession->scanner));
    TRY(builder_finish(&succession->builder, old->vertices));
    writer_header(succession->writer)->first_id = old->first_id;
    writer_header(succession->writer)->self_loops = old->self_loops;
    return STATUS_OK;
}

static Status move_twin(void *state, Vertex twin, uint64_t old) {
    const Succession *succession = state;
    const Vertex successor = class_map_get(succession->successors, (Vertex)old, (Vertex)old);
    return writer_add_pair(succession->writer, SECTION_TWINS, twin == successor ? (Vertex)old : twin,
                           successor);
}

static Status replace_store(Context *context, Store *store, const ClassMap *successors) {
    Succession succession = {.store = store, .successors = successors};
    monitor_phase(context->monitor, "choosing among twins", 0);
    TRY(writer_open(context, NULL, &succession.writer));
    Status status = move_lists(context, &succession);
    builder_close(&succession.builder);
    scanner_close(succession.scanner);
    for (SectionKind kind = 0; kind <= SECTION_GROUPS && status == STATUS_OK; kind++)
        if (kind != SECTION_TWINS) status = rewrite_section(context, store, kind, succession.writer);
    if (status == STATUS_OK)
        status = section_visit_pairs(context, store, SECTION_TWINS, move_twin, &succession);
    Store copy;
    TRY(writer_finish(succession.writer, status, store->name, &copy));
    store_close(store);
    *store = copy;
    return STATUS_OK;
}

static Status hold_ballot(Context *context, Store *store, Ballot *ballot) {
    if (ballot->election->weighted) TRY(section_open(context, store, SECTION_WEIGHTS, &ballot->weights));
    TRY(section_visit_pairs(context, store, SECTION_TWINS, consider_twin, ballot));
    TRY(end_class(ballot));
    if (!ballot->successors.count) return STATUS_OK;
    TRY(class_map_seal(&ballot->successors, store->header.vertices));
    return replace_store(context, store, &ballot->successors);
}

static Status forbid_twin(void *allowed, Vertex twin, uint64_t representative) {
    (void)representative;
    bits_remove(allowed, twin);
    return STATUS_OK;
}

size_t twins_least_bytes(const StoreHeader *graph) {
    return has_implicit_edges(graph) ? writer_bytes(1) + builder_least_bytes(1) + 2 * scanner_bytes() +
                                           bits_bytes(graph->vertices) + MIB
                                     : 0;
}

Status twins_elect(Context *context, Store *store, TwinElection *election) {
    election->chosen_pair[0] = election->required_pair[0] = NO_VERTEX;
    Ballot ballot = {.election = election,
                     .representative = NO_VERTEX,
                     .best.v = NO_VERTEX,
                     .successors.arena = arena_open(context)};
    const unsigned threads = context->threads;
    context->threads = 1;
    const Status status = hold_ballot(context, store, &ballot);
    context->threads = threads;
    section_close(&ballot.weights);
    TRY(arena_finish(&ballot.successors.arena, status));
    return section_visit_pairs(context, store, SECTION_TWINS, forbid_twin, election->allowed);
}

typedef struct {
    Bits *set;
    bool is_cover;
    Vertex *pair;
    Vertex representative, folded; /* of the last twin that gave up its place */
} Folding;

static Status fold_twin(void *state, Vertex twin, uint64_t value) {
    Folding *folding = state;
    const Vertex representative = (Vertex)value;
    if (bits_has(folding->set, twin) == folding->is_cover) return STATUS_OK;
    if (bits_has(folding->set, representative) != folding->is_cover)
        note_pair(folding->pair, folding->representative == representative ? folding->folded : representative,
                  twin);
    bits_put(folding->set, twin, folding->is_cover);
    bits_put(folding->set, representative, !folding->is_cover);
    folding->representative = representative;
    folding->folded = twin;
    return STATUS_OK;
}

Status twins_fold(Context *context, const Store *store, Bits *set, bool is_cover, Vertex pair[2]) {
    pair[0] = pair[1] = NO_VERTEX;
    return section_visit_pairs(context, store, SECTION_TWINS, fold_twin,
                               &(Folding){set, is_cover, pair, NO_VERTEX, NO_VERTEX});
}
