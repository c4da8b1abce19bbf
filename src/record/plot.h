#pragma once

#include "record/trace.h"

/* Draws a trace that is not empty as SVG, with time on a logarithmic axis. `title` may be any bytes;
 * `quantity` names what the sets are measured by. */
Status plot_write_svg(const Trace *trace, const char *title, const char *quantity, Output *output);
