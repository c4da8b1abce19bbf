/* Standard error: messages, and progress as a bar on a terminal or as sparse lines in a log. */
#pragma once

#include <misolve.h>

void display_open(const char *command_name);

/* Prints a line under the command's name, and is false: return complain(...). */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

void display_progress(const mis_progress *progress);

/* Takes the bar off the terminal. */
void display_clear(void);
