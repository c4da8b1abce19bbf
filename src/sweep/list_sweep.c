#include "sweep/list_sweep.h"

#include "base/parallel.h"

#include <assert.h>
#include <string.h>

enum {
    BATCH_CAPACITY = 128 * 1024, /* in vertices; a list takes its vertex, its size and its neighbours */
    LEAST_STRETCHES = 64,   /* in a sweep, so that choices are seldom out of date when they are visited */
    SHORTEST_STRETCH = 16,  /* in words */
    MOST_WORKERS = 6,       /* more would only wait for the one that visits */
    PREFETCH_DISTANCE = 48, /* in vertices of a batch */
    WORK_PER_LIST = 4
};

static const Vertex TOO_LONG = NO_VERTEX; /* in place of a list's size */

/* A range of vertices whose chosen lists are fetched together. */
typedef struct {
    VertexRange rest; /* what is not yet in the batch */
    Vertex *batch;
    const Vertex *end;
    bool is_fetched;
} SweepStretch;

struct ListSweeper {
    StoredTask *task;
    SweepRule rule;
    unsigned workers;
    const uint8_t *codes;
    Bits *chosen;

    /* Only the visitor uses these. */
    size_t next_word, visited;
    double list_size; /* lately, in a batch */
    Work work;

    /* Stretch i is at i % lead, and is chosen when the one before it there has been visited. */
    SweepStretch stretches[2 * MOST_WORKERS + 2];
    size_t lead;

    pthread_mutex_t lock;
    pthread_cond_t has_changed;
    size_t chosen_count, claimed_count;
    bool is_all_chosen;
};

static size_t lead_for(unsigned workers) {
    return 2 * (size_t)MIN(workers, MOST_WORKERS) + 2 * (size_t)(workers > 1);
}

bool swept_list_rewind(const SweptList *list, Piece *piece) {
    Vertex v;
    scanner_seek(list->scanner, (VertexRange){list->vertex, list->vertex + 1}, NULL);
    return scanner_next(list->scanner, &v) && scanner_piece(list->scanner, piece);
}

size_t list_sweeper_bytes(Vertex vertices, unsigned threads) {
    return bits_bytes(vertices) + lead_for(threads) * (BATCH_CAPACITY * sizeof(Vertex)) + 16 * KIB;
}

Status list_sweeper_open(StoredTask *task, const void *codes, Arena *arena, ListSweeper **sweeper) {
    const StoreHeader *header = &task->store->header;
    const unsigned workers = (unsigned)MIN(MIN(task->pool->workers, MOST_WORKERS), pass_parts(task->pool));
    *sweeper = ARENA_ARRAY(arena, ListSweeper, 1);
    Bits *chosen = bits_allocate(arena, header->vertices);
    Vertex *batches = ARENA_ARRAY(arena, Vertex, lead_for(workers) * BATCH_CAPACITY);
    TRY(arena->status);
    **sweeper = (ListSweeper){.task = task,
                              .workers = workers,
                              .codes = codes,
                              .chosen = chosen,
                              .lead = lead_for(workers),
                              .list_size = 2 + (double)header->arcs / MAX(header->vertices, 1),
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .has_changed = PTHREAD_COND_INITIALIZER};
    for (size_t i = 0; i < lead_for(workers); i++)
        (*sweeper)->stretches[i].batch = batches + i * BATCH_CAPACITY;
    return STATUS_OK;
}

/* Chooses lists that should fill about half a batch. With `gives_up`, it ends the sweep instead. */
static void choose_stretch(ListSweeper *sweeper, bool gives_up) {
    if (sweeper->is_all_chosen) return;
    const Vertex vertices = stored_vertices(sweeper->task);
    const size_t words = bits_words(vertices), first = sweeper->next_word;
    const size_t end = gives_up ? first : MIN(words, first + MAX(words / LEAST_STRETCHES, SHORTEST_STRETCH));
    const size_t enough = (size_t)(BATCH_CAPACITY / 2.0 / sweeper->list_size) + 1;
    size_t word = first;
    for (size_t count = 0; word < end && count < enough; word++) {
        if (sweeper->rule.choose) sweeper->chosen[word] = sweeper->rule.choose(sweeper->rule.state, word);
        count += bits_word_count(sweeper->chosen[word]);
    }
    sweeper->next_word = word;
    pthread_mutex_lock(&sweeper->lock);
    SweepStretch *stretch = &sweeper->stretches[sweeper->chosen_count++ % sweeper->lead];
    stretch->rest =
        (VertexRange){(Vertex)MIN(first * WORD_BITS, vertices), (Vertex)MIN(word * WORD_BITS, vertices)};
    stretch->is_fetched = false;
    sweeper->is_all_chosen = gives_up || word == words;
    pthread_cond_broadcast(&sweeper->has_changed);
    pthread_mutex_unlock(&sweeper->lock);
}

/* The next stretch to fetch. NULL if there is none, or, unless it `waits`, none yet. */
static SweepStretch *claim(ListSweeper *sweeper, bool waits) {
    pthread_mutex_lock(&sweeper->lock);
    while (waits && sweeper->claimed_count == sweeper->chosen_count && !sweeper->is_all_chosen)
        pthread_cond_wait(&sweeper->has_changed, &sweeper->lock);
    SweepStretch *stretch = sweeper->claimed_count < sweeper->chosen_count
                                ? &sweeper->stretches[sweeper->claimed_count++ % sweeper->lead]
                                : NULL;
    pthread_mutex_unlock(&sweeper->lock);
    return stretch;
}

/* Decodes lists into the batch while they fit. The disk goes on to `following`, if that is not NULL. */
static void fetch(ListSweeper *sweeper, Scanner *scanner, SweepStretch *stretch,
                  const SweepStretch *following) {
    VertexRange rest = stretch->rest;
    scanner_seek(scanner, rest, sweeper->chosen);
    if (following) scanner_expect(scanner, following->rest);
    Vertex *at = stretch->batch;
    const Vertex *const full = at + BATCH_CAPACITY - PIECE_CAPACITY - 2 * PREFETCH_DISTANCE;
    for (Vertex v; at <= full; rest.begin = v + 1) {
        if (!scanner_next(scanner, &v)) {
            rest.begin = rest.end;
            break;
        }
        const Vertex degree = scanner_degree(scanner);
        const bool is_long = degree > PIECE_CAPACITY;
        at[0] = v;
        at[1] = is_long ? TOO_LONG : degree;
        if (is_long || scanner_decode_into(scanner, at + 2)) at += 2 + (is_long ? 0 : degree);
    }
    pthread_mutex_lock(&sweeper->lock);
    *stretch = (SweepStretch){.rest = rest, .batch = stretch->batch, .end = at, .is_fetched = true};
    pthread_cond_broadcast(&sweeper->has_changed);
    pthread_mutex_unlock(&sweeper->lock);
}

static void fetch_all(ListSweeper *sweeper, Scanner *scanner) {
    for (SweepStretch *stretch = claim(sweeper, true); stretch;) {
        SweepStretch *following = claim(sweeper, false);
        fetch(sweeper, scanner, stretch, following);
        stretch = following ? following : claim(sweeper, true);
    }
}

static bool is_fetched(ListSweeper *sweeper, const SweepStretch *stretch, bool waits) {
    pthread_mutex_lock(&sweeper->lock);
    while (waits && !stretch->is_fetched) pthread_cond_wait(&sweeper->has_changed, &sweeper->lock);
    const bool result = stretch->is_fetched;
    pthread_mutex_unlock(&sweeper->lock);
    return result;
}

static void visit_batch(ListSweeper *sweeper, Scanner *scanner, const Vertex *batch, const Vertex *end) {
    const SweepRule rule = sweeper->rule;
    size_t lists = 0;
    const Vertex last = stored_vertices(sweeper->task) - 1;
    for (const Vertex *at = batch, *ahead = batch; at < end; lists++) {
        if (ahead < at + PREFETCH_DISTANCE) {
            ahead = MAX(ahead, at);
            for (int i = 0; i < PREFETCH_DISTANCE / 2; i++, ahead++)
                __builtin_prefetch(sweeper->codes + MIN(*ahead, last) / 2, 1);
        }
        const bool is_long = at[1] == TOO_LONG;
        const SweptList list = {at[0], {at + 2, is_long ? 0 : at[1]}, is_long ? scanner : NULL};
        rule.visit(rule.state, &list);
        at += 2 + list.whole.size;
        sweeper->work += is_long ? 2 * PIECE_CAPACITY : 0;
    }
    sweeper->work += (Work)(end - batch) + lists * WORK_PER_LIST;
    if (lists) sweeper->list_size = (sweeper->list_size + (double)(end - batch) / (double)lists) / 2;
}

/* The visitor fetches too when it would otherwise wait. It claims one stretch ahead, so the disk has time for
 * it. */
static void visit_all(ListSweeper *sweeper, Scanner *scanner) {
    SweepStretch *own = NULL;
    for (; sweeper->visited < sweeper->chosen_count; sweeper->visited++) {
        SweepStretch *due = &sweeper->stretches[sweeper->visited % sweeper->lead];
        while (!is_fetched(sweeper, due, false)) {
            if (!own && !(own = claim(sweeper, false))) break;
            SweepStretch *following = own != due || sweeper->workers == 1 ? claim(sweeper, false) : NULL;
            fetch(sweeper, scanner, own, following);
            own = following;
        }
        is_fetched(sweeper, due, true);
        visit_batch(sweeper, scanner, due->batch, due->end);
        while (due->rest.begin < due->rest.end) {
            fetch(sweeper, scanner, due, NULL);
            visit_batch(sweeper, scanner, due->batch, due->end);
        }
        choose_stretch(sweeper, effort_is_interrupted(sweeper->task->effort));
    }
}

static Status work(void *state, size_t job, unsigned worker) {
    (void)job;
    ListSweeper *sweeper = state;
    (worker == 0 ? visit_all : fetch_all)(sweeper, sweeper->task->pool->scanners[worker]);
    return STATUS_OK;
}

Status list_sweep(ListSweeper *sweeper, SweepRule rule) {
    StoredTask *task = sweeper->task;
    assert(task->pool->store == task->store);
    sweeper->rule = rule;
    sweeper->next_word = sweeper->visited = sweeper->chosen_count = sweeper->claimed_count = 0;
    sweeper->is_all_chosen = false;
    sweeper->work = 0;
    for (size_t i = 0; i < sweeper->lead; i++) choose_stretch(sweeper, false);
    TRY(parallel_for(task->context, sweeper->workers, work, sweeper));
    visit_all(sweeper, task->pool->scanners[0]); /* in case the other threads took every job */
    effort_spend(task->effort, sweeper->work / 2 + stored_pass_work(task) / 8);
    for (unsigned worker = 0; worker < sweeper->workers; worker++)
        TRY(scanner_status(task->pool->scanners[worker]));
    return STATUS_OK;
}

Status list_sweep_given(ListSweeper *sweeper, const Vertex *vertices, size_t count, SweepRule rule) {
    assert(!rule.choose);
    memset(sweeper->chosen, 0, bits_bytes(stored_vertices(sweeper->task)));
    for (size_t i = 0; i < count; i++) bits_add(sweeper->chosen, vertices[i]);
    return list_sweep(sweeper, rule);
}
