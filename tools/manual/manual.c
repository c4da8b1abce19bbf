/* Writes the man pages and the bash completion from the commands' own tables, at build time. */
#include "common/commands.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Prints text for roff between two pieces of markup. */
static void print_roff(const char *before, const char *text, const char *after) {
    printf("%s\\&", before);
    for (; *text; text++)
        printf("%s%c", *text == '-' || *text == '\\' ? "\\" : "", *text == '\\' ? 'e' : *text);
    printf("%s", after);
}

static void print_definition(Definition definition) {
    print_roff(".TP\n\\fB", definition.term, "\\fR\n");
    print_roff("", definition.meaning, "\n");
}

static void print_man_flag(const mis_option *flag) {
    printf(".TP\n");
    if (flag->letter) printf("\\fB\\-%c\\fR, ", flag->letter);
    print_roff("\\fB\\-\\-", flag->name, "\\fR");
    if (flag->argument) print_roff(" \\fI", flag->argument, "\\fR");
    print_roff("\n", flag->help, "\n");
    const char *choice, *help;
    for (size_t i = 0; (choice = mis_option_choice(flag->name, i, &help)); i++) {
        print_roff(".br\n\\fB", choice, *help ? "\\fR:" : "\\fR");
        print_roff(*help ? " " : "", help, "\n");
    }
}

static void print_man_page(const Command *command) {
    printf(".TH ");
    for (const char *at = command->name; *at; at++) putchar(toupper((unsigned char)*at));
    printf(" 1 \"\" \"misolve %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n%s \\- ", MIS_VERSION,
           command->name);
    print_roff("", command->purpose, "\n");
    printf(".SH SYNOPSIS\n.B %s\n", command->name);
    print_roff("", command->synopsis, " [FLAGS]\n");
    print_roff(".SH DESCRIPTION\n", command->description, "\n.SH OPTIONS\n");
    const char *group = "";
    const mis_option *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        if (strcmp(flag->group, group) != 0) printf(".SS %s\n", group = flag->group);
        print_man_flag(flag);
    }
    printf(".SH EXIT STATUS\n");
    for (size_t i = 0; i < EXIT_STATUS_COUNT; i++) print_definition(EXIT_STATUSES[i]);
    printf(".SH EXAMPLES\n");
    for (size_t i = 0; i < MAX_EXAMPLES && command->examples[i].term; i++)
        print_definition(command->examples[i]);
    printf(".SH SEE ALSO\n");
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (COMMANDS[i] != command) printf(".BR %s (1),\n", COMMANDS[i]->name);
    printf("and the manual in\n.IR share/doc/misolve .\n");
}

/* An empty reply falls back to file names, so a flag that takes none turns that off. */
static void print_value_completion(const mis_option *flag) {
    printf("    --%s", flag->name);
    if (flag->letter) printf(" | -%c", flag->letter);
    if (strstr(flag->argument, "FILE") || strcmp(flag->argument, "DUMP") == 0) {
        printf(") return ;;\n");
    } else if (strcmp(flag->argument, "DIR") == 0) {
        printf(") compopt +o default -o dirnames 2>/dev/null; return ;;\n");
    } else {
        const bool is_assignment = strchr(flag->argument, '=');
        printf(") compopt +o default%s 2>/dev/null; words='", is_assignment ? " -o nospace" : "");
        const char *choice;
        for (size_t i = 0; (choice = mis_option_choice(flag->name, i, NULL)); i++)
            printf("%s%s%s", i ? " " : "", choice, is_assignment ? "=" : "");
        printf("' ;;\n");
    }
}

static void print_completion(const Command *command) {
    printf("_%s() {\n"
           "    local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} words\n"
           "    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}\n"
           "    [[ $word == = ]] && word=\n"
           "    COMPREPLY=()\n"
           "    case $flag in\n",
           command->name);
    const mis_option *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++)
        if (flag->argument) print_value_completion(flag);
    printf("    *) [[ $word == -* ]] || return; words='");
    for (size_t i = 0; (flag = command_flag(command, i)); i++) printf("%s--%s", i ? " " : "", flag->name);
    printf("' ;;\n"
           "    esac\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
           "}\n"
           "complete -o default -F _%s %s\n",
           command->name, command->name);
}

int main(int argc, char **argv) {
    bool understood = false;
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        const bool man = argc == 3 && strcmp(argv[1], "man") == 0 && strcmp(argv[2], COMMANDS[i]->name) == 0;
        const bool completion = argc == 2 && strcmp(argv[1], "completion") == 0;
        if (man) print_man_page(COMMANDS[i]);
        if (completion) print_completion(COMMANDS[i]);
        understood |= man || completion;
    }
    if (!understood) fprintf(stderr, "usage: manual man COMMAND | manual completion\n");
    return understood && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
