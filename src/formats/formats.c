#include "formats/formats.h"

#include "tables/tables.h"

#include <stdio.h>
#include <strings.h>

const FormatRow FORMATS[FORMAT_UNKNOWN] = {
    [FORMAT_MCSR] = {"mcsr", NULL, false, 0},
    [FORMAT_WEBGRAPH] = {"webgraph", NULL, false, TAKES_TRANSPOSE},
    [FORMAT_GRAPH_TXT] = {"graph-txt", read_graph_txt, true, 0},
    [FORMAT_METIS] = {"metis", read_metis, true, 0},
    [FORMAT_DIMACS] = {"dimacs", read_dimacs, true, 0},
    [FORMAT_DIMACS_BINARY] = {"dimacs-binary", read_dimacs_binary, false, 0},
    [FORMAT_DIMACS9] = {"dimacs9", read_dimacs, true, 0},
    [FORMAT_PACE] = {"pace", read_dimacs, true, 0},
    [FORMAT_MATRIX_MARKET] = {"mtx", read_matrix_market, true, TAKES_BIPARTITE},
    [FORMAT_EDGES] = {"edges", read_edge_list, true, TAKES_LAYOUT | TAKES_COLUMNS | TAKES_BIPARTITE},
    [FORMAT_PAIRS32] = {"pairs32", read_pairs32, false, 0},
    [FORMAT_PAIRS64] = {"pairs64", read_pairs64, false, 0},
};

/* Other names that people try with --from. */
static const struct {
    const char *name;
    Format format;
} ALIASES[] = {{"bv", FORMAT_WEBGRAPH},    {"matrix-market", FORMAT_MATRIX_MARKET},
               {"edgelist", FORMAT_EDGES}, {"snap", FORMAT_EDGES},
               {"konect", FORMAT_EDGES},   {"csv", FORMAT_EDGES},
               {"tsv", FORMAT_EDGES}};

Format format_called(const char *name) {
    for (Format format = 0; name && format < FORMAT_UNKNOWN; format++)
        if (strcasecmp(name, FORMATS[format].name) == 0) return format;
    for (size_t i = 0; name && i < COUNT_OF(ALIASES); i++)
        if (strcasecmp(name, ALIASES[i].name) == 0) return ALIASES[i].format;
    return FORMAT_UNKNOWN;
}

Status unknown_format(Context *context, const char *name) {
    char names[256] = "";
    for (size_t i = 0, size = 0; i < COUNT_OF(FORMATS); i++)
        size += (size_t)snprintf(names + size, sizeof names - size, "%s%s", i ? ", " : "", FORMATS[i].name);
    return FAIL(context, STATUS_USAGE, "--from: '%s' is not one of %s", name, names);
}

Status choose_format(Reading *reading, Format *format) {
    const ImportSettings *settings = reading->settings;
    const Stream *content = reading->source.content;
    const bool describes_table = settings->delimiter || settings->columns || settings->where.count ||
                                 settings->header != HEADER_DETECT;
    if (*format == FORMAT_UNKNOWN && store_has_magic(content->head, content->head_size))
        *format = FORMAT_MCSR;
    if (*format == FORMAT_UNKNOWN && describes_table) *format = FORMAT_EDGES;
    if (*format == FORMAT_UNKNOWN && is_dimacs_binary(content)) *format = FORMAT_DIMACS_BINARY;
    if (*format != FORMAT_UNKNOWN && !FORMATS[*format].is_text) return STATUS_OK;
    TRY(text_open(&reading->source, settings->encoding, UINT64_MAX, &reading->text));
    if (*format != FORMAT_UNKNOWN) return STATUS_OK;
    TRY(detect_text_format(reading, format));
    /* These two have no keyword, so a faulty file may have been meant as something else. */
    if (*format == FORMAT_METIS) reading->text.hint = " (read as METIS; see --from)";
    if (*format == FORMAT_GRAPH_TXT) reading->text.hint = " (read as a .graph-txt; see --from)";
    return text_rewind(&reading->text);
}
