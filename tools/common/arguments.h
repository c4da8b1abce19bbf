/* Reads a command line into a job's options. */
#pragma once

#include "common/commands.h"

typedef struct {
    const char *operands[MAX_OPERANDS]; /* NULL where not given */
    size_t operand_count;
    bool json, quiet, help, help_all, version;
    bool data_on_stdout; /* an output file is standard output */
} Arguments;

/* False after complaining about wrong usage. */
bool parse_arguments(const Command *command, char *const *words, mis_job *job, Arguments *arguments);
