/* What the two kinds of decoder share: their streams, their part of the budget, and their messages. */
#pragma once

#include "base/memory.h"
#include "input/packing.h"

enum { PACKED_BLOCK = 32 * 1024 };

/* Past the allowance, a file that expands by more than the ratio is taken for a compression bomb. */
enum { EXPANSION_RATIO = 256, EXPANSION_ALLOWANCE = 64 * 1024 * 1024 };

/* One layer of unpacking. It is the first member of a decoder's own state. */
typedef struct Layer Layer;
struct Layer {
    Stream stream; /* the content, still to be started */
    void (*release)(Layer *layer);
    Arena arena;
    Stream *packed;
    const Stream *file; /* the outermost stream */
    Packing packing;    /* of the current frame or member */
    size_t keep_free;   /* of the budget, for the reader */
    size_t reserved;
    uint64_t first_need; /* what the first frame wants at most */
};

/* A zeroed state of `size` bytes that starts with a copy of `model`. Close it on a later failure too. */
Status layer_open(const Layer *model, size_t size, Layer **layer);

/* Sets aside the state of the current packing, and as much of its window as there is room for. */
Status layer_reserve(Layer *layer);

/* Fails if the window does not fit once it has taken `frame_bytes`, or if the file is a bomb. */
Status layer_check_growth(const Layer *layer, uint64_t frame_bytes);

/* `unread` bytes have been taken from `packed` and not yet decoded. Without a cause, the data ends early. */
Status layer_damaged(const Layer *layer, size_t unread, const char *cause);
Status layer_out_of_memory(const Layer *layer);

/* Harmless on NULL. */
void layer_close(Layer *layer);
