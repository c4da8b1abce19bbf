/* Streams an XML text through expat, in counted memory. Entities are neither expanded nor fetched: a document
 * that defines or uses any but XML's own five is refused. */
#pragma once

#include "input/text.h"

/* What expat may hold at once: a tag, the tags that are open, and each distinct name. */
#define XML_MOST_BYTES (4 * MIB)

/* Names of elements come without a prefix. `attributes` has names and values in turn, and then NULL. The
 * text's line number is kept up to date. */
typedef struct {
    Status (*on_start)(void *state, const char *name, const char **attributes);
    Status (*on_end)(void *state);
    Status (*on_text)(void *state, Span piece);
    void *state;
} XmlHandlers;

Status xml_parse(Text *text, const XmlHandlers *handlers);

/* Empty if there is no such attribute. */
Span xml_attribute(const char **attributes, const char *name);
