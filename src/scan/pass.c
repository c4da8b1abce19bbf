#include "scan/pass.h"

#include "base/parallel.h"

static const ArcCount LEAST_PART = 1 << 17;
enum { PARTS_PER_WORKER = 16 };

Status scanner_pool_open(Context *context, const Store *store, ScannerPool *pool) {
    *pool = (ScannerPool){.context = context, .store = store};
    for (; pool->workers < MIN(context->threads, MAX_THREADS); pool->workers++) {
        const Status status = scanner_open(context, store, &pool->scanners[pool->workers]);
        if (status == STATUS_OK) continue;
        scanner_pool_close(pool);
        return status;
    }
    return STATUS_OK;
}

void scanner_pool_attach(ScannerPool *pool, const Store *store) {
    if (store == pool->store) return;
    pool->store = store;
    for (unsigned worker = 0; worker < pool->workers; worker++) scanner_attach(pool->scanners[worker], store);
}

void scanner_pool_close(ScannerPool *pool) {
    while (pool->workers) scanner_close(pool->scanners[--pool->workers]);
}

size_t pass_parts(const ScannerPool *pool) {
    const StoreHeader *header = &pool->store->header;
    const size_t worthwhile = 1 + (header->arcs + header->vertices) / LEAST_PART;
    return MIN(worthwhile, MIN((size_t)pool->workers * PARTS_PER_WORKER, MAX_PARTS));
}

typedef struct {
    ScannerPool *pool;
    const Bits *wanted;
    PartJob *job;
    void *state;
} Pass;

static Status run_part(void *state, size_t number, unsigned worker) {
    const Pass *pass = state;
    const ScannerPool *pool = pass->pool;
    const PassPart part = {.scanner = pool->scanners[worker],
                           .range =
                               store_split(pool->store, store_all(pool->store), number, pass_parts(pool)),
                           .number = number,
                           .worker = worker};
    scanner_seek(part.scanner, part.range, pass->wanted);
    const Status status = pass->job(pass->state, &part);
    monitor_advance(pool->context->monitor, part.range.end - part.range.begin);
    monitor_poll(pool->context->monitor);
    TRY(scanner_status(part.scanner));
    return status;
}

Status pass_run(ScannerPool *pool, const Bits *wanted, PartJob *job, void *state) {
    Monitor *monitor = pool->context->monitor;
    monitor_phase(monitor, monitor->phase, pool->store->header.vertices);
    Pass pass = {pool, wanted, job, state};
    return parallel_for(pool->context, pass_parts(pool), run_part, &pass);
}
