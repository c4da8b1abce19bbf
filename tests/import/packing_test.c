/* Compressed files and archives, written here with libarchive. */
#include "import/outcome.h"
#include "support/command.h"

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
    archive_write_set_bytes_in_last_block(archive, 1);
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
    REQUIRE_TEXT(outcome(context), OUTCOME " | sample: only k/out.k is read, not k/notes.txt; --member...");
    const Member suite[] = {{"m/m_coord.mtx", "7 8\n", 0, 0}, {"m/m.mtx", GRAPH, 0, 0}};
    pack("ustar", NULL, NULL, suite, COUNT_OF(suite));
    REQUIRE_TEXT(outcome(context), OUTCOME " | sample: only m/m.mtx is read, not m/m_coord.mtx; ...");
    const Member tables[] = {
        {"nodes.csv", "a\n", 0, 0}, {"edges.csv", "a,b\n", 0, 0}, {"more.tsv", "c\td\n", 0, 0}};
    pack("ustar", NULL, NULL, tables, 2);
    REQUIRE_TEXT(outcome(context), "edges a:b b:a | sample: only edges.csv is read, not nodes.csv; ...");
    pack("ustar", NULL, NULL, tables, 3);
    REQUIRE_TEXT(outcome(context), "3 sample: the archive holds both edges.csv and more.tsv; ...");
    const Member two[] = {{"d/a.txt", "3 3\n2\n1 3\n2\n", 0, 0}, {"d/b.txt", GRAPH, 0, 0}};
    pack("zip", NULL, NULL, two, COUNT_OF(two));
    REQUIRE_TEXT(outcome(context),
                 "3 sample: the archive holds both d/a.txt and d/b.txt; choose one with --member...");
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

static void pack_as(const char *path, const char *format, const char *filter, const char *text) {
    pack(format, filter, NULL, &(Member){path, text, 0, 0}, 1);
    REQUIRE_EQUAL(rename("sample", path), 0);
}

TEST(packing, every_frame_is_read_and_damage_in_any_is_refused) {
    for (size_t i = 0; i < COUNT_OF(FILTERS); i++) {
        pack_as("a", "raw", FILTERS[i], "1,2\n");
        if (strcmp(FILTERS[i], "lz4") == 0) /* libarchive cannot write this one */
            write_file("empty", "\x04\x22\x4D\x18\x60\x40\x82\0\0\0", 11);
        else
            pack_as("empty", "raw", FILTERS[i], "");
        pack_as("b", "raw", FILTERS[i], "2,3\n");
        RUN(0, "cat empty a empty b empty >sample");
        REQUIRE_TEXT(outcome(context), "edges 1:2 2:1,3 3:2");
        RUN(0, "(cat a; printf x; tail -c +2 b) >sample");
        REQUIRE_TEXT(outcome(context), "3 sample: the ... data is truncated or damaged near byte ...");
        RUN(0, "(cat a; head -c -1 b) >sample");
        REQUIRE_TEXT(outcome(context), "3 sample: the ... data is truncated or damaged near byte ...");
        RUN(0, "(cat a; echo 2,3) >sample");
        REQUIRE_TEXT(outcome(context), "3 sample: ...what follows the end of a frame is not another frame");
    }
}

#define WRITE_SAMPLE(literal) write_file("sample", literal, sizeof(literal) - 1)
#define SKIPPABLE_FRAME "\x50\x2A\x4D\x18\2\0\0\0.."
#define LEGACY_LZ4(four_bytes) "\x02\x21\x4C\x18\5\0\0\0\x40" four_bytes

TEST(packing, frames_of_the_rarer_kinds) {
    WRITE_SAMPLE(SKIPPABLE_FRAME LEGACY_LZ4("1,2\n") LEGACY_LZ4("2,3\n") SKIPPABLE_FRAME);
    REQUIRE_TEXT(outcome(context), "edges 1:2 2:1,3 3:2");
    WRITE_SAMPLE(LEGACY_LZ4("1,2\n") LEGACY_LZ4("2,3"));
    REQUIRE_TEXT(outcome(context), "3 sample: the lz4 data is truncated...it ends early");
    pack("raw", "compress", NULL, &WITH_README[1], 1);
    REQUIRE_TEXT(outcome(context), OUTCOME);
    /* A raw block in a frame with a window of 256 MiB, as from `zstd --long=28`. */
    WRITE_SAMPLE("\x28\xB5\x2F\xFD\0\x90\x21\0\0"
                 "1,2\n");
    context->memory_limit = import_least_bytes();
    REQUIRE_TEXT(outcome(context), "edges 1:2 2:1");
}

TEST(packing, joined_archives_hide_no_member) {
    pack_as("a", "ustar", "gzip", "1,2\n");
    pack_as("b", "ustar", "gzip", "2,3\n");
    RUN(0, "cat a b >sample");
    REQUIRE_TEXT(outcome(context), "3 sample: the archive holds both a and b; ...");
    pack_as("a", "zip", NULL, "1,2\n");
    RUN(0, "cat a a >sample");
    REQUIRE_TEXT(outcome(context), "3 sample: ...as if two zips were joined");
}

TEST(packing, zip_members_with_accents_or_a_method_that_is_not_read) {
    RUN(0, "python3 -c 'import zipfile\n"
           "with zipfile.ZipFile(\"sample\", \"w\") as z:\n"
           "    z.writestr(\"n\\u0153uds\", \"x,y\"); z.writestr(\"ar\\u00eates\", \"a,b\")'");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.member = "ar\xC3\xAAtes"}), "edges a:b b:a");
    RUN(0, "printf '\\11' | dd of=sample bs=1 seek=8 conv=notrunc");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.member = "n\xC5\x93uds"}),
                 "3 sample: libarchive cannot decode it: ...method...unzip -p...");
    pack("zip", NULL, NULL, &WITH_README[1], 1);
    RUN(0, "printf '\\11' | dd of=sample bs=1 seek=6 conv=notrunc");
    REQUIRE_TEXT(outcome(context), "3 sample: the archive is encrypted; ...");
}

TEST(packing, a_character_that_iconv_holds_back_is_flushed) {
    REQUIRE_TEXT(text_outcome(context, "a,\xE0\xE1", (ImportSettings){.encoding = "CP1255"}),
                 "edges a:\xD7\x90\xD7\x91 \xD7\x90\xD7\x91:a");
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
    REQUIRE_TEXT(outcome(context),
                 "4 sample: its xz decoder needs 5M for its window: raise --memory by at least 4M...");
    context->memory_limit += 4 * MIB;
    REQUIRE_TEXT(outcome(context), "edges 1:2 2:1");
}

TEST(packing, a_later_frame_may_need_more_than_the_first) {
    pack_as("small", "raw", "zstd", "2,3,\n");
    pack_long_rows("zstd", NULL, 6);
    RUN(0, "cat small sample >both");
    context->memory_limit = import_least_bytes() + 16 * MIB;
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "both"}), "edges 1:2 2:1,3 3:2");
    context->memory_limit = import_least_bytes();
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "both"}),
                 "4 both: its zstd decoder needs...");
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
