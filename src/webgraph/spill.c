#include "webgraph/spill.h"

static Status append_tail(Spill *spill) {
    if (!spill->scratch.context) TRY(scratch_open(spill->context, &spill->scratch));
    TRY(context_poll(spill->context));
    return scratch_append(&spill->scratch, spill->tail, spill->waiting * sizeof(Vertex), NULL);
}

void spill_flush(Spill *spill) {
    if (spill->status == STATUS_OK && spill->waiting > 0) spill->status = append_tail(spill);
    spill->stored += spill->waiting;
    spill->waiting = 0;
}

void spill_load(Spill *spill, uint64_t position) {
    spill->cache_position = position;
    spill->cached = MIN(SPILL_BUFFER, spill->stored - position);
    if (spill->status != STATUS_OK) return;
    spill->status = scratch_read_at(&spill->scratch, position * sizeof(Vertex), spill->cache,
                                    spill->cached * sizeof(Vertex));
}

/* In whole buffers, since a file system frees only whole blocks. */
void spill_discard(Spill *spill, uint64_t position) {
    position -= position % SPILL_BUFFER;
    if (position <= spill->discarded) return;
    scratch_discard(&spill->scratch, spill->discarded * sizeof(Vertex),
                    (position - spill->discarded) * sizeof(Vertex));
    spill->discarded = position;
}
