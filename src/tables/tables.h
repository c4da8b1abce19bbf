/* The readers of graphs that are tables, which declare neither their format nor their vertices. */
#pragma once

#include "reading/reading.h"

Status read_edge_list(Reading *reading);
