#include "input/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    READ_STEP = 128 * 1024, /* small enough to stay in the cache while it is parsed */
    LEAST_STEP = 16,        /* room for any character */
    CAPACITY = MAX_LINE + LEAST_STEP,
    SLACK = 16,
    DOS_END_MARK = 0x1A
};

void text_set_message(const Text *text, uint64_t line, const char *format, ...) {
    char cause[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    /* The cause quotes the file, which must not steer a terminal. */
    for (char *at = cause; *at; at++)
        if ((uint8_t)*at < ' ') *at = '?';
    context_set_message(text->arena.context, 0, "%s: line %" PRIu64 ": %s%s", text_name(text), MAX(line, 1),
                        cause, text->hint ? text->hint : "");
}

Status text_expected(const Text *text, const char *at, const char *wanted) {
    const Span word = scan_word(&at);
    if (!word.size) return TEXT_FAIL(text, "the line ends where %s should be", wanted);
    return TEXT_FAIL(text, "'%.*s' is not %s", SHOWN(word), wanted);
}

/* The line of a byte in the buffer, whose first line is `first_line`. */
static uint64_t line_of(const Text *text, uint64_t first_line, const char *byte) {
    for (const char *at = text->buffer; at < byte; at++) first_line += *at == '\n';
    return first_line;
}

/* Turns CR and CR LF into LF, and returns the new size. */
static size_t unify_line_ends(Text *text, char *bytes, size_t size) {
    if (!text->follows_return && !memchr(bytes, '\r', size)) return size;
    size_t kept = 0;
    bool follows_return = text->follows_return;
    for (size_t i = 0; i < size; i++) {
        const char c = bytes[i];
        bytes[kept] = c == '\r' ? '\n' : c;
        kept += !(follows_return & (c == '\n'));
        follows_return = c == '\r';
    }
    text->follows_return = follows_return;
    return kept;
}

static void end_text(Text *text) {
    text->is_over = true;
    if (text->size && text->buffer[text->size - 1] == DOS_END_MARK) text->size--;
    if (text->size ? text->buffer[text->size - 1] != '\n' : text->is_cut) text->buffer[text->size++] = '\n';
}

static Status read_step(Text *text, uint64_t first_line) {
    char *added = text->buffer + text->size;
    size_t size;
    TRY(transcoder_read(text->transcoder, added, MIN(READ_STEP, CAPACITY - text->size), &size));
    if (text->transcoder->is_stuck)
        return TEXT_FAIL_AT(text, line_of(text, first_line, added), "not valid %s (see --encoding)",
                            text->transcoder->encoding);
    if (!size) {
        end_text(text);
        return STATUS_OK;
    }
    while (!text->dropped && !text->size && size >= 3 && memcmp(added, "\xEF\xBB\xBF", 3) == 0)
        memmove(added, added + 3, size -= 3);
    size = unify_line_ends(text, added, size);
    text->size += size;
    const char *zero = memchr(added, '\0', size);
    if (!zero) return STATUS_OK;
    return TEXT_FAIL_AT(text, line_of(text, first_line, zero),
                        "a zero byte, so this is not text; raw pairs need --from pairs32 or --from pairs64");
}

static Status too_long(const Text *text, uint64_t line) {
    return TEXT_FAIL_AT(text, line, "longer than the limit of %" PRIu64 " bytes", text->longest_line);
}

/* Ends a piece at the last gap of a buffer that holds only part of a line. */
static Status cut_line(Text *text, uint64_t line) {
    if (!text->is_cut) text->line_start = text->dropped;
    if (text->dropped + text->size - text->line_start > text->longest_line) return too_long(text, line);
    char *gap = text->buffer + text->size - 1;
    while (!text->cuts_anywhere && gap >= text->buffer && !is_gap(*gap)) gap--;
    if (gap < text->buffer)
        return TEXT_FAIL_AT(text, line, "a word longer than the limit of %d bytes", MAX_LINE);
    text->cut_byte = *gap;
    *gap = '\n';
    text->last = gap;
    text->is_cut = true;
    return STATUS_OK;
}

/* Moves the bytes from `keep`, which lie in line `line`, to the front. Reads until there are `wanted` bytes
 * and a whole line, if possible. */
static Status refill(Text *text, const char *keep, uint64_t line, size_t wanted) {
    if (text->is_cut && keep <= text->last) text->buffer[text->last - text->buffer] = text->cut_byte;
    const size_t drop = (size_t)(keep - text->buffer);
    text->dropped += drop;
    text->size -= drop;
    memmove(text->buffer, keep, text->size);
    text->at = text->last = text->buffer - 1;
    const char *last = memrchr(text->buffer, '\n', text->size);
    while (!text->is_over && text->size <= MAX_LINE && (!last || text->size < wanted)) {
        TRY(read_step(text, line));
        last = memrchr(text->buffer, '\n', text->size);
    }
    if (!last && text->size) return cut_line(text, line);
    text->is_cut = false;
    if (last) text->last = last;
    return STATUS_OK;
}

static bool succeeds(Text *text, Status status) {
    text->status = status;
    return status == STATUS_OK;
}

bool text_next_piece(Text *text, const char **at) {
    if (text->status != STATUS_OK || !succeeds(text, refill(text, text->last + 1, text->line, 0))) {
        *at = text->at;
        return false;
    }
    *at = text->at = skip_gaps(text->buffer);
    return true;
}

const char *text_line_after_buffer(Text *text) {
    if (text->is_cut) {
        for (const char *at; text->is_cut;)
            if (!text_next_piece(text, &at)) return NULL;
        text->at = rawmemchr(text->at, '\n');
        if (text->at != text->last) {
            text->line++;
            return ++text->at;
        }
    }
    text->at = text->last;
    if (text->status != STATUS_OK || (text->is_over && text->last + 1 == text->buffer + text->size))
        return NULL;
    /* A small file stays whole in the buffer, where it can be read again for nothing. */
    const size_t wanted = text->line ? 0 : READ_STEP;
    if (!succeeds(text, refill(text, text->last + 1, text->line + 1, wanted)) || !text->size) return NULL;
    text->line++;
    return text->at = text->buffer;
}

Status text_look_ahead(Text *text) {
    if (!text->is_over && succeeds(text, refill(text, text->at, text->line, MAX_LINE)))
        text->at = text->buffer;
    return text->status;
}

Span text_first_block(Text *text) {
    while (text->status == STATUS_OK && !text->is_over && text->size < READ_STEP)
        text->status = read_step(text, MAX(text->line, 1));
    memcpy(text->buffer + text->size, "\n", 2);
    return (Span){text->buffer, text->status == STATUS_OK ? text->size : 0};
}

Span text_next_block(Text *text) {
    text->dropped += text->size;
    text->size = 0;
    return text_first_block(text);
}

static Status start(Text *text, uint64_t limit) {
    text->size = text->dropped = 0;
    text->is_cut = text->is_over = text->follows_return = false;
    text->last = text->buffer - 1;
    return transcoder_start(text->transcoder, text->source->content, limit, text->encoding);
}

Status text_rewind(Text *text) {
    text->at = text->buffer - 1;
    text->line = 0;
    text->longest_line = MAX_LINE;
    text->cuts_anywhere = false;
    if (!text->dropped && !text->is_cut) return STATUS_OK;
    TRY(source_rewind(text->source));
    return start(text, UINT64_MAX);
}

Status text_open(Source *source, const char *encoding, uint64_t limit, Text *text) {
    *text = (Text){.longest_line = MAX_LINE,
                   .arena = arena_open(source->file.context),
                   .source = source,
                   .encoding = encoding};
    text->transcoder = ARENA_ARRAY(&text->arena, Transcoder, 1);
    char *block = ARENA_ARRAY(&text->arena, char, 1 + CAPACITY + SLACK);
    TRY(text->arena.status);
    block[0] = '\n';
    text->at = block;
    text->buffer = block + 1;
    return start(text, limit);
}

void text_close(Text *text) {
    if (text->transcoder) transcoder_stop(text->transcoder);
    legacy_close(&text->legacy);
    arena_close(&text->arena);
    *text = (Text){0};
}
