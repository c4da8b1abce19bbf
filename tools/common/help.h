#pragma once

#include "common/commands.h"

/* --help explains the command's main flags, and only names the others. */
void print_help(const Command *command);

/* --help-all explains every flag, and each word that it takes. */
void print_full_help(const Command *command);
