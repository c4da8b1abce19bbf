#include "commands/fixtures.h"

#include "base/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { EDGES_PER_VERTEX = 5, PATIENCE_SECONDS = 60 };

void write_path_graph(void) {
    write_text("path.txt", "10 20\n20 30\n30 40\n40 50\n");
}

void write_hard_graph(Vertex vertices) {
    Random random = random_seeded(vertices);
    FILE *file = fopen("hard.txt", "w");
    REQUIRE(file != NULL);
    for (size_t i = 0; i < (size_t)vertices * EDGES_PER_VERTEX; i++)
        fprintf(file, "%zu %" PRIu32 "\n", i % vertices, random_below(&random, vertices));
    REQUIRE_EQUAL(fclose(file), 0);
    RUN(0, "misconv hard.txt hard.mcsr");
}

int64_t checked_size(const char *set, const char *flags) {
    const Outcome *check = RUN(0, "mischeck hard.mcsr %s %s --json", set, flags);
    REQUIRE(json_flag(check, "maximal"));
    return json_integer(check, "size");
}

void require_same(const char *actual, const char *expected) {
    if (strcmp(actual, expected) != 0)
        test_fail(__FILE__, __LINE__, "\"%s\" is not \"%s\"", actual, expected);
    test_pass();
}

void require_files(const char *names) {
    require_same(RUN(0, "set -- $(LC_ALL=C ls -A); printf %%s \"$*\"")->out, names);
}

void sleep_seconds(double seconds) {
    usleep((useconds_t)(seconds * 1e6));
}

void await_file(const char *path) {
    const double deadline = clock_seconds() + PATIENCE_SECONDS;
    while (access(path, F_OK) != 0 && clock_seconds() < deadline) sleep_seconds(0.002);
    if (access(path, F_OK) != 0) test_fail(__FILE__, __LINE__, "%s was never written", path);
}
