/* The formats' readers, each in a file of its own, and what they can tell about a file of unknown format. */
#pragma once

#include "reading/reading.h"

typedef enum {
    FORMAT_MCSR,
    FORMAT_WEBGRAPH,
    FORMAT_GRAPH_TXT,
    FORMAT_METIS,
    FORMAT_DIMACS,
    FORMAT_DIMACS_BINARY,
    FORMAT_DIMACS9,
    FORMAT_PACE,
    FORMAT_MATRIX_MARKET,
    FORMAT_EDGES,
    FORMAT_PAIRS32,
    FORMAT_PAIRS64,
    FORMAT_GRAPHML,
    FORMAT_GML,
    FORMAT_PAJEK,
    FORMAT_GRAPH6,
    FORMAT_SPARSE6,
    FORMAT_SIF,
    FORMAT_LAD,
    FORMAT_LIGRA,
    FORMAT_NPY,
    FORMAT_NPZ,
    FORMAT_ADJACENCY,
    FORMAT_MATRIX,
    FORMAT_GROUPS,
    FORMAT_MEMBERSHIPS,
    FORMAT_UNKNOWN
} Format;

/* The settings that apply to only some formats. */
enum {
    TAKES_TRANSPOSE = 1,
    TAKES_BIPARTITE = 2,
    TAKES_LAYOUT = 4,  /* --delimiter and --header */
    TAKES_COLUMNS = 8, /* --columns and --where */
    TAKES_VERTICES = 16,
    TAKES_PARTS = 32 /* a folder of files */,
    TAKES_LISTS = TAKES_LAYOUT | TAKES_VERTICES | TAKES_PARTS
};

typedef struct {
    const char *name;
    Status (*read)(Reading *reading);
    bool is_text;
    unsigned takes;
} FormatRow;

extern const FormatRow FORMATS[FORMAT_UNKNOWN];

/* FORMAT_UNKNOWN if the name is NULL or no format's. */
Format format_called(const char *name);

/* Fails with the names that --from takes. */
Status unknown_format(Context *context, const char *name);

/* Settles a format that is still FORMAT_UNKNOWN, and opens the text if the format is one of text. */
Status choose_format(Reading *reading, Format *format);

Status read_graph_txt(Reading *reading);
Status read_metis(Reading *reading);
Status read_dimacs(Reading *reading); /* also DIMACS 9 and PACE */
Status read_dimacs_binary(Reading *reading);
Status read_matrix_market(Reading *reading);
Status read_pairs32(Reading *reading);
Status read_pairs64(Reading *reading);
Status read_graphml(Reading *reading);
Status read_gml(Reading *reading);
Status read_pajek(Reading *reading);
Status read_graph6(Reading *reading); /* also digraph6 and sparse6 */
Status read_sif(Reading *reading);
Status read_lad(Reading *reading);
Status read_ligra(Reading *reading);
Status read_npy(Reading *reading);
Status read_npz(Reading *reading);

/* Decides among the text formats. Leaves the text anywhere. */
Status detect_text_format(Reading *reading, Format *format);

bool is_dimacs_binary(const Stream *stream);

/* The format that a DIMACS or PACE problem line stands for; FORMAT_UNKNOWN for any other line. */
Format problem_line_format(const char *at);

bool is_pajek_heading(const char *at);
bool is_ligra_heading(const char *at);
bool has_graph6_header(const char *at);

/* These judge by `start`, the text's first block. The first gives FORMAT_UNKNOWN if it is of neither kind. */
Format graph6_format(Text *text, Span start);
bool is_sif(const Text *text, Span start);

/* How the lines below a count fit the layout of LAD that they fit best. */
typedef struct {
    unsigned layout; /* 0 is the one without labels */
    uint64_t misfits;
    uint64_t proofs; /* lines that fit and do not ascend, as those of a .graph-txt do */
} LadSurvey;

/* Looks at the first block of a fresh or rewound text. */
LadSurvey survey_lad(Text *text);

/* Reads on from the current line, which holds one number, at `at`. */
Status choose_under_lone_count(Text *text, const char *at, Format *format);

bool is_matrix_banner(const char *at);

/* Refuses the kinds of Matrix Market file that list no entries by place. */
Status check_matrix_banner(const Text *text, const char *at);

/* Whether the current line is the size line of a square matrix that has lost its banner. Reads on. */
bool matrix_follows(Text *text, const char *at);

/* How the lines after a possible METIS header fit METIS, and how they fit a table of edges. */
typedef struct {
    bool has_header, has_lone_word;
    bool is_counted_table; /* edges with further columns, under the counts of vertices and edges */
    uint64_t metis_misfits, table_misfits; /* lines */
    bool has_line_each;                    /* for its vertices, give or take one */
    bool is_consistent; /* in every count and reverse arc; known only where no line misfits */
} MetisSurvey;

/* Reads on from the current line until the answer is clear. */
MetisSurvey survey_metis(Text *text, const char *at);
