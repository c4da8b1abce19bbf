#include "ids/spellings.h"

#include <stdio.h>

typedef struct {
    uint32_t first, last;
} CodeRange;

/* Combining accents, Hangul's vowels and finals, and the kana's voicing marks. */
static const CodeRange COMBINING[] = {{0x300, 0x36F}, {0x1160, 0x11FF}, {0x3099, 0x309A}};

/* The blocks whose letters can hold those: Latin, Greek, Cyrillic, kana and Hangul. */
static const CodeRange COMPOSED[] = {
    {0xC0, 0x24F}, {0x386, 0x4FF}, {0x1E00, 0x1FFF}, {0x304C, 0x30FE}, {0xAC00, 0xD7A3}};

static bool is_among(uint32_t code, const CodeRange *ranges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (code >= ranges[i].first && code <= ranges[i].last) return true;
    return false;
}

void spellings_add(Spellings *spellings, Span name) {
    const uint8_t *bytes = (const uint8_t *)name.at;
    bool has_combining = false, has_composed = false;
    for (size_t i = 0; i + 1 < name.size; i++) {
        if (bytes[i] < 0xC0 || bytes[i] >= 0xF0) continue;
        uint32_t code = (bytes[i] & 0x1FU) << 6 | (bytes[i + 1] & 0x3FU);
        if (bytes[i] >= 0xE0 && i + 2 < name.size) code = code << 6 | (bytes[i + 2] & 0x3FU);
        has_combining |= is_among(code, COMBINING, COUNT_OF(COMBINING));
        has_composed |= is_among(code, COMPOSED, COUNT_OF(COMPOSED));
    }
    spellings->has_composed |= has_composed && !has_combining;
    if (has_combining && !spellings->decomposed[0])
        snprintf(spellings->decomposed, sizeof spellings->decomposed, "%.*s", SHOWN(name));
}

void spellings_report(const Spellings *spellings, Monitor *monitor, const char *input) {
    if (!spellings->has_composed || !spellings->decomposed[0]) return;
    monitor_notice(monitor,
                   "%s: '%s' is in Unicode's decomposed form (NFD) and other names are composed (NFC); two "
                   "spellings of one name are two vertices",
                   input, spellings->decomposed);
}
