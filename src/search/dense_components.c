/* The method that gives each dense component to the searches of src/dense. */
#include "search/methods.h"

#include "dense/dense.h"
#include "search/solver_slice.h"

/* Less would not pay for starting the dense search's threads. */
static const Work LEAST_WORK = 1 << 18;

/* Components are known to be dense once proving has had a turn. */
static Suitability dense_search_suits(const void *state) {
    const GraphSearch *search = state;
    if (search->table.dense_extent == 0) return UNSUITED;
    return search_is_all_dense(search) ? PROMISING : POSSIBLE;
}

static Status search_component(Task *part, Vertex index, void *state) {
    (void)index, (void)state;
    return solver_fits(part, dense_bytes) ? dense_solve(part) : STATUS_OK;
}

static Status search_dense_components(void *state, Work work) {
    GraphSearch *search = state;
    ComponentTable *table = &search->table;
    const double passes = (double)work / (double)table->dense_extent;
    for (Vertex c = 0; c < table->components.count; c++) {
        const Work share = work_of_passes(passes, table->extents[c]);
        if (component_is_open(table, c) && component_is_dense(table, c) && share >= LEAST_WORK)
            TRY(solve_component(table, search->task, c, share, search_component, NULL));
    }
    return component_table_update(table, search->task);
}

const Method DENSE_SEARCH = {.name = "dense",
                             .suits = dense_search_suits,
                             .step = search_dense_components,
                             .first_passes = 256,
                             .growth = 2,
                             .runs_to_deadline = true};
