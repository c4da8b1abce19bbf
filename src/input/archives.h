/* Decodes what goes through libarchive: the files of a tar or zip in turn, and the output of `compress`. */
#pragma once

#include "input/layer.h"

/* `model` has the packed stream, the file, the packing and what to keep free. Close it on failure too. */
Status archives_open(const Layer *model, Layer **layer);

/* Moves to an archive's next regular file. `path` lasts until the next call, and is NULL after the last, when
 * the archive has been checked to its end. */
Status archives_next_member(Layer *layer, const char **path);
