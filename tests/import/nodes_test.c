/* The formats that list nodes with attributes: GraphML, GML and Pajek. */
#include "import/outcome.h"
#include "support/command.h"

#include <inttypes.h>
#include <stdio.h>

#define GRAPHML(keys, graph) "<graphml>" keys "<graph>\n" graph "</graph></graphml>"
#define TWO_NODES "<node id='a'/><node id='b'/>\n"
#define AN_EDGE "<edge source='a' target='b'/>"

TEST(nodes, graphml) {
    static const Sample SAMPLES[] = {
        {GRAPHML("", AN_EDGE TWO_NODES "<node id='c &amp; &#233;'/>"), "graphml a:b b:a c & \xC3\xA9", {0}},
        {"\n<?xml version='1.0'?>\n<!-- x -->\n<g:graphml xmlns:g='u'><g:graph><g:node "
         "id='7'/></g:graph></g:graphml>",
         "graphml 7",
         {0}},
        {"<?xml version='1.0' encoding='KOI8-R'?>" GRAPHML("", "<node id='\xC1'/>"), "graphml \xD0\xB0", {0}},
        {"<!DOCTYPE graphml SYSTEM 'absent.dtd'>" GRAPHML("", TWO_NODES AN_EDGE), "graphml a:b b:a", {0}},
        {GRAPHML("", "<node id='a'><data key='x'><node id='no'/></data><port name='p'/></node>"),
         "graphml a",
         {0}},
        {GRAPHML("", "<node id='g'><graph>" TWO_NODES "</graph></node>" AN_EDGE),
         "graphml g a:b b:a | ...nested...",
         {0}},
        {GRAPHML("<key id='w' for='node' attr.name='weight'><default>2</default></key><key id='v' for='node' "
                 "attr.name='weight'/>"
                 "<key id='e' for='edge' attr.name='weight'/>",
                 "<node id='a'><data key='v'> 5\n</data></node><node id='b'><data key='e'>9</data></node>"),
         "graphml a=5 b=2",
         {0}},
        {GRAPHML("<key id='k' for='node' attr.name='name'/>",
                 "<node id='n0'><data key='k'>Ann</data></node>"),
         "graphml Ann",
         {0}},
        {GRAPHML("<key id='k' for='node' attr.name='name'/>", "<node id='a'><data key='k'>Ann</data></node>"),
         "graphml a",
         {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(nodes, faulty_graphml) {
    static const Sample SAMPLES[] = {
        {GRAPHML("", "<node id='a'/>\n" AN_EDGE),
         "3 sample: line 3: an edge ends at 'b', but no node has that id",
         {0}},
        {GRAPHML("", TWO_NODES "<node id='a'/>"),
         "3 sample: line 3: the id 'a' is that of the node on line 2 too",
         {0}},
        {GRAPHML("", "<node/>"), "3 sample: line 2: a node has no id", {0}},
        {GRAPHML("", "<edge source='a'/>"), "3 sample: line 2: an edge has no target", {0}},
        {GRAPHML("<graph/>", ""), "3 sample: line 1: a second <graph>; ...", {0}},
        {GRAPHML("", "<hyperedge/>"), "3 sample: line 2: a <hyperedge>...", {0}},
        {GRAPHML("", "<node id='\xE9'/>"), "3 sample: line 2: the XML is faulty: ...--encoding", {0}},
        {"<graphml><graph>" TWO_NODES, "3 sample: line 2: truncated: ...", {0}},
        {"<graphml/>", "3 sample: line 1: there is no <graph> in the file", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(nodes, xml_entities_are_neither_expanded_nor_fetched) {
    static const Sample SAMPLES[] = {
        {"<!DOCTYPE graphml [<!ENTITY x 'a'>]>" GRAPHML("", "<node id='&x;'/>"),
         "3 ...never expanded...",
         {0}},
        {"<!DOCTYPE graphml [<!ENTITY x SYSTEM 'nodes'>]>" GRAPHML("", "&x;"), "3 ...never expanded...", {0}},
        {"<!DOCTYPE graphml SYSTEM 'dtd'>" GRAPHML("", "&x;"),
         "3 sample: line 2: an entity from a DTD...",
         {0}},
        {"<!DOCTYPE graphml SYSTEM 'dtd'>" GRAPHML("", "<node id='b&x;'/>"),
         "3 sample: line 2: an entity from a DTD...",
         {0}},
        {GRAPHML("", "&x;"), "3 sample: line 2: the XML is faulty: undefined entity", {0}},
    };
    write_text("nodes", TWO_NODES);
    write_text("dtd", "<!ENTITY x 'a'>");
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(nodes, input_past_a_limit_is_refused) {
    context->memory_limit = import_least_bytes();
    RUN(0, "(echo '<graphml>'; yes '<a>' | head -n 100000) >sample");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}), "3 sample: line ...the limit of 4 MiB");
    RUN(0, "printf '<graphml><graph><node id=\"%%04097d\"/>' 1 >sample");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}),
                 "3 sample: line 1: ...the limit of 4096 bytes");
    RUN(0, "printf 'graph [ node [ id 1 label \"%%04097d\" ] ]' 1 >sample");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}),
                 "3 sample: line 1: ...the limit of 4096 bytes");
    RUN(0, "(echo 'graph ['; yes 'a [' | head -n 100000) >sample");
    REQUIRE_TEXT(import_outcome(context, (ImportSettings){0}), "3 sample: line 100001: truncated...");
}

TEST(nodes, gml) {
    static const Sample SAMPLES[] = {
        {"Creator \"x\"\ngraph\n[\n# node [ id 9 ]\nnode [ id 5 ] node [ id 8 ]\nedge [ source 8 target 5 "
         "]\n]",
         "gml 5:8 8:5",
         {0}},
        {"graph[edge[target 1 source -2 label \"]\"]node[id 1 label\"a\n&#233;&quot;&x;\"]node[graphics[id "
         "3]id -2 label \"\xE9\"]]",
         "gml a\n\xC3\xA9\"&x;:\xC3\xA9 \xC3\xA9:a\n\xC3\xA9\"&x; | ...Windows-1252...",
         {0}},
        {"graph [ node [ id 0 label \"9\" weight 3 ] node [ id 1 label \"4\" weight 2 ] ]",
         "gml 9=3 4=2",
         {0}},
        {"graph [ node [ id 0 name \"x\" weight \"low\" ] ]", "gml x | ...no weights are read", {0}},
        {"graph [ node [ id 0 label \"a\" ]\nnode [ id 1 label \"a\" ] ]",
         "gml 0 1 | sample: line 2: a label is repeated...",
         {0}},
        {"graph [ node [ id 0 label \"a\" ] node [ id 1 ] ]",
         "gml 0 1 | ...some nodes have no label...",
         {0}},
        {"graph [ ]", "gml ", {0}},
        {"graph [\nnode [ id 0 ]\n", "3 sample: line 2: truncated...", {0}},
        {"graph [\nnode [ id 0 label \"a ]\n]\n", "3 sample: line 2: a quote is never closed", {0}},
        {"graph [ node [ id ] ]", "3 sample: line 1: the key 'id' has no value", {0}},
        {"graph [ edge [ source 1 target 2 target 3 ] ]",
         "3 sample: line 1: a second 'target' in one list",
         {0}},
        {"graph [ ] node [ id 1 ]", "3 sample: line 1: a node or an edge outside...", {0}},
        {"graph [ ]\ngraph [ ]", "3 sample: line 2: a second graph; ...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

TEST(nodes, pajek) {
    static const Sample SAMPLES[] = {
        {"% x\n*Network n\n*Vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n3 \"d\"e\"\n*Arcs :1 \"r\"\n1 2 0.5 c "
         "Red\n*Edges\n3 2\n",
         "pajek a b:c c:a b,d\"e d\"e:c",
         {0}},
        {"*vertices 4\n*arcslist\n1 2 3\n4\n*EDGESLIST\n2 3\n", "pajek 1:2,3 2:1,3 3:1,2 4", {0}},
        {"*Vertices 2\n*Matrix\n0 0.5\n0\n0.0\n*Partition p\n*Vertices 2\n7\n7\n", "pajek 1:2 2:1", {0}},
        {"*Vertices 3 1\n*Matrix\n0 1\n", "pajek 1:3 2 3:1", {0}},
        {"*Vertices 2\n2 b\n*Edges\n1 2\n", "pajek 1:2 2:1 | ...vertices go by their numbers", {0}},
        {"*Vertices 3\n1 a\n", "3 sample: line 2: truncated...", {0}},
        {"*Vertices 2\n*Matrix\n0 1\n", "3 sample: line 2: 4 cells declared, 2 found", {0}},
        {"*Vertices 2\n*Edges\n1 3\n", "3 sample: line 3: vertex 3 is out of range...", {0}},
        {"*Vertices 2\n*Edges\n1\n", "3 sample: line 3: the line ends where a vertex should be", {0}},
        {"*Vertices 2\n*Egdes\n1 2\n", "3 sample: line 2: '*Egdes' is not a section...", {0}},
        {"*Vertices 1\n*Edges\n*Network b\n", "3 sample: line 3: a second network; ...", {0}},
        {"*Vertices 5000000000\n", "3 ...more than the limit...", {0}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}

/* On one line, and with more ids than the least budget holds. */
TEST(nodes, a_large_graph_is_that_of_its_edge_list) {
    enum { VERTICES = 30000, STRIDE = 7919 };
    FILE *edges = fopen("edges", "w"), *gml = fopen("gml", "w"), *graphml = fopen("graphml", "w");
    REQUIRE(edges && gml && graphml);
    fputs("graph [ ", gml);
    fputs("<graphml><graph>", graphml);
    for (Vertex v = 0; v < VERTICES; v++) {
        const Vertex u = (v * STRIDE + 1) % VERTICES;
        fprintf(edges, "%" PRIu32 ",%" PRIu32 "\n", v, u);
        fprintf(gml, "edge [ source %" PRIu32 " target %" PRIu32 " ] node [ id %" PRIu32 " ] ", v, u, v);
        fprintf(graphml, "<node id='v%" PRIu32 "'/><edge source='v%" PRIu32 "' target='v%" PRIu32 "'/>", v, v,
                u);
    }
    fputs("]", gml);
    fputs("</graph></graphml>", graphml);
    REQUIRE(fclose(edges) == 0 && fclose(gml) == 0 && fclose(graphml) == 0);
    context->memory_limit = import_least_bytes();
    const char *const paths[] = {"edges", "gml", "graphml"};
    uint64_t fingerprints[COUNT_OF(paths)];
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Store store = import_file(context, paths[i]);
        fingerprints[i] = store.header.fingerprint;
        store_close(&store);
        REQUIRE_EQUAL(fingerprints[i], fingerprints[0]);
    }
}
