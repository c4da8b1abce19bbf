/* One layer of unpacking: the stream inside a compressed stream, or the files of an archive in turn. */
#pragma once

#include "input/packing.h"

/* Past the allowance, a file that expands by more than the ratio is taken for a compression bomb. */
enum { EXPANSION_RATIO = 256, EXPANSION_ALLOWANCE = 64 * 1024 * 1024 };

typedef struct Decoder Decoder;

/* Decodes `packed`, which comes from `file`, and leaves `keep_free` bytes of the budget untouched. A window
 * that does not fit is refused only when the output grows to need it. */
Status decoder_open(Stream *packed, const Stream *file, Packing packing, size_t keep_free, Decoder **decoder);

/* Moves to an archive's next regular file. `path` lasts until the next call, and is NULL after the last, when
 * the archive has been checked to its end. */
Status decoder_next_member(Decoder *decoder, const char **path);

/* The content, still to be started. */
Stream *decoder_stream(Decoder *decoder);

/* Harmless on NULL. */
void decoder_close(Decoder *decoder);
