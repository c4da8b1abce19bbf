/* What the three commands are and which flags they have. Parsing, help, man pages and completion all read
 * this, so none can drift from the others. */
#pragma once

#include <misolve.h>

enum { MAX_OPERANDS = 2, MAX_EXAMPLES = 4, MAX_MAIN_FLAGS = 14, COMMAND_COUNT = 3, EXIT_STATUS_COUNT = 6 };

typedef struct {
    const char *term, *meaning;
} Definition;

typedef struct {
    const char *name;
    unsigned bit; /* among an option's `commands` */
    const char *purpose;
    const char *synopsis;
    size_t least_operands, most_operands;
    const char *description;
    Definition examples[MAX_EXAMPLES];      /* unused ones have no term */
    const char *main_flags[MAX_MAIN_FLAGS]; /* what most people need, which --help explains */
} Command;

extern const Command MISCONV, MISOLVE, MISCHECK;
extern const Command *const COMMANDS[COMMAND_COUNT];
extern const Definition EXIT_STATUSES[EXIT_STATUS_COUNT];

/* The flags that are no business of the library's. */
extern const mis_option JSON_FLAG, QUIET_FLAG, HELP_FLAG, HELP_ALL_FLAG, VERSION_FLAG;

/* The command's flags in turn from 0, then NULL. */
const mis_option *command_flag(const Command *command, size_t index);

/* NULL if the command has none of that name. */
const mis_option *command_flag_named(const Command *command, const char *name);
