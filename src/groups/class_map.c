#include "groups/class_map.h"

#include <stdlib.h>

Status class_map_add(ClassMap *map, ClassEntry entry) {
    if (!(map->count & (map->count - 1)))
        map->entries = arena_resize(&map->arena, map->entries, MAX(2 * map->count, 1), sizeof entry);
    TRY(map->arena.status);
    map->entries[map->count++] = entry;
    return STATUS_OK;
}

static int compare_entries(const void *a, const void *b) {
    const Vertex first = ((const ClassEntry *)a)->representative,
                 second = ((const ClassEntry *)b)->representative;
    return (first > second) - (first < second);
}

Status class_map_seal(ClassMap *map, Vertex vertices) {
    map->has_entry = bits_allocate(&map->arena, vertices);
    TRY(map->arena.status);
    for (size_t i = 0; i < map->count; i++) bits_add(map->has_entry, map->entries[i].representative);
    if (map->count) qsort(map->entries, map->count, sizeof *map->entries, compare_entries);
    return STATUS_OK;
}

Vertex class_map_get(const ClassMap *map, Vertex v, Vertex otherwise) {
    if (!bits_has(map->has_entry, v)) return otherwise;
    const ClassEntry *entry =
        bsearch(&(ClassEntry){v, 0}, map->entries, map->count, sizeof *entry, compare_entries);
    return entry->value;
}
