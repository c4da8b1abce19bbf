#include "input/encoding.h"

#include <stdio.h>
#include <strings.h>

static bool open_converter(const char *encoding, iconv_t *converter) {
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

/* A file without a mark starts mostly with ASCII: in a wide encoding, its zeros fall in fixed places. */
static bool has_zeros(const Stream *stream, const char *pattern) {
    const size_t unit = strlen(pattern), units = MIN(stream->head_size, 128) / unit;
    size_t fitting = 0;
    for (const uint8_t *at = stream->head; at < stream->head + units * unit; at += unit) {
        bool fits = true;
        for (size_t i = 0; i < unit; i++) fits &= pattern[i] == '0' ? at[i] == 0 : at[i] >= '\t';
        fitting += fits;
    }
    return 3 * fitting > 2 * units;
}

static const char *marked_encoding(const Stream *stream) {
    static const struct {
        const char *mark, *zeros, *name;
    } WIDE[] = {{"\xFF\xFE\0\0", "x000", "UTF-32LE"},
                {"\0\0\xFE\xFF", "000x", "UTF-32BE"},
                {"\xFF\xFE", "x0", "UTF-16LE"},
                {"\xFE\xFF", "0x", "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(WIDE); i++) {
        const size_t unit = strlen(WIDE[i].zeros);
        if (stream->head_size >= unit && memcmp(stream->head, WIDE[i].mark, unit) == 0) return WIDE[i].name;
        if (has_zeros(stream, WIDE[i].zeros)) return WIDE[i].name;
    }
    return NULL;
}

/* What an XML declaration names, unless that is Unicode, which the bytes themselves show. */
static const char *declared_encoding(const Stream *stream, char name[ENCODING_NAME_CAPACITY]) {
    char head[128] = "";
    memcpy(head, stream->head, sizeof head - 1);
    head[strcspn(head, ">")] = '\0';
    const char *attribute = strncmp(head, "<?xml", strlen("<?xml")) == 0 ? strstr(head, "encoding") : NULL;
    if (!attribute || sscanf(attribute, "encoding%*[ =\"']%31[A-Za-z0-9._-]", name) != 1) return NULL;
    return strncasecmp(name, "utf", 3) == 0 ? NULL : name;
}

Status transcoder_start(Transcoder *transcoder, Stream *stream, uint64_t limit, const char *encoding) {
    transcoder_stop(transcoder);
    transcoder->stream = stream;
    transcoder->unread = limit;
    transcoder->pending_size = 0;
    transcoder->is_stuck = false;
    if (memcmp(stream->head, "\xEF\xBB\xBF", 3) == 0) return STATUS_OK;
    const char *marked = marked_encoding(stream), *chosen = marked ? marked : encoding;
    if (!chosen) chosen = declared_encoding(stream, transcoder->declared);
    if (chosen && !open_converter(chosen, &transcoder->converter))
        return FAIL(stream->context,
                    marked     ? STATUS_RESOURCE
                    : encoding ? STATUS_USAGE
                               : STATUS_BAD_INPUT,
                    "%s: this system cannot convert from the encoding %s (see --encoding, and iconv --list)",
                    stream->name, chosen);
    transcoder->encoding = chosen;
    return STATUS_OK;
}

static Status read_within_limit(Transcoder *transcoder, char *bytes, size_t capacity, size_t *size) {
    TRY(stream_read(transcoder->stream, bytes, MIN(capacity, transcoder->unread), size));
    transcoder->unread -= *size;
    return STATUS_OK;
}

Status transcoder_read(Transcoder *transcoder, char *text, size_t capacity, size_t *size) {
    if (!transcoder->encoding) return read_within_limit(transcoder, text, capacity, size);
    char *from = transcoder->pending, *to = text;
    do {
        size_t added;
        TRY(read_within_limit(transcoder, transcoder->pending + transcoder->pending_size,
                              sizeof transcoder->pending - transcoder->pending_size, &added));
        transcoder->pending_size += added;
        from = transcoder->pending;
        iconv(transcoder->converter, &from, &transcoder->pending_size, &to, &capacity);
        memmove(transcoder->pending, from, transcoder->pending_size);
    } while (to == text && from != transcoder->pending);
    /* Encodings with combining marks hold a character back until they have seen the next. */
    if (to == text && !transcoder->pending_size) iconv(transcoder->converter, NULL, NULL, &to, &capacity);
    *size = (size_t)(to - text);
    transcoder->is_stuck = !*size && transcoder->pending_size;
    return STATUS_OK;
}

void transcoder_stop(Transcoder *transcoder) {
    if (transcoder->encoding) iconv_close(transcoder->converter);
    transcoder->encoding = NULL;
}

bool is_utf8(Span text) {
    const uint8_t *at = (const uint8_t *)text.at, *end = at + text.size;
    while (at < end) {
        const uint8_t lead = *at++;
        if (lead < 0x80) continue;
        const unsigned more = 1U + (lead >= 0xE0) + (lead >= 0xF0);
        if (lead < 0xC2 || lead > 0xF4 || more > (size_t)(end - at)) return false;
        uint32_t code = lead & 0x3FU >> more;
        for (unsigned i = 0; i < more; i++, at++) {
            if (*at >> 6 != 2) return false;
            code = code << 6 | (*at & 0x3FU);
        }
        const bool is_overlong = more > 1 && code < (more == 2 ? 0x800 : 0x10000);
        if (is_overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return false;
    }
    return true;
}

size_t put_utf8(char *to, uint32_t code) {
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return 0;
    const unsigned more = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    to[0] = (char)(more ? 0xFF80U >> more | code >> 6 * more : code);
    for (unsigned i = 1; i <= more; i++) to[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3F));
    return 1 + more;
}

bool legacy_decode(LegacyDecoder *decoder, char *text, size_t *size, size_t capacity) {
    if (!decoder->is_open) decoder->is_open = open_converter("WINDOWS-1252", &decoder->converter);
    char original[ENCODED_BLOCK], *from = original, *to = text;
    if (!decoder->is_open || *size > sizeof original) return false;
    memcpy(original, text, *size);
    size_t unread = *size;
    iconv(decoder->converter, &from, &unread, &to, &capacity);
    *size = (size_t)(to - text);
    return unread == 0;
}

void legacy_close(LegacyDecoder *decoder) {
    if (decoder->is_open) iconv_close(decoder->converter);
    decoder->is_open = false;
}
