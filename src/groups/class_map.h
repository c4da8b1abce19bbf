/* A value for some of the classes of twins, by their representatives. */
#pragma once

#include "base/bits.h"

typedef struct {
    Vertex representative, value;
} ClassEntry;

/* Starts zeroed but for its arena. */
typedef struct {
    Arena arena;
    ClassEntry *entries;
    size_t count;
    Bits *has_entry; /* once it is sealed */
} ClassMap;

Status class_map_add(ClassMap *map, ClassEntry entry);

/* Ends the adding. */
Status class_map_seal(ClassMap *map, Vertex vertices);
Vertex class_map_get(const ClassMap *map, Vertex v, Vertex otherwise);
