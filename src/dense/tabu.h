/* Tabu search by additions and swaps; with weights, by the best of those and of removals. */
#pragma once

#include "dense/rotation.h"

extern const DenseMethod TABU_METHOD;
