/* Conversion to UTF-8, through iconv. */
#pragma once

#include "input/scan.h"
#include "input/stream.h"

#include <iconv.h>

enum { ENCODED_BLOCK = 16 * 1024, ENCODING_NAME_CAPACITY = 32 };

/* Passes a stream on as UTF-8. */
typedef struct {
    Stream *stream;
    uint64_t unread;      /* how much more of the stream may be taken */
    const char *encoding; /* NULL: the bytes pass unchanged */
    char declared[ENCODING_NAME_CAPACITY];
    iconv_t converter;
    bool is_stuck; /* at bytes that the encoding does not allow */
    size_t pending_size;
    char pending[ENCODED_BLOCK];
} Transcoder;

/* A byte-order mark, or the zeros of UTF-16 or UTF-32, overrule `encoding`. If that is NULL, an XML
 * declaration may name one. */
Status transcoder_start(Transcoder *transcoder, Stream *stream, uint64_t limit, const char *encoding);

/* Gives nothing only at the end, or when stuck. `capacity` must hold a few characters. */
Status transcoder_read(Transcoder *transcoder, char *text, size_t capacity, size_t *size);

/* Harmless on a zeroed or stopped transcoder. */
void transcoder_stop(Transcoder *transcoder);

bool is_utf8(Span text);

enum { UTF8_CAPACITY = 4 };

/* Returns how many bytes the character takes, or 0 if the code is none. */
size_t put_utf8(char *to, uint32_t code);

/* Repairs single names in files that do not say what their encoding is. */
typedef struct {
    iconv_t converter;
    bool is_open;
} LegacyDecoder;

/* Converts from Windows-1252. False if the text has a byte that it lacks, or the result does not fit. */
bool legacy_decode(LegacyDecoder *decoder, char *text, size_t *size, size_t capacity);
void legacy_close(LegacyDecoder *decoder);
