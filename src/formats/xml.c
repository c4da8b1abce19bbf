#include "formats/xml.h"

#include <errno.h>
#include <expat.h>

typedef struct {
    Text *text;
    const XmlHandlers *handlers;
    XML_Parser parser;
    Context budget;
    Arena arena;
    uint64_t skipped_lines;
    bool has_outer_definitions;
    Status status;
} XmlParse;

/* expat gives its allocator no argument of ours. */
static _Thread_local Arena *expat_arena;

static void *expat_resize(void *block, size_t size) {
    return arena_resize(expat_arena, block, size, 1);
}

static void *expat_allocate(size_t size) {
    return expat_resize(NULL, size);
}

static void expat_free(void *block) {
    if (block) arena_free(expat_arena, block);
}

/* expat may deliver a few more events after it has been stopped. */
static bool takes_event(XmlParse *parse) {
    parse->text->line = parse->skipped_lines + XML_GetCurrentLineNumber(parse->parser);
    return parse->status == STATUS_OK;
}

static void record(XmlParse *parse, Status status) {
    parse->status = status;
    if (status != STATUS_OK) XML_StopParser(parse->parser, XML_FALSE);
}

static void on_doctype(void *state, const char *name, const char *system_id, const char *public_id,
                       int has_definitions) {
    (void)name, (void)public_id;
    XmlParse *parse = state;
    parse->has_outer_definitions = system_id != NULL;
    if (has_definitions && takes_event(parse))
        record(parse, TEXT_FAIL(parse->text,
                                "the DOCTYPE has definitions of its own, such as entities, which are "
                                "never expanded; if you trust them, `xmllint --noent --dropdtd` does it"));
}

/* Where a DTD is named and not read, expat drops an unknown entity from an attribute without a word. */
static Status check_references(const XmlParse *parse) {
    static const char *const BUILT_IN[] = {"&#", "&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    int offset, size;
    const char *input = XML_GetInputContext(parse->parser, &offset, &size);
    if (!input) return STATUS_OK;
    const char *end = input + offset + XML_GetCurrentByteCount(parse->parser);
    for (const char *at = input + offset; (at = memchr(at, '&', (size_t)(end - at))); at++) {
        size_t i = 0;
        while (i < COUNT_OF(BUILT_IN) && strncmp(at, BUILT_IN[i], strlen(BUILT_IN[i])) != 0) i++;
        if (i == COUNT_OF(BUILT_IN))
            return TEXT_FAIL(parse->text, "an entity from a DTD, which is never read");
    }
    return STATUS_OK;
}

static void on_start(void *state, const char *name, const char **attributes) {
    XmlParse *parse = state;
    if (takes_event(parse) && parse->has_outer_definitions) record(parse, check_references(parse));
    const char *colon = strrchr(name, ':');
    if (parse->status == STATUS_OK)
        record(parse,
               parse->handlers->on_start(parse->handlers->state, colon ? colon + 1 : name, attributes));
}

static void on_end(void *state, const char *name) {
    (void)name;
    XmlParse *parse = state;
    if (parse->status == STATUS_OK) record(parse, parse->handlers->on_end(parse->handlers->state));
}

static void on_text(void *state, const char *text, int size) {
    XmlParse *parse = state;
    if (parse->status == STATUS_OK)
        record(parse, parse->handlers->on_text(parse->handlers->state, (Span){text, (size_t)size}));
}

static void on_skipped_entity(void *state, const char *name, int is_parameter) {
    (void)name, (void)is_parameter;
    XmlParse *parse = state;
    if (takes_event(parse))
        record(parse, TEXT_FAIL(parse->text, "an entity from a DTD, which is never read"));
}

static Status explain_failure(XmlParse *parse, bool is_at_end) {
    if (!takes_event(parse)) return parse->status;
    const enum XML_Error error = XML_GetErrorCode(parse->parser);
    if (error == XML_ERROR_NO_MEMORY)
        return TEXT_FAIL(parse->text, "a tag, a comment or the nesting needs more than the limit of %zu MiB",
                         XML_MOST_BYTES / MIB);
    if (is_at_end) return TEXT_FAIL(parse->text, "truncated: the XML ends before its closing tag");
    return TEXT_FAIL(parse->text, "the XML is faulty: %s%s", XML_ErrorString(error),
                     error == XML_ERROR_INVALID_TOKEN ? "; if it is not in UTF-8, give --encoding" : "");
}

static Status feed(XmlParse *parse) {
    Span block = text_first_block(parse->text);
    for (; block.size && (is_blank(*block.at) || *block.at == '\n'); block.at++, block.size--)
        parse->skipped_lines += *block.at == '\n';
    for (; block.size; block = text_next_block(parse->text))
        if (XML_Parse(parse->parser, block.at, (int)block.size, false) != XML_STATUS_OK)
            return explain_failure(parse, false);
    TRY(parse->text->status);
    return XML_Parse(parse->parser, "", 0, true) == XML_STATUS_OK ? STATUS_OK : explain_failure(parse, true);
}

Status xml_parse(Text *text, const XmlHandlers *handlers) {
    static const XML_Memory_Handling_Suite ALLOCATOR = {expat_allocate, expat_resize, expat_free};
    Context *context = text->arena.context;
    XmlParse parse = {.text = text, .handlers = handlers};
    TRY(context_fork(context, XML_MOST_BYTES, 1, &parse.budget));
    parse.arena = arena_open(&parse.budget);
    Arena *const outer_arena = expat_arena; /* a progress callback may run a job of its own */
    expat_arena = &parse.arena;
    parse.parser = XML_ParserCreate_MM("UTF-8", &ALLOCATOR, NULL);
    Status status =
        parse.parser ? STATUS_OK : FAIL_SYSTEM(context, ENOMEM, "%s: cannot read", text_name(text));
    if (parse.parser) {
        XML_SetUserData(parse.parser, &parse);
        XML_SetStartDoctypeDeclHandler(parse.parser, on_doctype);
        XML_SetSkippedEntityHandler(parse.parser, on_skipped_entity);
        XML_SetElementHandler(parse.parser, on_start, on_end);
        XML_SetCharacterDataHandler(parse.parser, on_text);
        status = feed(&parse);
        XML_ParserFree(parse.parser);
    }
    expat_arena = outer_arena;
    arena_close(&parse.arena);
    context_join(context, &parse.budget, STATUS_OK);
    return status;
}

Span xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(*attributes, name) == 0) return (Span){attributes[1], strlen(attributes[1])};
    return (Span){"", 0};
}
