/* The hot loops are compiled twice, for any processor and for those with AVX2, with equal results. */
#pragma once

#include "base/memory.h"

#if defined(__x86_64__)
#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#define HAS_AVX2() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
#else
#define WITH_AVX2
#define HAS_AVX2() false
#endif
#define COMPILED_TWICE static inline __attribute__((always_inline))
#define INLINES_ALL __attribute__((flatten))

enum { VECTOR_BYTES = 32, VECTOR_WORDS = VECTOR_BYTES / sizeof(uint64_t), CACHE_LINE = 64 };

/* Zeroed memory on cache lines of its own, which vectors want and threads must not share. */
static inline void *allocate_lines(Arena *arena, size_t count, size_t item_size) {
    char *block = arena_allocate(arena, count * item_size + 2 * CACHE_LINE, 1);
    return block ? block + -(uintptr_t)block % CACHE_LINE : NULL;
}

#define LINE_ARRAY(arena, Type, count) ((Type *)allocate_lines(arena, count, sizeof(Type)))
