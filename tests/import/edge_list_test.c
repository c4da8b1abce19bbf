#include "import/outcome.h"

#include <iconv.h>
#include <string.h>

#define PATH3 "edges 1:2 2:1,3 3:2"
#define ABC "edges a:b b:a,c c:b"

TEST(edge_list, numbers_under_any_delimiter) {
    static const Sample SAMPLES[] = {
        {"# SNAP\n# From\tTo\n1\t2\n3\t2\n", PATH3, {0}},
        {"% sym posweighted\n% 2 3 3\n1 2  0.5 1234\n2 3\t1\n", PATH3, {0}},
        {"1,2\r\n2,3", PATH3, {0}},
        {"1, 2 ,x\n\n,,\n 2 ,3,y\n", PATH3, {0}},
        {"1;2;0,5\n2;3;1,5\n", PATH3, {0}},
        {"1|2\n2|3\n", PATH3, {0}},
        {"1 2 3 4\n2 3\n", PATH3 " | sample: line 1 has 4 columns where most have 2...", {0}},
        {"1 2 0,5\n2 3 1,5\n", PATH3, {0}},
        {"1 2 {'a': 1, 'b': 2}\n2 3 {'a': 1, 'b': 2}\n", PATH3, {0}},
        {"# x\n1\t2\n2 3\n1\t2\n2\t1\n", PATH3, {0}},
        {"\"1\",\"2\"\n\"2\",\"3\"\n", PATH3, {0}},
        {",1,2\n,2,3\n", PATH3, {0}},
        {"1,2.0\n2,3E+00\n", PATH3, {0}},
        {"+1,1e5\n", "edges +1:1e5 1e5:+1", {0}},
        {"1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n", PATH3, {0}},
        {"1,2,\"a\n3,4,b\"\n2,3,c\n", PATH3, {0}},
        {"1,2\n\xEF\xBB\xBF"
         "2,3\xC2\xA0\n",
         PATH3,
         {0}},
        {"1:2\n2:3\n", PATH3, {.delimiter = ":"}},
        {"18446744073709551615,7\n7,1000000000000\n",
         "edges 7:1000000000000,18446744073709551615 1000000000000:7 18446744073709551615:7",
         {0}},
        {"30,10\n10,20\n", "edges 10:20,30 20:10 30:10", {0}},
        {"# Nodes: 3 Edges: 5\n1 2\n2 3\n", PATH3 " | ...announces 5 edges, but only 2 follow...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(edge_list, headers_and_titles) {
    static const Sample SAMPLES[] = {
        {"left,right\n1,2\n2,3\n", PATH3, {0}},
        {"u v\n1 2\n2 3\n", PATH3, {0}},
        {"From Node\tTo Node\n1\t2\n2\t3\n", PATH3, {0}},
        {"Id,Target,Source\n7,1,2\n8,2,3\n", PATH3, {0}},
        {",0,1\n0,1,2\n1,2,3\n", PATH3, {0}},
        {",x,y\n0,1,2\n1,2,3\n", PATH3, {0}},
        {"sep=;\nx;y\n1;2\n2;3\n", PATH3 " | sample: line 1 is skipped as a title", {0}},
        {"Roads, 2024\n\nsource,target\n1,2\n2,3\n", PATH3 " | sample: line 1 is skipped as a title", {0}},
        {"2024\nx,y\n1,2\n2,3\n", PATH3 " | sample: line 1 is skipped as a title", {0}},
        {"My little graph\n1 2\n2 3\n", PATH3 "...", {0}},
        {"SOURCE,TARGET\na,b\nb,c\n", ABC, {0}},
        {"Friends,\nfrom_id,to_id\na,b\nb,c\n", ABC " | sample: line 1 is skipped as a title", {0}},
        {"node1 node2\na b\nb c\n", ABC, {0}},
        {"x,y,strength\na,b,1\nb,c,2\n", ABC, {0}},
        {"source,target\na,b\nSource,Target\nb,c\n", ABC " | sample: line 3 repeats the header...", {0}},
        {"source,target\n", "3 sample: the table has only a header...", {0}},
        {"from\tto\n-\t-\n1\t2\n2\t3\n", PATH3 " | sample: line 2 is skipped as part of the header...", {0}},
        {"from,to,km\nint,int,real\n1,2,.5\n2,3,1\n",
         PATH3 " | sample: line 2 is skipped as part of the header...",
         {0}},
        {"from,to\na,b\n1,2\n", "edges a:b b:a 1:2 2:1", {.header = HEADER_PRESENT}},
        {"from,to,km\na,b,NA\nb,c,1\n", ABC, {0}},
        {"x,y\na,b\nb,c\n",
         "edges x:y y:x a:b b:a,c c:b | sample: line 1 is read as an edge...--header yes",
         {0}},
        {"x,y\na,b\nb,c\n", ABC, {.header = HEADER_PRESENT}},
        {"x,y\n1,2\n", "edges x:y y:x 1:2 2:1", {.header = HEADER_ABSENT}},
        {"node1 node2\nnode3 node4\n", "edges node1:node2 node2:node1 node3:node4 node4:node3", {0}},
        {"from to\nto be\n", "edges from:to to:from,be be:to", {0}},
        {"a b\nb c\n1 2\n", ABC " 1:2 2:1", {0}},
        {"9,a,b\n9,b,c\n", ABC, {.columns = "2,3"}},
        {"when,who,whom\nx,a,b\ny,b,c\n", ABC, {.columns = "Who,whom"}},
        {"when,who,whom\nx,a,b\n",
         "3 sample: line 1: no header row has the columns 'p,q'...",
         {.columns = "p,q"}},
        {"a,b\n", "2 --columns takes two different columns...", {.columns = "0,1"}},
        {"a,b\n", "2 --delimiter takes one character...", {.delimiter = "ab"}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(edge_list, names_stay_as_written) {
    static const Sample SAMPLES[] = {
        {"c b\nb a\n", "edges c:b b:c,a a:b", {0}},
        {"New York,San José\nSan José,Lima\n",
         "edges New York:San José San José:New York,Lima Lima:San José",
         {0}},
        {"\"a,1\",\"say \"\"hi\"\"\"\n", "edges a,1:say \"hi\" say \"hi\":a,1", {0}},
        {"\"a b\" c\nc d\n", "edges a b:c c:a b,d d:c", {0}},
        {"\"Al\" B,5\" disk\n", "edges \"Al\" B:5\" disk 5\" disk:\"Al\" B", {0}},
        {"source,target\n#a,#b\n# remark, or so\n", "edges #a:#b #b:#a", {0}},
        {"2,1\n1,007\n7,2\n",
         "edges 2:1,7 1:2,007 007:1 7:2 | sample: line 2: '007' is not a plain number...",
         {0}},
        {"x,1\n1,2\n", "edges x:1 1:x,2 2:1 | ...every id is taken as a name", {0}},
        {"1.0,1.1\n1.1,1.10\n", "edges 1.0:1.1 1.1:1.0,1.10 1.10:1.1", {0}},
        {"% bip unweighted\n1 1\n2 1\n", "edges left:1:right:1 right:1:left:1,left:2 left:2:right:1", {0}},
        {"a,a\n", "edges left:a:right:a right:a:left:a", {.bipartite = true}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(edge_list, faulty_rows) {
    static const Sample SAMPLES[] = {
        {"1,2\n3,\n4,5\n", "3 sample: line 2: a row needs entries in both column 1 and column 2...", {0}},
        {"1,2\n3\n", "3 sample: line 2: a row needs...", {0}},
        {"1\t2\t9\n3\t\t9\n4\t5\t9\n", "3 sample: line 2: a row needs...", {0}},
        {"a,b\nc,d\n\"e,f\ng,h\n", "3 sample: line 3: a quote is never closed...", {0}},
        {"a,b,\"x\ny\"\nb,c,z\nd\n", "3 sample: line 4: a row needs...", {0}},
        {"hello\n", "3 sample: line 1: a row needs...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

static void write_encoded(const char *text, const char *encoding) {
    char original[128], bytes[512], *from = original, *to = bytes;
    size_t unread = strlen(text), room = sizeof bytes;
    memcpy(original, text, unread + 1);
    iconv_t converter = iconv_open(encoding, "UTF-8");
    REQUIRE((intptr_t)converter != -1);
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    REQUIRE_EQUAL(unread, 0);
    write_file("sample", bytes, (size_t)(to - bytes));
}

TEST(edge_list, any_encoding_gives_the_same_names) {
    static const char *const WIDE[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *marked = "\xEF\xBB\xBF"
                         "from,to\r\nZoë,€uro\r\n",
               *expected = "edges Zoë:€uro €uro:Zoë";
    for (size_t i = 0; i < 2 * COUNT_OF(WIDE); i++) {
        write_encoded(marked + 3 * (i % 2), WIDE[i / 2]);
        REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}), expected);
    }
    write_encoded(marked + 3, "WINDOWS-1252");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}),
                 "edges Zoë:€uro €uro:Zoë | sample: line 2: ...read as Windows-1252: 'Zoë'; --encoding...");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.encoding = "UTF-8"}),
                 "3 sample: line 2: not valid UTF-8...");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.encoding = "none"}), "2 ...the encoding none...");
    write_encoded("Тверь,Омск\n", "KOI8-R");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.encoding = "KOI8-R"}),
                 "edges Тверь:Омск Омск:Тверь");
    REQUIRE_TEXT(text_outcome(context, "a\x81,b\n", (ImportSettings){0}), "3 sample: line 1: ...--encoding");
    write_file("sample",
               "\xFF\xFE"
               "a\0,\0b\0\n",
               9);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}), "3 sample: line 1: not valid UTF-16LE...");
}

TEST(edge_list, weights_from_a_side_file) {
    static const struct {
        const char *graph, *weights, *outcome;
    } CASES[] = {
        {"a,b\nb,c\n", "c 3\na 1\nb 2\n", "edges a=1:b b=2:a,c c=3:b"},
        {"a a,b\n", "Label;Weight\r\nb;2\r\na a;1e3\r\n", "edges a a=1000:b b=2:a a"},
        {"10,30\n", "colour,id,weight\nred,30,4\nblue,10,5\n", "edges 10=5:30 30=4:10"},
        {"10,30\n", "# x\nv w\n30 4\n",
         "edges 10=1:30 30=4:10 | weights: 1 of the 2 vertices have no weight..."},
        {"2 1 10\n7 2\n7 1\n", "1 3\n2 4\n", "metis 1=3:2 2=4:1"},
        {"a,b\n", "a,1\nz,2\n", "3 weights: line 2: the graph has no vertex 'z'"},
        {"10,30\n", "10,1\n20,2\n", "3 weights: line 2: the graph has no vertex 20"},
        {"a,b\n", "b,2\na,-1\n", "edges a=-1:b b=2:a"},
        {"a,b\n", "b,2.5e-3\na,1.250\n", "edges a=1.25:b b=0.0025:a"},
        {"a,b\n", "a,-0.5\n", "edges a=-0.5:b b=1:a | weights: 1 of the 2 vertices have no weight..."},
        {"a,b\n", "a;1,250\nb;0,5\n", "edges a=1.25:b b=0.5:a"},
        {"a,b\n", "a;1.000\nb;2\n", "3 weights: line 1: ...decimals or thousands..."},
        {"a,b\n", "a\t2\nb\t1,000\n", "3 weights: line 2: ...decimals or thousands..."},
        {"a,b\n", "a,1e30\nb,6e12\n", "edges a=1000000000000000000e12:b b=6e12:a"},
        {"a,b\n", "a,1\nb,2.6e-18\n",
         "edges a=1:b b=0.000000000000000003:a | weights: 1 weights are rounded...1e-18..."},
        {"a,b\n", "a,1e999\n", "3 weights: line 1: ...exponent beyond the limit..."},
        {"a,b\n", "a,1\nb,nan\n", "3 weights: line 2: the weight 'nan' is not a number"},
        {"a,b\n", "a,10\nb,2\na,1e1\n", "edges a=10:b b=2:a"},
        {"a,b\n", "a,1\nb,2\na,3\n", "3 weights: line 3: the weight 3 contradicts the weight 1 on line 1"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        write_text("weights", CASES[i].weights);
        REQUIRE_TEXT(text_outcome(context, CASES[i].graph, (ImportSettings){.weights = "weights"}),
                     CASES[i].outcome);
    }
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.weights = "absent"}), "3 absent: cannot open...");
}
