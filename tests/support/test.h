/* Declares CUnit tests where they are written. Each gets a fresh context and an empty working folder. */
#pragma once

#include "base/memory.h"

#include <CUnit/CUnit.h>

void test_register(const char *suite, const char *name, void (*run)(void));
void test_run(void (*body)(Context *context));

/* The body sees `context`: 256 MiB and two threads. It fails if any of that memory is still held at its end.
 */
#define TEST(suite, name)                                                                                    \
    static void suite##_##name(Context *context);                                                            \
    static void run_##suite##_##name(void) {                                                                 \
        test_run(suite##_##name);                                                                            \
    }                                                                                                        \
    __attribute__((constructor)) static void register_##suite##_##name(void) {                               \
        test_register(#suite, #name, run_##suite##_##name);                                                  \
    }                                                                                                        \
    static void suite##_##name(Context *context __attribute__((unused)))

/* Ends the running test as failed. */
_Noreturn void test_fail(const char *file, unsigned line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void test_pass(void);
void test_equal(const char *file, unsigned line, const char *text, int64_t actual, int64_t expected);
void test_ok(const char *file, unsigned line, const char *text, Status status);
void test_contains(const char *file, unsigned line, const char *text, const char *part);

#define REQUIRE(condition) ((condition) ? test_pass() : test_fail(__FILE__, __LINE__, "%s", #condition))
#define REQUIRE_EQUAL(actual, expected)                                                                      \
    test_equal(__FILE__, __LINE__, #actual, (int64_t)(actual), (int64_t)(expected))
#define REQUIRE_OK(call) test_ok(__FILE__, __LINE__, #call, call)
#define REQUIRE_CONTAINS(text, part) test_contains(__FILE__, __LINE__, text, part)

/* Absolute paths, each valid until its function's next call: in the source tree, and in the build folder. */
const char *source_path(const char *relative);
const char *build_path(const char *relative);

/* A file among the optional public graphs in ../shared. If absent, reports the test as skipped and is NULL.
 */
const char *shared_path(const char *relative);
void test_skip(const char *reason);

void write_file(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);

/* The whole file with a NUL after it. `size` may be NULL. */
char *read_file(Arena *arena, const char *path, size_t *size);
