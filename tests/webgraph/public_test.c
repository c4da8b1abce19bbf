/* Dumps that WebGraph's own Java and Rust encoders wrote. */
#include "webgraph/conversion.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The number of vertices, then a line of successors for each. */
static Digraph read_text_form(Context *context, const char *path) {
    Digraph digraph = digraph_open(context, 0);
    char *at = read_file(&digraph.arena, path, NULL);
    digraph.vertices = (Vertex)strtoul(at, &at, 10);
    for (Vertex v = 0; v < digraph.vertices; v++)
        for (at++; *(at += strspn(at, " ")) != '\n';) digraph_add(&digraph, v, (Vertex)strtoul(at, &at, 10));
    return digraph;
}

TEST(webgraph, javas_variants_equal_their_text_forms) {
    const char *folder = shared_path("graphs/webgraph/variants");
    if (!folder) return;
    char pattern[2 * PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/*.graph-txt", folder);
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0 && found.gl_pathc >= 29);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        Digraph digraph = read_text_form(context, path);
        *strrchr(path, '.') = '\0';
        /* Java does not record this dump's modulus. */
        if (strstr(path, "/golomb5"))
            require_refused_dump(context, path, NULL, "golomb5.graph");
        else
            require_converts(context, path, NULL, &digraph);
        arena_close(&digraph.arena);
    }
    globfree(&found);
}

/* Returns the graph's fingerprint. */
static uint64_t require_sizes(Context *context, const char *name, const char *transpose, Vertex vertices,
                              ArcCount edges, uint64_t loops) {
    char paths[2][2 * PATH_MAX];
    snprintf(paths[0], sizeof paths[0], "%s/%s", shared_path("graphs/webgraph"), name);
    if (transpose) snprintf(paths[1], sizeof paths[1], "%s/%s", shared_path("graphs/webgraph"), transpose);
    Store store;
    REQUIRE_OK(convert_dump(context, paths[0], transpose ? paths[1] : NULL, 16 * MIB, &store));
    const StoreHeader header = store.header;
    store_close(&store);
    REQUIRE_EQUAL(header.vertices, vertices);
    REQUIRE_EQUAL(header.arcs, 2 * edges);
    REQUIRE_EQUAL(header.self_loops, loops);
    return header.fingerprint;
}

TEST(webgraph, all_forms_of_cnr_2000_are_one_graph) {
    if (!shared_path("graphs/webgraph")) return;
    const char *const forms[] = {"cnr-2000", "cnr-2000-t", "cnr-2000-hc", "cnr-2000-le"};
    const uint64_t fingerprint = require_sizes(context, "cnr-2000", "cnr-2000-t", 325557, 2738969, 87442);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        REQUIRE_EQUAL(require_sizes(context, forms[i], NULL, 325557, 2738969, 87442), fingerprint);
}

TEST(webgraph, small_public_dumps) {
    if (!shared_path("graphs/webgraph")) return;
    require_sizes(context, "harvard500", NULL, 500, 2043, 73);
    require_sizes(context, "swh-java-big/example", NULL, 24, 28, 0);
}
