/* Tabu search by additions and swaps; with weights, by the best of those and of removals. */
#pragma once

#include "dense/lockstep.h"

extern const DenseMethod TABU_METHOD;
