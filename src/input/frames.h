/* Decodes a compressed file, which is a run of frames (gzip's members, bzip2's and xz's streams). Every byte
 * must belong to a sound frame, or be a zero between frames, with which tapes and some tools pad a file. */
#pragma once

#include "input/layer.h"

/* `model` has the packed stream, the file, the packing and what to keep free. Close it on failure too. */
Status frames_open(const Layer *model, Layer **layer);
