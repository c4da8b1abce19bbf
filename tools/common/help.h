#pragma once

#include "common/commands.h"

/* Prints the text of --help. */
void print_help(const Command *command);
