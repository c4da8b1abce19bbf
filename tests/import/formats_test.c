/* The formats that declare their vertices. */
#include "import/outcome.h"

#include <string.h>

#define PATH3 "1:2 2:1,3 3:2"

TEST(formats, metis_in_every_layout) {
    static const Sample SAMPLES[] = {
        {"3 2\n2\n1 3\n2\n", "metis " PATH3, {0}},
        {"% a\n\n3 2 0\n% b\n2\n1 3\n% c\n2\n\n\n% d\n", "metis " PATH3, {0}},
        {"3 2 1\n2 7\n1 7 3 0.5\n2 0.5\n", "metis " PATH3, {0}},
        {"3 2 001\n2 7\n1 7 3 8\n2 8\n", "metis " PATH3, {0}},
        {"3 2 10\n4 2\n0 1 3\n6 2\n", "metis 1=4:2 2=0:1,3 3=6:2", {0}},
        {"3 2 11\n4 2 9\n5 1 9 3 9\n6 2 9\n", "metis 1=4:2 2=5:1,3 3=6:2", {0}},
        {"3 2 100\n9 2\n9 1 3\n9 2\n", "metis " PATH3, {0}},
        {"3 2 101\n9 2 7\n9 1 7 3 7\n9 2 7\n", "metis " PATH3, {0}},
        {"3 2 110\n9 4 2\n9 5 1 3\n9 6 2\n", "metis 1=4:2 2=5:1,3 3=6:2", {0}},
        {"3 2 111 2\n9 4 8 2 7\n9 5 8 1 7 3 7\n9 6 8 2 7\n", "metis 1=4:2 2=5:1,3 3=6:2", {0}},
        {"2 1 10\n4611686018427387902 2\n1 1\n", "metis 1=4611686018427387902:2 2=1:1", {0}},
        {"0 0\n", "metis  | ...read as METIS...", {0}},
        {"1 0\n\n", "metis 1 | ...read as METIS...", {0}},
        {"5 0\n\n\n\n\n\n", "metis 1 2 3 4 5 | ...read as METIS...", {0}},
        {"4 1\n\n4\n\n2\n", "metis 1 2:4 3 4:2", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, metis_as_typed) {
    static const Sample SAMPLES[] = {
        {"3 2\r\n2\r\n1 3\r\n2", "metis " PATH3, {0}},
        {"\xEF\xBB\xBF 3\t2 \r\t2\r3  1 \r2\r\x1A", "metis " PATH3, {0}},
        {"3;2\n2;\n1;3\n2;\n", "metis " PATH3, {0}},
        {"My graph\n3 2\n2\n1 3\n2\n", "metis " PATH3 " | sample: line 1 is skipped as a title", {0}},
        {"3 2\n2 2\n3 1 3\n2\n", "metis " PATH3, {0}},
        {"3 3\n1 2\n1 3\n2\n", "metis " PATH3 " loops=1", {0}},
        {"3 1\n2\n1\n", "metis 1:2 2:1 3 | ...the last is taken to be blank", {0}},
        {"3 1\n2\n3\n\n",
         "metis " PATH3 " | ...reverse arcs are missing, so the graph is symmetrised...",
         {0}},
        {"Title\n3 2\n2\n3\n\n",
         "metis " PATH3 " | sample: line 1 is skipped as a title | sample: some rev...",
         {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, faulty_metis) {
    static const Sample SAMPLES[] = {
        {"3 3\n2\n1 3\n2\n", "3 sample: line 1: 3 edges declared, 2 found (read as METIS; see --from)", {0}},
        {"3 4\n2\n1 3\n2\n", "3 sample: line 1: 4 edges declared, 2 found...", {0}},
        {"3 9223372036854775810\n2\n1 3\n2\n", "3 ...9223372036854775810 edges declared, 2 found...", {0}},
        {"5 2\n2\n1 3\n2\n", "3 sample: line 1: 5 vertices declared, 3 found...", {0}},
        {"3 2\n2\n1 3\n", "3 sample: line 1: 3 vertices declared, 2 found...", {0}},
        {"4 6\n2 3 4\n1 3 4\n", "3 sample: line 1: 4 vertices declared, 2 found...", {0}},
        {"3 2\n2\n1 3\n2\n1\n\n2\n", "3 sample: line 5: 3 vertices declared, 6 found...", {0}},
        {"3 2\n2\n1 4\n2\n", "3 sample: line 3: vertex 4 is out of range: they go from 1 to 3...", {0}},
        {"3 2\n1\n0 2\n1\n", "3 sample: line 3: vertex 0 is out of range...", {0}},
        {"3 2\n2\n1 -3\n2\n", "3 sample: line 3: vertex -3 is out of range...", {0}},
        {"3 2\n2\n1 18446744073709551619\n2\n",
         "3 sample: line 3: vertex 18446744073709551619 is out...",
         {0}},
        {"3 2\n2\n1 3x\n2\n", "3 sample: line 3: '3x' is not a vertex...", {0}},
        {"10000000000 1\n2\n1\n", "3 sample: line 1: 10000000000 vertices are more than the limit...", {0}},
        {"4000000000 1\n2\n1\n", "3 sample: line 1: 4000000000 vertices declared, 2 found...", {0}},
        {"2 1 10\n-4 2\n1 1\n", "metis 1=-4:2 2=1:1", {0}},
        {"2 1 10\n1.5 2\n1 1\n", "metis 1=1.5:2 2=1:1", {0}},
        {"2 1 10\n1 2\n99999999999999999999 1\n",
         "3 sample: line 3: the sum of the weights overflows...",
         {0}},
        {"2 1 10\n4611686018427387903 2\n1 1\n",
         "3 sample: line 3: the sum of the weights overflows...",
         {0}},
        {"2 1 1\n2\n1 5\n", "3 sample: line 2: the line ends where an edge weight should be...", {0}},
        {"3 2 7\n2\n1 3\n2\n", "3 sample: line 1: '7' is not a fmt...", {.format = "metis"}},
        {"% nothing\n", "3 sample: line 1: the file ends before its header", {.format = "metis"}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, metis_or_edge_list) {
    static const Sample SAMPLES[] = {
        {"3 3\n2 3\n1 3\n1 2\n",
         "metis 1:2,3 2:1,3 3:1,2 | ...read as METIS, because it is consistent...",
         {0}},
        {"3 3\n2 3\n1 3\n1 2\n", "edges 1:2,3 2:1,3 3:1,2 | ...line of counts...", {.format = "edges"}},
        {"3 4\n2 3\n1 3\n1 2\n", "edges 1:2,3 2:1,3 3:1,2,4 4:3 | ...not consistent METIS", {0}},
        {"3 3\n1 2\n2 3\n1 3\n", "edges 1:2,3 2:1,3 3:1,2 | ...line of counts...", {0}},
        {"4 2\n1 2\n2 3\n", "edges " PATH3 " 4 | ...line of counts...", {.header = HEADER_PRESENT}},
        {"0 0\n0 1\n2 2\n", "edges 0:1 1:0 2 loops=2", {0}},
        {"4 3\n1 2 1\n2 3 1\n3 4 1\n", "edges 1:2 2:1,3 3:2,4 4:3...", {0}},
        {"1 0\n", "edges 0:1 1:0", {0}},
        {"1 2\n2 3\n4\n5 6\n", "3 sample: line 3: a row needs entries in both column 1 and column 2...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, dimacs_and_pace) {
    static const Sample SAMPLES[] = {
        {"c x\np edge 4 2\ne 1 2\nc y\n\ne 3 2\n", "dimacs " PATH3 " 4", {0}},
        {"C x\r\nP  COL\t3 2 \r\nE 1 2\r\n e 2 3", "dimacs " PATH3, {0}},
        {"A title\np edge 3 2\ne 1 2\ne 2 3\n",
         "dimacs " PATH3 " | sample: line 1 is skipped as a title",
         {0}},
        {"p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "dimacs " PATH3, {0}},
        {"p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "dimacs " PATH3, {0}},
        {"p edge 3 1\nn 3 7\ne 1 2\nn 1 5\nn 2 6.0\nn 1 5\n", "dimacs 1=5:2 2=6:1 3=7", {0}},
        {"p edge 3 0\nn 2 7\n", "dimacs 1=1 2=7 3=1 | sample: 2 of the 3 vertices have no weight...", {0}},
        {"p edge 3 4\ne 1 2\ne 2 3\n", "dimacs " PATH3 " | ...count each of the 2 edges twice", {0}},
        {"p edge 3 4\ne 1 2\ne 2 1\n", "3 sample: line 1: 4 edges declared, 2 found", {0}},
        {"p td 3 4\n1 2\n2 3\n", "3 sample: line 1: 4 edges declared, 2 found", {0}},
        {"p edge 2 1\nd 2 L2\nv 1 7\nv 20 9\ne 1 2\n", "dimacs 1:2 2:1", {0}},
        {"p edge 2 1\nv 0.5 0.1\nv 1 7\ne 1 2\n", "dimacs 1:2 2:1", {0}},
        {"p edge 2 1\nv 1 7\nv 2 9\ne 1 2\n", "dimacs 1=7:2 2=9:1", {0}},
        {"p sp 3 3\na 1 2 9\na 2 1 9\na 2 3 4\n", "dimacs9 " PATH3, {0}},
        {"p td 3 3\n1 2\nc x\n2 3\n3 3\n", "pace " PATH3 " loops=1", {0}},
        {"p tw 0 0\n", "pace ", {0}},
        {"p edge 3 3\ne 1 2\ne 2 3\n", "3 sample: line 1: 3 edges declared, 2 found", {0}},
        {"c\np sp 3 2\na 1 2 9\na 2 1 9\na 2 3 4\n", "3 sample: line 2: 2 arcs declared, 3 found", {0}},
        {"p edge 3 1\ne 1 4\n", "3 sample: line 2: vertex 4 is out of range...", {0}},
        {"p edge 3 1\ne 1\n", "3 sample: line 2: the line ends where a vertex should be", {0}},
        {"p edge 3 0\nn 1 2\nn 1 3\n",
         "3 sample: line 3: the weight 3 contradicts the weight 2 on line 2",
         {0}},
        {"p edge 3 0\nn 1 -2\n", "dimacs 1=-2 2=1 3=1 | ...", {0}},
        {"p edge 3 0\np edge 3 0\n", "3 sample: line 2: a second problem line", {0}},
        {"p edge 3 0\nq 1 2\n", "3 sample: line 2: 'q' is not the start of an edge...", {0}},
        {"p edge 10000000000 0\n", "3 sample: line 1: 10000000000 vertices are more than the limit...", {0}},
        {"p edge -3 0\n", "3 sample: line 1: '-3' is not a number of vertices", {0}},
        {"e 1 2\ne 2 3\n", "3 sample: line 1: data before the problem line...", {0}},
        {"e 1 2\np edge 2 1\n", "3 sample: line 1: data before the problem line...", {0}},
        {"c x\np cnf 3 1\n1 -2 3 0\n", "3 sample: line 2: 'cnf' is not a graph problem...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, binary_dimacs) {
    static const char FILE_BYTES[] = "21\nc x\np edge 9 3\nn 9 4\n\0\x80\x40\0\0\0\0\0\x01\0!";
    const size_t size = sizeof FILE_BYTES - 2;
    write_file("sample", FILE_BYTES, size);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}),
                 "dimacs-binary 1=1:2 2=1:1,3 3=1:2 4=1 5=1 6=1 7=1 8=1:9 9=4:8 | ...no weight...");
    write_file("sample", FILE_BYTES, size - 1);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}), "3 sample: truncated ...row of vertex 9 of 9");
    write_file("sample", FILE_BYTES, size + 1);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}),
                 "3 sample: byte 34: more data after the rows...");
}

#define BANNER "%%MatrixMarket matrix coordinate "

TEST(formats, matrix_market) {
    static const Sample SAMPLES[] = {
        {BANNER "pattern symmetric\n% x\n4 4 2\n2 1\n3 2\n", "mtx " PATH3 " 4", {0}},
        {BANNER "complex general\n3 3 4\n1 1 1 0\n1 2 0 0\n2 1 -1e3 2\n3 2 .5 1\n",
         "mtx " PATH3 " loops=1 | sample: line 4: 1 stored entries are zero, and are edges...",
         {0}},
        {"%matrixmarket MATRIX coordinate pattern symmetric \r\n3 3 2\r\n2 1\r\n\r\n3 2", "mtx " PATH3, {0}},
        {"% MatrixMarket\n3 3 2\n2 1\n3 2\n", "mtx " PATH3, {0}},
        {"MatrixMarket matrix coordinate\n3 3 2\n2 1\n3 2\n", "mtx " PATH3 "...", {0}},
        {"4 4 2\n2 1\n3 2\n", "mtx " PATH3 " 4", {0}},
        {"4 4 2\n2 1 0.5\n3 2 0.5\n", "mtx " PATH3 " 4", {0}},
        {"3 3 7\n2 1 5\n3 2 5\n", "edges " PATH3 " loops=1", {0}},
        {BANNER "pattern symmetric\n2 1\n3 2\n", "edges " PATH3, {0}},
        {BANNER "real general\n1 2 1\n1 2 5\n",
         "mtx left:1:right:2 right:1 right:2:left:1",
         {.bipartite = true}},
        {BANNER "real general\n1 2 1\n1 2 5\n",
         "3 sample: line 2: the matrix is not square...--bipartite...",
         {0}},
        {BANNER "real general\n3 3 3\n1 1 0\n2 1 -0.0e+00\n3 2 0.01\n", "mtx ... line 4: 1 stored...", {0}},
        {BANNER "pattern symmetric\n2 2 1\n2 1\n",
         "mtx left:1:right:2 left:2:right:1 right:1:left:2 right:2:left:1",
         {.bipartite = true}},
        {BANNER "pattern general\n3 3 3\n2 1\n3 2\n", "3 sample: line 2: 3 entries declared, 2 found", {0}},
        {BANNER "pattern general\n3 3 1\n0 1\n", "3 sample: line 3: vertex 0 is out of range...", {0}},
        {"%%MatrixMarket matrix array real general\n1 1\n5\n",
         "3 sample: line 1: a Matrix Market array...",
         {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, graph_txt) {
    static const Sample SAMPLES[] = {
        {"4\n1 \n1 2 \n\n\n", "graph-txt 0:1 1:0,2 2:1 3 loops=1", {0}},
        {"0\n", "graph-txt ", {0}},
        {"2\n2\n\n",
         "3 sample: line 2: vertex 2 is out of range: they go from 0 to 1 (read as a .graph-txt...",
         {0}},
        {"5\n1\n", "3 sample: line 1: 5 vertices declared, 1 found...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, what_follows_a_lone_count) {
    static const Sample SAMPLES[] = {
        {"3\n1 1\n2 2 0\n1 1\n", "lad 0:1 1:0,2 2:1", {0}},
        {"2\n1 1\n1 0\n", "lad 0:1 1:0", {0}},
        {"3\n7 1 1\n7 2 0 2\n9 0\n", "lad 0:1 1:0,2 2:1", {0}},
        {"3\n7 1 1 5\n7 2 0 5 2 5\n9 0\n", "lad 0:1 1:0,2 2:1", {0}},
        {"4\n1 1\n2 0 2\n1 1\n", "3 sample: line 1: 4 vertices declared, 3 found (read as LAD...", {0}},
        {"4\n1 1\n2 0 2\n2 1 3\n2 2\n",
         "3 sample: line 5: 2 neighbours declared, 1 found (read as LAD...",
         {0}},
        {"3\n1 2\n0\n0\n", "3 sample: line 1: ...(--from graph-txt), or ...(--from lad)", {0}},
        {"3\n1 2\n0\n0\n", "lad 0:2 1 2:0", {.format = "lad"}},
        {"3\n1 2\n0 2\n0 1\n", "graph-txt 0:1,2 1:0,2 2:0,1", {0}},
        {"3\n1 2\n\n0 1\n", "graph-txt 0:1,2 1:0,2 2:0,1", {0}},
        {"3\n0 1\n1 2\n", "edges 0:1 1:0,2 2:1...", {0}},
        {"4\n2\n0 1\n1 2\n", "edges 0:1 1:0,2 2:1 3...", {0}},
        {"3\n3\n0 1\n1 2\n0 2\n", "edges 0:1,2 1:0,2 2:0,1...", {0}},
        {"3\n0 1\n1 2\n2 0\n",
         "3 sample: line 1: ...(--from graph-txt), or an edge each (--from edges)",
         {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
    write_text("tie.lad", "3\n1 2\n0\n0\n");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "tie.lad"}), "lad 0:2 1 2:0");
    write_text("tie.graph-txt", "3\n1 2\n0\n0\n");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "tie.graph-txt"}),
                 "graph-txt 0:1,2 1:0 2:0");
}

TEST(formats, ligra) {
    static const Sample SAMPLES[] = {
        {"AdjacencyGraph\n4\n3\n0\n1\n1\n3\n2\n0\n1\n", "ligra 0:2 1:2 2:0,1 3", {0}},
        {"WeightedAdjacencyGraph 2 1\r\n0 1\r\n\r\n1 -7", "ligra 0:1 1:0", {0}},
        {"AdjacencyGraph 0 0", "ligra ", {0}},
        {"AdjacencyGraph 0 1 0", "3 sample: line 1: vertex 0 is out of range: there are none", {0}},
        {"AdjacencyGraph\n2\n2\n0\n1\n1\n",
         "3 sample: line 6: truncated: the file ends within its targets",
         {0}},
        {"AdjacencyGraph 3 2 0 2 1 1 2",
         "3 sample: line 1: the offset 1 of vertex 2 is not from 2 to 2",
         {0}},
        {"AdjacencyGraph 2 1 0 1 1 0", "3 sample: line 1: more data after the 1 arcs declared", {0}},
        {"AdjacencyGraph 5000000000 0", "3 ...more than the limit...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, graph6_and_its_relatives) {
    static const Sample SAMPLES[] = {
        {"DQc\n", "graph6 0:2,4 1:3 2:0 3:1,4 4:0,3", {0}},
        {">>graph6<<~??DQc\r\n\r\n", "graph6 0:2,4 1:3 2:0 3:1,4 4:0,3", {0}},
        {"&DI?AO?", "graph6 0:2,4 1:3 2:0 3:1,4 4:0,3", {0}},
        {":Fa@x^\n", "sparse6 0:1,2 1:0,2 2:0,1 3 4 5:6 6:5", {0}},
        {">>sparse6<<:~~?????B", "sparse6 0 1 2", {0}},
        {"DQc\nDQc\n", "3 sample: line 2: a second graph; ...", {0}},
        {">>graph6<<DQ\n", "3 sample: line 1: truncated: the line is too short...", {0}},
        {">>graph6<<DQcc\n", "3 sample: line 1: the line is too long for its 5 vertices...", {0}},
        {">>graph6<<D0c\n", "3 sample: line 1: the byte 48 is not one of...", {0}},
        {":~?@?_\n", "3 sample: line 1: truncated: the line ends inside an edge...", {0}},
        {":~~~~~~~~\n", "3 sample: line 1: 68719476735 vertices are more than the limit...", {0}},
        {"Edge\nab|cd\nab|ef\n", "edges ab:cd,ef cd:ab ef:ab...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(formats, sif) {
    static const Sample SAMPLES[] = {
        {"a pp b c\nd\nb pd c\n", "sif a:b,c b:a,c c:a,b d", {0}},
        {"a 1\tinteracts with\tb 2\t\t\nc 3\tpp\ta 1\n", "sif a 1:b 2,c 3 b 2:a 1 c 3:a 1", {0}},
        {"9 pp 7\n8\n7 pp 5\n", "sif 5:7 7:5,9 8 9:7", {0}},
        {"source\tinteraction\ttarget\na\tinteraction\tb\nb\tpp\tc\n", "sif a:b b:a,c c:b | ...header", {0}},
        {"a binds b\nb pp\n", "3 sample: line 2: a row of SIF needs...", {.format = "sif"}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
    write_text("any.SIF", "a binds b\n");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "any.SIF"}), "sif a:b b:a");
}

TEST(formats, raw_pairs) {
    static const uint8_t BYTES[] = {7, 0, 0, 0, 1, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0};
    write_file("sample", BYTES, sizeof BYTES);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.format = "pairs32"}), "pairs32 0:7 1:7 7:0,1");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.format = "pairs64"}),
                 "pairs64 7:4294967303 4294967303:7");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}),
                 "3 sample: line 1: a zero byte...--from pairs32...");
    write_file("sample", BYTES, 12);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.format = "pairs32"}),
                 "3 sample: truncated at byte 12...");
}

TEST(formats, other_files_are_not_taken_for_edge_lists) {
    static const Sample SAMPLES[] = {
        {"", "3 sample: line 1: the file is empty...", {0}},
        {"# only\n\n", "3 sample: line 2: the file is empty, or has only comments", {0}},
        {"<?xml version=\"1.0\"?>\n<!-- <graphml> -->\n<a b>\n", "3 ...XML that is not GraphML...", {0}},
        {"<?xml version=\"1.0\"?>\n<gexf a>\n", "3 sample: line 1: this looks like GEXF...", {0}},
        {"digraph G {\n a -> b\n}\n", "3 sample: line 1: this looks like Graphviz DOT...gv2gml...", {0}},
        {"/* made\n1 2 */\n// by hand\nstrict graph \"a b\"\n{\na -- b }\n",
         "3 sample: line 4: ...DOT...",
         {0}},
        {"graph{a--b}\n", "3 ...DOT...", {0}},
        {"<a:x> <a:p> <a:y> .\n", "3 ...RDF N-Triples...--columns 1,3...", {0}},
        {"_:x <a:p> \"two words\"@en .\n", "3 ...RDF N-Triples...", {0}},
        {"<a:x> <a:p> <a:y> .\n", "edges <a:x>:<a:y> <a:y>:<a:x>", {.columns = "1,3", .delimiter = "space"}},
        {"# a\n@prefix ex: <a:> .\nex:a ex:p ex:b .\n", "3 sample: line 2: this looks like RDF...", {0}},
        {"<?xml version=\"1.0\"?>\n<rdf:RDF a>\n", "3 ...RDF...", {0}},
        {"{\"nodes\": [1, 2]}\n", "3 sample: line 1: this looks like JSON...", {0}},
        {"PAR1\x15\x04", "3 sample: this is Parquet, which is not read; export...", {.columns = "a,b"}},
        {"1 2\n", "2 --from: 'dot' is not one of mcsr, ...", {.format = "dot"}},
        {"p td 0 0\n", "2 sample: --bipartite does not apply to the format pace", {.bipartite = true}},
        {"p td 0 0\n", "2 sample: --transpose does not apply...", {.transpose = "other"}},
        {"", "3 .: a folder with no data files", {.input = "."}},
        {"", "3 absent: cannot open: ...", {.input = "absent"}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}
