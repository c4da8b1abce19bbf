/* Makes any bytes safe as text in JSON or XML. What is not valid UTF-8 becomes U+FFFD. */
#pragma once

#include <stddef.h>

/* The most bytes that one byte becomes. */
enum { ESCAPE_GROWTH = 6 };

/* `out` has room for ESCAPE_GROWTH * strlen(text) + 1 bytes. Both return the length written. */
size_t escape_json(const char *text, char *out);
size_t escape_xml(const char *text, char *out);
