/* Streaming degree cutting. Cut vertices leave `alive`, which voids later bounds, and members of the set are
 * spared. The caller gives them their chance again at the end. */
#pragma once

#include "stream/task.h"

/* Absolute: every vertex with more than `degree` live neighbours. */
Status cut_stored_above(StoredTask *task, Vertex degree);

/* The `count` vertices of highest live degree, to within 3%, with ties broken at random. With several
 * rounds the cut is relative: degrees are counted again after each. */
Status cut_stored_highest(StoredTask *task, Vertex count, unsigned rounds);
