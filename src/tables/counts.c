#include "tables/counts.h"

#include "ids/decimal.h"

/* With fewer rows, a first edge matches their number by chance too often. */
enum { CONVINCING_ROWS = 5 };

static bool rows_allow(const TableSample *sample, size_t first, CountsLine *counts, unsigned width) {
    const uint64_t most = MAX(counts->numbers[0], counts->numbers[1]);
    size_t ids = 0, wider = 0;
    for (size_t i = first; i < sample->count; i++) {
        const Row *row = sample_row(sample, i);
        wider += row_filled_fields(row) > width;
        for (unsigned side = 0; side < 2; side++) {
            uint64_t id;
            if (parse_number(row_text(row, sample->table->columns[side]), &id) != NUMBER_WHOLE) continue;
            if (id > most) return false;
            ids++;
        }
    }
    const size_t rows = sample->count - first;
    counts->is_narrow = wider == rows && rows > 1;
    return rows && (ids == 2 * rows || (!ids && counts->numbers[1] >= rows));
}

CountsLine hold_counts(TableSample *sample, const ImportSettings *settings) {
    const Table *table = sample->table;
    CountsLine counts = {.is_header = settings->header == HEADER_PRESENT};
    const size_t index = counts.is_header ? sample->header : sample->first;
    if (settings->header == HEADER_ABSENT || index + 1 >= sample->count ||
        (!counts.is_header && table->header_key) || sample_has_remark(sample))
        return counts;
    const Row *row = sample_row(sample, index);
    const unsigned width = row_filled_fields(row);
    size_t first = index + 1;
    if (!parse_id(row_text(row, 0), &counts.numbers[0])) return counts;
    if (width == 1) {
        row = sample_row(sample, first);
        counts.is_narrow = true;
        counts.count = 1U + (row_filled_fields(row) == 1 && parse_id(row_text(row, 0), &counts.numbers[1]));
        first += counts.count - 1;
    } else if (width <= 3 && !table->filter.count && table->columns[0] == 0 && table->columns[1] == 1 &&
               parse_id(row_text(row, 1), &counts.numbers[1]) && rows_allow(sample, first, &counts, width)) {
        counts.count = 2;
    }
    if (!counts.count) return counts;
    counts.line = table->text->line;
    for (const char *at = table->text->at; at < sample->starts[index]; at++) counts.line += *at == '\n';
    counts.is_narrow |= width == 1;
    sample->header = index;
    sample->first = first;
    return counts;
}

/* Whether the ids go from 0 to n-1 or from 1 to n. */
static bool ids_fit(const LabelNumbering *numbering, uint64_t n) {
    if (numbering_has_names(numbering)) return true;
    return n && n <= MAX_VERTICES &&
           (numbering->greatest_id < n || (numbering->greatest_id == n && numbering->least_id));
}

static Status declare(const CountsLine *counts, const Table *table, LabelNumbering *numbering, uint64_t n) {
    if (numbering_has_names(numbering)) {
        TABLE_NOTICE(table, counts->line, " is skipped as the counts of %s", "vertices and edges");
        return STATUS_OK;
    }
    const uint64_t first_id = numbering->least_id > 0;
    numbering_declare(numbering, first_id, (Vertex)n);
    TABLE_NOTICE(table, counts->line,
                 " is read as a line of counts, so the vertices go from %" PRIu64 " to %" PRIu64, first_id,
                 first_id + n - 1);
    return STATUS_OK;
}

static Status settle_lone(const CountsLine *counts, const Table *table, LabelNumbering *numbering) {
    const uint64_t n = counts->numbers[0];
    const bool has_ids = !numbering_has_names(numbering), counts_rows = n == table->rows;
    if (has_ids && ids_fit(numbering, n) && numbering->greatest_id >= (counts_rows ? n - 1 : n / 2))
        return declare(counts, table, numbering, n);
    if (!counts_rows && !counts->is_header && has_ids)
        return TEXT_FAIL_AT(table->text, counts->line,
                            "%" PRIu64 " stands alone, but counts neither the ids, which reach %" PRIu64
                            ", nor the %" PRIu64
                            " rows; pass --header yes to skip it, or --from adjacency if it is a vertex",
                            n, numbering->greatest_id, table->rows);
    TABLE_NOTICE(table, counts->line, " is skipped as %s", counts_rows ? "the number of edges" : "a title");
    return STATUS_OK;
}

static Status add_as_edge(const CountsLine *counts, LabelNumbering *numbering) {
    numbering->reading->report->rows++;
    if (!numbering_has_names(numbering))
        return numbering_add_ids(numbering, counts->numbers[0], counts->numbers[1]);
    char digits[2][DECIMAL_CAPACITY];
    Span names[2];
    for (unsigned side = 0; side < 2; side++)
        names[side] =
            (Span){digits[side], (size_t)(put_decimal(digits[side], counts->numbers[side]) - digits[side])};
    return numbering_add_names(numbering, names[0], names[1]);
}

Status settle_counts(const CountsLine *counts, const Table *table, LabelNumbering *numbering) {
    if (!counts->count || !table->rows) return STATUS_OK;
    if (counts->count == 1) return settle_lone(counts, table, numbering);
    const uint64_t rows = table->rows, greatest = numbering->greatest_id;
    const bool is_reversed =
        counts->numbers[0] == rows && rows > counts->numbers[1] + 1 && rows >= CONVINCING_ROWS;
    const uint64_t n = counts->numbers[is_reversed], m = counts->numbers[!is_reversed];
    const bool is_dense = m > n + 1, has_names = numbering_has_names(numbering);
    const bool is_exact = ids_fit(numbering, n) && (rows == m || (is_dense && rows == 2 * m));
    const bool is_convincing =
        is_dense || n == m || has_names || (rows >= CONVINCING_ROWS && greatest >= n / 2);
    if (is_exact && (is_convincing || counts->is_narrow || counts->is_header))
        return declare(counts, table, numbering, n);
    if (counts->is_header) return STATUS_OK;
    /* As an edge, it would have an end far above all other ids, or match the rows almost exactly. */
    const bool fills_range =
        !has_names && greatest <= n && greatest + 1 >= n - n / 10 && rows >= CONVINCING_ROWS;
    const bool is_near = rows >= 4 * (uint64_t)CONVINCING_ROWS && MAX(rows, m) - MIN(rows, m) <= m / 20;
    if (!is_exact && !(counts->is_narrow && greatest <= n && m >= CONVINCING_ROWS) &&
        !(fills_range && (is_dense || is_near)))
        return add_as_edge(counts, numbering);
    return TEXT_FAIL_AT(table->text, counts->line,
                        "either an edge, or the counts of %" PRIu64 " vertices and %" PRIu64
                        " edges above %" PRIu64
                        " rows; pass --header no for an edge, or --header yes for counts",
                        n, m, rows);
}
