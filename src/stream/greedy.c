#include "stream/greedy.h"

#include "scan/weights.h"
#include "stream/filtered_pass.h"
#include "stream/sample.h"

#include <math.h>

typedef struct {
    StoredTask *task;
    Bits *open;          /* alive, out of the set, and not known to have a neighbour in it */
    bool may_be_covered; /* an open vertex may have a neighbour among the members that were there at first */
    CoarseWeights weights;
    double ceiling; /* on the degree plus one, for each unit of weight */
} Filling;

/* It closes only the vertex that it is shown, whose word no other thread has. */
static bool filter(const void *state, Vertex v, Scanner *scanner, Piece *list) {
    const Filling *filling = state;
    if (scanner_degree(scanner) + 1 > filling->ceiling * (double)MAX(weight_at_most(&filling->weights, v), 1))
        return false;
    *list = whole_list(scanner);
    if (!filling->may_be_covered || !piece_from_first_in(*list, filling->task->set).size) return true;
    bits_remove(filling->open, v);
    return false;
}

static void insert(void *state, Vertex v, Piece list) {
    Filling *filling = state;
    if (!bits_has(filling->open, v)) return;
    bits_remove(filling->open, v);
    bits_add(filling->task->set, v);
    for (Vertex i = 0; i < list.size; i++) bits_remove(filling->open, list.at[i]);
}

static Status insert_class(Filling *filling, double ceiling) {
    filling->ceiling = ceiling;
    return filtered_pass_run(filling->task, &(FilteredPass){.wanted = filling->open,
                                                            .state = filling,
                                                            .filter = filter,
                                                            .apply = insert,
                                                            .must_finish = isinf(ceiling)});
}

/* What the filtered passes left out: lists too long for one piece. */
static Status insert_hubs(Filling *filling) {
    const StoredTask *task = filling->task;
    Scanner *scanner = task->pool->scanners[0];
    scanner_seek(scanner, store_all(task->store), filling->open);
    for (Vertex v; scanner_next(scanner, &v);)
        if (!has_neighbour_in(scanner, task->set)) bits_add(task->set, v);
    return scanner_status(scanner);
}

/* Each class costs a pass. They end at these shares of the vertices, by rising degree. */
static Status insert_lower_classes(Filling *filling, Arena *arena) {
    static const double SHARES[] = {0.2, 0.5};
    StoredTask *task = filling->task;
    ListSample sample;
    TRY(sample_lists(task, &sample));
    TRY(coarse_weights_load(arena, task->store, task->weighted, filtered_pass_bytes(task),
                            &filling->weights));
    Vertex below = NO_VERTEX;
    for (size_t i = 0; i < COUNT_OF(SHARES); i++) {
        const Vertex degree = sample_degree(&sample, SHARES[i]);
        if (degree != below)
            TRY(insert_class(filling, ((double)degree + 1) / fmax(filling->weights.mean, 1)));
        below = degree;
    }
    return STATUS_OK;
}

static Status fill(StoredTask *task, bool by_degree) {
    Arena arena = arena_open(task->context);
    Filling filling = {.task = task, .open = bits_allocate(&arena, stored_vertices(task))};
    TRY(arena.status);
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++) {
        filling.open[word] = task->alive[word] & ~task->set[word];
        filling.may_be_covered |= (task->alive[word] & task->set[word]) != 0;
    }
    Status status = by_degree ? insert_lower_classes(&filling, &arena) : STATUS_OK;
    if (status == STATUS_OK) status = insert_class(&filling, INFINITY);
    if (status == STATUS_OK) status = insert_hubs(&filling);
    TRY(arena_finish(&arena, status));
    return stored_recount(task);
}

Status fill_by_degree(StoredTask *task) {
    return fill(task, stored_is_running(task));
}

Status fill_in_order(StoredTask *task) {
    return fill(task, false);
}
