/* The runner. Start it in the source tree: run-tests [SUITE...] */
#include "support/test.h"

#include <CUnit/Basic.h>
#include <ftw.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_TESTS = 2048, PATH_CAPACITY = 2 * PATH_MAX };

static struct {
    const char *suite, *name;
    void (*run)(void);
} tests[MAX_TESTS];
static size_t test_count;
static unsigned skipped;
static char source_root[PATH_MAX], build_root[PATH_MAX], work_root[PATH_MAX];
static Context test_context;

void test_register(const char *suite, const char *name, void (*run)(void)) {
    if (test_count == MAX_TESTS) abort();
    tests[test_count].suite = suite;
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void test_fail(const char *file, unsigned line, const char *format, ...) {
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    CU_assertImplementation(CU_FALSE, line, text, file, "", CU_TRUE);
    abort();
}

void test_pass(void) {
    CU_PASS();
}

void test_equal(const char *file, unsigned line, const char *text, int64_t actual, int64_t expected) {
    if (actual != expected) test_fail(file, line, "%s is %" PRId64 ", not %" PRId64, text, actual, expected);
    test_pass();
}

void test_ok(const char *file, unsigned line, const char *text, Status status) {
    if (status != STATUS_OK)
        test_fail(file, line, "%s gave status %d: %s", text, status, test_context.message);
    test_pass();
}

void test_contains(const char *file, unsigned line, const char *text, const char *part) {
    if (!strstr(text, part)) test_fail(file, line, "\"%s\" is not in \"%s\"", part, text);
    test_pass();
}

void test_skip(const char *reason) {
    printf("skipped %s: %s\n", CU_get_current_test()->pName, reason);
    skipped++;
}

const char *source_path(const char *relative) {
    static char path[PATH_CAPACITY];
    snprintf(path, sizeof path, "%s/%s", source_root, relative);
    return path;
}

const char *build_path(const char *relative) {
    static char path[PATH_CAPACITY];
    snprintf(path, sizeof path, "%s/%s", build_root, relative);
    return path;
}

const char *shared_path(const char *relative) {
    static char path[PATH_CAPACITY];
    snprintf(path, sizeof path, "%s/../shared/%s", source_root, relative);
    if (access(path, F_OK) == 0) return path;
    test_skip("the public graphs in ../shared are absent");
    return NULL;
}

void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    REQUIRE_EQUAL(fwrite(bytes, 1, size, file), size);
    REQUIRE_EQUAL(fclose(file), 0);
}

void write_text(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

char *read_file(Arena *arena, const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    if (!file) test_fail(__FILE__, __LINE__, "cannot read %s", path);
    fseek(file, 0, SEEK_END);
    const size_t length = (size_t)ftell(file);
    rewind(file);
    char *bytes = ARENA_ARRAY(arena, char, length + 1);
    REQUIRE(bytes != NULL);
    REQUIRE_EQUAL(fread(bytes, 1, length, file), length);
    fclose(file);
    if (size) *size = length;
    return bytes;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_tree(const char *path) {
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void test_run(void (*body)(Context *context)) {
    static Monitor monitor;
    static char folder[PATH_CAPACITY];
    snprintf(folder, sizeof folder, "%s/XXXXXX", work_root);
    REQUIRE(mkdtemp(folder) && chdir(folder) == 0);
    monitor_init(&monitor);
    test_context = (Context){.memory_limit = 256 * MIB, .threads = 2, .tmp_dir = folder, .monitor = &monitor};
    body(&test_context);
    REQUIRE_EQUAL(test_context.memory_used, 0);
    remove_tree(folder);
}

static bool is_chosen(const char *suite, int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], suite) == 0) return true;
    return argc == 1;
}

int main(int argc, char **argv) {
    const char *tmp_dir = getenv("TMPDIR");
    snprintf(work_root, sizeof work_root, "%s/misolve-tests-XXXXXX", tmp_dir ? tmp_dir : "/tmp");
    if (!realpath(dirname(argv[0]), build_root) || !getcwd(source_root, sizeof source_root) ||
        !mkdtemp(work_root) || CU_initialize_registry() != CUE_SUCCESS) {
        perror("run-tests");
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < test_count; i++) {
        if (!is_chosen(tests[i].suite, argc, argv)) continue;
        CU_pSuite suite = CU_get_suite(tests[i].suite);
        CU_add_test(suite ? suite : CU_add_suite(tests[i].suite, NULL, NULL), tests[i].name, tests[i].run);
    }
    CU_basic_set_mode(getenv("VERBOSE") ? CU_BRM_VERBOSE : CU_BRM_NORMAL);
    CU_basic_run_tests();
    const unsigned run = CU_get_number_of_tests_run(), failed = CU_get_number_of_tests_failed();
    printf("%u passed, %u failed, %u skipped\n", run - failed - skipped, failed, skipped);
    CU_cleanup_registry();
    remove_tree(work_root);
    return failed || !run ? EXIT_FAILURE : EXIT_SUCCESS;
}
