/* Converting, solving and checking, and what each tells the user. */
#include "commands/fixtures.h"

#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

TEST(commands, convert_solve_and_check) {
    write_path_graph();
    const Outcome *run = RUN(0, "echo 30 30 >>path.txt; misconv path.txt path.mcsr --json");
    REQUIRE(json_integer(run, "vertices") == 5 && json_integer(run, "edges") == 4);
    REQUIRE(json_integer(run, "self_loops") == 1 && json_integer(run, "peak_scratch_bytes") >= 0);
    REQUIRE(json_real(run, "seconds") > 0 && json_integer(run, "peak_rss_bytes") > 0);
    require_same(json_text(run, "format"), "edges");
    const int64_t bytes = json_integer(run, "bytes");
    RUN(0, "test $(wc -c <path.mcsr) = %" PRId64, bytes);

    run = RUN(0, "misolve path.mcsr -o path.set --json --io sync");
    REQUIRE_CONTAINS(run->out,
                     "\"size\": 3, \"weight\": 3, \"bound\": 3, \"gap\": 0.000000, \"optimal\": true, "
                     "\"algorithm\": \"auto\", \"seed\": 1, \"stop\": \"optimal\"");
    require_same(json_text(run, "io"), "sync");
    require_same(run->err, "");
    require_same(RUN(0, "cat path.set")->out, "10\n30\n50\n");

    REQUIRE_CONTAINS(RUN(0, "misolve path.txt")->out, "independent set of 3 vertices, proven optimal\n");
    REQUIRE_CONTAINS(RUN(0, "mischeck path.txt path.set")->out, "3 vertices: valid and maximal\n");
    require_files("path.mcsr path.set path.txt");
}

TEST(commands, check_tells_valid_from_maximal_and_names_an_edge) {
    write_path_graph();
    const Outcome *run = RUN(0, "printf '20\\n40\\n' | mischeck path.txt -");
    REQUIRE(strstr(run->out, "valid and maximal") && !strstr(run->out, "maximum"));
    REQUIRE_CONTAINS(RUN(0, "echo 20 | mischeck path.txt -")->out, "1 vertex: valid but not maximal");

    run = RUN(1, "printf '10\\n30\\n40\\n' >bad.set; mischeck path.txt bad.set --json");
    REQUIRE_CONTAINS(run->err, "bad.set: not an independent set: the edge between 30 and 40");
    REQUIRE_CONTAINS(run->out, "\"valid\": false, \"maximal\": false, \"offending_edge\": [\"30\", \"40\"]");
    REQUIRE_CONTAINS(RUN(1, "echo 20 | mischeck path.txt - --problem vertex-cover")->err,
                     "between 30 and 40");
    REQUIRE_CONTAINS(RUN(3, "misolve path.txt --initial bad.set")->err, "between 30 and 40");
    RUN(3, "echo 25 | mischeck path.txt -");
}

TEST(commands, check_describes_a_graph) {
    write_path_graph();
    REQUIRE_CONTAINS(
        RUN(0, "mischeck path.txt --json")->out,
        "\"min_degree\": 1, \"max_degree\": 2, \"mean_degree\": 1.600000, \"degree_classes\": [0, 2, 3]");
    REQUIRE_CONTAINS(RUN(0, "mischeck path.txt")->out, "needs at least --memory");
    REQUIRE_CONTAINS(RUN(0, "echo p edge 0 0 | mischeck - --json")->out, "\"degree_classes\": [0]");
}

TEST(commands, every_problem_round_trips_in_every_set_format) {
    static const char *const FORMATS[] = {"ids", "flags", "bits", "pace"};
    static const struct {
        const char *name;
        int64_t size;
    } PROBLEMS[] = {{"independent-set", 4}, {"vertex-cover", 2}, {"clique", 3}};
    write_text("g.txt", "a b\nb c\nc a\nc d\nc e\nc f\n");
    for (size_t p = 0; p < COUNT_OF(PROBLEMS); p++)
        for (size_t f = 0; f < COUNT_OF(FORMATS); f++) {
            char flags[128];
            snprintf(flags, sizeof flags, "--json --problem %s --set-format %s", PROBLEMS[p].name,
                     FORMATS[f]);
            REQUIRE_EQUAL(json_integer(RUN(0, "misolve g.txt -o s %s", flags), "size"), PROBLEMS[p].size);
            const Outcome *check = RUN(0, "mischeck g.txt s %s", flags);
            REQUIRE(json_integer(check, "size") == PROBLEMS[p].size && json_flag(check, "maximal"));
        }
    write_path_graph();
    require_same(RUN(0, "misolve path.txt -qo - --problem vertex-cover")->out, "20\n40\n");
    RUN(0, "misolve path.txt --set-format pace -o a && misolve path.txt --set-format pace --problem "
           "vertex-cover -o b && cmp a b");
}

TEST(commands, weights_count_only_on_request) {
    write_text("w.graph", "3 2 10\n1 2\n7 1 3\n2 2\n");
    const Outcome *run = RUN(0, "misolve w.graph --json");
    REQUIRE(json_integer(run, "weight") == 2 && strstr(run->err, "ignored without --weighted"));
    run = RUN(0, "misolve w.graph --json --quiet");
    REQUIRE(!*run->err && strstr(run->out, "ignored without --weighted"));
    REQUIRE_CONTAINS(RUN(0, "misolve w.graph --weighted")->out, "1 vertex and weight 7, proven optimal");
    write_path_graph();
    REQUIRE_CONTAINS(RUN(0, "misolve path.txt --weighted")->err, "no vertex weights");
}

TEST(commands, work_in_a_pipeline) {
    write_path_graph();
    const Outcome *run = RUN(0, "misconv - - -q <path.txt | misconv - - -q --to edges | misolve - -o -");
    require_same(run->out, "10\n30\n50\n");
    REQUIRE_CONTAINS(run->err, "proven optimal");
    require_same(RUN(0, "echo kept >log; misolve path.txt -qo /dev/stdout >>log; cat log")->out,
                 "kept\n10\n30\n50\n");
    require_same(RUN(0, "mkfifo pipe; misolve path.txt -o pipe >/dev/null & cat pipe; wait")->out,
                 "10\n30\n50\n");
}

TEST(commands, equal_limits_give_equal_sets_whatever_else_is_written) {
    static const char FLAGS[] = "--work-limit 3e6 --memory 64M --threads 2 --json";
    write_hard_graph(2000);
    require_same(json_text(RUN(0, "misolve hard.mcsr %s -o a.set", FLAGS), "stop"), "work-limit");
    RUN(0,
        "misolve ./././hard.mcsr %s -o b.set --trace t.csv --checkpoint c --checkpoint-interval 0 && cmp "
        "a.set b.set",
        FLAGS);
    RUN(1, "misolve hard.mcsr %s -o c.set --seed 2 && cmp a.set c.set", FLAGS);
}

TEST(commands, limits_and_targets_end_a_run) {
    write_hard_graph(2000);
    const Outcome *run = RUN(0, "misolve hard.txt --time-limit 0 -o a.set --json");
    require_same(json_text(run, "stop"), "time-limit");
    REQUIRE_CONTAINS(run->err, "overran its time limit");
    REQUIRE(!json_flag(run, "optimal") && json_integer(run, "bound") > json_integer(run, "size"));
    const int64_t target = checked_size("a.set", "") + 1;
    run = RUN(0, "misolve hard.mcsr --target %" PRId64 " --json", target);
    REQUIRE(json_integer(run, "size") >= target);
    require_same(json_text(run, "stop"), "target");
}

TEST(commands, initial_sets_combine_to_no_less_than_the_best) {
    write_text("g.txt", "a x\nb x\nc y\nd y\n");
    RUN(0, "printf 'a\\nb\\ny\\n' >1.set; printf 'x\\nc\\nd\\n' >2.set");
    require_same(RUN(0, "misolve g.txt --initial 1.set --initial 2.set --work-limit 0 -qo -")->out,
                 "a\nb\nc\nd\n");

    write_hard_graph(2000);
    RUN(0, "misolve hard.mcsr --work-limit 0 -o first.set");
    RUN(0, "for i in 0 1; do misolve hard.mcsr --initial first.set --part $i/2 --work-limit 1e6 -o $i.set || "
           "exit; done");
    RUN(0, "misolve hard.mcsr --initial 0.set --initial 1.set --work-limit 0 -o all.set");
    const int64_t first = checked_size("first.set", ""), all = checked_size("all.set", "");
    REQUIRE(all > first && all >= checked_size("0.set", "") && all >= checked_size("1.set", ""));

    const Outcome *hurried =
        RUN(0, "misolve hard.mcsr --initial 0.set --initial 1.set --time-limit 0.000001");
    REQUIRE(strstr(hurried->err, "the time limit ended the combining") != NULL);
}

TEST(commands, the_trace_rises_to_the_result) {
    write_hard_graph(2000);
    const Outcome *run = RUN(0, "misolve hard.mcsr --work-limit 3e6 --trace t.csv --json");
    Arena arena = arena_open(context);
    char *at = read_file(&arena, "t.csv", NULL);
    require_same(strsep(&at, "\n"), "seconds,size,bound");
    double seconds = 0;
    int64_t size = 0, bound = INT64_MAX, rows = 0;
    for (; *at; at++, rows++) {
        const double next_seconds = strtod(at, &at);
        const int64_t next_size = strtoll(at + 1, &at, 10), next_bound = strtoll(at + 1, &at, 10);
        REQUIRE(next_seconds >= seconds && next_size >= size && next_bound <= bound && *at == '\n');
        seconds = next_seconds, size = next_size, bound = next_bound;
    }
    REQUIRE(rows > 2 && seconds <= json_real(run, "seconds"));
    REQUIRE(size == json_integer(run, "size") && bound == json_integer(run, "bound"));
    arena_close(&arena);
}

TEST(commands, odd_file_names_stay_text_in_json_and_svg) {
    write_text("<b>&\"\\ \n\xE9é.txt", "1 2\n");
    RUN(0, "misolve *.txt --json --plot p.svg >r.json");
    write_text("parse.py",
               "import json, xml.etree.ElementTree as xml\n"
               "assert json.load(open('r.json', 'rb'))['graph'] == '<b>&\"\\\\ \\n\\ufffd\\xe9.txt'\n"
               "title = xml.parse('p.svg').find('{*}text').text\n"
               "assert title == '<b>&\"\\\\ \\ufffd\\ufffd\\xe9.txt'\n");
    RUN(0, "python3 parse.py && test $(wc -l <r.json) = 1");
}

static char terminal_path[64];

static void show_errors_on_terminal(void) {
    dup2(open(terminal_path, O_WRONLY | O_NOCTTY), STDERR_FILENO);
}

TEST(commands, progress_is_a_bar_only_on_a_terminal) {
    write_hard_graph(2000);
    REQUIRE(!strchr(RUN(0, "misolve hard.mcsr --time-limit 0.4")->err, '\r'));
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    REQUIRE(terminal >= 0 && unlockpt(terminal) == 0 &&
            ptsname_r(terminal, terminal_path, sizeof terminal_path) == 0);
    const pid_t solver = command_start(show_errors_on_terminal, "exec misolve hard.mcsr --time-limit 60");
    char shown[16384] = "";
    for (size_t size = 0; !strstr(shown, "best");) {
        const ssize_t got = read(terminal, shown + size, sizeof shown - 1 - size);
        REQUIRE(got > 0);
        size += (size_t)got;
    }
    kill(solver, SIGINT);
    REQUIRE_EQUAL(command_wait(solver)->status, 128 + SIGINT);
    close(terminal);
    REQUIRE(strstr(shown, "\r[") && strstr(shown, " left"));
}
