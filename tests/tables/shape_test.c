/* Tables that split like an edge list and are something else, and edge lists that only resemble those. */
#include "import/outcome.h"

#define PATH3 "edges 1:2 2:1,3 3:2"
#define ABC "edges a:b b:a,c c:b"

TEST(shapes, matrices) {
    static const Sample SAMPLES[] = {
        {"0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "matrix 0:1 1:0,2 2:1 3 | ...by its shape...", {0}},
        {"0.0e+00 2.5e+00 0.0e+00\n2.5e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n",
         "matrix 0:1 1:0,2 2:1 | ...",
         {0}},
        {"4\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "matrix 0:1 1:0,2 2:1 3 | ...line 1 is skipped...", {0}},
        {",0,1,2,3\n0,0,1,0,0\n1,1,0,1,0\n2,0,1,0,0\n3,0,0,0,0\n", "matrix 0:1 1:0,2 2:1 3 | ...", {0}},
        {"0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n", "matrix 0:1 1:0,2 2:1 3 | ...", {0}},
        {"id,5,6,9\n5,0,1,0\n6,1,0,1\n9,0,1,0\n", "matrix 5:6 6:5,9 9:6 | ...", {0}},
        {"My graph,,,\n,a,b,c\na,,2,\nb,,,7\nc,,,\n", "matrix a:b b:a,c c:b | ...title", {0}},
        {"a b c\na FALSE TRUE FALSE\nb TRUE FALSE TRUE\nc FALSE TRUE FALSE\n",
         "matrix a:b b:a,c c:b | ...",
         {0}},
        {"a\t0\t1\t0\nb\t1\t0\t1\nc\t0\t1\t0\n", "matrix a:b b:a,c c:b | ...", {0}},
        {"node1,node2,node3\n0,1,0\n1,0,1\n0,1,0\n",
         "matrix node1:node2 node2:node1,node3 node3:node2 | ...",
         {0}},
        {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n",
         "matrix 1:2 2:1,3 3:2 | ...",
         {0}},
        {"\"\",\"a.1\",\"X2\",\"c\"\n\"a-1\",0,1,0\n\"2\",1,0,1\n\"c\",0,1,0\n",
         "matrix a-1:2 2:a-1,c c:2 | ...",
         {0}},
        {",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "matrix a:b b:a,c c:b | ...", {0}},
        {";a;b;c;\nc;0;0,5;0;\na;0;1;0;\nb;1;0;0,5;\n", "matrix a:b b:a,c c:b", {.format = "matrix"}},
        {"1,1,NA\n1,1,1\nNA,1,0\n",
         "matrix 0:1 1:0,2 2:1 loops=2 | ...2 cells have no value...",
         {.format = "matrix"}},
        {",a,b,c\nx,0,1,0\ny,1,0,1\nz,0,1,0\n",
         "3 sample: line 2: the row 'x' is not among the columns...--bipartite...",
         {0}},
        {",a,b\nx,0,1\n",
         "matrix right:a right:b:left:x left:x:right:b",
         {.format = "matrix", .bipartite = true}},
        {"0 1 0 1\n1 0 1 0\n0 1 0 0\n",
         "3 sample: line 1: this looks like a matrix, but is not square...",
         {0}},
        {",A,B\na,0,1\nb,1,0\n", "matrix a:b b:a", {.format = "matrix"}},
        {"a,0,1,0,0,x\nb,1,0,1,0,x\nc,0,1,0,1,x\nd,0,0,1,0,x\n",
         "3 sample: line 1: ...a stray row, column or cell...",
         {0}},
        {"0 1 0\n1 0 1\n", "3 sample: line 2: the matrix has 3 columns and 2 rows...", {.format = "matrix"}},
        {"0 1 0\n1 0\n0 1 0\n", "3 sample: line 2: the row has 2 values...", {.format = "matrix"}},
        {"0 1 0\n1 0 1\n0 x 0\n", "3 sample: line 3: the cell 'x' is not a number", {.format = "matrix"}},
        {",a,a\na,0,1\na,1,0\n", "3 sample: line 1: the label 'a' comes twice", {.format = "matrix"}},
        {"0 1 5\n1 0 2\n1 2 0\n", "3 sample: line 1: ...--from matrix or --from edges...", {0}},
        {"0 1 5\n1 0 2\n1 2 0\n", "edges 0:1 1:0,2 2:1", {.format = "edges"}},
        {"1 2 70 9\n2 3 81 9\n3 1 92 9\n3 4 55 9\n", "edges 1:2,3 2:1,3 3:1,2,4 4:3...", {0}},
        {"source,target,w\n0,1,1\n1,0,1\n0,1,0\n", "edges 0:1 1:0", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(shapes, adjacency_lists) {
    static const Sample SAMPLES[] = {
        {"0 1\n1 0 2\n2 1\n3\n", "adjacency 0:1 1:0,2 2:1 3 | ...by its shape...", {0}},
        {"#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1\n1 2\n2\n3\n",
         "adjacency 0:1 1:0,2 2:1 3 | ...",
         {0}},
        {"0 1\n1 {}\n1 1\n2 {'w': 2}\n2 0\n3 0\n", "adjacency 0:1 1:0,2 2:1 3 | ...", {0}},
        {"0 1\n1 {}\n1 2\n2 {}\n", "3 sample: line 4: truncated...", {.format = "adjacency"}},
        {"Graph 1, order 4.\n  0 : 1;\n  1 : 0 2;\n  2 : 1;\n  3 : ;\n",
         "adjacency 0:1 1:0,2 2:1 3 | ...title",
         {0}},
        {"0: [1]\n1: [0, 2]\n2: [1]\n3: []\n", "adjacency 0:1 1:0,2 2:1 3 | ...", {0}},
        {"0\t1\n1\t0,2\n2\t1\n3\n", "adjacency 0:1 1:0,2 2:1 3 | ...", {0}},
        {"New York: Lima, Oslo\nLima: New York\n",
         "adjacency New York:Lima,Oslo Lima:New York Oslo:New York | ...",
         {0}},
        {"a -> b\nb -> c\n", "adjacency a:b b:a,c c:b | ...", {0}},
        {"a -> b 5\na -> c 7\n", "3 sample: line 1: ...--from adjacency...--columns...", {0}},
        {"a;b;c\nb;d\nd;c\n", "3 sample: line 1: ...--from adjacency...--from groups...--from edges...", {0}},
        {"1,2,3\n2,4,\n3,4,5\n4,5,\n", "3 sample: line 1: ...--from adjacency...", {0}},
        {"1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "3 sample: line 1: ...--from adjacency...", {0}},
        {"New York Lima {}\nLima Oslo {}\n", "3 sample: line 1: ...names with spaces...", {0}},
        {"a;b;c\nb;d;\ne\n", "adjacency a:b,c b:a,d c:a d:b e", {.format = "adjacency"}},
        {"node,neighbours\n1,2,3\n4\n",
         "adjacency 1:2,3 2:1 3:1 4 | ...line 1 is skipped...",
         {.format = "adjacency"}},
        {"a,b,NA\nb,c,d\n",
         "adjacency a:b b:a,c,d c:b d:b | ...1 cells such as NA...",
         {.format = "adjacency"}},
        {"a:b\nc:d\n", "adjacency a:b c:d | sample: no row has two entries...", {.format = "adjacency"}},
        {"a,b\n,c\n", "3 sample: line 2: the row's first entry...", {.format = "adjacency"}},
        {"3\n0 1\n1 2\n2\n", "3 sample: line 1: either a vertex, or the count...", {.format = "adjacency"}},
        {"GO:1 GO:2\nGO:2 GO:3\n", "edges GO:1:GO:2 GO:2:GO:1,GO:3 GO:3:GO:2", {0}},
        {"A: x,B: y\nB: y,C: z\n", "edges A: x:B: y B: y:A: x,C: z C: z:B: y", {0}},
        {"a b near\nb c\n", ABC " | ...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(shapes, lines_of_counts) {
    static const Sample SAMPLES[] = {
        {"5 7\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n1 0\n",
         "edges 0:1,2,3 1:0,2,3 2:0,1,3 3:0,1,2 4 | ...from 0 to 4",
         {0}},
        {"6 5\n1 2\n2 3\n3 4\n4 5\n5 6\n", "edges 1:2 2:1,3 3:2,4 4:3,5 5:4,6 6:5 | ...from 1 to 6", {0}},
        {"4\n0 1\n1 2\n", "edges 0:1 1:0,2 2:1 3 | ...from 0 to 3", {0}},
        {"5\n2\n0 1\n1 2\n", "edges 0:1 1:0,2 2:1 3 4 | ...from 0 to 4", {0}},
        {"4,2\n0,1,7\n1,2,9\n", "edges 0:1 1:0,2 2:1 3 | ...from 0 to 3", {0}},
        {"2\n10,20\n20,30\n", "edges 10:20 20:10,30 30:20 | ...the number of edges", {0}},
        {"3,2\na,b\nb,c\n", ABC " | ...skipped as the counts...", {0}},
        {"4,2\n0,1\n1,2\n",
         "3 sample: line 1: either an edge, or the counts...--header no...--header yes...",
         {0}},
        {"4,2\n0,1\n1,2\n", "edges 0:1 1:0,2 2:1 3 | ...", {.header = HEADER_PRESENT}},
        {"4,2\n0,1\n1,2\n", "edges 0:1 1:0,2 2:1,4 4:2", {.header = HEADER_ABSENT}},
        {"5,9\n1,2\n1,3\n2,3\n3,4\n4,5\n", "3 sample: line 1: ...9 edges above 5 rows...", {0}},
        {"3,2\n1,2\n2,7\n", "edges 1:2 2:1,3,7 3:2 7:2", {0}},
        {"3,2\n1,2\n", PATH3, {0}},
        {"2024,\n1,2\n2,3\n", "3 sample: line 1: 2024 stands alone...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(shapes, other_columns_and_long_rows) {
    static const Sample SAMPLES[] = {
        {"0 0 1 2 3\n1 2 2 3 0\n", "3 sample: line 1: ...transpose...", {0}},
        {"a,a,b,c\nb,c,c,d\n", "3 sample: line 1: ...transpose...", {0}},
        {"1,2,9,1700\n2,3,8,1701\n", PATH3, {0}},
        {"a likes b\nb likes c\nc hates a\n", "3 sample: line 1: ...--columns 1,3...", {0}},
        {"F1 a F1 b 0.2\nF1 b F2 c 0.1\nF2 c F1 a 0.3\n", "3 sample: line 1: ...--columns 2,4...", {0}},
        {"7\t7\t8\t8\t0.2\n8\t8\t9\t9\t0.3\n", "3 sample: line 1: ...--columns 2,4...", {0}},
        {"1,0.5,2\n2,0.25,3\n", "3 sample: line 1: column 2 holds decimals...", {0}},
        {"(0, 0) (0, 1) {}\n(0, 1) x {}\n", "edges (0, 0):(0, 1) (0, 1):(0, 0),x x:(0, 1)", {0}},
        {"sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n",
         "edges sp|P1|A:sp|P2|B sp|P2|B:sp|P1|A,sp|P3|C sp|P3|C:sp|P2|B",
         {0}},
        {"0,0 0,1\n0,1 1,1\n", "edges 0,0:0,1 0,1:0,0,1,1 1,1:0,1", {0}},
        {"(1, 2)\n(2, 3)\n", "3 sample: line 2: a row needs...", {0}},
        {"source,target\na,b\nDoe, Jo,b\n",
         "3 sample: line 3: the row has 3 fields, but the header has 2...",
         {0}},
        {",b,35\na,b,20\nb,c,7\n", "3 sample: line 1: a row needs...", {0}},
        {"a,\na,b\nb,c\n", "3 sample: line 1: a row needs...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(shapes, lines_that_start_with_a_mark) {
    static const Sample SAMPLES[] = {
        {"a,b\n#DIV/0!,c\n", "3 sample: line 2: '#DIV/0!' is a spreadsheet's error value...", {0}},
        {"#N/A,1\n1,2\n", "3 sample: line 1: '#N/A' is a spreadsheet's error value...", {0}},
        {"1,2\n2,#REF!\n", "3 sample: line 2: '#REF!' is...", {0}},
        {"#1\ta\na\t#2\n", "edges #1:a a:#1,#2 #2:a", {0}},
        {"#a #b\n#b #c\n", "edges #a:#b #b:#a,#c #c:#b", {0}},
        {"a,b\n#x,b\nb,c\n", "3 sample: line 2: this is either a comment or a row...", {0}},
        {"a,b\n#a,c\nb,c\n", ABC " | sample: line 2 is skipped as a comment...", {0}},
        {"1,2\n#1,3\n# 1,3\n2,3\n", PATH3 " | sample: line 2 is skipped as a comment...", {0}},
        {"#made by a program\n#u v\na b\nb c\n", ABC, {0}},
        {"# weight source target\n9 1 2\n8 2 3\n", "edges 1:2 2:1,3 3:2...", {0}},
        {"# format: source target\n1 2 9\n2 3 8\n", PATH3, {0}},
        {"# source and target\n1 2 9\n2 3 8\n", PATH3, {0}},
        {"#IID1\tIID2\tKINSHIP\n", "3 sample: the table has only a header...", {0}},
        {"é,a\né,a\n", "edges ...decomposed form (NFD)...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}
