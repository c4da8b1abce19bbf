#include "webgraph/properties.h"

#include <stdlib.h>
#include <string.h>

enum { END_OF_TEXT = -1, UNICODE_DIGITS = 4 };

PropertyReader property_reader(const char *text, size_t size) {
    return (PropertyReader){.at = text, .end = text + size, .line = 1};
}

static int byte_at(const PropertyReader *reader, size_t ahead) {
    return ahead < (size_t)(reader->end - reader->at) ? (unsigned char)reader->at[ahead] : END_OF_TEXT;
}

static bool is_blank(int c) {
    return c == ' ' || c == '\t' || c == '\f';
}

static bool is_separator(int c) {
    return c == '=' || c == ':';
}

static bool ends_line(int c) {
    return c == '\n' || c == '\r' || c == END_OF_TEXT;
}

/* Moves past the next line break and the blanks that follow it. */
static void next_line(PropertyReader *reader) {
    while (!ends_line(byte_at(reader, 0))) reader->at++;
    if (byte_at(reader, 0) == '\r') reader->at++;
    if (byte_at(reader, 0) == '\n') reader->at++;
    while (is_blank(byte_at(reader, 0))) reader->at++;
    reader->line++;
}

/* The next byte of the logical line, which a backslash continues across a line break. */
static int peek(PropertyReader *reader) {
    while (byte_at(reader, 0) == '\\' && ends_line(byte_at(reader, 1))) next_line(reader);
    return byte_at(reader, 0);
}

static void skip_blanks(PropertyReader *reader) {
    while (is_blank(peek(reader))) reader->at++;
}

static int take_code_point(PropertyReader *reader) {
    char digits[UNICODE_DIGITS + 1] = "";
    for (size_t i = 0; i < UNICODE_DIGITS && !ends_line(peek(reader)); i++) digits[i] = *reader->at++;
    const bool is_valid = strspn(digits, "0123456789abcdefABCDEF") == UNICODE_DIGITS;
    return is_valid ? (int)strtol(digits, NULL, 16) : '?';
}

/* Call after a peek that did not find the end of the line. */
static char take_character(PropertyReader *reader) {
    int c = (unsigned char)*reader->at++;
    if (c == '\\') {
        c = (unsigned char)*reader->at++;
        if (c == 't' || c == 'n' || c == 'r' || c == 'f') return ' ';
        if (c == 'u') c = take_code_point(reader);
    }
    if (is_blank(c)) return ' ';
    return (char)(c >= ' ' && c <= '~' ? c : '?');
}

/* Fills a zeroed buffer, and returns whether the text fitted. */
static bool take_text(PropertyReader *reader, bool is_key, char *text, size_t capacity) {
    size_t length = 0;
    bool fits = true;
    for (int c = peek(reader); !ends_line(c); c = peek(reader)) {
        if (is_key && (is_blank(c) || is_separator(c))) break;
        const char character = take_character(reader);
        if (length + 1 < capacity)
            text[length++] = character;
        else if (character != ' ')
            fits = false;
    }
    while (!is_key && length > 0 && text[length - 1] == ' ') text[--length] = '\0';
    return fits;
}

bool property_next(PropertyReader *reader, Property *property) {
    skip_blanks(reader);
    for (int c = peek(reader); ends_line(c) || c == '#' || c == '!'; c = peek(reader)) {
        if (c == END_OF_TEXT) return false;
        next_line(reader);
    }
    *property = (Property){.line = reader->line};
    const bool key_fits = take_text(reader, true, property->key, sizeof property->key);
    skip_blanks(reader);
    if (is_separator(peek(reader))) reader->at++;
    skip_blanks(reader);
    const bool value_fits = take_text(reader, false, property->value, sizeof property->value);
    property->is_cut = !key_fits || !value_fits;
    return true;
}
