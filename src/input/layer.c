#include "input/layer.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* The reader soon takes all that is free, so a share is set aside at the start for later frames, which may
 * want more than the first. It is at most what `zstd --long` needs. */
enum { LATER_FRAMES_SHARE = 4 };
static const size_t MOST_FOR_LATER_FRAMES = 130 * MIB;

/* A window leaves this for the layers inside it. */
static const size_t INNER_STATE_BYTES = 768 * KIB;

Status layer_open(const Layer *model, size_t size, Layer **layer) {
    Arena arena = arena_open(model->packed->context);
    *layer = arena_allocate(&arena, 1, size);
    if (!*layer) return arena.status;
    **layer = *model;
    (*layer)->arena = arena;
    (*layer)->stream.context = model->packed->context;
    (*layer)->stream.name = model->packed->name;
    return STATUS_OK;
}

static uint64_t full_need(const Layer *layer) {
    return layer->packing.state_bytes + layer->packing.window_bytes;
}

static Status too_large(const Layer *layer, uint64_t room) {
    const uint64_t need = full_need(layer), missing = need + INNER_STATE_BYTES - room;
    return FAIL(layer->stream.context, STATUS_RESOURCE,
                "%s: its %s decoder needs %" PRIu64 "M for its window: raise --memory by at least %" PRIu64
                "M, or pipe the unpacked file in",
                layer->packed->name, layer->packing.name, need / MIB + 1,
                (need > layer->first_need ? LATER_FRAMES_SHARE * need : missing) / MIB + 1);
}

static bool has_window(PackingKind kind) {
    return kind == PACKING_XZ || kind == PACKING_ZSTD || kind == PACKING_LZ4;
}

Status layer_reserve(Layer *layer) {
    Context *context = layer->stream.context;
    const size_t available = memory_available(context), state = layer->packing.state_bytes;
    const size_t room = layer->reserved + available - MIN(available, layer->keep_free);
    if (!layer->stream.produced) layer->first_need = MAX(layer->first_need, full_need(layer));
    if (state > room) return too_large(layer, room);
    const size_t for_later =
        has_window(layer->packing.kind) ? MIN(room / LATER_FRAMES_SHARE, MOST_FOR_LATER_FRAMES) : 0;
    const size_t affordable = MIN(MAX(full_need(layer), for_later), room - MIN(room, INNER_STATE_BYTES));
    const size_t total = MAX(layer->reserved, MAX(state, affordable));
    TRY(memory_reserve(context, total - layer->reserved));
    layer->reserved = total;
    return STATUS_OK;
}

Status layer_check_growth(const Layer *layer, uint64_t frame_bytes) {
    if (layer->packing.state_bytes + MIN(frame_bytes, layer->packing.window_bytes) > layer->reserved)
        return too_large(layer, layer->reserved + INNER_STATE_BYTES);
    const uint64_t produced = layer->stream.produced;
    if (produced <= EXPANSION_ALLOWANCE + EXPANSION_RATIO * layer->file->produced) return STATUS_OK;
    return FAIL(layer->stream.context, STATUS_BAD_INPUT,
                "%s: its first %" PRIu64 " bytes expand to %" PRIu64 ", past the limit of %d to 1 that "
                "guards against compression bombs; if the file is sound, pipe the unpacked file in",
                layer->file->name, layer->file->produced, produced, EXPANSION_RATIO);
}

Status layer_damaged(const Layer *layer, size_t unread, const char *cause) {
    return FAIL(layer->stream.context, STATUS_BAD_INPUT,
                "%s: the %s data is truncated or damaged near byte %" PRIu64 ": %s", layer->packed->name,
                layer->packing.name, stream_position(layer->packed) - unread,
                cause ? cause : "it ends early");
}

Status layer_out_of_memory(const Layer *layer) {
    return FAIL_SYSTEM(layer->stream.context, ENOMEM, "%s: cannot decode %s with a window of %" PRIu64 "M",
                       layer->packed->name, layer->packing.name, full_need(layer) / MIB + 1);
}

void layer_close(Layer *layer) {
    if (!layer) return;
    layer->release(layer);
    memory_unreserve(layer->stream.context, layer->reserved);
    Arena arena = layer->arena;
    arena_close(&arena);
}
