#include "input/frames.h"

#include "input/codec.h"

#include <string.h>

/* The window is checked after each step, so it can outgrow its share by no more than this. */
static const size_t LONGEST_STEP = 128 * KIB;

typedef struct {
    Layer layer;
    Codec codec;
    bool is_in_frame;
    uint64_t frame_start; /* in the content */
    uint8_t block[PACKED_BLOCK];
} FrameDecoder;

static Status refill(FrameDecoder *decoder) {
    Codec *codec = &decoder->codec;
    if (codec->in_size >= FRAME_HEAD) return STATUS_OK;
    codec->in = memmove(decoder->block, codec->in, codec->in_size);
    size_t got;
    TRY(stream_read(decoder->layer.packed, codec->in + codec->in_size, PACKED_BLOCK - codec->in_size, &got));
    codec->in_size += got;
    return STATUS_OK;
}

static Status start_frame(FrameDecoder *decoder) {
    Layer *layer = &decoder->layer;
    Codec *codec = &decoder->codec;
    const Packing packing = packing_of(codec->in, MIN(codec->in_size, FRAME_HEAD));
    if (!has_codec(packing.kind))
        return layer_damaged(layer, codec->in_size, "what follows the end of a frame is not another frame");
    layer->packing = packing;
    codec->window_bytes = 0;
    decoder->frame_start = layer->stream.produced;
    decoder->is_in_frame = true;
    TRY(layer_reserve(layer));
    return codec_start(codec, packing.kind) ? STATUS_OK : layer_out_of_memory(layer);
}

static Status step(FrameDecoder *decoder) {
    Layer *layer = &decoder->layer;
    Codec *codec = &decoder->codec;
    TRY(layer_check_growth(layer, layer->stream.produced - decoder->frame_start));
    const size_t before = codec->in_size + codec->out_size;
    const CodecResult result = codec_step(codec);
    if (result == CODEC_NO_MEMORY) return layer_out_of_memory(layer);
    if (result == CODEC_DAMAGED) return layer_damaged(layer, codec->in_size, codec->cause);
    decoder->is_in_frame = result == CODEC_GOES_ON;
    if (codec->window_bytes > layer->packing.window_bytes) {
        layer->packing.window_bytes = codec->window_bytes;
        return layer_reserve(layer);
    }
    const bool is_stuck = decoder->is_in_frame && codec->in_size + codec->out_size == before;
    return is_stuck ? layer_damaged(layer, codec->in_size, NULL) : STATUS_OK;
}

static Status produce_frames(Stream *stream, uint8_t *bytes, size_t capacity, size_t *size) {
    FrameDecoder *decoder = (FrameDecoder *)stream;
    Codec *codec = &decoder->codec;
    codec->out = bytes;
    codec->out_size = MIN(capacity, LONGEST_STEP);
    while (codec->out == bytes) {
        TRY(refill(decoder));
        if (decoder->is_in_frame)
            TRY(step(decoder));
        else if (!codec->in_size)
            break;
        else if (*codec->in)
            TRY(start_frame(decoder));
        else
            for (; codec->in_size && !*codec->in; codec->in_size--) codec->in++;
    }
    *size = (size_t)(codec->out - bytes);
    return STATUS_OK;
}

static void release_frames(Layer *layer) {
    codec_stop(&((FrameDecoder *)layer)->codec);
}

Status frames_open(const Layer *model, Layer **layer) {
    TRY(layer_open(model, sizeof(FrameDecoder), layer));
    FrameDecoder *decoder = (FrameDecoder *)*layer;
    decoder->layer.stream.produce = produce_frames;
    decoder->layer.release = release_frames;
    decoder->codec.in = decoder->block;
    return STATUS_OK;
}
