#include "formats/formats.h"

#include "formats/foreign.h"
#include "formats/numpy_array.h"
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
    [FORMAT_EDGES] = {"edges", read_edge_list, true, TAKES_LISTS | TAKES_COLUMNS | TAKES_BIPARTITE},
    [FORMAT_PAIRS32] = {"pairs32", read_pairs32, false, 0},
    [FORMAT_PAIRS64] = {"pairs64", read_pairs64, false, 0},
    [FORMAT_GRAPHML] = {"graphml", read_graphml, true, 0},
    [FORMAT_GML] = {"gml", read_gml, true, 0},
    [FORMAT_PAJEK] = {"pajek", read_pajek, true, 0},
    [FORMAT_GRAPH6] = {"graph6", read_graph6, true, 0},
    [FORMAT_SPARSE6] = {"sparse6", read_graph6, true, 0},
    [FORMAT_SIF] = {"sif", read_sif, true, 0},
    [FORMAT_LAD] = {"lad", read_lad, true, 0},
    [FORMAT_LIGRA] = {"ligra", read_ligra, true, 0},
    [FORMAT_NPY] = {"npy", read_npy, false, TAKES_COLUMNS},
    [FORMAT_NPZ] = {"npz", read_npz, false, TAKES_BIPARTITE},
    [FORMAT_ADJACENCY] = {"adjacency", read_adjacency, true, TAKES_LISTS | TAKES_BIPARTITE},
    [FORMAT_MATRIX] = {"matrix", read_matrix, true, TAKES_LAYOUT | TAKES_BIPARTITE},
    [FORMAT_GROUPS] = {"groups", read_groups, true, TAKES_LISTS},
    [FORMAT_MEMBERSHIPS] = {"memberships", read_memberships, true, TAKES_LISTS | TAKES_COLUMNS},
};

/* Other names that people try with --from. */
static const struct {
    const char *name;
    Format format;
} ALIASES[] = {{"bv", FORMAT_WEBGRAPH},    {"matrix-market", FORMAT_MATRIX_MARKET},
               {"edgelist", FORMAT_EDGES}, {"snap", FORMAT_EDGES},
               {"konect", FORMAT_EDGES},   {"csv", FORMAT_EDGES},
               {"tsv", FORMAT_EDGES},      {"net", FORMAT_PAJEK},
               {"g6", FORMAT_GRAPH6},      {"digraph6", FORMAT_GRAPH6},
               {"s6", FORMAT_SPARSE6},     {"adjlist", FORMAT_ADJACENCY}};

Format format_called(const char *name) {
    for (Format format = 0; name && format < FORMAT_UNKNOWN; format++)
        if (strcasecmp(name, FORMATS[format].name) == 0) return format;
    for (size_t i = 0; name && i < COUNT_OF(ALIASES); i++)
        if (strcasecmp(name, ALIASES[i].name) == 0) return ALIASES[i].format;
    return FORMAT_UNKNOWN;
}

Status unknown_format(Context *context, const char *name) {
    char names[512] = "";
    for (size_t i = 0, size = 0; i < COUNT_OF(FORMATS); i++)
        size += (size_t)snprintf(names + size, sizeof names - size, "%s%s", i ? ", " : "", FORMATS[i].name);
    return FAIL(context, STATUS_USAGE, "--from: '%s' is not one of %s", name, names);
}

/* What cannot be text overrules a format of text, such as --from matrix for a NumPy array. */
static Status choose_by_signature(const Source *source, Format *format) {
    const Stream *content = source->content;
    const ForeignFormat *foreign = foreign_binary_format(content);
    if (foreign)
        return FAIL(content->context, STATUS_BAD_INPUT, "%s: this is %s, which is not read; %s",
                    content->name, foreign->name, foreign->advice);
    if (is_numpy_array(content)) *format = source->scipy_depth ? FORMAT_NPZ : FORMAT_NPY;
    return STATUS_OK;
}

/* For the formats that have no keyword, whose faulty files may have been meant as something else. */
static const char *hint_for(Format format) {
    static const char *const HINTS[FORMAT_UNKNOWN] = {
        [FORMAT_METIS] = " (read as METIS; see --from)",
        [FORMAT_GRAPH_TXT] = " (read as a .graph-txt; see --from)",
        [FORMAT_GRAPH6] = " (read as graph6; see --from)",
        [FORMAT_SPARSE6] = " (read as sparse6; see --from)",
        [FORMAT_SIF] = " (read as SIF; see --from)",
        [FORMAT_LAD] = " (read as LAD; see --from)"};
    return HINTS[format];
}

Status choose_format(Reading *reading, Format *format) {
    const ImportSettings *settings = reading->settings;
    const Stream *content = reading->source.content;
    const bool describes_table = settings->delimiter || settings->columns || settings->where.count ||
                                 settings->header != HEADER_DETECT;
    if (*format == FORMAT_UNKNOWN && store_has_magic(content->head, content->head_size))
        *format = FORMAT_MCSR;
    if (*format == FORMAT_UNKNOWN || FORMATS[*format].is_text)
        TRY(choose_by_signature(&reading->source, format));
    if (*format == FORMAT_UNKNOWN && describes_table) *format = FORMAT_EDGES;
    if (*format == FORMAT_UNKNOWN && is_dimacs_binary(content)) *format = FORMAT_DIMACS_BINARY;
    if (*format != FORMAT_UNKNOWN && !FORMATS[*format].is_text) return STATUS_OK;
    TRY(text_open(&reading->source, settings->encoding, UINT64_MAX, &reading->text));
    if (*format != FORMAT_UNKNOWN) return STATUS_OK;
    TRY(detect_text_format(reading, format));
    reading->text.hint = hint_for(*format);
    return text_rewind(&reading->text);
}
