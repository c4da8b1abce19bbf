#include "common/help.h"

#include <stdio.h>
#include <string.h>

enum { WIDTH = 100, HELP_COLUMN = 28, CHOICE_COLUMN = 6, NAMES_COLUMN = 14, TEXT_CAPACITY = 512 };

/* Ends a line that has reached `column` with `text`, broken between words and aligned at `indent`. */
static void print_wrapped(int column, int indent, const char *text) {
    if (indent && column >= indent) column = printf("\n") - 1;
    for (const char *gap = ""; *text; gap = " ") {
        const int length = (int)strcspn(text, " ");
        if (column + 1 + length > WIDTH) column = printf("\n") - 1;
        if (column < indent || column == 0)
            column += printf("%*s", indent - column, "");
        else
            column += printf("%s", gap);
        column += printf("%.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    printf("\n");
}

/* Words that have no help of their own follow the flag's on its line. */
static void print_flag(const mis_option *flag) {
    char text[TEXT_CAPACITY];
    const char *choice, *help;
    snprintf(text, sizeof text, "%s", flag->help);
    for (size_t i = 0; (choice = mis_option_choice(flag->name, i, &help)) && !*help; i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s %s", i ? "," : ":", choice);
    int column =
        flag->letter ? printf("  -%c, --%s", flag->letter, flag->name) : printf("  --%s", flag->name);
    if (flag->argument) column += printf(" %s", flag->argument);
    print_wrapped(column, HELP_COLUMN, text);
    for (size_t i = 0; (choice = mis_option_choice(flag->name, i, &help)) && *help; i++)
        print_wrapped(printf("%*s%s", CHOICE_COLUMN, "", choice), HELP_COLUMN + 2, help);
}

static void print_introduction(const Command *command) {
    printf("Usage: %s %s [FLAGS]\n\n", command->name, command->synopsis);
    print_wrapped(0, 0, command->description);
    printf("\nExamples:\n");
    for (size_t i = 0; i < MAX_EXAMPLES && command->examples[i].term; i++)
        printf("  %s\n      %s\n", command->examples[i].term, command->examples[i].meaning);
}

static bool is_main_flag(const Command *command, const mis_option *flag) {
    for (size_t i = 0; i < MAX_MAIN_FLAGS && command->main_flags[i]; i++)
        if (strcmp(flag->name, command->main_flags[i]) == 0) return true;
    return false;
}

static void print_other_names(const Command *command) {
    char names[TEXT_CAPACITY] = "";
    const mis_option *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        if (!is_main_flag(command, flag))
            snprintf(names + strlen(names), sizeof names - strlen(names), "--%s ", flag->name);
        const mis_option *next = command_flag(command, i + 1);
        if (!*names || (next && strcmp(next->group, flag->group) == 0)) continue;
        print_wrapped(printf("  %s", flag->group), NAMES_COLUMN, names);
        *names = '\0';
    }
}

void print_help(const Command *command) {
    print_introduction(command);
    printf("\nMain flags:\n");
    for (size_t i = 0; i < MAX_MAIN_FLAGS && command->main_flags[i]; i++)
        print_flag(command_flag_named(command, command->main_flags[i]));
    printf("\nMore flags, which %s --help-all and the man page explain:\n", command->name);
    print_other_names(command);
}

void print_full_help(const Command *command) {
    print_introduction(command);
    const char *group = "";
    const mis_option *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        if (strcmp(flag->group, group) != 0) printf("\n%s:\n", group = flag->group);
        print_flag(flag);
    }
    printf("\nExit status:\n");
    for (size_t i = 0; i < EXIT_STATUS_COUNT; i++)
        printf("  %-7s%s\n", EXIT_STATUSES[i].term, EXIT_STATUSES[i].meaning);
}
