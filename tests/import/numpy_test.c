/* NumPy arrays and SciPy matrices, whose bytes are written here. */
#include "import/outcome.h"
#include "support/command.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t bits_of_real(double value, size_t width) {
    uint64_t wide;
    uint32_t narrow;
    memcpy(&wide, &value, sizeof wide);
    memcpy(&narrow, &(float){(float)value}, sizeof narrow);
    return width == sizeof narrow ? narrow : wide;
}

/* `cells` has numbers in the order of storage; for strings, the code of each character. */
static void save_array(const char *path, const char *type, const char *shape, bool is_by_columns,
                       const char *cells) {
    FILE *file = fopen(path, "w");
    REQUIRE(file != NULL);
    char header[128];
    const int size =
        snprintf(header, sizeof header, "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", type,
                 is_by_columns ? "True" : "False", shape);
    fprintf(file, "\x93NUMPY\1%c%c%c%s", 0, size, 0, header);
    const size_t width = type[1] == 'U' ? 4 : type[1] == 'S' ? 1 : strtoul(type + 2, NULL, 10);
    for (char *end; *cells; cells = end) {
        const double value = strtod(cells, &end);
        const uint64_t bits = type[1] == 'f' ? bits_of_real(value, width) : (uint64_t)(int64_t)value;
        for (size_t i = 0; i < width; i++)
            fputc((uint8_t)(bits >> 8 * (*type == '>' ? width - 1 - i : i)), file);
    }
    REQUIRE_EQUAL(fclose(file), 0);
}

#define STAR "npy 1:5 2:5 5:1,2,9 9:5"

TEST(numpy, arrays_of_edges_and_square_matrices) {
    static const struct {
        const char *type, *shape;
        bool is_by_columns;
        const char *cells, *outcome;
        ImportSettings settings;
    } CASES[] = {
        {"<i8", "3, 2", false, "5 1 5 2 9 5", STAR, {0}},
        {">u2", "3, 2", true, "5 5 9 1 2 5", STAR, {0}},
        {"<i4", "2, 3", false, "5 5 9 1 2 5", STAR, {0}},
        {"<f8", "2L, 3L", true, "5 1 5 2 9 5", STAR, {0}},
        {"<f4", "3, 4", false, "0.5 5 0 1 0.5 5 0 2 0.5 9 0 5", STAR, {.columns = "4,2"}},
        {"|i1", "3, 4", true, "0 0 0 5 5 9 7 7 7 1 2 5", STAR, {.columns = "2,4"}},
        {"<U2", "1, 2", false, "97 0 98 233", "npy a:b\xC3\xA9 b\xC3\xA9:a", {0}},
        {"|S1", "2, 1", false, "97 98", "npy a:b b:a", {0}},
        {"<i8", "0, 2", false, "", "npy ", {0}},
        {"|b1", "2, 2", false, "0 1 0 0", "npy 0:1 1:0", {0}},
        {"<f8", "3, 3", false, "0 0.5 -0 0.5 0 2 0 2 0", "npy 0:1 1:0,2 2:1", {0}},
        {"<i8", "3, 3", false, "0 1 7 1 2 7 2 3 7", "3 sample: ...(--from matrix)...(--columns 1,2)...", {0}},
        {"<i8", "2, 2", false, "0 1 2 3", "3 sample: an array of shape (2, 2) may be...", {0}},
        {"<i8", "4, 3", false, "", "3 sample: ...--columns 1,2", {0}},
        {"<i8", "6,", false, "", "3 sample: an array of 1 dimensions...", {0}},
        {"<i8", "3, 2", false, "5 1 5 2 9", "3 sample: byte ...truncated...", {0}},
        {"<i8", "1, 2", false, "5 1 5", "3 sample: byte ...more data after the 2 cells declared", {0}},
        {"<i2", "1, 2", false, "5 -1", "3 sample: byte 72: a negative number is not a vertex", {0}},
        {"<f8", "1, 2", false, "5 1.5", "3 sample: ...1.5 is not a vertex", {0}},
        {"<f4", "1, 2", false, "5 16777217", "3 sample: ...may have been rounded...", {0}},
        {"|O", "1, 2", false, "", "3 sample: ...a pickle...", {0}},
        {"<i8", "9999999999, 9999999999", false, "", "3 sample: ...more than the limit...", {0}},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        save_array("sample", CASES[i].type, CASES[i].shape, CASES[i].is_by_columns, CASES[i].cells);
        REQUIRE_TEXT(import_outcome(context, CASES[i].settings), CASES[i].outcome);
    }
}

static const char *matrix_outcome(Context *context, ImportSettings settings) {
    RUN(0, "rm -f sample; python3 -SIm zipfile -c sample *.npy");
    return import_outcome(context, settings);
}

TEST(numpy, sparse_matrices_in_each_layout) {
    save_array("format.npy", "|S3", "", false, "99 115 114");
    save_array("shape.npy", "<i8", "2,", false, "4 4");
    save_array("data.npy", "<f8", "3,", false, "2 0 0.5");
    save_array("indptr.npy", "<i4", "5,", false, "0 2 2 3 3");
    save_array("indices.npy", "<i4", "3,", false, "1 3 1");
    REQUIRE_TEXT(matrix_outcome(context, (ImportSettings){0}),
                 "npz 0:1 1:0,2 2:1 3 | sample: 1 stored entries are zero...");
    REQUIRE_EQUAL(json_integer(RUN(0, "cat sample | mischeck - --json"), "edges"), 2);

    save_array("format.npy", "<U3", "", false, "99 115 99");
    save_array("shape.npy", "<i8", "2,", false, "1 4");
    REQUIRE_TEXT(matrix_outcome(context, (ImportSettings){0}),
                 "3 sample (shape.npy): ...not square...--bipartite...");
    const ImportSettings two_sides = {.bipartite = true};
    REQUIRE_TEXT(import_outcome(context, two_sides),
                 "3 sample (indices.npy): byte ...: 1 is out of range...");
    save_array("indices.npy", "<i4", "3,", false, "0 0 0");
    REQUIRE_TEXT(matrix_outcome(context, two_sides),
                 "npz left:0:right:0,right:2 right:0:left:0 right:1 right:2:left:0 right:3 | ...");

    save_array("format.npy", "|S3", "", false, "99 111 111");
    save_array("shape.npy", "<i8", "2,", false, "3 3");
    save_array("row.npy", "<i4", "3,", false, "2 0 1");
    REQUIRE_TEXT(matrix_outcome(context, (ImportSettings){0}), "3 sample: the SciPy matrix has no col.npy");
    save_array("col.npy", "<i4", "3,", false, "0 1 1");
    REQUIRE_TEXT(matrix_outcome(context, (ImportSettings){0}), "npz 0:2 1 2:0 loops=1 | ...");

    save_array("format.npy", "|S3", "", false, "100 105 97");
    REQUIRE_TEXT(matrix_outcome(context, (ImportSettings){0}), "3 sample (format.npy): ....tocsr()");
}

TEST(numpy, one_array_is_chosen_from_an_archive) {
    save_array("edge_index.npy", "<i8", "2, 3", false, "5 5 9 1 2 5");
    save_array("x.npy", "<f4", "1,", false, "0");
    REQUIRE_TEXT(matrix_outcome(context, (ImportSettings){0}),
                 STAR " | sample: only edge_index.npy is read...");
}
