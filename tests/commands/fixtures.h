/* Graphs and checks that the tests of the commands share. */
#pragma once

#include "support/command.h"

/* Writes path.txt, the path 10 - 20 - 30 - 40 - 50. */
void write_path_graph(void);

/* Writes hard.txt and hard.mcsr: a random graph that no rule reduces, so that a search uses all its time. */
void write_hard_graph(Vertex vertices);

/* Requires a valid, maximal set in hard.mcsr, and returns its size. `flags` are for mischeck. */
int64_t checked_size(const char *set, const char *flags);

/* Requires that the working folder holds exactly these files, hidden ones included, in sorted order. */
void require_files(const char *names);

void require_same(const char *actual, const char *expected);

void sleep_seconds(double seconds);

/* Waits until a running command has written the file. */
void await_file(const char *path);
