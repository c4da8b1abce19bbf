/* Converts WebGraph BV dumps. A dump is named by its base name, its .graph or its .properties. */
#pragma once

#include "store/writer.h"

#include <limits.h>

typedef struct {
    char graph[PATH_MAX], properties[PATH_MAX], offsets[PATH_MAX];
} WebGraphFiles;

/* Whether `path` names a dump. It does if the .properties exists, and also if only a .graph exists that is
 * not text, so that converting it reports the missing file. */
bool webgraph_detect(const char *path);

/* The dump's paths, whether or not the files exist. */
Status webgraph_files(Context *context, const char *path, WebGraphFiles *files);

/* Reads the number of vertices from the properties. */
Status webgraph_vertices(Context *context, const char *path, Vertex *vertices);

/* The least that webgraph_convert needs of the budget, beside the writer's share. */
size_t webgraph_least_bytes(unsigned threads);

/* Writes the dump's undirected graph and ends the writer's lists, using all available memory at most.
 * `transpose` is NULL, or names the transposed dump, which then takes the place of sorting. */
Status webgraph_convert(Context *context, const char *path, const char *transpose, StoreWriter *writer);
