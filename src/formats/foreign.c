#include "formats/foreign.h"

#include <strings.h>

static const ForeignFormat
    PARQUET = {"Parquet",
               "export its two columns of ids as CSV, as with duckdb -c \"COPY (SELECT src, dst FROM "
               "'edges.parquet') TO 'edges.csv'\", or with to_csv(index=False) in pandas",
               false},
    ARROW = {"Arrow or Feather", "export it as CSV, as with read_feather and to_csv(index=False) in pandas",
             false},
    HDF5 = {"HDF5", "save its matrix with scipy.sparse.save_npz, or its edges as CSV", false},
    MATLAB = {"a MATLAB file",
              "load it with scipy.io.loadmat, and save the matrix with scipy.sparse.save_npz", false},
    SQLITE = {"an SQLite database",
              "export its edges with sqlite3 -csv FILE 'SELECT source, target FROM edges'", false},
    PICKLE = {"a Python pickle", "save the graph from Python as GraphML, .npz or CSV", false},
    WORKBOOK = {"a spreadsheet's own format", "save the sheet as CSV", false},
    DOT = {"Graphviz DOT", "convert it with `gv2gml FILE.dot >FILE.gml`, which comes with Graphviz", true},
    TRIPLES = {"RDF N-Triples",
               "keep the triples that are to be edges, and pass --columns 1,3 --delimiter space", false},
    RDF = {"RDF",
           "convert it to N-Triples, as with `rapper -g -o ntriples`, keep the triples that are to be edges, "
           "and pass --columns 1,3 --delimiter space",
           false},
    GEXF = {"GEXF", "export it from Gephi or networkx as GraphML", true},
    XML = {"XML that is not GraphML", "save the graph as GraphML or as an edge list", false},
    HTML = {"HTML", "it may be a web page that was saved in place of the file that it links to", false},
    JSON = {"JSON",
            "save the graph as GraphML, or make an edge list with a command such as jq -r '.links[] | "
            "[.source, .target] | @csv'",
            false},
    LFS = {"a Git LFS pointer", "fetch the file itself with `git lfs pull`", false};

const ForeignFormat *foreign_binary_format(const Stream *stream) {
    static const struct {
        const char *start;
        const ForeignFormat *format;
    } SIGNATURES[] = {
        {"PAR1\x15", &PARQUET},      {"ARROW1", &ARROW},          {"\x89HDF\r\n", &HDF5},
        {"MATLAB 5.0 MAT", &MATLAB}, {"MATLAB 7.3 MAT", &MATLAB}, {"SQLite format 3", &SQLITE},
        {"\x80\x04\x95", &PICKLE},   {"\x80\x05\x95", &PICKLE},   {"\xD0\xCF\x11\xE0", &WORKBOOK}};
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (memcmp(stream->head, SIGNATURES[i].start, strlen(SIGNATURES[i].start)) == 0)
            return SIGNATURES[i].format;
    return NULL;
}

static const char *skip_word(const char *at) {
    if (*at != '"') return at + strcspn(at, " \t\n{");
    at += 1 + strcspn(at + 1, "\"\n");
    return at + (*at == '"');
}

bool starts_like(const char *at, const char *pattern) {
    for (; *pattern; pattern++) {
        if (*pattern == ' ')
            at += strspn(at, " \t\n");
        else if (*pattern == '~')
            at = skip_word(at);
        else if (*pattern == '$' ? *skip_blanks(at) != '\n' : !*at || strncasecmp(at++, pattern, 1) != 0)
            return false;
    }
    return true;
}

const ForeignFormat *foreign_text_format(const char *at) {
    static const struct {
        const char *start;
        const ForeignFormat *format;
    } STARTS[] = {{"graph ~ {", &DOT},
                  {"digraph ~ {", &DOT},
                  {"strict graph ~ {", &DOT},
                  {"strict digraph ~ {", &DOT},
                  {"@prefix ~ <", &RDF},
                  {"@base <", &RDF},
                  {"prefix ~ <", &RDF},
                  {"base <http", &RDF},
                  {"<~ <~ ~ .$", &TRIPLES},
                  {"<~ <~ ~ ~ .$", &TRIPLES},
                  {"_:~ <~ ~ .$", &TRIPLES},
                  {"_:~ <~ ~ ~ .$", &TRIPLES},
                  {"<rdf:rdf", &RDF},
                  {"<gexf", &GEXF},
                  {"<!doctype html", &HTML},
                  {"<html", &HTML},
                  {"<!doctype", &XML},
                  {"<?xml", &XML},
                  {"{ \"@context", &RDF},
                  {"{ \"", &JSON},
                  {"{$", &JSON},
                  {"[ [", &JSON},
                  {"[ {", &JSON},
                  {"[$", &JSON},
                  {"version https://git-lfs", &LFS}};
    for (size_t i = 0; i < COUNT_OF(STARTS); i++)
        if (starts_like(at, STARTS[i].start)) return STARTS[i].format;
    return NULL;
}
