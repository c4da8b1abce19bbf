/* Writes a seeded random graph as an edge list: generate VERTICES [SEED] >graph.txt
 *
 * It is shaped like a web crawl: pages come in sites, link mostly within their own, and now and then to an
 * earlier page, the oldest being the most popular. It takes constant memory at any size. */
#include "base/random.h"
#include "base/types.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_SITE = 2000, MOST_LINKS_IN_SITE = 6, LINK_REACH = 40, PAGES_PER_OUTSIDE_LINK = 4 };

/* In [1, most], with every order of magnitude equally likely. */
static Vertex skewed(Random *random, Vertex most) {
    return (Vertex)pow(most, random_unit(random));
}

static void print_edge(Vertex from, Vertex to) {
    printf("%" PRIu32 "\t%" PRIu32 "\n", from, to);
}

static void print_site(Random *random, VertexRange site) {
    const uint32_t most_links = 1 + random_below(random, MOST_LINKS_IN_SITE);
    if (site.begin) print_edge(site.begin, skewed(random, site.begin) - 1);
    for (Vertex page = site.begin + 1; page < site.end; page++) {
        const Vertex reach = MIN(page - site.begin, LINK_REACH);
        print_edge(page, site.begin);
        for (uint32_t links = random_below(random, most_links + 1); links; links--)
            print_edge(page, page - 1 - random_below(random, reach));
        if (site.begin && random_below(random, PAGES_PER_OUTSIDE_LINK) == 0)
            print_edge(page, skewed(random, site.begin) - 1);
    }
}

static bool parse(const char *text, uint64_t *number) {
    char *end;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && !*end;
}

int main(int argc, char **argv) {
    uint64_t vertices, seed = 1;
    if (argc < 2 || argc > 3 || !parse(argv[1], &vertices) || vertices < 2 || vertices > MAX_VERTICES ||
        (argc == 3 && !parse(argv[2], &seed))) {
        fprintf(stderr, "usage: generate VERTICES [SEED], with 2 to %" PRIu32 " vertices\n", MAX_VERTICES);
        return 2;
    }
    Random random = random_seeded(seed);
    printf("# A generated web-like graph, seed %" PRIu64 "\n", seed);
    for (VertexRange site = {0, 0}; site.end < vertices && !ferror(stdout); site.begin = site.end) {
        const uint64_t end = (uint64_t)site.begin + 1 + skewed(&random, LARGEST_SITE);
        site.end = (Vertex)MIN(end, vertices);
        print_site(&random, site);
    }
    if (fflush(stdout) == 0 && !ferror(stdout)) return EXIT_SUCCESS;
    perror("generate: cannot write");
    return 4;
}
