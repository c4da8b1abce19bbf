#include "ids/dictionary.h"

#include "base/random.h"

#include <assert.h>

enum { ENTRY_HEADER = 8, PLACE_BITS = 40, FIRST_SLOTS = 1024, TWO_ENTRIES = 2 * (ENTRY_HEADER + MAX_NAME) };

static const uint64_t PLACE_MASK = ((uint64_t)1 << PLACE_BITS) - 1, TAKEN = (uint64_t)1 << 63;

/* A table this small stays in the cache. */
static const size_t CACHED_SLOTS = 1 << 15;

/* For rounding to pages. */
static const size_t OVERHEAD = 16 * KIB;

Dictionary dictionary_open(Context *context, size_t memory, bool holds_names) {
    return (Dictionary){.arena = arena_open(context),
                        .memory = MIN(memory - OVERHEAD, PLACE_MASK),
                        .holds_names = holds_names};
}

Label dictionary_next(const Dictionary *dictionary, size_t *place) {
    const uint8_t *entry = dictionary->pool + *place;
    const Span bytes = {(const char *)entry + ENTRY_HEADER, load32(entry + 4)};
    *place += ENTRY_HEADER + bytes.size;
    return dictionary->holds_names ? (Label){.name = bytes} : (Label){.id = load64(entry + ENTRY_HEADER)};
}

static uint64_t hash_of(Label label) {
    return mix64(label_key(label));
}

static uint64_t tag_of(uint64_t hash) {
    return (hash | TAKEN) & ~PLACE_MASK;
}

/* The slot that holds the label, or the empty one where it belongs. */
static uint64_t *find_slot(const Dictionary *dictionary, Label label, uint64_t hash) {
    for (uint64_t at = hash;; at++) {
        uint64_t *slot = &dictionary->slots[at & (dictionary->slot_count - 1)];
        if (!*slot) return slot;
        if (tag_of(*slot) != tag_of(hash)) continue;
        size_t place = *slot & PLACE_MASK;
        const Label held = dictionary_next(dictionary, &place);
        if (held.id == label.id && span_equals(held.name, label.name)) return slot;
    }
}

static Status rebuild_slots(Dictionary *dictionary, size_t slot_count) {
    arena_free(&dictionary->arena, dictionary->slots);
    dictionary->slots = ARENA_ARRAY(&dictionary->arena, uint64_t, slot_count);
    if (!dictionary->slots) return dictionary->arena.status;
    dictionary->slot_count = slot_count;
    for (size_t next = 0, place = 0; next < dictionary->pool_size; place = next) {
        const Label label = dictionary_next(dictionary, &next);
        const uint64_t hash = hash_of(label);
        *find_slot(dictionary, label, hash) = tag_of(hash) | place;
    }
    return STATUS_OK;
}

/* The pool may have five eighths of the memory and the slots the rest. Growing can take a copy, so the pool
 * doubles only while it is small, and then takes its whole share at once. */
Status dictionary_reserve(Dictionary *dictionary, bool *is_full) {
    const bool needs_slots = (size_t)dictionary->count + 2 > dictionary->slot_count / 4 * 3;
    const size_t least_pool = dictionary->pool_size + TWO_ENTRIES, eighth = dictionary->memory / 8;
    const size_t slot_count =
        needs_slots ? MAX(2 * dictionary->slot_count, FIRST_SLOTS) : dictionary->slot_count;
    *is_full = least_pool > 5 * eighth || slot_count * sizeof(uint64_t) > 3 * eighth ||
               dictionary->count > MAX_VERTICES / 2;
    if (*is_full) return STATUS_OK;
    if (least_pool > dictionary->pool_capacity) {
        dictionary->pool_capacity = 4 * least_pool <= eighth ? 2 * least_pool : 5 * eighth;
        dictionary->pool = arena_resize(&dictionary->arena, dictionary->pool, dictionary->pool_capacity, 1);
        TRY(dictionary->arena.status);
    }
    return needs_slots ? rebuild_slots(dictionary, slot_count) : STATUS_OK;
}

Vertex dictionary_find(const Dictionary *dictionary, Label label) {
    const uint64_t slot = dictionary->count ? *find_slot(dictionary, label, hash_of(label)) : 0;
    return slot ? load32(dictionary->pool + (slot & PLACE_MASK)) : NO_VERTEX;
}

void dictionary_prefetch(const Dictionary *dictionary, const Label *labels, size_t count) {
    assert(count <= PREFETCH_LABELS);
    if (dictionary->slot_count < CACHED_SLOTS) return;
    const uint64_t *slots[PREFETCH_LABELS];
    for (size_t i = 0; i < count; i++) {
        slots[i] = &dictionary->slots[hash_of(labels[i]) & (dictionary->slot_count - 1)];
        __builtin_prefetch(slots[i]);
    }
    for (size_t i = 0; i < count; i++) __builtin_prefetch(dictionary->pool + (*slots[i] & PLACE_MASK));
}

Vertex dictionary_number(Dictionary *dictionary, Label label) {
    const uint64_t hash = hash_of(label);
    uint64_t *slot = find_slot(dictionary, label, hash);
    if (*slot) return load32(dictionary->pool + (*slot & PLACE_MASK));
    *slot = tag_of(hash) | dictionary->pool_size;
    uint8_t *entry = dictionary->pool + dictionary->pool_size;
    const size_t size = label.name.at ? label.name.size : sizeof label.id;
    store32(entry, dictionary->count);
    store32(entry + 4, (uint32_t)size);
    if (label.name.at)
        memcpy(entry + ENTRY_HEADER, label.name.at, size);
    else
        store64(entry + ENTRY_HEADER, label.id);
    dictionary->pool_size += ENTRY_HEADER + size;
    return dictionary->count++;
}

void dictionary_clear(Dictionary *dictionary) {
    arena_close(&dictionary->arena);
    *dictionary = (Dictionary){
        .arena = dictionary->arena, .memory = dictionary->memory, .holds_names = dictionary->holds_names};
}
