/* The runner. Start it in the source tree: run-tests [SUITE | SUITE.TEST | -SUITE.TEST]...
 *
 * JOBS processes, by default one for each CPU, take the tests in turn. With VERBOSE set, each test's name and
 * times are printed. */
#include "support/test.h"

#include "base/machine.h"

#include <ftw.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_TESTS = 2048, PATH_CAPACITY = 2 * PATH_MAX };

static struct {
    const char *suite, *name;
    void (*run)(void);
} tests[MAX_TESTS];
static size_t test_count;
static bool is_skipped;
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
    is_skipped = true;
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

static bool is_called(size_t test, const char *word) {
    const size_t length = strlen(tests[test].suite);
    if (strncmp(word, tests[test].suite, length) != 0) return false;
    return !word[length] || (word[length] == '.' && strcmp(word + length + 1, tests[test].name) == 0);
}

/* Keeps the tests that the words name; one after a minus is left out again. False if a word names none. */
static bool choose_tests(char **words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t test = 0;
        while (test < test_count && !is_called(test, words[i] + (*words[i] == '-'))) test++;
        if (test < test_count) continue;
        fprintf(stderr, "run-tests: there is no suite or test %s\n", words[i]);
        return false;
    }
    size_t kept = 0;
    for (size_t test = 0; test < test_count; test++) {
        bool is_chosen = !count || *words[0] == '-';
        for (size_t i = 0; i < count; i++)
            if (is_called(test, words[i] + (*words[i] == '-'))) is_chosen = *words[i] != '-';
        if (is_chosen) tests[kept++] = tests[test];
    }
    test_count = kept;
    return true;
}

typedef enum { TEST_WAITING, TEST_RUNNING, TEST_PASSED, TEST_FAILED, TEST_SKIPPED, TEST_STATES } TestState;

/* Shared by the runner's processes. */
typedef struct {
    atomic_size_t next;
    TestState states[MAX_TESTS];
} TestQueue;

/* With that of the commands that the tests have run. */
static double cpu_seconds(void) {
    struct rusage own, children;
    getrusage(RUSAGE_SELF, &own);
    getrusage(RUSAGE_CHILDREN, &children);
    const struct timeval times[] = {own.ru_utime, own.ru_stime, children.ru_utime, children.ru_stime};
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(times); i++)
        sum += (double)times[i].tv_sec + 1e-6 * (double)times[i].tv_usec;
    return sum;
}

static TestState run_one(size_t test) {
    const char *suite_name = tests[test].suite, *name = tests[test].name;
    CU_pSuite suite = CU_get_suite(suite_name);
    if (!suite) suite = CU_add_suite(suite_name, NULL, NULL);
    const double start = clock_seconds(), cpu_start = cpu_seconds();
    is_skipped = false;
    if (CU_run_test(suite, CU_add_test(suite, name, tests[test].run)) != CUE_SUCCESS) {
        printf("FAILED %s.%s: %s\n", suite_name, name, CU_get_error_msg());
        return TEST_FAILED;
    }
    if (getenv("VERBOSE"))
        printf("%7.2f s, %7.2f s of CPU: %s.%s\n", clock_seconds() - start, cpu_seconds() - cpu_start,
               suite_name, name);
    for (CU_pFailureRecord failure = CU_get_failure_list(); failure; failure = failure->pNext)
        printf("FAILED %s.%s\n    %s:%u: %s\n", suite_name, name, failure->strFileName, failure->uiLineNumber,
               failure->strCondition);
    return CU_get_failure_list() ? TEST_FAILED : is_skipped ? TEST_SKIPPED : TEST_PASSED;
}

/* Ends through exit, so that a sanitizer looks for leaks. */
static _Noreturn void work_through(TestQueue *queue) {
    if (CU_initialize_registry() != CUE_SUCCESS) abort();
    for (size_t test; (test = queue->next++) < test_count; fflush(stdout)) {
        queue->states[test] = TEST_RUNNING;
        queue->states[test] = run_one(test);
    }
    CU_cleanup_registry();
    exit(EXIT_SUCCESS);
}

/* A process that dies is replaced. False if any did. */
static bool run_workers(TestQueue *queue, long jobs) {
    bool is_sound = true;
    for (long running = 0;; running--) {
        for (; running < jobs && queue->next < test_count; running++) {
            const pid_t worker = fork();
            if (worker < 0) abort();
            if (worker == 0) work_through(queue);
        }
        int status;
        if (wait(&status) < 0) return is_sound;
        is_sound &= status == 0;
    }
}

static bool report(const TestQueue *queue) {
    size_t counts[TEST_STATES] = {0};
    for (size_t test = 0; test < test_count; test++) {
        counts[queue->states[test]]++;
        if (queue->states[test] == TEST_RUNNING)
            printf("CRASHED %s.%s\n", tests[test].suite, tests[test].name);
    }
    const size_t failed = test_count - counts[TEST_PASSED] - counts[TEST_SKIPPED];
    printf("%zu passed, %zu failed, %zu skipped\n", counts[TEST_PASSED], failed, counts[TEST_SKIPPED]);
    return !failed;
}

int main(int argc, char **argv) {
    if (!choose_tests(argv + 1, (size_t)argc - 1)) return EXIT_FAILURE;
    const char *tmp_dir = getenv("TMPDIR"), *given_jobs = getenv("JOBS");
    const long jobs = given_jobs ? strtol(given_jobs, NULL, 10) : machine_cpus();
    snprintf(work_root, sizeof work_root, "%s/misolve-tests-XXXXXX", tmp_dir ? tmp_dir : "/tmp");
    TestQueue *queue = mmap(NULL, sizeof *queue, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (!realpath(dirname(argv[0]), build_root) || !getcwd(source_root, sizeof source_root) ||
        queue == MAP_FAILED || !mkdtemp(work_root)) {
        perror("run-tests");
        return EXIT_FAILURE;
    }
    const bool is_sound = run_workers(queue, MAX(jobs, 1));
    if (!is_sound) puts("a process crashed, or a sanitizer reported above");
    remove_tree(work_root);
    return report(queue) && is_sound ? EXIT_SUCCESS : EXIT_FAILURE;
}
