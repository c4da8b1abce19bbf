#include "input/spool.h"

Status spool_open(Context *context, Spool *spool) {
    *spool = (Spool){.arena = arena_open(context)};
    spool->buffer = ARENA_ARRAY(&spool->arena, uint8_t, SPOOL_BUFFER);
    return spool->arena.status;
}

Status spool_flush(Spool *spool) {
    TRY(context_poll(spool->arena.context));
    if (!spool->scratch.context) TRY(scratch_open(spool->arena.context, &spool->scratch));
    const size_t size = spool->buffered;
    spool->buffered = 0;
    return scratch_append(&spool->scratch, spool->buffer, size, NULL);
}

Status spool_write(Spool *spool, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        if (spool->buffered == SPOOL_BUFFER) TRY(spool_flush(spool));
        const size_t part = MIN(size - done, SPOOL_BUFFER - spool->buffered);
        memcpy(spool->buffer + spool->buffered, (const uint8_t *)bytes + done, part);
        spool->buffered += part;
        done += part;
    }
    return STATUS_OK;
}

Status spool_read_at(const Spool *spool, uint64_t offset, void *bytes, size_t size) {
    const uint64_t flushed = spool->scratch.size;
    const size_t older = offset < flushed ? MIN(size, flushed - offset) : 0;
    if (older) TRY(scratch_read_at(&spool->scratch, offset, bytes, older));
    if (older < size)
        memcpy((uint8_t *)bytes + older, spool->buffer + (offset + older - flushed), size - older);
    return STATUS_OK;
}

void spool_close(Spool *spool) {
    scratch_close(&spool->scratch);
    arena_close(&spool->arena);
    *spool = (Spool){0};
}

void spool_reader_start(SpoolReader *reader, const Spool *spool, uint64_t begin, uint64_t end) {
    *reader = (SpoolReader){.spool = spool, .next = begin, .end = end};
}

Status spool_reader_refill(SpoolReader *reader) {
    if (reader->next == reader->end) return STATUS_OK;
    TRY(context_poll(reader->spool->arena.context));
    const size_t kept = reader->filled - reader->at,
                 size = MIN(SPOOL_VIEW - kept, reader->end - reader->next);
    memmove(reader->buffer, reader->buffer + reader->at, kept);
    reader->at = 0;
    reader->filled = kept + size;
    reader->next += size;
    return spool_read_at(reader->spool, reader->next - size, reader->buffer + kept, size);
}
