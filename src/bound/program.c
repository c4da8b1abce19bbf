/* A proximal method. Each step sweeps the rows and gives each the share that just satisfies it (Hildreth),
 * for an x that is also drawn to where it was. A row sees the changes of those before it, so this takes far
 * fewer steps than a gradient method. */
#include "bound/program.h"

#include "base/parallel.h"

static const struct {
    float first_x;
    float reach; /* for a vertex of mean weight; more settles the shares sooner, and x later */

    /* Rows without a share stay up to this slack, since they make good summands for cuts. */
    float clique_slack, cut_slack;

    size_t terms_per_thread; /* fewer do not pay for starting one */
    Weight finest_unit;
} TUNING = {.first_x = 0.4F,
            .reach = 1.5F,
            .clique_slack = 0.5F,
            .cut_slack = 0.2F,
            .terms_per_thread = 1 << 18,
            .finest_unit = 1 << 24};

size_t program_bytes(Vertex vertices) {
    return vertices * (sizeof(float) + sizeof(ProgramColumn)) + 16 * KIB;
}

LinearProgram program_open(Arena *arena, const Graph *graph, const bool *is_settled, size_t rows,
                           size_t terms) {
    LinearProgram program = {.context = arena->context, .graph = graph, .is_settled = is_settled};
    program.pool = row_pool_open(arena, rows, terms);
    program.x = ARENA_ARRAY(arena, float, graph->vertices);
    program.columns = ARENA_ARRAY(arena, ProgramColumn, graph->vertices);
    for (Vertex v = 0; v < graph->vertices && arena->status == STATUS_OK; v++)
        program.x[v] = program_has(&program, v) ? TUNING.first_x : 0;
    return program;
}

static Work pool_work(const LinearProgram *program) {
    return program->pool.term_count + program->pool.count + program->graph->vertices / 2;
}

static void prepare_columns(LinearProgram *program) {
    const Graph *graph = program->graph;
    const float mean = (float)MAX(graph_set_weight(graph, NULL), 1) / (float)graph->vertices;
    for (Vertex v = 0; v < graph->vertices; v++) {
        const float weight = (float)graph_weight(graph, v), reach = 2 * TUNING.reach / (mean + weight);
        program->columns[v] =
            (ProgramColumn){program_has(program, v) ? program->x[v] + reach * weight : -1, reach};
    }
}

/* A row whose members lie in several parts gets the number after the last. */
void program_prepare(LinearProgram *program, Effort *effort) {
    RowPool *pool = &program->pool;
    program->parts = (unsigned)MIN(program->context->threads, pool->term_count / TUNING.terms_per_thread + 1);
    const Vertex part_size = program->graph->vertices / program->parts + 1;
    prepare_columns(program);
    for (size_t r = 0, term = 0; r < pool->count; term += pool->rows[r++].size) {
        PoolRow *row = &pool->rows[r];
        const Vertex part = pool->members[term] / part_size;
        bool crosses = false;
        float stiffness = 0;
        for (size_t i = term; i < term + row->size; i++) {
            ProgramColumn *column = &program->columns[pool->members[i]];
            const float factor = pool->factors[i];
            stiffness += column->reach * factor * factor;
            column->free -= column->reach * factor * row->share;
            crosses |= pool->members[i] - part * part_size >= part_size;
        }
        row->pace = 1 / stiffness;
        row->part = (uint16_t)(crosses ? program->parts : part);
    }
    effort_spend(effort, pool_work(program));
}

static Status sweep_part(void *state, size_t part, unsigned worker) {
    (void)worker;
    const LinearProgram *program = state;
    ProgramColumn *columns = program->columns;
    const Vertex *members = program->pool.members;
    const Factor *factors = program->pool.factors;
    for (PoolRow *row = program->pool.rows, *end = row + program->pool.count; row < end;
         members += row->size, factors += row->size, row++) {
        if (row->part != part) continue;
        float excess = -(float)row->limit;
        for (Vertex i = 0; i < row->size; i++) {
            const float free = columns[members[i]].free;
            excess += (float)factors[i] * 0.5F * (free + __builtin_fabsf(free)); /* the positive part */
        }
        const float change = MAX(-row->share, excess * row->pace);
        if (change == 0) continue;
        row->share += change;
        for (Vertex i = 0; i < row->size; i++)
            columns[members[i]].free -= change * (float)factors[i] * columns[members[i]].reach;
    }
    return STATUS_OK;
}

Status program_step(LinearProgram *program, Effort *effort) {
    TRY(parallel_for(program->context, program->parts, sweep_part, program));
    if (program->parts > 1) TRY(sweep_part(program, program->parts, 0));
    for (Vertex v = 0; v < program->graph->vertices; v++) {
        ProgramColumn *column = &program->columns[v];
        const float low = 0.5F * (column->free + __builtin_fabsf(column->free)), x = MIN(1, low);
        column->free += x - program->x[v];
        program->x[v] = x;
    }
    effort_spend(effort, pool_work(program));
    return STATUS_OK;
}

void program_drop_idle_rows(LinearProgram *program, Effort *effort) {
    RowPool *pool = &program->pool;
    const RowPool old = *pool;
    const bool is_crowded = old.count > old.capacity / 8 * 7 || old.term_count > old.term_capacity / 8 * 7;
    effort_spend(effort, pool_work(program));
    pool->count = pool->term_count = 0;
    for (size_t r = 0, term = 0; r < old.count; r++) {
        const Inequality row = row_pool_at(&old, r, term);
        const float share = old.rows[r].share,
                    most_slack = row.limit == 1 ? TUNING.clique_slack : TUNING.cut_slack;
        term += row.size;
        if (!program_has(program, row.members[0])) continue;
        if (share > 0 || (!is_crowded && inequality_slack(row, program->x) < most_slack))
            row_pool_add(pool, row, share);
    }
}

/* What a share takes off a member's debt. */
static Weight payment(Weight owed, Factor factor, Weight share) {
    Weight product;
    return __builtin_mul_overflow(share, factor, &product) ? owed : MIN(owed, product);
}

/* Returns the cost. A share that costs more than it pays off is left out, so no sum exceeds the debts. */
static Weight pay_share(Inequality row, float wanted, Weight *owed) {
    Weight most = 0, paid = 0, cost;
    for (Vertex i = 0; i < row.size; i++) most = MAX(most, owed[row.members[i]]);
    const Weight share = wanted < (float)most ? MIN(most, (Weight)wanted) : most;
    for (Vertex i = 0; i < row.size; i++) paid += payment(owed[row.members[i]], row.factors[i], share);
    if (__builtin_mul_overflow(share, row.limit, &cost) || cost > paid) return 0;
    for (Vertex i = 0; i < row.size; i++)
        owed[row.members[i]] -= payment(owed[row.members[i]], row.factors[i], share);
    return cost;
}

/* A vertex costs what it still owes in the end, and the shares of the rows in which it comes first. */
Weight program_costs(const LinearProgram *program, Effort *effort, Weight *owed, Weight *costs) {
    const Graph *graph = program->graph;
    const RowPool *pool = &program->pool;
    const Weight units = MIN(TUNING.finest_unit, MAX_TOTAL_WEIGHT / MAX(graph_set_weight(graph, NULL), 1));
    for (Vertex v = 0; v < graph->vertices; v++) {
        owed[v] = graph_weight(graph, v) * units;
        costs[v] = 0;
    }
    for (size_t r = 0, term = 0; r < pool->count; term += pool->rows[r++].size)
        if (pool->rows[r].share > 0)
            costs[pool->members[term]] +=
                pay_share(row_pool_at(pool, r, term), pool->rows[r].share * (float)units, owed);
    for (Vertex v = 0; v < graph->vertices; v++) costs[v] += owed[v];
    effort_spend(effort, 2 * pool_work(program));
    return units;
}
