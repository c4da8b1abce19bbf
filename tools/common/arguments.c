#include "common/arguments.h"

#include "common/display.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_FLAG = 48, MOST_TYPOS = 2, SHORTEST_PART = 3 };

static const mis_option *find_letter(const Command *command, char letter) {
    const mis_option *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++)
        if (flag->letter == letter) break;
    return flag;
}

static size_t lesser(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's distance, whatever the case of what was typed. */
static size_t count_typos(const char *typed, const char *meant) {
    const size_t length = strlen(typed);
    size_t row[LONGEST_FLAG];
    for (size_t i = 0; i <= length; i++) row[i] = i;
    for (; *meant; meant++) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i <= length; i++) {
            const size_t replaced = diagonal + (tolower((unsigned char)typed[i - 1]) != *meant);
            diagonal = row[i];
            row[i] = lesser(replaced, lesser(row[i], row[i - 1]) + 1);
        }
    }
    return row[length];
}

/* The flag with the fewest typos, or else one that contains what was typed or begins it. */
static const mis_option *likeliest_flag(const Command *command, const char *typed) {
    const mis_option *closest = NULL, *partial = NULL, *flag;
    size_t fewest = lesser(MOST_TYPOS, strlen(typed) / 2) + 1;
    for (size_t i = 0; (flag = command_flag(command, i)); i++) {
        const size_t typos = count_typos(typed, flag->name);
        if (typos < fewest) {
            fewest = typos;
            closest = flag;
        }
        const bool overlaps = strstr(flag->name, typed) || strncmp(typed, flag->name, SHORTEST_PART + 1) == 0;
        if (!partial && strlen(typed) >= SHORTEST_PART && overlaps) partial = flag;
    }
    return closest ? closest : partial;
}

static bool refuse_flag(const Command *command, const char *word, const char *name) {
    const int length = (int)strcspn(word, "=");
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (COMMANDS[i] != command && command_flag_named(COMMANDS[i], name) &&
            !command_flag_named(command, name))
            return complain("%.*s is a flag of %s", length, word, COMMANDS[i]->name);
    const mis_option *meant = likeliest_flag(command, name);
    if (meant) return complain("unknown flag %.*s; did you mean --%s?", length, word, meant->name);
    return complain("unknown flag %.*s; see %s --help", length, word, command->name);
}

static bool is_standard_output(const char *path) {
    struct stat file, standard;
    return strcmp(path, "-") == 0 ||
           (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &standard) == 0 && !S_ISCHR(file.st_mode) &&
            file.st_dev == standard.st_dev && file.st_ino == standard.st_ino);
}

static bool apply_flag(const mis_option *flag, const char *value, mis_job *job, Arguments *arguments) {
    bool *own = flag == &JSON_FLAG       ? &arguments->json
                : flag == &QUIET_FLAG    ? &arguments->quiet
                : flag == &HELP_FLAG     ? &arguments->help
                : flag == &HELP_ALL_FLAG ? &arguments->help_all
                : flag == &VERSION_FLAG  ? &arguments->version
                                         : NULL;
    if (own) return *own = true;
    if (flag->argument && strstr(flag->argument, "FILE") && strcmp(flag->group, "Output") == 0)
        arguments->data_on_stdout |= is_standard_output(value);
    return mis_set(job, flag->name, value) == MIS_OK || complain("%s", mis_error(job));
}

/* `value` is what was attached to the flag, or NULL; the cursor steps over a separate one. */
static bool take_flag(const mis_option *flag, const char *value, char *const **cursor, mis_job *job,
                      Arguments *arguments) {
    if (!flag->argument)
        return value ? complain("--%s takes no value", flag->name) : apply_flag(flag, "true", job, arguments);
    const char *next = (*cursor)[1];
    if (!value && (!next || strncmp(next, "--", 2) == 0))
        return complain("--%s needs a value: --%s %s", flag->name, flag->name, flag->argument);
    return apply_flag(flag, value ? value : *++*cursor, job, arguments);
}

/* Takes --NAME, --NAME=VALUE, or a run of letters of which the last may have a value. */
static bool parse_flag(const Command *command, char *const **cursor, mis_job *job, Arguments *arguments) {
    const char *word = **cursor, *typed = word + 1 + (word[1] == '-'), *equals = strchr(typed, '=');
    char name[LONGEST_FLAG] = "";
    strncat(name, typed, lesser(strcspn(typed, "="), sizeof name - 1));
    const mis_option *flag = command_flag_named(command, name);
    if (word[1] == '-' && flag) return take_flag(flag, equals ? equals + 1 : NULL, cursor, job, arguments);
    if (word[1] == '-' || flag) return refuse_flag(command, word, name); /* -output is not -o utput */
    for (const char *letter = typed; *letter; letter++) {
        flag = find_letter(command, *letter);
        if (!flag) return refuse_flag(command, word, name);
        if (flag->argument) return take_flag(flag, letter[1] ? letter + 1 : NULL, cursor, job, arguments);
        apply_flag(flag, "true", job, arguments);
    }
    return true;
}

static bool refuse_operands(const Command *command, const char *extra) {
    if (extra) complain("unexpected argument '%s'", extra);
    return complain("usage: %s %s [FLAGS]; see %s --help", command->name, command->synopsis, command->name);
}

bool parse_arguments(const Command *command, char *const *words, mis_job *job, Arguments *arguments) {
    *arguments = (Arguments){0};
    for (bool flags_over = false; *words; words++) {
        const char *word = *words;
        if (flags_over || word[0] != '-' || !word[1]) {
            if (arguments->operand_count == command->most_operands) return refuse_operands(command, word);
            arguments->operands[arguments->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            flags_over = true;
        } else if (!parse_flag(command, &words, job, arguments)) {
            return false;
        }
        if (arguments->help || arguments->help_all || arguments->version) return true;
    }
    if (arguments->operand_count < command->least_operands) return refuse_operands(command, NULL);
    if (command == &MISCONV && arguments->operands[1])
        arguments->data_on_stdout = is_standard_output(arguments->operands[1]);
    if (arguments->json && arguments->data_on_stdout)
        return complain("--json and an output file cannot both go to standard output");
    return true;
}
