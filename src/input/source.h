/* A file or pipe with its compression and archive layers peeled off, which can be read again from its start.
 */
#pragma once

#include "input/layer.h"
#include "input/spool.h"

enum { MAX_LAYERS = 4, SOURCE_NAME_CAPACITY = 512 };

typedef struct {
    const char *path;   /* or "-" */
    const char *member; /* NULL: the one that looks like a graph */
    size_t keep_free;   /* of the budget, for the reader */
    bool is_verbatim;   /* nothing is unpacked */
    bool shows_progress;
} SourceSettings;

/* May not be moved while open. */
typedef struct {
    Stream file;
    Stream *content; /* what to read */
    SourceSettings settings;

    int fd;
    bool is_seekable;
    uint64_t start, size; /* of a seekable file */
    Spool recording;      /* of a pipe, until source_commit */
    bool is_committed;

    Layer *layers[MAX_LAYERS];
    size_t layer_count;
    uint64_t members[MAX_LAYERS]; /* the chosen file of each archive, from 1 */
    char member_name[SOURCE_NAME_CAPACITY];
    size_t scipy_depth; /* the layer, from 1, whose files are the arrays of one matrix; 0 if there is none */
} Source;

/* Close the source on failure too. */
Status source_open(Context *context, const SourceSettings *settings, Source *source);

/* Replaces `content` with a fresh stream. */
Status source_rewind(Source *source);

/* Of a source with a `scipy_depth`: replaces `content` with the array of this name, if there is one. */
Status source_switch_member(Source *source, const char *path, bool *is_found);

/* Whether the content's file name has this extension, such as ".sif", before those of any compression. */
bool source_has_extension(const Source *source, const char *extension);

/* Promises that a pipe will not be rewound, so that it need not be recorded any longer. */
static inline void source_commit(Source *source) {
    source->is_committed = true;
}

/* Harmless on a zeroed or closed source. */
void source_close(Source *source);
