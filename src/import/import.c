#include "import/import.h"

#include "formats/formats.h"
#include "import/rewrite.h"
#include "webgraph/webgraph.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

/* For the stores' indexes, a pipe's recording and the like. */
static const size_t SMALL_NEEDS = MIB;

const char *import_format_name(size_t index) {
    return index < COUNT_OF(FORMATS) ? FORMATS[index].name : NULL;
}

/* An edge list's ranks or tables may hold half of what is free while its arcs are sorted, and weights an
 * eighth of the rest. */
static size_t least_bytes(unsigned threads) {
    const size_t for_text = TEXT_BYTES + 2 * (builder_least_bytes(threads) / 7 * 8 + RECORDS_LEAST_BYTES);
    const size_t for_dump = webgraph_least_bytes(1), for_rewrite = rewrite_least_bytes(threads);
    return writer_bytes(threads) + MAX(for_text, MAX(for_dump, for_rewrite)) + SMALL_NEEDS;
}

/* With room for the decoders that have no window: gzip, tar and zip. */
size_t import_least_bytes(void) {
    return least_bytes(1) + 2 * MIB;
}

/* The writer sizes itself by the context's threads, so those that the memory cannot serve are set aside. */
static Status open_writer(Context *context, const char *output, bool is_dump, StoreWriter **writer) {
    const size_t available = memory_available(context);
    while (context->threads > 1 &&
           (is_dump ? writer_bytes(context->threads) + webgraph_least_bytes(context->threads) > available
                    : least_bytes(context->threads) > available + TEXT_BYTES + SMALL_NEEDS))
        context->threads--;
    return writer_open(context, output, writer);
}

static Status convert_dump(Context *context, const ImportSettings *settings, const char *output,
                           Store *store) {
    StoreWriter *writer;
    TRY(open_writer(context, output, true, &writer));
    const Status status = webgraph_convert(context, settings->input, settings->transpose, writer);
    return writer_finish(writer, status, settings->input, store);
}

static Status copy_to_scratch(Stream *stream, Scratch *scratch) {
    TRY(scratch_open(stream->context, scratch));
    uint8_t bytes[32 * KIB];
    for (size_t size = sizeof bytes; size == sizeof bytes;) {
        TRY(stream_read(stream, bytes, sizeof bytes, &size));
        TRY(scratch_append(scratch, bytes, size, NULL));
    }
    return STATUS_OK;
}

static Status open_stored(Reading *reading, Store *store) {
    Source *source = &reading->source;
    if (source->is_seekable && !source->layer_count && strcmp(source->settings.path, "-") != 0)
        return store_open(reading->context, source->settings.path, store);
    Scratch scratch = {0};
    const Status status = copy_to_scratch(source->content, &scratch);
    if (status == STATUS_OK) return store_adopt(reading->context, &scratch, source->content->name, store);
    scratch_close(&scratch);
    return status;
}

/* Sets `is_second_try` if it failed only because the lists need sorting. */
static Status try_reading(Reading *reading, Format format, const char *output, Store *store) {
    TRY(open_writer(reading->context, output, false, &reading->writer));
    const Status status = FORMATS[format].read(reading);
    reading->is_second_try = reading->builder.lists && list_writer_gave_up(reading->builder.lists);
    builder_close(&reading->builder);
    records_close(&reading->weights.records);
    return writer_finish(reading->writer, status, status == STATUS_OK ? reading_name(reading) : "", store);
}

/* A setting that would be ignored is a misunderstanding. */
static Status check_settings(Context *context, const ImportSettings *settings, Format format) {
    const char *flag = NULL;
    const unsigned takes = FORMATS[format].takes;
    if (settings->transpose && !(takes & TAKES_TRANSPOSE)) flag = "--transpose";
    if (settings->member && format == FORMAT_WEBGRAPH) flag = "--member";
    if (settings->delimiter && !(takes & TAKES_LAYOUT)) flag = "--delimiter";
    if (settings->header != HEADER_DETECT && !(takes & TAKES_LAYOUT)) flag = "--header";
    if (settings->columns && !(takes & TAKES_COLUMNS)) flag = "--columns";
    if (settings->where.count && !(takes & TAKES_COLUMNS)) flag = "--where";
    if (settings->vertices && !(takes & TAKES_VERTICES)) flag = "--vertices";
    if (settings->bipartite && !(takes & TAKES_BIPARTITE)) flag = "--bipartite";
    if (!flag) return STATUS_OK;
    return FAIL(context, STATUS_USAGE, "%s: %s does not apply to the format %s", settings->input, flag,
                FORMATS[format].name);
}

/* Only a table can be cut into parts. */
static Status check_parts(const Reading *reading, Format format) {
    if (reading->folder.count < 2 || FORMATS[format].takes & TAKES_PARTS) return STATUS_OK;
    return FAIL(reading->context, STATUS_BAD_INPUT,
                "%s: read as %s, but only a table can be a folder of parts; name one file, or if they are "
                "parts of an edge list, pass --from edges",
                reading->source.content->name, FORMATS[format].name);
}

static Status read_source(Reading *reading, Format *format, const char *output, Store *store) {
    const ImportSettings *settings = reading->settings;
    if (is_folder(settings->input)) TRY(folder_list(reading->context, settings->input, &reading->folder));
    const SourceSettings source = {.path = reading->folder.count ? reading->folder.paths[0] : settings->input,
                                   .member = settings->member,
                                   .keep_free = least_bytes(1),
                                   .shows_progress = true};
    TRY(source_open(reading->context, &source, &reading->source));
    TRY(choose_format(reading, format));
    TRY(check_parts(reading, *format));
    TRY(check_settings(reading->context, settings, *format));
    source_commit(&reading->source);
    if (*format == FORMAT_MCSR) return open_stored(reading, store);
    const Status status = try_reading(reading, *format, output, store);
    if (!reading->is_second_try) return status;
    TRY(text_rewind(&reading->text));
    return try_reading(reading, *format, output, store);
}

static bool names_dump(const char *input, Format format) {
    return format == FORMAT_WEBGRAPH ||
           (format == FORMAT_UNKNOWN && strcmp(input, "-") != 0 && webgraph_detect(input));
}

/* A .mcsr is opened where it is, whatever the output. */
static Status convert(Context *context, const ImportSettings *settings, Format *format, const char *output,
                      Store *store, ImportReport *report) {
    if (names_dump(settings->input, *format)) {
        *format = FORMAT_WEBGRAPH;
        TRY(check_settings(context, settings, *format));
        return convert_dump(context, settings, output, store);
    }
    Reading reading = {.context = context, .settings = settings, .report = report};
    const Status status = read_source(&reading, format, output, store);
    text_close(&reading.text);
    source_close(&reading.source);
    arena_close(&reading.folder.arena);
    return status;
}

static Status rewrite(Context *context, const Store *plain, const ImportSettings *settings, Store *store) {
    StoreWriter *writer;
    TRY(open_writer(context, settings->output, false, &writer));
    return writer_finish(writer, rewrite_store(context, plain, settings, writer), plain->name, store);
}

static Status convert_and_weigh(Context *context, const ImportSettings *settings, Format *format,
                                Store *store, ImportReport *report) {
    TRY(convert(context, settings, format, settings->weights ? NULL : settings->output, store, report));
    if (!settings->weights && !(*format == FORMAT_MCSR && settings->output)) return STATUS_OK;
    Store plain = *store;
    *store = (Store){0};
    const Status status = rewrite(context, &plain, settings, store);
    store_close(&plain);
    return status;
}

static Status check_paths(Context *context, const ImportSettings *settings) {
    if (settings->output && import_reads_file(settings, settings->output))
        return FAIL(context, STATUS_USAGE, "%s: the output is the same file as an input", settings->output);
    const char *const inputs[] = {settings->input, settings->weights, settings->vertices};
    unsigned pipes = 0;
    for (size_t i = 0; i < COUNT_OF(inputs); i++) pipes += inputs[i] && strcmp(inputs[i], "-") == 0;
    if (pipes > 1)
        return FAIL(context, STATUS_USAGE, "standard input cannot hold both %s and %s",
                    strcmp(settings->input, "-") == 0 ? "the graph" : "--vertices",
                    settings->weights && strcmp(settings->weights, "-") == 0 ? "--weights" : "--vertices");
    if (!settings->weights) return STATUS_OK;
    /* The weights are read last, which is too late to hear of a mistyped name. */
    if (strcmp(settings->weights, "-") == 0 || access(settings->weights, R_OK) == 0) return STATUS_OK;
    context_set_message(context, errno, "%s: cannot open", settings->weights);
    return STATUS_BAD_INPUT;
}

Status import_graph(Context *context, const ImportSettings *settings, Store *store, ImportReport *report) {
    *store = (Store){0};
    *report = (ImportReport){0};
    Format format = format_called(settings->format);
    if (settings->format && format == FORMAT_UNKNOWN) return unknown_format(context, settings->format);
    TRY(check_paths(context, settings));
    const unsigned threads = context->threads;
    const Status status = convert_and_weigh(context, settings, &format, store, report);
    context->threads = threads;
    /* A table's reader may have found that its shape is that of another format. */
    if (!report->format) report->format = import_format_name(format);
    return status;
}

static bool is_file(const char *input, const struct stat *wanted) {
    struct stat file;
    if (!input || (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &file) : stat(input, &file)) != 0)
        return false;
    return file.st_dev == wanted->st_dev && file.st_ino == wanted->st_ino;
}

static bool is_file_of_dump(const char *dump, const struct stat *wanted) {
    Context unheard = {0};
    WebGraphFiles files;
    return dump && webgraph_files(&unheard, dump, &files) == STATUS_OK &&
           (is_file(files.graph, wanted) || is_file(files.properties, wanted));
}

bool import_reads_file(const ImportSettings *settings, const char *path) {
    struct stat file;
    if ((strcmp(path, "-") == 0 ? fstat(STDOUT_FILENO, &file) : stat(path, &file)) != 0 ||
        !S_ISREG(file.st_mode))
        return false;
    if (is_file(settings->input, &file) || is_file(settings->weights, &file) ||
        is_file(settings->vertices, &file))
        return true;
    if (settings->input && is_folder(settings->input) && folder_would_hold(settings->input, path))
        return true;
    return is_file_of_dump(settings->transpose, &file) ||
           (names_dump(settings->input, format_called(settings->format)) &&
            is_file_of_dump(settings->input, &file));
}
