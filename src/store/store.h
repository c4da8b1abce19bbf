/* An open .mcsr file: its header and index. docs/format.md specifies the bytes. */
#pragma once

#include "base/file.h"
#include "base/memory.h"

typedef enum {
    SECTION_WEIGHTS,   /* a 64-bit weight for each vertex */
    SECTION_IDS,       /* a 64-bit id for each vertex, ascending */
    SECTION_NAMES,     /* for each vertex, a 32-bit length and that many bytes of UTF-8 */
    SECTION_NEGATIVES, /* pairs of a vertex, whose stored weight is 0, and the size of its negative weight */
    SECTION_TWINS,     /* pairs of a vertex, whose list is left empty, and the representative of its class */
    SECTION_GROUPS,    /* pairs of a vertex and a bit for each implicit group that it is in, ascending */
    SECTION_KINDS
} SectionKind;

typedef struct {
    uint64_t offset; /* 0 if absent */
    uint64_t size;   /* of the content, without its checksums */
} SectionPlace;

typedef struct {
    Vertex vertices, max_degree;
    ArcCount arcs; /* twice the edges */
    uint64_t self_loops;
    uint64_t first_id;       /* without ids or names, vertex v is called first_id + v */
    Weight total_weight;     /* of the weights section; 0 without one */
    int32_t weight_exponent; /* the user's weights are the stored ones times 10 to this power */
    uint64_t fingerprint;    /* of the lists alone, however they were cut into blocks */
    uint64_t bytes;          /* of the whole file */
    uint64_t blocks_end;     /* where the index starts */
    uint32_t index_entries;
    SectionPlace sections[SECTION_KINDS];
} StoreHeader;

/* A block where a scan can start. */
typedef struct {
    Vertex vertex;
    uint64_t offset;
    ArcCount arcs_before;
} IndexEntry;

/* Read-only once open, so threads may share it. */
typedef struct {
    Arena arena;
    const char *name; /* for messages */
    int fd;
    StoreHeader header;
    IndexEntry *index;   /* header.index_entries of them, then one for the end */
    const uint8_t *held; /* the start of the file, which store_hold has read */
    uint64_t held_end;   /* 0, or the offset of an index entry */
    size_t window;       /* the most of the file that a scanner maps or copies at a time */
    bool copies;         /* scanners read their windows, because mapping is slower on this system */
    Scratch scratch;     /* open if the file is a scratch file */
} Store;

enum { STORE_MAGIC_SIZE = 8, MAP_WINDOW = 1024 * 1024 };

/* Whether a file that starts with these bytes is a .mcsr. One damaged byte still counts as one. */
bool store_has_magic(const uint8_t *bytes, size_t size);

Status store_open(Context *context, const char *path, Store *store);

/* Takes over a descriptor, on failure too. */
Status store_open_descriptor(Context *context, int fd, const char *name, Store *store);

/* Takes over a scratch file that holds a .mcsr, on failure too. */
Status store_adopt(Context *context, Scratch *scratch, const char *name, Store *store);

/* Harmless on a zeroed or closed store. */
void store_close(Store *store);

/* Whether the page cache cannot keep the file, so that reads should pass it by. */
bool store_passes_cache(const Context *context, const Store *store);

/* Reads and checks the blocks that fit in `bytes`, from the first on, into the arena, from where later scans
 * take them. No scanner may be on the store. */
Status store_hold(Arena *arena, Store *store, size_t bytes);

static inline bool store_is_held_whole(const Store *store) {
    return store->held_end == store->header.blocks_end;
}

/* Empties the page cache of the file. */
void store_evict(const Store *store);

static inline bool store_has(const Store *store, SectionKind kind) {
    return store->header.sections[kind].offset != 0;
}

static inline bool has_twins(const StoreHeader *graph) {
    return graph->sections[SECTION_TWINS].size > 0;
}

static inline bool has_implicit_groups(const StoreHeader *graph) {
    return graph->sections[SECTION_GROUPS].size > 0;
}

/* Whether the graph has edges that are in no list. */
static inline bool has_implicit_edges(const StoreHeader *graph) {
    return has_twins(graph) || has_implicit_groups(graph);
}

/* The last entry at or before v. */
const IndexEntry *store_locate(const Store *store, Vertex v);

/* The last entry that starts at or before a byte of the blocks. */
const IndexEntry *store_entry_at(const Store *store, uint64_t offset);

/* The arcs of the vertices below v, estimated from the index. */
ArcCount store_arcs_before(const Store *store, Vertex v);

/* Part `part` of `parts` of a range, all of about the same cost to scan. Inner borders are multiples of
 * 64, so that parts share no word of a bit set. A part may be empty. */
VertexRange store_split(const Store *store, VertexRange range, size_t part, size_t parts);

static inline VertexRange store_all(const Store *store) {
    return (VertexRange){0, store->header.vertices};
}
