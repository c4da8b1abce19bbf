/* Flags, help, and what is said about wrong usage. */
#include "commands/fixtures.h"

#include <misolve.h>
#include <stdio.h>
#include <string.h>

TEST(usage, mistakes_give_status_2_and_say_what_to_do) {
    static const struct {
        const char *line, *advice;
    } MISTAKES[] = {
        {"misolve", "usage: misolve GRAPH"},
        {"misconv g", "usage: misconv INPUT OUTPUT"},
        {"misolve g out.set", "unexpected argument 'out.set'"},
        {"misolve g --time_limit=10", "did you mean --time-limit?"},
        {"misolve g --timeout 10", "did you mean --time-limit?"},
        {"misolve g --mem 1G", "did you mean --memory?"},
        {"misolve g --sede 1", "did you mean --seed?"},
        {"misolve g -output x", "did you mean --output?"},
        {"misolve g --xyzzy", "see misolve --help"},
        {"misolve g --to metis", "--to is a flag of misconv"},
        {"misolve g -o", "--output needs a value"},
        {"misolve g -o --json", "--output needs a value"},
        {"misolve g --weighted=no", "--weighted takes no value"},
        {"misolve g --memory lots", "a size such as 256M"},
        {"misolve g --threads 0", "a whole number from 1"},
        {"misolve g --time-limit -1", "a time such as"},
        {"misolve g --algorithm best", "auto, online"},
        {"misolve g --cut 101", "100"},
        {"misolve g --cut -1", "not negative"},
        {"misolve g --param speed=9", "no parameter 'speed'"},
        {"misolve g --part 4/4", "from 0 to K - 1"},
        {"misolve g --part 0/4", "give --initial"},
        {"misolve g --checkpoint -", "regular file"},
        {"misolve g --json -o -", "standard output"},
        {"misolve g -o - --trace -", "two outputs"},
        {"mischeck - -", "only one input"},
    };
    for (size_t i = 0; i < COUNT_OF(MISTAKES); i++)
        REQUIRE_CONTAINS(RUN(2, "%s", MISTAKES[i].line)->err, MISTAKES[i].advice);
    require_files("");
}

TEST(usage, flags_take_every_usual_form) {
    write_text("-g", "1 2\n");
    const Outcome *run =
        RUN(0, "misolve --seed=18446744073709551615 -oa.set -q --json --algorithm ARW -- -g");
    REQUIRE_CONTAINS(run->out, "\"seed\": 18446744073709551615");
    require_same(json_text(run, "algorithm"), "arw");
    require_files("-g a.set");
    require_same(RUN(0, "mischeck --version")->out, "mischeck " MIS_VERSION "\n");
}

static void require_flag_listed(const char *text, const char *before, const char *name, bool for_roff) {
    char flag[128], *end = stpcpy(flag, before);
    for (; *name; *end++ = *name++)
        if (for_roff && *name == '-') *end++ = '\\';
    *end = '\0';
    REQUIRE_CONTAINS(text, flag);
}

TEST(usage, help_man_pages_completion_and_manual_have_every_flag) {
    static const struct {
        const char *name;
        unsigned bit;
    } COMMANDS[] = {{"misconv", MIS_FOR_CONVERT}, {"misolve", MIS_FOR_SOLVE}, {"mischeck", MIS_FOR_CHECK}};
    Arena arena = arena_open(context);
    const char *manual = read_file(&arena, source_path("docs/commands.md"), NULL);
    for (size_t c = 0; c < COUNT_OF(COMMANDS); c++) {
        const char *name = COMMANDS[c].name;
        RUN(0, "%s --help >help && cp \"$BUILD/share/%s.1\" man", name, name);
        RUN(0,
            "bash -c '. \"$BUILD/share/completion.bash\"; COMP_WORDS=(x --) COMP_CWORD=1; _%s; echo "
            "${COMPREPLY[@]}' >words",
            name);
        const char *help = read_file(&arena, "help", NULL), *man = read_file(&arena, "man", NULL),
                   *words = read_file(&arena, "words", NULL);
        const mis_option *option;
        for (size_t i = 0; (option = mis_option_at(i)); i++) {
            if (!(option->commands & COMMANDS[c].bit)) continue;
            require_flag_listed(help, " --", option->name, false);
            require_flag_listed(man, "\\-\\-\\&", option->name, true);
            require_flag_listed(words, "--", option->name, false);
            require_flag_listed(manual, "`--", option->name, false);
        }
    }
    arena_close(&arena);
}

TEST(usage, help_is_short_and_the_full_help_has_the_parameters_ranges) {
    RUN(0, "misolve --help >help && test $(wc -l <help) -le 50 && ! grep evomis_ help");
    RUN(0, "misolve --help-all | tr -s ' \\n' ' ' >full && cp \"$BUILD/share/misolve.1\" man");
    RUN(0, "grep -F 'evomis_population individuals (default: 250; from 2 to 100000)' full");
    RUN(0, "grep -F 'individuals (default: 250; from 2 to 100000)' man && ! grep _MAX man");
}

TEST(usage, completion_offers_a_flags_words) {
    static const char SCRIPT[] =
        "bash -c '. \"$BUILD/share/completion.bash\"; COMP_WORDS=(misolve %s) COMP_CWORD=%d; "
        "_misolve; echo ${COMPREPLY[@]}'";
    require_same(RUN(0, SCRIPT, "--problem v", 2)->out, "vertex-cover\n");
    require_same(RUN(0, SCRIPT, "--io = s", 3)->out, "sync\n");
    require_same(RUN(0, SCRIPT, "-o --", 2)->out, "\n");
}
