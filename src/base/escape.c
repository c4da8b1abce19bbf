#include "base/escape.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

static const uint32_t REPLACEMENT = 0xFFFD;

/* Steps over one character, or over one byte that starts none. */
static uint32_t next_character(const char **text) {
    static const uint32_t LEAST_OF_LENGTH[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    if (bytes[0] < 0x80) return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) return REPLACEMENT;
    const unsigned length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & 0x7FU >> length;
    for (unsigned i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return REPLACEMENT;
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (code < LEAST_OF_LENGTH[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return REPLACEMENT;
    *text += length - 1;
    return code;
}

size_t escape_json(const char *text, char *out) {
    char *end = out;
    while (*text) {
        const char *start = text;
        const uint32_t code = next_character(&text);
        if (code == '"' || code == '\\') *end++ = '\\';
        if (code < ' ' || code == REPLACEMENT)
            end += snprintf(end, ESCAPE_GROWTH + 1, "\\u%04x", (uint16_t)code);
        else
            end = mempcpy(end, start, (size_t)(text - start));
    }
    *end = '\0';
    return (size_t)(end - out);
}

size_t escape_xml(const char *text, char *out) {
    char *end = out;
    while (*text) {
        const char *start = text;
        const uint32_t code = next_character(&text);
        if (code < ' ' || (code >= REPLACEMENT && code <= 0xFFFF)) /* XML has no way to write these */
            end = stpcpy(end, "\xEF\xBF\xBD");
        else if (code < 0x80 && strchr("<>&\"'", (int)code))
            end += snprintf(end, ESCAPE_GROWTH + 1, "&#%u;", (uint8_t)code);
        else
            end = mempcpy(end, start, (size_t)(text - start));
    }
    *end = '\0';
    return (size_t)(end - out);
}
