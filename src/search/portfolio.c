#include "search/portfolio.h"

#include "reduce/kernel.h"
#include "search/arw.h"

size_t portfolio_bytes(Vertex vertices, ArcCount arcs, bool weighted, unsigned threads) {
    return kermis_bytes(vertices, arcs, weighted, threads);
}

Status portfolio_solve(Task *task) {
    return solve_on_kernel(task, RULES_ALL, arw_solve);
}
