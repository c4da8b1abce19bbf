/* A text a byte at a time, for formats whose lines may be of any length. It keeps the text's line number. */
#pragma once

#include "input/text.h"

enum { END_OF_TEXT = -1 };

typedef struct {
    Text *text;
    Span block; /* what is left of it */
} Characters;

/* From the start of a text that is fresh or rewound. A failure stays in the text's status. */
static inline Characters characters_start(Text *text) {
    text->line = 1;
    return (Characters){text, text_first_block(text)};
}

/* END_OF_TEXT also after a failure. */
static inline int characters_peek(Characters *characters) {
    if (!characters->block.size) characters->block = text_next_block(characters->text);
    return characters->block.size ? (uint8_t)*characters->block.at : END_OF_TEXT;
}

static inline int characters_take(Characters *characters) {
    const int c = characters_peek(characters);
    if (c == END_OF_TEXT) return c;
    characters->block.at++;
    characters->block.size--;
    characters->text->line += c == '\n';
    return c;
}

static inline bool is_white_space(int c) {
    return c == ' ' || c == '\t' || c == '\n';
}

/* Stops before the line's end. */
static inline void characters_skip_line(Characters *characters) {
    for (int c; (c = characters_peek(characters)) != '\n' && c != END_OF_TEXT;) characters_take(characters);
}
