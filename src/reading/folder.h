/* The data files of a folder, such as the parts that Spark and Hadoop write. */
#pragma once

#include "base/memory.h"

enum { MAX_PARTS = 1000000 };

typedef struct {
    Arena arena;
    const char **paths; /* in name order */
    size_t count;
} Folder;

bool is_folder(const char *path);

/* Leaves out hidden files, markers such as _SUCCESS, and empty files. A folder without data, or with data in
 * folders of its own, is refused. Close its arena on failure too. */
Status folder_list(Context *context, const char *path, Folder *folder);

/* Whether a file that is or will be at `path` would count among the folder's data. */
bool folder_would_hold(const char *folder, const char *path);
