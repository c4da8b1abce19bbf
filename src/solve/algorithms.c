#include "solve/algorithms.h"

#include "dense/pls.h"
#include "papers/ares.h"
#include "papers/evomis.h"
#include "papers/redumis.h"
#include "papers/wao.h"
#include "search/arw.h"
#include "search/portfolio.h"

#include <string.h>

enum { ABSOLUTE_CUT = 1, RELATIVE_CUT = 8 };

const Algorithm ALGORITHMS[] = {
    {.name = "auto",
     .summary = "reductions, bounds and whichever searches are gaining",
     .solve = portfolio_solve,
     .bytes = portfolio_bytes,
     .weighted = true,
     .stream_rules = STREAM_ALL,
     .out_of_core = true,
     .is_portfolio = true},
    {.name = "online",
     .summary = "OnlineMIS: ARW with online reductions and an absolute cut",
     .solve = online_solve,
     .bytes = online_bytes,
     .stream_rules = STREAM_ISOLATED,
     .out_of_core = true,
     .cut_rounds = ABSOLUTE_CUT},
    {.name = "arw",
     .summary = "plain ARW local search",
     .solve = arw_solve,
     .bytes = arw_bytes,
     .weighted = true,
     .out_of_core = true},
    {.name = "kermis",
     .summary = "KerMIS: the full kernel, a relative cut, then ARW",
     .solve = kermis_solve,
     .bytes = kermis_bytes,
     .stream_rules = STREAM_ALL,
     .out_of_core = true,
     .cut_rounds = RELATIVE_CUT},
    {.name = "redumis",
     .summary = "ReduMIS: rounds of reductions, evolution and forcing",
     .solve = redumis_solve,
     .bytes = redumis_bytes,
     .stream_rules = STREAM_ALL},
    {.name = "evomis",
     .summary = "EvoMIS: evolution along graph partitions",
     .solve = evomis_solve,
     .bytes = evomis_bytes},
    {.name = "ares",
     .summary = "ARES: ARW on the kernel, with restarts and sampling",
     .solve = ares_solve,
     .bytes = ares_bytes,
     .stream_rules = STREAM_ALL},
    {.name = "pls",
     .summary = "phased local search, for small dense graphs",
     .solve = pls_solve,
     .bytes = pls_bytes,
     .weighted = true},
    {.name = "wao",
     .summary = "evolution of acyclic orientations, for small graphs",
     .solve = wao_solve,
     .bytes = wao_bytes},
};

const size_t ALGORITHM_COUNT = COUNT_OF(ALGORITHMS);

const Algorithm *algorithm_named(const char *name) {
    for (size_t i = 0; i < ALGORITHM_COUNT; i++)
        if (strcmp(ALGORITHMS[i].name, name) == 0) return &ALGORITHMS[i];
    return NULL;
}
