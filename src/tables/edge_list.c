/* Edge lists: a row for each edge, as SNAP, KONECT and spreadsheets write them. */
#include "reading/numbering.h"
#include "tables/table.h"
#include "tables/tables.h"

#include <inttypes.h>

typedef struct {
    Table table;
    Numbering numbering;
    bool is_bipartite;
    uint64_t announced_rows; /* by a comment; 0 if not */
} EdgeList;

/* KONECT starts with "% bip|sym|asym ..." and "% rows left right"; SNAP has "# Nodes: n Edges: rows". */
static void read_opening_comments(Text *text, EdgeList *list) {
    bool follows_konect_line = false;
    for (const char *at; (at = text_line(text));) {
        at = skip_blanks(at);
        if (*at == '\n') continue;
        if (!is_comment_mark(*at)) {
            text_unread_line(text);
            return;
        }
        at = skip_blanks(at + 1);
        uint64_t count;
        if (follows_konect_line && scan_number(&at, &count)) list->announced_rows = count;
        const Span word = scan_word(&at);
        list->is_bipartite |= span_is(word, "bip");
        follows_konect_line = span_is(word, "bip") || span_is(word, "sym") || span_is(word, "asym");
        if (span_is(word, "Nodes:") && scan_number(&at, &count) && span_is(scan_word(&at), "Edges:") &&
            scan_number(&at, &count))
            list->announced_rows = count;
    }
}

static inline const char *scan_id(const char *at, uint64_t *id) {
    const char *end = scan_digits(at, id);
    return end && (*at != '0' || end == at + 1) ? end : NULL;
}

/* The usual row, of two ids and then nothing quoted. Returns its end, or NULL for any other row. */
static inline const char *scan_plain_row(const char *at, char delimiter, uint64_t *from, uint64_t *to) {
    at = scan_id(at, from);
    if (!at || (*at != delimiter && !(delimiter == BLANKS && *at == '\t'))) return NULL;
    for (at++; *at == ' ';) at++;
    at = scan_id(at, to);
    if (!at || *at == '\n') return at;
    if (*at != delimiter) return NULL;
    at += strcspn(at, "\"\n");
    return *at == '\n' ? at : NULL;
}

static bool field_id(const Table *table, Field field, uint64_t *id) {
    if (parse_id(field.text, id)) return true;
    return table->has_decimal_ids && parse_number(field.text, id) == NUMBER_WHOLE;
}

static Status add_names(EdgeList *list, const Field fields[2]) {
    char names[2][MAX_NAME];
    size_t sizes[2] = {0};
    for (unsigned side = 0; side < 2; side++) {
        if (list->is_bipartite)
            sizes[side] = (size_t)(stpcpy(names[side], SIDE_PREFIXES[side]) - names[side]);
        TRY(field_name(list->table.text, fields[side], names[side], &sizes[side]));
    }
    return numbering_add_names(&list->numbering, (Span){names[0], sizes[0]}, (Span){names[1], sizes[1]});
}

static Status read_row(EdgeList *list) {
    const Text *text = list->table.text;
    Field fields[2];
    bool is_data;
    TRY(table_read(&list->table, fields, &is_data));
    if (!is_data) return STATUS_OK;
    if (list->is_bipartite || numbering_has_names(&list->numbering)) return add_names(list, fields);
    uint64_t from, to;
    const bool starts_with_id = field_id(&list->table, fields[0], &from);
    if (starts_with_id && field_id(&list->table, fields[1], &to))
        return numbering_add_ids(&list->numbering, from, to);
    if (list->numbering.edges || starts_with_id || field_id(&list->table, fields[1], &to))
        monitor_notice(text->arena.context->monitor,
                       "%s: line %" PRIu64 ": '%.*s' is not a plain number, so every id is taken as a name",
                       text_name(text), text->line, SHOWN(fields[starts_with_id].text));
    return add_names(list, fields);
}

static Status read_rows(Text *text, EdgeList *list) {
    const Table *table = &list->table;
    const char delimiter = table->delimiter;
    const bool may_be_plain = table->columns[0] == 0 && table->columns[1] == 1 && !list->is_bipartite;
    for (const char *at; (at = text_line(text));) {
        uint64_t from, to;
        if (may_be_plain && !numbering_has_names(&list->numbering) &&
            (at = scan_plain_row(at, delimiter, &from, &to))) {
            text->at = at;
            TRY(numbering_add_ids(&list->numbering, from, to));
        } else {
            TRY(read_row(list));
        }
    }
    TRY(text->status);
    /* Only a notice, because people cut these files down and keep their comments. */
    if (list->numbering.edges < list->announced_rows)
        monitor_notice(text->arena.context->monitor,
                       "%s: a comment announces %" PRIu64 " edges, but only %" PRIu64
                       " follow; it may be truncated",
                       text_name(text), list->announced_rows, list->numbering.edges);
    return STATUS_OK;
}

Status read_edge_list(Reading *reading) {
    EdgeList list = {.is_bipartite = reading->settings->bipartite};
    read_opening_comments(&reading->text, &list);
    TRY(table_open(&reading->text, TABLE_OF_EDGES, reading->settings, &list.table));
    const Status status = numbering_open(reading, &list.numbering);
    return numbering_finish(&list.numbering, status == STATUS_OK ? read_rows(&reading->text, &list) : status);
}
