/* Edge weighting in the manner of NuMVC, for graphs without vertex weights. It holds one vertex more than the
 * best set, and exchanges vertices until no edge is left inside. Edges that stay inside grow heavier. */
#pragma once

#include "dense/lockstep.h"

enum { WEIGHTING_MAX_VERTICES = 1 << 13 };

extern const DenseMethod WEIGHTING_METHOD;
