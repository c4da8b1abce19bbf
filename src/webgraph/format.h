/* What a dump's .properties say about its bit stream. */
#pragma once

#include "webgraph/codes.h"

typedef enum {
    FIELD_OUTDEGREES,
    FIELD_REFERENCES,
    FIELD_BLOCK_COUNT,
    FIELD_BLOCKS,
    FIELD_INTERVALS,
    FIELD_RESIDUALS,
    FIELD_OFFSETS, /* of the optional .offsets file */
    FIELD_COUNT
} BvField;

enum { MAX_WINDOW = 4095, MAX_PROPERTIES_BYTES = 1024 * 1024 };

#define UNKNOWN_LENGTH UINT64_MAX

typedef struct {
    Vertex vertices;
    ArcCount arcs;
    uint64_t length;     /* in bits, without the padding; or UNKNOWN_LENGTH */
    Vertex window;       /* how many lists back a reference may point */
    Vertex min_interval; /* 0 if there are no intervals */
    bool little_endian;
    Code codes[FIELD_COUNT];
} BvFormat;

/* `name` is for messages. */
Status bv_format_parse(Context *context, const char *name, const char *text, size_t size, BvFormat *format);
