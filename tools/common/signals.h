/* Turns signals into requests to the library, which handles none itself. */
#pragma once

#include <misolve.h>

enum { EXIT_SIGNAL_BASE = 128 };

/* The names are for the message about a graph that fails under its mapping. */
void signals_install(const char *command_name, const char *graph);

/* What the signals so far ask for. Call it from the progress callback. */
mis_request signals_request(const mis_progress *progress);

/* The signal that asked to stop, or 0. */
int signals_stopper(void);
