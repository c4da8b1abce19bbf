#include "webgraph/format.h"

#include "webgraph/properties.h"

#include <inttypes.h>
#include <stdlib.h>

typedef enum {
    KEY_CLASS,
    KEY_UNDERLYING,
    KEY_VERSION,
    KEY_NODES,
    KEY_ARCS,
    KEY_LENGTH,
    KEY_WINDOW,
    KEY_MIN_INTERVAL,
    KEY_ZETA_K,
    KEY_FLAGS,
    KEY_ENDIANNESS,
    KEY_COUNT
} Key;

static const char *const KEY_NAMES[KEY_COUNT] = {
    [KEY_CLASS] = "graphclass",
    [KEY_UNDERLYING] = "underlyinggraph",
    [KEY_VERSION] = "version",
    [KEY_NODES] = "nodes",
    [KEY_ARCS] = "arcs",
    [KEY_LENGTH] = "length",
    [KEY_WINDOW] = "windowsize",
    [KEY_MIN_INTERVAL] = "minintervallength",
    [KEY_ZETA_K] = "zetak",
    [KEY_FLAGS] = "compressionflags",
    [KEY_ENDIANNESS] = "endianness",
};

static const char *const FIELD_NAMES[FIELD_COUNT] = {"OUTDEGREES", "REFERENCES", "BLOCK_COUNT", "BLOCKS",
                                                     "INTERVALS",  "RESIDUALS",  "OFFSETS"};

/* Where a code has no parameter of its own, `zetak` gives it one. */
static const struct {
    const char *name;
    Code code;
} CODES[] = {
    {"UNARY", {CODE_UNARY, 0}}, {"GAMMA", {CODE_GAMMA, 0}},   {"DELTA", {CODE_DELTA, 0}},
    {"OMEGA", {CODE_OMEGA, 0}}, {"GOLOMB", {CODE_GOLOMB, 0}}, {"NIBBLE", {CODE_NIBBLE, 0}},
    {"ZETA", {CODE_ZETA, 0}},   {"ZETA1", {CODE_ZETA, 1}},    {"ZETA2", {CODE_ZETA, 2}},
    {"ZETA3", {CODE_ZETA, 3}},  {"ZETA4", {CODE_ZETA, 4}},    {"ZETA5", {CODE_ZETA, 5}},
    {"ZETA6", {CODE_ZETA, 6}},  {"ZETA7", {CODE_ZETA, 7}},    {"PI1", {CODE_PI, 1}},
    {"PI2", {CODE_PI, 2}},      {"PI3", {CODE_PI, 3}},        {"PI4", {CODE_PI, 4}},
};

enum { NEWEST_VERSION = 1, DEFAULT_WINDOW = 7, DEFAULT_MIN_INTERVAL = 4, DEFAULT_ZETA_K = 3 };

typedef struct {
    Context *context;
    const char *name;
    Property entries[KEY_COUNT]; /* zeroed if absent */
} Properties;

static bool has(const Properties *properties, Key key) {
    return properties->entries[key].line != 0;
}

static const char *value_of(const Properties *properties, Key key) {
    return properties->entries[key].value;
}

static Status refuse(const Properties *properties, Key key, const char *cause) {
    return FAIL(properties->context, STATUS_BAD_INPUT, "%s: line %u: %s=%s %s", properties->name,
                properties->entries[key].line, KEY_NAMES[key], value_of(properties, key), cause);
}

static Status collect(Properties *properties, PropertyReader reader) {
    for (Property property; property_next(&reader, &property);)
        for (Key key = 0; key < KEY_COUNT; key++)
            if (strcmp(property.key, KEY_NAMES[key]) == 0) properties->entries[key] = property;
    for (Key key = 0; key < KEY_COUNT; key++)
        if (properties->entries[key].is_cut) return refuse(properties, key, "is too long");
    return STATUS_OK;
}

static Status require(const Properties *properties, Key key) {
    if (has(properties, key)) return STATUS_OK;
    return FAIL(properties->context, STATUS_BAD_INPUT, "%s: the key '%s' is missing", properties->name,
                KEY_NAMES[key]);
}

/* Leaves `number` alone if the key is absent. */
static Status read_number(const Properties *properties, Key key, uint64_t most, uint64_t *number) {
    if (!has(properties, key)) return STATUS_OK;
    const char *text = value_of(properties, key);
    if (text[0] == '\0' || text[strspn(text, "0123456789")] != '\0')
        return refuse(properties, key, "is not a count");
    *number = strtoull(text, NULL, 10);
    if (*number <= most) return STATUS_OK;
    return FAIL(properties->context, STATUS_BAD_INPUT, "%s: line %u: %s=%s is above the limit of %" PRIu64,
                properties->name, properties->entries[key].line, KEY_NAMES[key], text, most);
}

static Status check_class(const Properties *properties) {
    static const char OLD_PREFIX[] = "class ";
    const char *class = value_of(properties, KEY_CLASS);
    if (strncmp(class, OLD_PREFIX, strlen(OLD_PREFIX)) == 0) class += strlen(OLD_PREFIX);
    if (!has(properties, KEY_CLASS) || strcmp(class, "it.unimi.dsi.webgraph.BVGraph") == 0 ||
        strcmp(class, "it.unimi.dsi.big.webgraph.BVGraph") == 0)
        return STATUS_OK;
    if (has(properties, KEY_UNDERLYING))
        return refuse(properties, KEY_UNDERLYING, "is the graph to convert; this file describes its labels");
    return refuse(properties, KEY_CLASS, "is not a BVGraph, the only class that can be read");
}

static Status read_bit_order(const Properties *properties, BvFormat *format) {
    uint64_t version = NEWEST_VERSION;
    TRY(read_number(properties, KEY_VERSION, NEWEST_VERSION, &version));
    if (!has(properties, KEY_ENDIANNESS) || strcmp(value_of(properties, KEY_ENDIANNESS), "big") == 0)
        return STATUS_OK;
    if (strcmp(value_of(properties, KEY_ENDIANNESS), "little") != 0)
        return refuse(properties, KEY_ENDIANNESS, "is neither big nor little");
    if (version == 0) return refuse(properties, KEY_ENDIANNESS, "contradicts version=0, which is big-endian");
    format->little_endian = true;
    return STATUS_OK;
}

static Status read_sizes(const Properties *properties, BvFormat *format) {
    uint64_t vertices = 0, window = DEFAULT_WINDOW, min_interval = DEFAULT_MIN_INTERVAL;
    TRY(require(properties, KEY_NODES));
    TRY(require(properties, KEY_ARCS));
    TRY(read_number(properties, KEY_NODES, MAX_VERTICES, &vertices));
    TRY(read_number(properties, KEY_ARCS, INT64_MAX, &format->arcs));
    TRY(read_number(properties, KEY_LENGTH, INT64_MAX, &format->length));
    TRY(read_number(properties, KEY_WINDOW, MAX_WINDOW, &window));
    TRY(read_number(properties, KEY_MIN_INTERVAL, INT32_MAX, &min_interval));
    format->vertices = (Vertex)vertices;
    format->window = (Vertex)window;
    format->min_interval = (Vertex)min_interval;
    return STATUS_OK;
}

/* A flag is FIELD_CODE. False if either part is unknown. */
static bool apply_flag(char *flag, BvFormat *format) {
    char *underscore = strrchr(flag, '_');
    if (!underscore) return false;
    *underscore = '\0';
    for (BvField field = 0; field < FIELD_COUNT; field++)
        for (size_t i = 0; i < COUNT_OF(CODES); i++)
            if (strcmp(flag, FIELD_NAMES[field]) == 0 && strcmp(underscore + 1, CODES[i].name) == 0) {
                format->codes[field] = CODES[i].code;
                return true;
            }
    return false;
}

static Status read_codes(const Properties *properties, BvFormat *format) {
    for (BvField field = 0; field < FIELD_COUNT; field++) format->codes[field].kind = CODE_GAMMA;
    format->codes[FIELD_REFERENCES].kind = CODE_UNARY;
    format->codes[FIELD_RESIDUALS].kind = CODE_ZETA;

    Property flags = properties->entries[KEY_FLAGS];
    char *rest = NULL;
    for (char *flag = strtok_r(flags.value, "| ", &rest); flag; flag = strtok_r(NULL, "| ", &rest))
        if (!apply_flag(flag, format)) return refuse(properties, KEY_FLAGS, "has an unknown flag");

    /* Only webgraph-rs writes `endianness`, and it has no separate code for the block count. */
    if (has(properties, KEY_ENDIANNESS) && !strstr(value_of(properties, KEY_FLAGS), "BLOCK_COUNT_"))
        format->codes[FIELD_BLOCK_COUNT] = format->codes[FIELD_BLOCKS];

    uint64_t zeta_k = DEFAULT_ZETA_K;
    TRY(read_number(properties, KEY_ZETA_K, INT32_MAX, &zeta_k));
    if (zeta_k == 0) return refuse(properties, KEY_ZETA_K, "is not positive");
    for (BvField field = 0; field < FIELD_COUNT; field++)
        if (format->codes[field].parameter == 0) format->codes[field].parameter = (uint32_t)zeta_k;
    return STATUS_OK;
}

Status bv_format_parse(Context *context, const char *name, const char *text, size_t size, BvFormat *format) {
    Properties properties = {.context = context, .name = name};
    *format = (BvFormat){.length = UNKNOWN_LENGTH};
    TRY(collect(&properties, property_reader(text, size)));
    TRY(check_class(&properties));
    TRY(read_bit_order(&properties, format));
    TRY(read_sizes(&properties, format));
    return read_codes(&properties, format);
}
