/* Compressed files and archives, written here with libarchive. */
#include "import/outcome.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define GRAPH "3 2\n2\n1 3\n2\n"
#define OUTCOME "metis 1:2 2:1,3 3:2"

typedef struct {
    const char *path, *bytes;
    size_t size;    /* 0 for a string */
    size_t repeats; /* 0 for once */
} Member;

/* Writes "sample". `filter` and `options` may be NULL. */
static void pack(const char *format, const char *filter, const char *options, const Member *members,
                 size_t count) {
    struct archive *archive = archive_write_new();
    REQUIRE_EQUAL(archive_write_set_format_by_name(archive, format), ARCHIVE_OK);
    if (filter) REQUIRE_EQUAL(archive_write_add_filter_by_name(archive, filter), ARCHIVE_OK);
    if (options) REQUIRE_EQUAL(archive_write_set_options(archive, options), ARCHIVE_OK);
    REQUIRE_EQUAL(archive_write_open_filename(archive, "sample"), ARCHIVE_OK);
    for (const Member *member = members; member < members + count; member++) {
        const size_t size = member->size ? member->size : strlen(member->bytes),
                     repeats = MAX(member->repeats, 1);
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, member->path);
        archive_entry_set_mode(entry, AE_IFREG | 0644);
        archive_entry_set_size(entry, (la_int64_t)(size * repeats));
        REQUIRE_EQUAL(archive_write_header(archive, entry), ARCHIVE_OK);
        for (size_t i = 0; i < repeats; i++)
            REQUIRE_EQUAL(archive_write_data(archive, member->bytes, size), size);
        archive_entry_free(entry);
    }
    REQUIRE_EQUAL(archive_write_free(archive), ARCHIVE_OK);
}

static const char *outcome(Context *context) {
    return import_outcome(context, (ImportSettings){0});
}

static const char *const FILTERS[] = {"gzip", "bzip2", "xz", "zstd", "lz4"};
static const Member WITH_README[] = {
    {"g/README.txt", "1 2\n", 0, 0}, {"g/data", GRAPH, 0, 0}, {"g/._data", "x", 0, 0}};

/* No file that is cut short may pass, whatever the reason given. */
static void require_cuts_refused(Context *context) {
    struct stat file;
    REQUIRE(stat("sample", &file) == 0);
    for (off_t size = file.st_size - 1; size > 10; size -= 1 + size / 8) {
        REQUIRE(truncate("sample", size) == 0);
        REQUIRE_TEXT(outcome(context), "3 sample...");
    }
}

TEST(packing, every_compression_alone_and_around_a_tar) {
    for (size_t i = 0; i < 2 * COUNT_OF(FILTERS); i++) {
        if (i % 2)
            pack("ustar", FILTERS[i / 2], NULL, WITH_README, COUNT_OF(WITH_README));
        else
            pack("raw", FILTERS[i / 2], NULL, &WITH_README[1], 1);
        REQUIRE_TEXT(outcome(context), OUTCOME);
        require_cuts_refused(context);
    }
}

TEST(packing, a_zip_and_a_compressed_member) {
    pack("zip", NULL, NULL, WITH_README, COUNT_OF(WITH_README));
    REQUIRE_TEXT(outcome(context), OUTCOME);
    require_cuts_refused(context);
    Arena arena = arena_open(context);
    Member inner = {.path = "graph.gz"};
    pack("raw", "gzip", NULL, &WITH_README[1], 1);
    inner.bytes = read_file(&arena, "sample", &inner.size);
    pack("gnutar", NULL, NULL, &inner, 1);
    REQUIRE_TEXT(outcome(context), OUTCOME);
    arena_close(&arena);
}

TEST(packing, the_graph_is_chosen_among_the_members) {
    const Member konect[] = {
        {"k/meta.k", "a: b\n", 0, 0}, {"k/notes.txt", "7 8\n", 0, 0}, {"k/out.k", GRAPH, 0, 0}};
    pack("pax", NULL, NULL, konect, COUNT_OF(konect));
    REQUIRE_TEXT(outcome(context), OUTCOME);
    const Member suite[] = {{"m/m_coord.mtx", "7 8\n", 0, 0}, {"m/m.mtx", GRAPH, 0, 0}};
    pack("ustar", NULL, NULL, suite, COUNT_OF(suite));
    REQUIRE_TEXT(outcome(context), OUTCOME);
    const Member two[] = {{"d/a.txt", "3 3\n2\n1 3\n2\n", 0, 0}, {"d/b.txt", GRAPH, 0, 0}};
    pack("zip", NULL, NULL, two, COUNT_OF(two));
    REQUIRE_TEXT(outcome(context),
                 "3 sample: the archive holds both d/a.txt and d/b.txt; choose one with --member");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.member = "b.txt"}), OUTCOME);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.member = "d/a.txt"}),
                 "3 sample (d/a.txt): line 1: 3 edges...");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.member = "txt"}),
                 "3 sample: the archive has no file txt...");
    pack("zip", NULL, NULL, WITH_README, 1);
    REQUIRE_TEXT(outcome(context), "3 sample: no file in the archive is named like a graph...");
    pack("zip", NULL, NULL, &(Member){"[Content_Types].xml", "x", 0, 0}, 1);
    REQUIRE_TEXT(outcome(context), "3 sample: ...save the sheet as CSV");
}

TEST(packing, gzip_members_join_and_their_checksums_count) {
    Arena arena = arena_open(context);
    size_t size;
    pack("raw", "gzip", "gzip:compression-level=0", &(Member){"g", "1,2\n", 0, 0}, 1);
    char *bytes = read_file(&arena, "sample", &size), twice[256] = {0};
    memcpy(mempcpy(twice, bytes, size), bytes, size);
    write_file("sample", twice, 2 * size + 9);
    REQUIRE_TEXT(outcome(context), "edges 1:2 2:1");
    char *stored = memmem(twice + size, size, "1,2\n", 4);
    REQUIRE(stored != NULL);
    *stored = '3';
    write_file("sample", twice, 2 * size);
    REQUIRE_TEXT(outcome(context), "3 sample: the gzip data is truncated or damaged...");
    arena_close(&arena);
}

/* Writes `mebibytes` of long rows that all hold one edge. */
static void pack_long_rows(const char *filter, const char *options, size_t mebibytes) {
    static char row[64 * 1024];
    memset(row, 'x', sizeof row);
    memcpy(row, "1,2,", 4); // NOLINT(bugprone-not-null-terminated-result)
    row[sizeof row - 1] = '\n';
    pack("raw", filter, options, &(Member){"g", row, sizeof row, 16 * mebibytes}, 1);
}

TEST(packing, a_window_counts_against_the_budget_as_it_fills) {
    pack("raw", "xz", "xz:compression-level=7", &WITH_README[1], 1);
    context->memory_limit = import_least_bytes();
    REQUIRE_TEXT(outcome(context), OUTCOME);
    pack_long_rows("xz", "xz:compression-level=3", 6);
    REQUIRE_TEXT(outcome(context), "4 sample: its xz decoder needs 5M: raise --memory by at least 3M...");
    context->memory_limit += 3 * MIB;
    REQUIRE_TEXT(outcome(context), "edges 1:2 2:1");
}

TEST(packing, a_bomb_meets_the_limit) {
    pack_long_rows("zstd", NULL, 60);
    REQUIRE_TEXT(outcome(context), "edges 1:2 2:1");
    pack_long_rows("zstd", NULL, 100);
    REQUIRE_TEXT(outcome(context), "3 sample: ...past the limit of 256 to 1...");
}

TEST(packing, a_stored_graph_comes_out_of_an_archive) {
    Arena arena = arena_open(context);
    REQUIRE_TEXT(text_outcome(context, "a,b\n", (ImportSettings){.output = "g.mcsr"}), "edges a:b b:a");
    Member stored = {.path = "g.mcsr"};
    stored.bytes = read_file(&arena, "g.mcsr", &stored.size);
    pack("ustar", "zstd", NULL, &stored, 1);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.output = "copy.mcsr"}), "mcsr a:b b:a");
    size_t size;
    const char *copy = read_file(&arena, "copy.mcsr", &size);
    REQUIRE(size == stored.size && memcmp(copy, stored.bytes, size) == 0);
    arena_close(&arena);
}
