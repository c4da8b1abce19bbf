#include "import/rewrite.h"

#include "ids/lookup.h"
#include "reading/weights.h"
#include "store/scanner.h"
#include "tables/table.h"

#include <inttypes.h>

static const size_t WEIGHT_FILE_BYTES = TEXT_BYTES + 3 * RECORDS_LEAST_BYTES;

typedef struct {
    Context *context;
    const Store *store;
    size_t parts;
    Scanner *scanners[MAX_THREADS];
} ListCopy;

typedef struct {
    Source source;
    Text text;
    Table table;
    Lookup lookup;
    Weights weights;
} WeightFile;

size_t rewrite_least_bytes(unsigned threads) {
    const size_t for_lists = threads * scanner_bytes();
    return MAX(for_lists, WEIGHT_FILE_BYTES);
}

static Status copy_part(void *state, size_t part, unsigned worker, ListSink *sink) {
    ListCopy *copy = state;
    if (!copy->scanners[worker]) TRY(scanner_open(copy->context, copy->store, &copy->scanners[worker]));
    Scanner *scanner = copy->scanners[worker];
    scanner_seek(scanner, store_split(copy->store, store_all(copy->store), part, copy->parts), NULL);
    for (Vertex v; scanner_next(scanner, &v);)
        for (Piece piece; scanner_piece(scanner, &piece);) TRY(sink_add(sink, v, piece.at, piece.size));
    TRY(scanner_status(scanner));
    monitor_advance(copy->context->monitor, 1);
    return context_poll(copy->context);
}

static Status copy_lists(Context *context, const Store *store, StoreWriter *writer) {
    const StoreHeader *old = &store->header;
    ListCopy copy = {.context = context, .store = store, .parts = old->blocks_end / (SINK_BUFFER / 2) + 1};
    monitor_phase(context->monitor, "copying", copy.parts);
    const Status status = writer_add_parts(writer, copy.parts, copy_part, &copy);
    for (size_t i = 0; i < MAX_THREADS; i++) scanner_close(copy.scanners[i]);
    TRY(status);
    StoreHeader *header = writer_header(writer);
    header->self_loops = old->self_loops;
    header->first_id = old->first_id;
    TRY(writer_end_lists(writer, old->vertices));
    if (header->fingerprint == old->fingerprint && header->arcs == old->arcs) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT, "%s: damaged: the lists are not those of the header", store->name);
}

static Status copy_bytes(SectionReader *reader, StoreWriter *writer) {
    uint8_t bytes[4096];
    uint64_t left = reader->store->header.sections[reader->kind].size;
    do {
        const size_t size = MIN(left, sizeof bytes);
        TRY(section_read(reader, bytes, size));
        TRY(writer_add_bytes(writer, reader->kind, bytes, size));
        TRY(context_poll(reader->arena.context));
        left -= size;
    } while (left);
    return STATUS_OK;
}

Status rewrite_section(Context *context, const Store *store, SectionKind kind, StoreWriter *writer) {
    if (!store_has(store, kind)) return STATUS_OK;
    if (kind == SECTION_WEIGHTS) {
        writer_header(writer)->total_weight = store->header.total_weight;
        writer_header(writer)->weight_exponent = store->header.weight_exponent;
    }
    SectionReader reader;
    TRY(section_open(context, store, kind, &reader));
    return arena_finish(&reader.arena, copy_bytes(&reader, writer));
}

static Status keep_weight(void *weights, Vertex v, uint64_t digits, uint16_t tag, uint64_t line) {
    return weights_place(weights, v, (PendingWeight){digits, tag}, line);
}

static Status read_weight_rows(WeightFile *file) {
    Text *text = &file->text;
    while (text_line(text)) {
        Field fields[2];
        RowKind kind;
        TRY(table_read(&file->table, fields, &kind));
        if (kind == ROW_SKIPPED) continue;
        char name[MAX_NAME];
        size_t size = 0;
        Numeral weight;
        TRY(field_name(text, fields[0], name, &size));
        TRY(weight_parse(text, fields[1].text, &weight));
        const PendingWeight pending = weights_note(&file->weights, weight, text->line);
        TRY(lookup_add_text(&file->lookup, (Span){name, size}, pending.digits, pending.tag));
    }
    TRY(text->status);
    return lookup_finish(&file->lookup);
}

static Status read_weight_file(Context *context, const Store *store, const ImportSettings *settings,
                               WeightFile *file) {
    const SourceSettings source = {
        .path = settings->weights, .keep_free = WEIGHT_FILE_BYTES, .shows_progress = true};
    TRY(source_open(context, &source, &file->source));
    source_commit(&file->source);
    TRY(text_open(&file->source, settings->encoding, UINT64_MAX, &file->text));
    TRY(table_open(&file->text, TABLE_OF_WEIGHTS, &(ImportSettings){0}, &file->table));
    const size_t for_sort = records_share(context, 3);
    file->weights.records = records_open(context, for_sort);
    file->weights.doubts_points = file->table.delimiter == ';';
    TRY(lookup_open(&file->text, store, for_sort, keep_weight, &file->weights, &file->lookup));
    return read_weight_rows(file);
}

static Status add_weight_file(Context *context, const Store *store, const ImportSettings *settings,
                              StoreWriter *writer) {
    WeightFile file = {0};
    Status status = read_weight_file(context, store, settings, &file);
    if (status == STATUS_OK) status = weights_write(&file.weights, text_name(&file.text), writer);
    records_close(&file.weights.records);
    lookup_close(&file.lookup);
    text_close(&file.text);
    source_close(&file.source);
    return status;
}

Status rewrite_store(Context *context, const Store *store, const ImportSettings *settings,
                     StoreWriter *writer) {
    TRY(sections_verify(context, store));
    TRY(copy_lists(context, store, writer));
    if (settings->weights) TRY(add_weight_file(context, store, settings, writer));
    for (SectionKind kind = 0; kind < SECTION_KINDS; kind++)
        if (!settings->weights || (kind != SECTION_WEIGHTS && kind != SECTION_NEGATIVES))
            TRY(rewrite_section(context, store, kind, writer));
    return STATUS_OK;
}
