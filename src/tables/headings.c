#include "tables/headings.h"

enum { HEADING_CAPACITY = 64, NO_COLUMN = MAX_COLUMNS };

typedef struct {
    char text[HEADING_CAPACITY];
} Heading;

static const char *const END_WORDS[][2] = {
    {"source", "target"}, {"source", "destination"}, {"source", "dest"},
    {"src", "dst"},       {"src", "dest"},           {"src", "tgt"},
    {"from", "to"},       {"origin", "destination"}, {"start", "end"},
    {"tail", "head"},     {"parent", "child"},       {"sender", "receiver"}};
static const char *const END_MARKS[][2] = {{"1", "2"}, {"a", "b"}};
static const char *const VERTEX_WORDS[] = {"id", "vertex", "node", "name", "label"};

/* In lower case, without ASCII punctuation or blanks. */
static Heading simplify(Span span) {
    Heading heading = {0};
    for (size_t i = 0, size = 0; i < span.size && size + 1 < HEADING_CAPACITY; i++) {
        const char c = span.at[i], lower = (char)(c | 0x20);
        if (lower >= 'a' && lower <= 'z')
            heading.text[size++] = lower;
        else if (is_digit(c) || (uint8_t)c >= 0x80)
            heading.text[size++] = c;
    }
    return heading;
}

static unsigned column_called(const Row *row, const char *name) {
    for (unsigned column = 0; column < row->count; column++)
        if (*name && strcmp(simplify(row->fields[column].text).text, name) == 0) return column;
    return NO_COLUMN;
}

static bool choose(unsigned first, unsigned second, unsigned columns[2]) {
    if (first == NO_COLUMN || second == NO_COLUMN || first == second) return false;
    columns[0] = first;
    columns[1] = second;
    return true;
}

/* The column whose heading is this one's with pair[0], at its start or end, changed to pair[1]. */
static unsigned partner(const Row *row, const Heading *own, const char *const pair[2], bool at_start) {
    const size_t size = strlen(own->text), old_size = strlen(pair[0]), new_size = strlen(pair[1]);
    if (size < old_size || memcmp(own->text + (at_start ? 0 : size - old_size), pair[0], old_size) != 0)
        return NO_COLUMN;
    char name[2 * HEADING_CAPACITY] = {0};
    memcpy(name + (at_start ? new_size : 0), own->text + (at_start ? old_size : 0), size - old_size);
    memcpy(name + (at_start ? 0 : size - old_size), pair[1], new_size);
    return column_called(row, name);
}

bool find_edge_headings(const Row *row, unsigned columns[2], size_t *stem) {
    *stem = 0;
    for (size_t i = 0; i < COUNT_OF(END_WORDS); i++) {
        for (unsigned column = 0; column < row->count; column++) {
            const Heading own = simplify(row->fields[column].text);
            if (choose(column, partner(row, &own, END_WORDS[i], true), columns) ||
                choose(column, partner(row, &own, END_WORDS[i], false), columns))
                return true;
        }
    }
    for (unsigned column = 0; column < row->count; column++) {
        const Span text = row->fields[column].text;
        const Heading own = simplify(text);
        if (strlen(own.text) < 3 || is_digit(own.text[0]) || is_digit(own.text[strlen(own.text) - 2]))
            continue;
        *stem = text.size - 1;
        for (size_t i = 0; i < COUNT_OF(END_MARKS); i++)
            if (choose(column, partner(row, &own, END_MARKS[i], false), columns)) return true;
    }
    return false;
}

bool find_weight_headings(const Row *row, unsigned columns[2]) {
    const unsigned weight = column_called(row, "weight");
    for (size_t i = 0; i < COUNT_OF(VERTEX_WORDS); i++)
        if (choose(column_called(row, VERTEX_WORDS[i]), weight, columns)) return true;
    return weight > 0 && choose(0, weight, columns);
}

bool find_given_headings(const Row *row, const Span wanted[2], unsigned columns[2]) {
    return choose(column_called(row, simplify(wanted[0]).text), column_called(row, simplify(wanted[1]).text),
                  columns);
}
