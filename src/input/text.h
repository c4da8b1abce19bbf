/* A source as numbered lines of UTF-8, whatever its encoding and line ends. Each line ends with '\n'.
 *
 *     for (const char *at; (at = text_line(text));) use(at);
 *     TRY(text->status);
 */
#pragma once

#include "input/encoding.h"
#include "input/source.h"

#include <assert.h>

enum {
    MAX_LINE = 512 * 1024,
    TEXT_BYTES = MAX_LINE + 64 * 1024 /* what a text takes from the budget */
};

typedef struct {
    /* Within the current line. A parser may move it on, which saves searching for the line's end. */
    const char *at;
    const char *last; /* the '\n' of the last whole line in the buffer */
    uint64_t line;    /* from 1 */
    Status status;

    /* Above MAX_LINE, longer lines come in pieces that are cut at blanks: see text_line_goes_on. */
    uint64_t longest_line;
    bool cuts_anywhere; /* even inside a word; text_look_ahead then joins the pieces */
    const char *hint;   /* ends every message about the text; may be NULL */

    Arena arena;
    Source *source;
    const char *encoding;
    Transcoder *transcoder;
    LegacyDecoder legacy;
    char *buffer; /* the byte before it is a '\n', which ends the line before the first */
    size_t size;
    uint64_t dropped, line_start; /* in bytes of text: before the buffer, and before a line that is cut */
    char cut_byte;                /* what the '\n' at a cut stands in for */
    bool is_cut, is_over, follows_return;
} Text;

/* Reads at most `limit` more bytes of the source. Close the text on failure too. */
Status text_open(Source *source, const char *encoding, uint64_t limit, Text *text);

/* Costs nothing while the first lines are still in the buffer. */
Status text_rewind(Text *text);

/* Harmless on a zeroed or closed text. */
void text_close(Text *text);

const char *text_line_after_buffer(Text *text);

/* Moves to the next line and returns its start; NULL at the end or on failure. */
static inline const char *text_line(Text *text) {
    assert(text->at);
    const char *end = *text->at == '\n' ? text->at : rawmemchr(text->at, '\n');
    if (end == text->last) return text_line_after_buffer(text);
    text->line++;
    return text->at = end + 1;
}

bool text_next_piece(Text *text, const char **at);

/* With *at on a '\n': whether that only ends a piece, in which case *at moves to the next word. */
static inline bool text_line_goes_on(Text *text, const char **at) {
    return *at == text->last && text->is_cut && text_next_piece(text, at);
}

/* Buffers all it can from the current line on, while text->at is that line's start; it stays so. */
Status text_look_ahead(Text *text);

/* The text in blocks that ignore line ends, in place of lines. The first, of a fresh or rewound text, is the
 * whole text if `is_over`, and may be looked at before reading lines. A block is empty at the end or on
 * failure, and is followed by a '\n' and a NUL that are not part of it. */
Span text_first_block(Text *text);
Span text_next_block(Text *text);

/* Steps back so that the line which starts at text->at comes again. */
static inline void text_unread_line(Text *text) {
    text->at--;
    text->line--;
}

static inline const char *text_name(const Text *text) {
    return text->source->content->name;
}

void text_set_message(const Text *text, uint64_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Bad input at a given line, or at the current one: return TEXT_FAIL(text, "no header"). */
#define TEXT_FAIL_AT(text, line, ...) (text_set_message(text, line, __VA_ARGS__), STATUS_BAD_INPUT)
#define TEXT_FAIL(text, ...) TEXT_FAIL_AT(text, (text)->line, __VA_ARGS__)

/* Fails because the word at `at` is not `wanted`, such as "a vertex". */
Status text_expected(const Text *text, const char *at, const char *wanted);
