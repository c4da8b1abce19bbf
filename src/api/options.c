#include "api/options.h"

#include "api/option_table.h"
#include "base/effort.h"
#include "base/machine.h"
#include "base/quantity.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { WORD_CAPACITY = 64 };

void options_init(Context *context, Options *options) {
    *options = (Options){.arena = arena_open(context),
                         .memory = NO_LIMIT,
                         .parameters = parameters_default(),
                         .seed = 1,
                         .work_limit = UNLIMITED_WORK,
                         .target = {.digits = 1, .is_negative = true},
                         .time_limit = -1,
                         .checkpoint_interval = 30};
}

/* One use of an option. */
typedef struct {
    Arena *arena;
    const OptionRow *row;
    void *field;
    const char *value;
} Setting;

static Status refuse(Setting setting, const char *expected) {
    return FAIL(setting.arena->context, STATUS_USAGE, "--%s takes %s, not '%s'", setting.row->shown.name,
                expected, setting.value);
}

static Status set_switch(Setting setting) {
    const bool on = strcmp(setting.value, "true") == 0;
    if (!on && strcmp(setting.value, "false") != 0) return refuse(setting, "true or false");
    *(bool *)setting.field = on;
    return STATUS_OK;
}

static Status set_count(Setting setting) {
    uint64_t count;
    if (!quantity_count(setting.value, &count) || count < setting.row->least || count > setting.row->most) {
        char expected[2 * WORD_CAPACITY];
        snprintf(expected, sizeof expected, "a whole number from %" PRIu64 " to %" PRIu64, setting.row->least,
                 setting.row->most);
        return refuse(setting, expected);
    }
    *(uint64_t *)setting.field = count;
    return STATUS_OK;
}

static Status set_numeral(Setting setting) {
    Numeral numeral;
    if (!parse_numeral((Span){setting.value, strlen(setting.value)}, &numeral) || numeral.is_negative ||
        numeral.mark == ',')
        return refuse(setting, "a number from 0 up, such as 1000 or 12.5");
    *(Numeral *)setting.field = numeral;
    return STATUS_OK;
}

static Status set_bytes(Setting setting) {
    uint64_t bytes;
    if (!quantity_bytes(setting.value, &bytes)) return refuse(setting, "a size such as 256M or 1.5GiB");
    *(uint64_t *)setting.field = bytes;
    return STATUS_OK;
}

static Status set_seconds(Setting setting) {
    double seconds;
    if (!quantity_seconds(setting.value, &seconds)) return refuse(setting, "a time such as 0.5, 10m or 2h");
    *(double *)setting.field = seconds;
    return STATUS_OK;
}

static Status set_choice(Setting setting) {
    char expected[MESSAGE_CAPACITY / 2] = "";
    const char *word;
    for (unsigned i = 0; (word = setting.row->choice(i).word); i++) {
        if (strcasecmp(word, setting.value) == 0) {
            *(unsigned *)setting.field = i;
            return STATUS_OK;
        }
        const char *joint = !i ? "" : setting.row->choice(i + 1).word ? ", " : " or ";
        const size_t length = strlen(expected);
        snprintf(expected + length, sizeof expected - length, "%s%s", joint, word);
    }
    return refuse(setting, expected);
}

static Status copy_text(Setting setting, const char **copy) {
    if (!*setting.value) return refuse(setting, setting.row->shown.argument);
    const size_t size = strlen(setting.value) + 1;
    char *text = ARENA_ARRAY(setting.arena, char, size);
    TRY(setting.arena->status);
    *copy = memcpy(text, setting.value, size);
    return STATUS_OK;
}

static void free_text(Arena *arena, const char *text) {
    const union {
        const char *text;
        void *block;
    } owned = {text};
    arena_free(arena, owned.block);
}

static Status set_text(Setting setting) {
    const char **field = setting.field, *earlier = *field;
    TRY(copy_text(setting, field));
    free_text(setting.arena, earlier);
    return STATUS_OK;
}

static Status add_text(Setting setting) {
    TextList *list = setting.field;
    const char **texts = arena_resize(setting.arena, list->texts, list->count + 1, sizeof *texts);
    TRY(setting.arena->status);
    list->texts = texts;
    TRY(copy_text(setting, &texts[list->count]));
    list->count++;
    return STATUS_OK;
}

/* Copies what comes before `separator` to `head`, and returns what comes after it, or NULL. */
static const char *split(const char *text, char separator, char head[WORD_CAPACITY]) {
    const char *middle = strchr(text, separator);
    if (!middle || middle - text >= WORD_CAPACITY) return NULL;
    snprintf(head, WORD_CAPACITY, "%.*s", (int)(middle - text), text);
    return middle + 1;
}

static Status set_part(Setting setting) {
    char head[WORD_CAPACITY];
    const char *tail = split(setting.value, '/', head);
    uint64_t index, count;
    if (!tail || !quantity_count(head, &index) || !quantity_count(tail, &count) || index >= count ||
        count > UINT32_MAX)
        return refuse(setting, "I/K with I from 0 to K - 1, such as 0/4");
    *(Part *)setting.field = (Part){(unsigned)index, (unsigned)count};
    return STATUS_OK;
}

static Status set_parameter(Setting setting, Parameters *parameters) {
    Context *context = setting.arena->context;
    if (setting.row->parameter) {
        if (setting.value[0] == '-') return refuse(setting, "a number that is not negative");
        return parameters_set(context, parameters, setting.row->parameter, setting.value);
    }
    char name[WORD_CAPACITY];
    const char *number = split(setting.value, '=', name);
    return number ? parameters_set(context, parameters, name, number) : refuse(setting, "NAME=VALUE");
}

static void restore_default(Setting setting) {
    if (setting.row->kind == KIND_TEXT) free_text(setting.arena, *(const char **)setting.field);
    if (setting.row->kind == KIND_TEXTS) {
        const TextList *list = setting.field;
        for (size_t i = 0; i < list->count; i++) free_text(setting.arena, list->texts[i]);
        arena_free(setting.arena, list->texts);
    }
    Options defaults;
    options_init(setting.arena->context, &defaults);
    memcpy(setting.field, (const char *)&defaults + setting.row->offset, setting.row->size);
}

Status options_set(Options *options, const char *name, const char *value) {
    const OptionRow *row = option_named(name);
    if (!row) return FAIL(options->arena.context, STATUS_USAGE, "there is no option '%s'", name);
    const Setting setting = {&options->arena, row, (char *)options + row->offset, value};
    options->arena.status = STATUS_OK;
    if (!value) {
        restore_default(setting);
        return STATUS_OK;
    }
    switch (row->kind) {
    case KIND_SWITCH:
        return set_switch(setting);
    case KIND_COUNT:
        return set_count(setting);
    case KIND_NUMERAL:
        return set_numeral(setting);
    case KIND_BYTES:
        return set_bytes(setting);
    case KIND_SECONDS:
        return set_seconds(setting);
    case KIND_CHOICE:
        return set_choice(setting);
    case KIND_TEXT:
        return set_text(setting);
    case KIND_TEXTS:
        return add_text(setting);
    case KIND_PART:
        return set_part(setting);
    case KIND_PARAMETER:
        break;
    }
    return set_parameter(setting, &options->parameters);
}

ImportSettings options_import_settings(const Options *options, const char *input, const char *output) {
    ImportSettings settings = options->import;
    settings.input = input;
    settings.output = output;
    settings.header = (HeaderRow)options->header;
    return settings;
}
