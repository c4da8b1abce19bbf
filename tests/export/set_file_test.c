#include "base/random.h"
#include "import/outcome.h"
#include "sets/set_file.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static Store import_text(Context *context, const char *graph) {
    write_text("sample", graph);
    return import_file(context, "sample");
}

static void write_set(Context *context, const Store *store, const Bits *set, SetFormat format,
                      bool is_cover) {
    Output output;
    REQUIRE_OK(output_open(context, "set", &output));
    REQUIRE_OK(output_finish(&output, set_write(context, store, set, format, is_cover, &output)));
}

#define FIVE "p td 5 0\n"
#define SPARSE "10,20\n30,99\n"
#define NAMED "from\tto\na b\t#c\n\"\"\"q\"\"\"\t\" d\"\n"

TEST(set_file, each_format_to_the_byte) {
    static const struct {
        const char *graph;
        SetFormat format;
        bool is_cover;
        const char *text;
    } CASES[] = {{FIVE, SET_IDS, false, "2\n4\n"},
                 {FIVE, SET_IDS, true, "1\n3\n5\n"},
                 {FIVE, SET_FLAGS, false, "0\n1\n0\n1\n0\n"},
                 {FIVE, SET_BITS, false, "\x0A"},
                 {FIVE, SET_BITS, true, "\x15"},
                 {FIVE, SET_PACE, false, "s vc 5 3\n1\n3\n5\n"},
                 {FIVE, SET_PACE, true, "s vc 5 3\n1\n3\n5\n"},
                 {SPARSE, SET_IDS, false, "20\n99\n"},
                 {NAMED, SET_IDS, false, "#c\n\" d\"\n"},
                 {NAMED, SET_IDS, true, "a b\n\"\"\"q\"\"\"\n"}};
    Arena arena = arena_open(context);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Store store = import_text(context, CASES[i].graph);
        Bits set = 0x0A;
        write_set(context, &store, &set, CASES[i].format, CASES[i].is_cover);
        REQUIRE_TEXT(read_file(&arena, "set", NULL), CASES[i].text);
        set = UINT64_MAX;
        REQUIRE_OK(set_read(context, &store, "set", CASES[i].format, CASES[i].is_cover, &set));
        REQUIRE_EQUAL(set, 0x0A);
        store_close(&store);
    }
    arena_close(&arena);
}

TEST(set_file, as_typed_or_faulty) {
    static const struct {
        const char *graph;
        SetFormat format;
        const char *text, *outcome;
    } CASES[] = {
        {FIVE, SET_IDS, "", "0"},
        {FIVE, SET_IDS, "\xEF\xBB\xBF# mine\r\n 4 \r\n\r\n2", "a"},
        {FIVE, SET_IDS, "4, 2;1 5\n", "1b"},
        {SPARSE, SET_IDS, "20\n99\n10\n", "b"},
        {NAMED, SET_IDS, "\" d\"\r\n\r\n a b \r\n", "9"},
        {"Zoë,b\n", SET_IDS, "Zo\xEB\n", "1"},
        {FIVE, SET_FLAGS, "0 1 0\r1\r\r0", "a"},
        {FIVE, SET_PACE, "c x\nS VC 5 1\nc y\n3\n", "1b"},
        {FIVE, SET_IDS, "2\n6\n", "3 set: line 2: vertex 6 is out of range: they go from 1 to 5"},
        {FIVE, SET_IDS, "2\n-1\n", "3 set: line 2: '-1' is not a vertex"},
        {FIVE, SET_IDS, "1\n2\n1\n", "3 set: line 3: a vertex is listed twice...--set-format flags"},
        {FIVE, SET_IDS, "s vc 5 0\n", "3 set: line 1: ...--set-format pace"},
        {SPARSE, SET_IDS, "10\n15\n20\n", "3 set: line 2: the graph has no vertex 15"},
        {SPARSE, SET_IDS, "20\n10\n20\n", "3 set: line 3: a vertex is listed twice..."},
        {NAMED, SET_IDS, "a b\nA B\n", "3 set: line 2: the graph has no vertex 'A B'"},
        {FIVE, SET_FLAGS, "0\n1\n", "3 set: line 2: 2 flags for a graph of 5 vertices"},
        {FIVE, SET_FLAGS, "1\n1\n1\n1\n1\n1\n1\n1\n1\n1\n",
         "3 set: line 10: 10 flags for a graph of 5 vertices"},
        {"p td 13 0\n", SET_FLAGS, "0\n0\n0\n0\n0\n0\n0\n0\n0\n2\n0\n0\n0\n",
         "3 set: line 10: '2' is not a flag..."},
        {FIVE, SET_PACE, "1\n", "3 set: line 1: a PACE cover starts with..."},
        {FIVE, SET_PACE, "s vc 6 0\n", "3 set: line 1: a cover for 6 vertices, but the graph has 5"},
        {FIVE, SET_PACE, "s vc 5 2\n1\n", "3 set: line 1: 2 vertices declared, 1 found"},
        {FIVE, SET_BITS, "", "3 set: only 0 bytes, but the bits of 5 vertices take 1"},
        {FIVE, SET_BITS, "\1\1", "3 set: more than 1 bytes..."},
        {FIVE, SET_BITS, "\x20", "3 set: byte 0: a bit is set beyond the last of 5 vertices"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Store store = import_text(context, CASES[i].graph);
        write_text("set", CASES[i].text);
        Bits set;
        char outcome[2 * MESSAGE_CAPACITY];
        const Status status = set_read(context, &store, "set", CASES[i].format, false, &set);
        if (status == STATUS_OK)
            snprintf(outcome, sizeof outcome, "%" PRIx64, set);
        else
            snprintf(outcome, sizeof outcome, "%d %s", status, context->message);
        REQUIRE_TEXT(outcome, CASES[i].outcome);
        context_recover(context);
        store_close(&store);
    }
}

/* A graph of loops whose labels are `prefix` and a multiple of `step`. */
static Store labelled_vertices(Context *context, Vertex vertices, const char *prefix, uint64_t step) {
    FILE *file = fopen("sample", "w");
    REQUIRE(file != NULL);
    for (uint64_t v = 0; v < vertices; v++)
        fprintf(file, "%s%" PRIu64 ",%s%" PRIu64 "\n", prefix, v * step, prefix, v * step);
    REQUIRE(fclose(file) == 0);
    return import_file(context, "sample");
}

static void reverse_lines(Arena *arena, const char *path) {
    size_t size;
    const char *text = read_file(arena, path, &size);
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    for (size_t end = size, start; end; end = start) {
        for (start = end - 1; start && text[start - 1] != '\n';) start--;
        fwrite(text + start, 1, end - start, file);
    }
    REQUIRE(fclose(file) == 0);
}

static void require_round_trips(Context *context, const Store *store, Random *random) {
    const Vertex vertices = store->header.vertices;
    Arena arena = arena_open(context);
    Bits *set = bits_allocate(&arena, vertices), *again = bits_allocate(&arena, vertices);
    for (Vertex v = 0; v < vertices; v++) bits_put(set, v, random_below(random, 3) > 0);
    for (SetFormat format = 0; format < SET_FORMATS; format++) {
        const bool is_cover = random_below(random, 2);
        Context small;
        REQUIRE_OK(context_fork(context, SET_FILE_BYTES, 1, &small));
        write_set(&small, store, set, format, is_cover);
        for (unsigned is_reversed = 0; is_reversed <= (format == SET_IDS); is_reversed++) {
            if (is_reversed) reverse_lines(&arena, "set");
            REQUIRE_OK(set_read(&small, store, "set", format, is_cover, again));
            REQUIRE(memcmp(set, again, bits_bytes(vertices)) == 0);
        }
        REQUIRE_OK(context_join(context, &small, STATUS_OK));
    }
    arena_close(&arena);
}

TEST(set_file, random_sets_come_back_in_any_order_within_the_stated_memory) {
    static const Vertex SIZES[] = {1, 63, 64, 65, 1001, 100003};
    Random random = random_seeded(4);
    for (size_t i = 0; i < 3 * COUNT_OF(SIZES); i++) {
        Store store = labelled_vertices(context, SIZES[i / 3], i % 3 == 2 ? "no. " : "", i % 3 ? 1000003 : 1);
        require_round_trips(context, &store, &random);
        store_close(&store);
    }
}

TEST(set_file, a_label_is_cut_between_characters) {
    Store store = import_text(context, "añ,b\n");
    char label[3];
    REQUIRE_OK(vertex_label(context, &store, 0, label, sizeof label));
    REQUIRE_TEXT(label, "a");
    store_close(&store);
}
