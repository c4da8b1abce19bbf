/* Headings, --where, --vertices and folders of parts. */
#include "import/outcome.h"
#include "support/command.h"

#include <sys/stat.h>

#define PATH3 "edges 1:2 2:1,3 3:2"
#define ABC "edges a:b b:a,c c:b"

#define WHERE(...) .where = {(const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__}))}

TEST(columns, chosen_by_their_headings) {
    static const Sample SAMPLES[] = {
        {"FID1\tID1\tFID2\tID2\tKinship\nF\ta\tG\tb\t0.2\nG\tb\tF\tc\t0.3\n", ABC, {0}},
        {"#FID1 IID1 SID1 FID2 IID2 SID2 K\n3 3 0 2 2 0 0.1\n1 1 0 2 2 0 0.1\n", PATH3, {0}},
        {" FID1 IID1 FID2 IID2\n F a G a\n G a G b\n",
         "edges F a:G a G a:F a,b b:G a | sample: 1 of the IIDs...",
         {0}},
        {"FID ID1 ID2\nF 1 2\nG 1 3\n", "edges F 1:2 2:F 1 G 1:3 3:G 1 | ...", {0}},
        {"CHR_A BP_A SNP_A CHR_B BP_B SNP_B R2\n1 10 a 1 20 b 0.5\n1 20 b 1 30 c 0.5\n", ABC, {0}},
        {"##x\n#CHROM_A\tPOS_A\tID_A\tCHROM_B\tPOS_B\tID_B\n1\t5\ta\t1\t6\tb\n1\t6\tb\t1\t7\tc\n", ABC, {0}},
        {"ID1,ID2\nID001,ID002\n", "edges ID001:ID002 ID002:ID001", {0}},
        {"score,id_x,id_y\n0.5,a,b\n0.7,b,c\n", ABC, {0}},
        {"start_time,end_time,user1,user2\n5,6,a,b\n7,8,b,c\n", ABC, {0}},
        {"who,whom,score1,score2\na,b,1,2\nb,c,3,4\n", ABC, {0}},
        {"subject,predicate,object\na,p,b\nb,p,c\n", ABC, {0}},
        {"n,source_id,source_name,target_id,target_name\n7,1,a,2,b\n7,2,b,3,c\n", PATH3, {0}},
        {"n,gene1,gene2,drug1,drug2\n7,a,b,x,y\n7,b,c,y,x\n",
         "3 sample: line 1: ...--columns 'gene1,gene2' or --columns 'drug1,drug2'",
         {0}},
        {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", ABC, {0}},
        {"Unnamed: 0,p,q\n0,1,2\n1,2,3\n", PATH3, {0}},
        {"key,u,v\n7,1,2\n7,2,3\n", PATH3, {0}},
        {"person,friend\na,b\nb,c\n", ABC, {0}},
        {"_id,_labels,_start,_end\n1,:A,,\n4,:A,,\n,,1,2\n,,2,3\n", "edges 1:2 2:1,3 3:2 4", {0}},
        {"source,target\na,NA\n", "edges a:NA NA:a | ...may mark a missing value", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(columns, rows_that_pass_make_edges) {
    const Sample SAMPLES[] = {
        {"ID1,ID2,k\na,b,0.0884\nb,c,8.85e-2\nc,d,-1\n", "edges a b:c c:b d", {WHERE("k>0.0884")}},
        {"ID1,ID2,k\na,b,0.08840\nb,c,inf\nc,d,0\n", "edges a:b b:a,c c:b d", {WHERE("K >= 8.84e-2")}},
        {"1 2 5\n2 3 6\n3 4 7\n", "edges 1 2:3 3:2 4", {WHERE("3>5", "3<7")}},
        {"1;2;-0,5\n2;3;-0,25\n", "edges 1:2 2:1 3", {WHERE("3<=-0.5")}},
        {"u,v,k\n1,2,NA\n2,3,\n3,4,nan\n4,5,2\n",
         "edges 1 2 3 4:5 5:4 | sample: 3 cells are not a number...",
         {WHERE("k!=0")}},
        {"u,v,k\n1,2,X\n2,3,1.0\n", "edges 1:2 2:1 3", {WHERE("k!=1")}},
        {"who,whom,kind\na,b,full sib\nb,c,PO\n", "edges a:b b:a c", {WHERE("kind=full sib")}},
        {"#who\twhom\tkind\na\tb\tFS\nb\tc\tPO\n", "edges a b:c c:b", {WHERE("kind!=FS")}},
        {"u,v,k\n1,2,\"1,250\"\n", "3 sample: line 2: the comma in 1,250...", {WHERE("k>1")}},
        {"u,v,k\n1,2,3\n",
         "2 sample: --where names the column 'z', but the table has 3 columns: u,v,k",
         {WHERE("z>1")}},
        {"1,2,3\n", "2 sample: --where names the column '4'...", {WHERE("4>1")}},
        {"1,2,3\n", "2 ...needs a number...", {WHERE("3>x")}},
        {"1,2,3\n", "2 --where takes a column...", {WHERE("3")}},
        {"1,2,3\n", "2 --where takes a column...", {WHERE("3=>1")}},
        {"1,2,3\n",
         "2 sample: --where does not apply to the format groups",
         {.format = "groups", WHERE("3>1")}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(columns, vertices_without_edges) {
    static const struct {
        const char *graph, *vertices, *outcome;
    } CASES[] = {
        {"1,2\n", "9\n2\n9\n", "edges 1:2 2:1 9"},
        {"1,2\n", "Id;Label\r\n1;x\r\n3;y\r\n", "edges 1:2 2:1 3"},
        {"# x\n1 2 0.1\n", "1 0.5\n3 0.7\n", "edges 1:2 2:1 3"},
        {"1,2\n", "patient\n3\n", "edges 1:2 2:1 3 | vertices: line 1 is skipped as a title"},
        {"a,b\n", "New York\nb\n", "edges New York b:a a:b"},
        {"\"a, b\",c\n", "a, b\nd, e\n", "edges a, b:c d, e c:a, b"},
        {"a,b\n", "colour,name\nred,z\nred,a\n", "edges z a:b b:a"},
        {"#IID1\tIID2\na\tb\n", "#FID\tIID\tSEX\nF\ta\t1\nF\tz\t2\n", "edges a:b z b:a"},
        {"FID1 IID1 FID2 IID2\nF a F b\n", "F a 0 0 1 -9\nG a 0 0 2 -9\n", "edges F a:b G a b:F a | ..."},
        {"FID1 IID1 FID2 IID2\nF a G a\n", "a\n", "3 sample: the IID 'a' occurs in several families..."},
        {"#IID1\tIID2\n", "a\nb\n", "edges a b | sample: the table has no rows"},
        {"1,2\n", "", "3 vertices: line 1: the file is empty..."},
        {"p edge 2 0\n", "1\n", "2 sample: --vertices does not apply to the format dimacs"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        write_text("vertices", CASES[i].vertices);
        REQUIRE_TEXT(text_outcome(context, CASES[i].graph, (ImportSettings){.vertices = "vertices"}),
                     CASES[i].outcome);
    }
    write_text("g.e", "1,2\n");
    write_text("g.v", "3\n");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "g.e"}),
                 "edges 1:2 2:1 | ...pass --vertices g.v");
}

TEST(columns, a_folder_is_one_table) {
    static const struct {
        const char *parts[3], *format, *outcome;
    } CASES[] = {
        {{"src,dst\n", "src,dst\nc,b\nb,a\n", "src,dst\nb,d"}, NULL, "edges c:b b:c,a,d a:b d:b"},
        {{"who,whom\na,b\n", "", "who,whom\nb,c\n"}, NULL, ABC},
        {{"w,src,dst\n9,1,2\n", "9,2,3\n", "\n"}, NULL, PATH3},
        {{"2\t1\n", "2\t3\n", ""}, NULL, PATH3 "..."},
        {{"#K\tID1\tID2\n0.5\ta\tb\n", "#K\tID1\tID2\n", "#K\tID1\tID2\n0.5\tb\tc\n"}, NULL, ABC},
        {{"a,b\n", "b,c,d\n", ""}, "groups", "groups a:b b:a,c,d c:b,d d:b,c"},
        {{"a,x\n", "b,x\n", "c,y\n"}, "memberships", "memberships a:b b:a c"},
        {{"src,dst\n1,2\n", "id,age\n1,30\n2,40\n", ""},
         NULL,
         "3 parts/1: line 1: its headings are not as in parts/0..."},
        {{"1,2\n2,3\n", "1;4\n", ""}, NULL, "3 parts/1: line 1: its delimiter is not as in parts/0..."},
        {{"1,2\n2,3\n", "3,4\n5,\n", ""}, NULL, "3 parts/1: line 2: a row needs..."},
        {{"p edge 2 0\n", "p edge 2 0\n", ""}, NULL, "3 parts/0: read as dimacs, but only a table..."},
        {{"", "", ""}, NULL, "3 parts: a folder with no data files"},
    };
    REQUIRE_EQUAL(mkdir("parts", 0700), 0);
    write_text("parts/_SUCCESS", "{}");
    write_text("parts/.0.crc", "8,9\n");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        for (int part = 0; part < 3; part++)
            write_text((char[]){'p', 'a', 'r', 't', 's', '/', (char)('0' + part), 0}, CASES[i].parts[part]);
        REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "parts", .format = CASES[i].format}),
                     CASES[i].outcome);
    }
    write_text("parts/0", "1,2\n");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "parts", .output = "parts/0"}),
                 "2 ...the same file as an input");
    REQUIRE_EQUAL(mkdir("parts/year=2024", 0700), 0);
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){.input = "parts"}),
                 "3 parts/year=2024: not a plain file...");
}

TEST(columns, every_command_says_what_was_read) {
    write_text("pairs", "Study 4\nk,ID1,ID2\n9,a,b\n9,b,a\n9,c,c\n1,c,d\n9,b,c\n");
    static const char *const COMMANDS[] = {"misconv pairs out.mcsr", "misolve pairs", "mischeck pairs"};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        const Outcome *outcome = RUN(0, "%s --where 'k>5' --json", COMMANDS[i]);
        REQUIRE_CONTAINS(outcome->out, "\"columns\": [\"ID1\", \"ID2\"]");
        REQUIRE_EQUAL(json_integer(outcome, "rows"), 5);
        REQUIRE_EQUAL(json_integer(outcome, "rows_dropped"), 2);
        REQUIRE_EQUAL(json_integer(outcome, "self_loops"), 1);
        REQUIRE_EQUAL(json_integer(outcome, "duplicates"), 1);
        REQUIRE_CONTAINS(RUN(0, "%s", COMMANDS[i])->out, "ID1 and ID2");
    }
    REQUIRE_CONTAINS(RUN(0, "mischeck out.mcsr --json")->out,
                     "\"first_edges\": [{\"from\": \"a\", \"to\": \"b\"}, {\"from\": \"b\", \"to\": \"c\"}");
    REQUIRE_EQUAL(json_integer(RUN(0, "printf '3 2\\n2\\n1 3\\n2\\n' >g; mischeck g --json"), "duplicates"),
                  0);
}

TEST(columns, the_shared_cases_are_read_or_refused_as_expected) {
    const char *shared = shared_path("cases/inputs");
    if (!shared) return;
    REQUIRE_CONTAINS(
        RUN(0, "python3 '%s/../../tools/trycases.py' \"$BUILD/bin\" '%s' >&2", shared, shared)->err,
        " 0 failed");
}
