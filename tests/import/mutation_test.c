/* A quick, seeded relative of the fuzz targets, on their seed files. */
#include "import/outcome.h"
#include "solve/check.h"

#include <glob.h>
#include <string.h>

enum { MUTANTS = 60, SEED_CAPACITY = 512 };

static size_t mutate(Random *random, char *bytes, size_t size) {
    static const char TELLING[] = "0123456789 \n\n\r\t,;\"#%-.pe\xE9";
    for (unsigned changes = 1 + random_below(random, 3); changes && size; changes--) {
        const size_t at = random_below(random, (uint32_t)size);
        const unsigned kind = random_below(random, 8);
        if (kind == 0) {
            size = at;
        } else if (kind < 3) {
            memmove(bytes + at, bytes + at + 1, --size - at);
        } else {
            if (kind < 5) memmove(bytes + at + 1, bytes + at, size++ - at);
            bytes[at] = TELLING[random_below(random, sizeof TELLING)];
        }
    }
    return size;
}

/* Whether the file "sample" is accepted. */
static bool require_sound_or_refused(Context *context) {
    Store store;
    const Status status =
        import_graph(context, &(ImportSettings){.input = "sample"}, &store, &(ImportReport){0});
    if (status == STATUS_OK) {
        REQUIRE_OK(check_graph(context, &store, &(GraphReport){0}));
    } else {
        REQUIRE_EQUAL(status, STATUS_BAD_INPUT);
        REQUIRE_TEXT(context->message, "sample: ...");
    }
    store_close(&store);
    context_recover(context);
    return status == STATUS_OK;
}

TEST(import_mutation, a_changed_file_gives_a_sound_graph_or_a_refusal) {
    Random random = random_seeded(5);
    Arena arena = arena_open(context);
    glob_t seeds;
    context->threads = 1;
    REQUIRE(glob(source_path("tests/fuzz/graph/*"), 0, NULL, &seeds) == 0);
    size_t accepted = 0;
    for (size_t i = 0; i < seeds.gl_pathc; i++) {
        size_t size;
        const char *seed = read_file(&arena, seeds.gl_pathv[i], &size);
        REQUIRE(size < SEED_CAPACITY / 2);
        write_file("sample", seed, size);
        REQUIRE(require_sound_or_refused(context));
        for (unsigned mutant = 0; mutant < MUTANTS; mutant++) {
            char bytes[SEED_CAPACITY];
            write_file("sample", bytes, mutate(&random, memcpy(bytes, seed, size), size));
            accepted += require_sound_or_refused(context);
        }
    }
    REQUIRE(accepted > 0 && accepted < seeds.gl_pathc * MUTANTS);
    globfree(&seeds);
    arena_close(&arena);
}
