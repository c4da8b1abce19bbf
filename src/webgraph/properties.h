/* The syntax of java.util.Properties files. */
#pragma once

#include "base/types.h"

typedef struct {
    const char *at, *end;
    unsigned line;
} PropertyReader;

/* Unescaped and without trailing blanks. Whatever is not printable ASCII has become a blank or a '?'. */
typedef struct {
    char key[32], value[256];
    bool is_cut; /* the key or the value was too long */
    unsigned line;
} Property;

PropertyReader property_reader(const char *text, size_t size);

/* False at the end of the text. */
bool property_next(PropertyReader *reader, Property *property);
