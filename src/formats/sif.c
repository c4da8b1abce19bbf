/* Cytoscape's SIF: rows of a source, the kind of interaction, and one or more targets, or of a lone node.
 * Tabs part the fields if the file has any, and otherwise spaces do. */
#include "formats/formats.h"
#include "input/row.h"
#include "reading/numbering.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>

/* Empty at the end of the line. */
static Span next_field(const char **at, bool has_tabs) {
    const char *start = skip_blanks(*at);
    Span field = {start, strcspn(start, has_tabs ? "\t\n" : " \t\n")};
    *at = start + field.size;
    while (field.size && is_blank(field.at[field.size - 1])) field.size--;
    return field;
}

static bool is_like(Span field, const char *const *patterns) {
    char text[64];
    snprintf(text, sizeof text, "%.*s", SHOWN(field));
    while (*patterns && fnmatch(*patterns, text, FNM_CASEFOLD) != 0) patterns++;
    return *patterns != NULL;
}

/* The kinds that Cytoscape's manual and Pathway Commons use. */
static const char *const INTERACTIONS[] = {"p[pdrm]",
                                           "[rc][rc]",
                                           "gl",
                                           "mp",
                                           "interacts?with",
                                           "interaction",
                                           "controls-*",
                                           "in-complex-with",
                                           "catalysis-precedes",
                                           "neighbor-of",
                                           NULL};

static bool is_header(const char *at, bool has_tabs) {
    static const char *const SOURCES[] = {"source", "source?node", "participant?a", "from", NULL};
    static const char *const KINDS[] = {"interaction*", "relation*", "*type", NULL};
    return is_like(next_field(&at, has_tabs), SOURCES) && is_like(next_field(&at, has_tabs), KINDS);
}

/* A tab at the end of a line is a slip, and parts nothing. */
static bool has_tabs_within(Span start) {
    for (const char *at = start.at; (at = memchr(at, '\t', (size_t)(start.at + start.size - at)));) {
        const bool follows_field = !is_blank(at[-1]) && at[-1] != '\n';
        at = skip_blanks(at);
        if (follows_field && *at != '\n') return true;
    }
    return false;
}

bool is_sif(const Text *text, Span start) {
    enum { SURVEY_ROWS = 100 };
    const bool has_tabs = has_tabs_within(start), is_named_so = source_has_extension(text->source, ".sif");
    uint64_t pairs = 0, triples = 0;
    const char *end = start.at + start.size;
    for (const char *at = start.at; at < end && pairs + triples < SURVEY_ROWS; at = strchr(at, '\n') + 1) {
        if (is_comment_mark(*skip_blanks(at)) || (strchr(at, '\n') == end && !text->is_over)) continue;
        const bool is_heading = !triples && is_header(at, has_tabs);
        const Span source = next_field(&at, has_tabs), kind = next_field(&at, has_tabs);
        const bool has_target = next_field(&at, has_tabs).size;
        /* Under more than three headings, the further fields are attributes and not targets. */
        if (is_heading && next_field(&at, has_tabs).size) return false;
        if (is_heading || !kind.size) continue;
        if (!is_named_so && (!is_like(kind, INTERACTIONS) || is_like(source, INTERACTIONS))) return false;
        triples += has_target;
        pairs += !has_target;
    }
    return is_named_so ? triples >= pairs : triples >= 2;
}

typedef struct {
    Span text;
    bool is_id;
    uint64_t id;
    char bytes[MAX_NAME];
} SifNode;

static Status spell(Text *text, Span field, SifNode *node) {
    const bool is_quoted = field.size > 2 && field.at[0] == '"' && field.at[field.size - 1] == '"';
    if (is_quoted) field = (Span){field.at + 1, field.size - 2};
    node->text = (Span){node->bytes, 0};
    node->is_id = parse_id(field, &node->id);
    return field_name(text, (Field){field, is_quoted}, node->bytes, &node->text.size);
}

static Status read_row(LabelNumbering *numbering, const char *at, bool has_tabs) {
    Text *text = &numbering->reading->text;
    SifNode source, target;
    TRY(spell(text, next_field(&at, has_tabs), &source));
    if (!next_field(&at, has_tabs).size)
        return source.is_id && !numbering_has_names(numbering) ? numbering_add_id(numbering, source.id)
                                                               : numbering_add_name(numbering, source.text);
    Span field = next_field(&at, has_tabs);
    if (!field.size) return TEXT_FAIL(text, "a row of SIF needs a source, an interaction and a target");
    for (; field.size; field = next_field(&at, has_tabs)) {
        TRY(spell(text, field, &target));
        TRY(source.is_id && target.is_id && !numbering_has_names(numbering)
                ? numbering_add_ids(numbering, source.id, target.id)
                : numbering_add_names(numbering, source.text, target.text));
    }
    return STATUS_OK;
}

static Status read_rows(LabelNumbering *numbering) {
    Text *text = &numbering->reading->text;
    const bool has_tabs = has_tabs_within(text_first_block(text));
    uint64_t rows = 0;
    for (const char *at; (at = text_line(text));) {
        at = skip_blanks(at);
        if (*at == '\n' || (is_comment_mark(*at) && (!rows || is_blank(at[1])))) continue;
        if (!rows++ && is_header(at, has_tabs))
            monitor_notice(text->arena.context->monitor, "%s: line %" PRIu64 " is skipped as a header",
                           text_name(text), text->line);
        else
            TRY(read_row(numbering, at, has_tabs));
    }
    TRY(text->status);
    return rows ? STATUS_OK : TEXT_FAIL(text, "the file is empty, or has only comments");
}

Status read_sif(Reading *reading) {
    LabelNumbering numbering;
    const Status status = numbering_open(reading, &numbering);
    return numbering_finish(&numbering, status == STATUS_OK ? read_rows(&numbering) : status);
}
