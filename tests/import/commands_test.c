/* Input and output through the real commands. */
#include "support/command.h"

#include <string.h>

static int64_t solved_size(const char *graph) {
    write_text("g", graph);
    return json_integer(RUN(0, "misolve g --json"), "size");
}

TEST(input_commands, tiny_graphs_are_solved_with_default_flags) {
    REQUIRE_EQUAL(solved_size("3 2\n2\n1 3\n2\n"), 2);
    REQUIRE_EQUAL(solved_size("5 0\n\n\n\n\n\n"), 5);
    REQUIRE_EQUAL(solved_size("6 15\n2 3 4 5 6\n1 3 4 5 6\n1 2 4 5 6\n1 2 3 5 6\n1 2 3 4 6\n1 2 3 4 5\n"), 1);
}

TEST(input_commands, loops_are_dropped_and_counted) {
    REQUIRE_EQUAL(solved_size("0 0\n0 1\n2 2\n"), 2);
    const Outcome *outcome = RUN(0, "misconv g g.mcsr --json");
    REQUIRE_EQUAL(json_integer(outcome, "vertices"), 3);
    REQUIRE_EQUAL(json_integer(outcome, "edges"), 1);
    REQUIRE_EQUAL(json_integer(outcome, "self_loops"), 2);
}

TEST(input_commands, missing_reverse_arcs_get_a_notice) {
    write_text("g", "3 1\n2\n3\n\n");
    const Outcome *outcome = RUN(0, "misconv g g.mcsr --json");
    REQUIRE_EQUAL(json_integer(outcome, "edges"), 2);
    REQUIRE_CONTAINS(outcome->err, "symmetrised");
}

TEST(input_commands, a_wrong_count_is_refused_and_leaves_no_output) {
    write_text("g", "3 3\n2\n1 3\n2\n");
    REQUIRE_CONTAINS(RUN(3, "misconv g new.mcsr")->err, "g: line 1: 3 edges declared, 2 found");
    RUN(3, "echo earlier >old.mcsr; misconv g old.mcsr");
    REQUIRE(strcmp(RUN(0, "ls -A | grep mcsr; cat old.mcsr")->out, "old.mcsr\nearlier\n") == 0);
}

TEST(input_commands, a_maximal_set_is_not_called_maximum) {
    write_text("g", "5 4\n2\n1 3\n2 4\n3 5\n4\n");
    write_text("set", "2\n4\n");
    const Outcome *outcome = RUN(0, "mischeck g set --json");
    REQUIRE(json_flag(outcome, "valid") && json_flag(outcome, "maximal"));
    outcome = RUN(0, "mischeck g set");
    REQUIRE_CONTAINS(outcome->out, "maximal");
    REQUIRE(!strcasestr(outcome->out, "maximum") && !strcasestr(outcome->err, "maximum"));
}

TEST(input_commands, a_damaged_dump_is_refused_with_the_cause) {
    const char *dump = shared_path("graphs/webgraph/cnr-2000.graph");
    if (!dump) return;
    RUN(0, "d='%s'; cat \"$d\" >whole; cat \"${d%%.graph}.properties\" >facts; cp whole d.graph", dump);
    REQUIRE_CONTAINS(RUN(3, "misconv d.graph d.mcsr")->err, "d.properties");
    REQUIRE_CONTAINS(RUN(3, "sed 's/^arcs=.*/arcs=4298183448/' facts >d.properties; misconv d d.mcsr")->err,
                     "4298183448");
    REQUIRE_CONTAINS(RUN(3, "(cat facts; echo endianness=little) >d.properties; misconv d d.mcsr")->err,
                     "endian");
    REQUIRE_CONTAINS(RUN(3, "cp facts d.properties; head -c -1 whole >d.graph; misconv d d.mcsr")->err,
                     "truncated");
    RUN(1, "test -e d.mcsr");
    RUN(2, "cp whole d.graph; misconv d d.properties");
}

TEST(input_commands, pipes_carry_every_kind_of_input) {
    /* A cycle in METIS is read to its end before it is told from an edge list. */
    RUN(0, "awk 'BEGIN { n = 40000; print n, n; for (v = 0; v < n; v++) print (v + n - 1) %% n + 1, (v + 1) "
           "%% n + 1 }'"
           " >g && misconv g g.mcsr && echo about >README");
    const char *const feeds[] = {"cat g", "gzip -1 <g", "tar cf - README g | gzip -1", "cat g.mcsr",
                                 "misconv g -"};
    for (size_t i = 0; i < COUNT_OF(feeds); i++)
        RUN(0,
            "%s | misconv - - --to metis | misconv - again.mcsr && mischeck again.mcsr --json | grep -q "
            "40000 &&"
            " misconv again.mcsr a --to edges && misconv g b --to edges && cmp a b",
            feeds[i]);
}

TEST(input_commands, endless_input_meets_a_limit) {
    REQUIRE_CONTAINS(RUN(3, "yes 7 | tr -d '\\n' | misconv - g.mcsr")->err, "limit");
    REQUIRE_CONTAINS(RUN(3, "yes '# remark' | misconv - g.mcsr")->err, "limit");
    RUN(3, "misconv /dev/zero g.mcsr");
}

TEST(input_commands, the_input_is_never_the_output) {
    write_text("g", "1,2\n");
    write_text("w", "1,2\n");
    RUN(0, "ln g hard && ln -s g soft");
    const char *const lines[] = {
        "misconv g g",       "misconv g ./hard",        "misconv soft g --to metis",
        "misconv - soft <g", "misconv g w --weights w", "misconv g - --to edges >>hard",
        "misolve g -o soft"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) RUN(2, "%s", lines[i]);
    REQUIRE(strcmp(RUN(0, "cat g w")->out, "1,2\n1,2\n") == 0);
}

TEST(input_commands, sets_speak_the_users_names) {
    write_text("g", "Source,Target\n\"Doe, J\",hub\nhub,\"Al \"\"B\"\"\"\n");
    write_text("w", "name;weight\nhub;9\nDoe, J;4\nAl \"B\";4\n");
    REQUIRE(strcmp(RUN(0, "misolve g -o set --quiet >/dev/null; cat set")->out, "Doe, J\nAl \"B\"\n") == 0);
    REQUIRE_EQUAL(json_integer(RUN(0, "mischeck g set --json"), "size"), 2);
    REQUIRE_EQUAL(json_integer(RUN(0, "misolve g --weights w --weighted --initial set --json"), "weight"), 9);
    REQUIRE_CONTAINS(RUN(1, "echo hub >>set; mischeck g set 2>&1")->out, "hub");
}
