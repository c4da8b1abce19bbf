/* Tabu search by additions and swaps; with weights, by the best of those and of removals. */
#pragma once

#include "dense/crew.h"

extern const Method TABU_METHOD;
