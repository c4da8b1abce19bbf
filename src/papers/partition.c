#include "papers/partition.h"

#include <errno.h>
#include <fcntl.h>
#include <metis.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* METIS holds all its coarser graphs at once. Each has about half the vertices of the last, but without
 * locality it keeps nearly all the arcs. */
static const size_t BYTES_PER_VERTEX = 160, BYTES_PER_ARC_AND_LEVEL = 4, BYTES_AT_LEAST = 2 * MIB;

static const Work PROCESS_WORK = 1 << 20, BLOCK_WORK = 1 << 15, WORK_PER_VERTEX = 96, WORK_PER_ARC = 16;
static const int POLL_MILLISECONDS = 20, MOST_STARTS = 10000;

size_t partition_bytes(Vertex vertices, ArcCount arcs) {
    const size_t levels = (size_t)(64 - __builtin_clzll(vertices | 1024));
    return BYTES_AT_LEAST + vertices * BYTES_PER_VERTEX + arcs * levels * BYTES_PER_ARC_AND_LEVEL;
}

/* METIS separates two blocks only. For more, each cut edge gives its end in the lower block to the separator.
 */
static void separate_blocks(const Graph *graph, Block *labels) {
    for (Vertex v = 0; v < graph->vertices; v++)
        FOR_NEIGHBOURS (u, graph, v)
            if (labels[u] > labels[v] && labels[u] != IN_SEPARATOR) labels[v] = IN_SEPARATOR;
}

/* `space` has room for the offsets, the lists and a block for each vertex. */
static bool call_metis(const Graph *graph, PartitionRequest request, idx_t *space, Block *labels) {
    idx_t vertices = (idx_t)graph->vertices, blocks = MIN((idx_t)request.blocks, vertices), constraints = 1,
          cut;
    idx_t *offsets = space, *parts = offsets + vertices + 1, *neighbours = parts + vertices;
    for (idx_t v = 0; v <= vertices; v++) offsets[v] = (idx_t)graph->offsets[v];
    for (idx_t arc = 0; arc < offsets[vertices]; arc++) neighbours[arc] = (idx_t)graph->neighbours[arc];
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1 + (idx_t)(request.seed % INT32_MAX); /* srand takes 0 for 1 */
    options[METIS_OPTION_UFACTOR] = MAX(1, (idx_t)(request.imbalance * 1000));
    const bool bisects_by_vertices = request.has_separator && blocks == 2;
    const int result =
        bisects_by_vertices
            ? METIS_ComputeVertexSeparator(&vertices, offsets, neighbours, NULL, options, &cut, parts)
            : METIS_PartGraphKway(&vertices, &constraints, offsets, neighbours, NULL, NULL, NULL, &blocks,
                                  NULL, NULL, options, &cut, parts);
    if (result != METIS_OK) return false;
    for (idx_t v = 0; v < vertices; v++) labels[v] = parts[v] < blocks ? (Block)parts[v] : IN_SEPARATOR;
    if (request.has_separator && !bisects_by_vertices) separate_blocks(graph, labels);
    return true;
}

/* If another thread was inside rand() at the fork, its lock stays held in the child for good. That is the one
 * lock that METIS needs and fork does not reset, so the child tries it under a timer that kills it. A child
 * that gets through says so with a byte; any other is replaced. */
static void try_random_lock(int pipe_end) {
    enum { PATIENCE_NANOSECONDS = 2000000 };
    timer_t timer;
    struct sigevent death = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL};
    const bool has_timer = timer_create(CLOCK_MONOTONIC, &death, &timer) == 0;
    if (has_timer)
        timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = PATIENCE_NANOSECONDS}, NULL);
    srand(1);
    if (has_timer) timer_delete(timer);
    if (write(pipe_end, "", 1) != 1) _exit(EXIT_FAILURE);
}

/* Starts with every signal blocked. It dies with its parent, and leaves neither output nor a core file. */
static _Noreturn void run_child(const Graph *graph, PartitionRequest request, Block *labels, int pipe_end) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_DUMPABLE, 0);
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
        if (fd != pipe_end) close(fd);
    try_random_lock(pipe_end);
    idx_t *space = calloc(2 * (size_t)graph->vertices + 1 + graph_arcs(graph), sizeof *space);
    if (!space || !call_metis(graph, request, space, labels)) _exit(EXIT_FAILURE);
    for (size_t sent = 0; sent < graph->vertices;) {
        const ssize_t count = write(pipe_end, labels + sent, graph->vertices - sent);
        if (count <= 0) _exit(EXIT_FAILURE);
        sent += (size_t)count;
    }
    _exit(EXIT_SUCCESS);
}

static pid_t start_child(const Graph *graph, PartitionRequest request, Block *labels, int pipe_end) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const pid_t child = fork();
    if (child == 0) run_child(graph, request, labels, pipe_end);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return child;
}

/* Returns how many bytes came before the child ended or the effort stopped. */
static size_t receive(int pipe_end, size_t size, Effort *effort, uint8_t *bytes) {
    size_t received = 0;
    while (received < size && effort_check(effort)) {
        if (poll(&(struct pollfd){.fd = pipe_end, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0) continue;
        const ssize_t count = read(pipe_end, bytes + received, size - received);
        if (count == 0 || (count < 0 && errno != EINTR)) break;
        received += (size_t)MAX(count, 0);
    }
    return received;
}

static Status ask_child(Context *context, const Graph *graph, PartitionRequest request, Effort *effort,
                        Block *labels, bool *is_blocked) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return FAIL_SYSTEM(context, errno, "cannot open a pipe to METIS");
    const pid_t child = start_child(graph, request, labels, ends[1]);
    Status status = child < 0 ? FAIL_SYSTEM(context, errno, "cannot start a process for METIS") : STATUS_OK;
    close(ends[1]);
    if (child > 0) {
        uint8_t greeting;
        *is_blocked = receive(ends[0], 1, effort, &greeting) == 0 && effort->stop == STOP_NONE;
        const bool is_whole =
            !*is_blocked && receive(ends[0], graph->vertices, effort, labels) == graph->vertices;
        if (!is_whole && !*is_blocked && effort->stop == STOP_NONE)
            status = FAIL(context, STATUS_RESOURCE,
                          "METIS could not partition the graph; it may have run out of memory");
        if (!is_whole && waitpid(child, NULL, WNOHANG) == 0) kill(child, SIGKILL);
        while (waitpid(child, NULL, 0) < 0 && errno == EINTR) continue;
    }
    close(ends[0]);
    return status;
}

Status partition_graph(Context *context, const Graph *graph, PartitionRequest request, Effort *effort,
                       Block *labels) {
    const ArcCount arcs = graph_arcs(graph);
    if (MAX(arcs, graph->vertices) > IDX_MAX / 2)
        return FAIL(context, STATUS_RESOURCE, "the graph is too large for METIS; use --algorithm auto");
    const Work work =
        PROCESS_WORK + request.blocks * BLOCK_WORK + graph->vertices * WORK_PER_VERTEX + arcs * WORK_PER_ARC;
    if (!effort_spend(effort, work)) return STATUS_OK;
    const size_t reserved = partition_bytes(graph->vertices, arcs);
    TRY(memory_reserve(context, reserved));
    Status status = STATUS_OK;
    bool is_blocked = true;
    for (int starts = 0; is_blocked && status == STATUS_OK; starts++)
        status = starts < MOST_STARTS
                     ? ask_child(context, graph, request, effort, labels, &is_blocked)
                     : FAIL(context, STATUS_RESOURCE, "the process for METIS keeps dying as it starts");
    memory_unreserve(context, reserved);
    return status;
}
