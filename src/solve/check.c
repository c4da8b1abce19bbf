#include "solve/check.h"

#include "scan/audit.h"
#include "scan/pass.h"
#include "scan/weights.h"
#include "store/fingerprint.h"
#include "store/section.h"

#include <string.h>

/* Runs a pass with as many scanners as the budget has room for. */
static Status run_one_pass(Context *context, const Store *store, PartJob *job, void *state) {
    const unsigned threads = context->threads;
    context->threads = (unsigned)MAX(1, MIN(threads, memory_available(context) / scanner_bytes()));
    monitor_phase(context->monitor, "checking", 0);
    ScannerPool pool;
    Status status = scanner_pool_open(context, store, &pool);
    if (status == STATUS_OK) status = pass_run(&pool, NULL, job, state);
    scanner_pool_close(&pool);
    context->threads = threads;
    return status;
}

typedef struct {
    Context *context;
    const Bits *set; /* for a cover, its complement */
    const Bits *allowed;
    Vertex size;
    atomic_bool is_extensible;
    _Atomic Vertex offender; /* the least member that breaks the rule */
} SetCheck;

static void accuse(SetCheck *check, Vertex v) {
    for (Vertex least = check->offender;
         v < least && !atomic_compare_exchange_weak(&check->offender, &least, v);)
        continue;
}

static void note_addable(SetCheck *check, Vertex v) {
    if (!check->is_extensible && (!check->allowed || bits_has(check->allowed, v)))
        check->is_extensible = true;
}

static Status check_independent_part(void *state, const PassPart *part) {
    SetCheck *check = state;
    TRY(context_poll(check->context));
    for (Vertex v; scanner_next(part->scanner, &v);) {
        const bool is_covered = has_neighbour_in(part->scanner, check->set);
        if (is_covered != bits_has(check->set, v)) continue;
        if (is_covered)
            accuse(check, v);
        else
            note_addable(check, v);
    }
    return STATUS_OK;
}

static Status check_clique_part(void *state, const PassPart *part) {
    SetCheck *check = state;
    TRY(context_poll(check->context));
    for (Vertex v; scanner_next(part->scanner, &v);) {
        const Vertex joined = count_neighbours_in(part->scanner, check->set, NO_VERTEX);
        if (bits_has(check->set, v) && joined + 1 != check->size) accuse(check, v);
        if (joined == check->size) note_addable(check, v);
    }
    return STATUS_OK;
}

/* The first member that is adjacent to v, or, for a clique, the first other member that is not. */
static Vertex find_partner(Scanner *scanner, const Bits *set, Vertex vertices, Vertex v, bool is_clique) {
    Vertex unmet = 0; /* members below this are v or its neighbours */
    for (Piece piece; scanner_piece(scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++) {
            if (!is_clique && bits_has(set, piece.at[i])) return piece.at[i];
            FOR_BITS (u, set, unmet, is_clique ? piece.at[i] : 0)
                if (u != v) return u;
            unmet = piece.at[i] + 1;
        }
    FOR_BITS (u, set, unmet, vertices)
        if (u != v) return u;
    return v;
}

static Status name_offence(Context *context, const Store *store, const SetCheck *check, bool is_clique,
                           Vertex offender[2]) {
    Scanner *scanner;
    TRY(scanner_open(context, store, &scanner));
    Vertex v = check->offender;
    scanner_seek(scanner, (VertexRange){v, v + 1}, NULL);
    offender[0] = offender[1] = v;
    if (scanner_next(scanner, &v))
        offender[1] = find_partner(scanner, check->set, store->header.vertices, v, is_clique);
    const Status status = scanner_status(scanner);
    scanner_close(scanner);
    return status;
}

static Status judge(Context *context, const Store *store, const Bits *allowed, const Bits *set,
                    bool is_clique, SetReport *report) {
    SetCheck check = {
        .context = context, .set = set, .allowed = allowed, .size = report->size, .offender = NO_VERTEX};
    TRY(run_one_pass(context, store, is_clique ? check_clique_part : check_independent_part, &check));
    report->valid = check.offender == NO_VERTEX;
    report->maximal = report->valid && !check.is_extensible;
    return report->valid ? STATUS_OK : name_offence(context, store, &check, is_clique, report->offender);
}

Status check_set_among(Context *context, const Store *store, Problem problem, bool weighted,
                       const Bits *allowed, const Bits *set, SetReport *report) {
    const Vertex vertices = store->header.vertices;
    *report = (SetReport){.size = bits_count(set, vertices)};
    TRY(set_weight(context, store, weighted, set, &report->weight));
    if (problem != PROBLEM_VERTEX_COVER)
        return judge(context, store, allowed, set, problem == PROBLEM_CLIQUE, report);
    Arena arena = arena_open(context);
    Bits *rest = bits_allocate(&arena, vertices);
    if (!rest) return arena.status;
    bits_complement(memcpy(rest, set, bits_bytes(vertices)), vertices);
    return arena_finish(&arena, judge(context, store, allowed, rest, false, report));
}

typedef struct {
    GraphReport report;
    Audit audit;
    ArcCount arcs;
    Vertex max_degree;
    uint64_t fingerprint;
} DegreeTally;

typedef struct {
    Context *context;
    DegreeTally *tallies; /* one for each worker */
} GraphCheck;

static Status tally_part(void *state, const PassPart *part) {
    const GraphCheck *check = state;
    TRY(context_poll(check->context));
    DegreeTally tally = check->tallies[part->worker];
    for (Vertex v; scanner_next(part->scanner, &v);) {
        Vertex degree = 0, previous = NO_VERTEX;
        for (Piece piece; scanner_piece(part->scanner, &piece); degree += piece.size) {
            audit_piece(&tally.audit, v, previous, piece);
            tally.fingerprint += fingerprint_of(v, piece.at, piece.size);
            previous = piece.at[piece.size - 1];
        }
        tally.arcs += degree;
        tally.max_degree = MAX(tally.max_degree, degree);
        tally.report.min_degree = MIN(tally.report.min_degree, degree);
        tally.report.degree_classes[degree ? 32 - __builtin_clz(degree) : 0]++;
    }
    check->tallies[part->worker] = tally;
    return STATUS_OK;
}

static void add_tally(DegreeTally *total, const DegreeTally *part) {
    audit_add(&total->audit, part->audit);
    total->arcs += part->arcs;
    total->fingerprint += part->fingerprint;
    total->max_degree = MAX(total->max_degree, part->max_degree);
    total->report.min_degree = MIN(total->report.min_degree, part->report.min_degree);
    for (size_t i = 0; i < DEGREE_CLASSES; i++)
        total->report.degree_classes[i] += part->report.degree_classes[i];
}

Status check_graph(Context *context, const Store *store, GraphReport *report) {
    const StoreHeader *header = &store->header;
    Arena arena = arena_open(context);
    GraphCheck check = {context, ARENA_ARRAY(&arena, DegreeTally, context->threads)};
    TRY(arena.status);
    DegreeTally total = {.report.min_degree = header->max_degree};
    for (unsigned worker = 0; worker < context->threads; worker++) check.tallies[worker] = total;
    const Status status = run_one_pass(context, store, tally_part, &check);
    for (unsigned worker = 0; worker < context->threads; worker++) add_tally(&total, &check.tallies[worker]);
    TRY(arena_finish(&arena, status));
    TRY(audit_verdict(context, store, total.audit));
    if (total.arcs != header->arcs || total.max_degree != header->max_degree ||
        total.fingerprint != header->fingerprint)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: damaged: its lists are not those that its header describes", store->name);
    *report = total.report;
    return sections_verify(context, store);
}
