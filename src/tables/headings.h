/* Finds columns by their headings, regardless of letter case and punctuation. */
#pragma once

#include "tables/layout.h"

/* How surely two headings stand above the ends of edges. */
typedef enum {
    PAIR_NONE,
    PAIR_OF_ATTRIBUTES, /* CHR_A and CHR_B */
    PAIR_OF_WORDS,      /* gene1 and gene2 */
    PAIR_OF_NAMES,      /* SNP_A and SNP_B */
    PAIR_OF_IDS,        /* ID1 and ID2 */
    PAIR_OF_ENDS,       /* source and target */
    PAIR_OF_PEOPLE      /* IID1 and IID2 */
} PairRank;

typedef struct {
    PairRank rank;
    unsigned columns[2];
    bool is_numbered; /* as node1 and node2 are, which might also be an edge */
} HeadingPair;

enum { MAX_PAIRS = 32 };

/* The pairs in a row, from the highest rank down, and from left to right within one. Returns their count. */
size_t find_heading_pairs(const Row *row, HeadingPair pairs[MAX_PAIRS]);

/* Each of these sets `columns` only if it finds both. Single letters such as u and v head edges only in a row
 * that is known to be a header. */
bool find_letter_headings(const Row *row, unsigned columns[2]);
bool find_weight_headings(const Row *row, unsigned columns[2]);
bool find_membership_headings(const Row *row, unsigned columns[2]);
bool find_family_headings(const Row *row, unsigned columns[2]);

/* These give NO_COLUMN if there is none. */
unsigned find_vertex_heading(const Row *row);
unsigned find_heading(const Row *row, Span wanted);

/* Whether the text is a word that people put above a column of vertices or of groups. */
bool is_usual_heading(Span text);

/* Whether it is what a program puts above the numbers of its rows. */
bool is_index_heading(Span text);
