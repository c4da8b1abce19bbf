/* Makes a valid set maximal in one pass on one thread, with no memory but a scanner's. */
#pragma once

#include "store/scanner.h"

/* `set` is an independent set, or a clique if `is_clique`. Only `allowed` vertices are added, or any if that
 * is NULL. */
Status complete_set(Context *context, const Store *store, bool is_clique, const Bits *allowed, Bits *set);
