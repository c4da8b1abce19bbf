#include "input/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_PATIENCE_MILLISECONDS = 100, QUOTED_PATH = 200 };

/* Waits in short steps, so that a silent pipe does not keep the user from stopping the run. */
static Status read_some(const Source *source, uint8_t *bytes, size_t capacity, size_t *size) {
    for (;;) {
        struct pollfd wait = {.fd = source->fd, .events = POLLIN};
        if (source->is_seekable || poll(&wait, 1, PIPE_PATIENCE_MILLISECONDS) > 0) {
            const ssize_t got = read(source->fd, bytes, capacity);
            *size = got < 0 ? 0 : (size_t)got;
            if (got >= 0) return STATUS_OK;
            if (errno != EINTR && errno != EAGAIN)
                return FAIL_SYSTEM(source->file.context, errno, "%s: cannot read", source->file.name);
        }
        TRY(context_poll(source->file.context));
    }
}

static Status produce_file(Stream *file, uint8_t *bytes, size_t capacity, size_t *size) {
    Source *source = (Source *)file;
    const uint64_t recorded = spool_size(&source->recording);
    if (file->produced < recorded) {
        *size = MIN(capacity, recorded - file->produced);
        TRY(spool_read_at(&source->recording, file->produced, bytes, *size));
    } else {
        TRY(read_some(source, bytes, capacity, size));
        if (!source->is_seekable && !source->is_committed) TRY(spool_write(&source->recording, bytes, *size));
    }
    if (source->settings.shows_progress) monitor_advance(file->context->monitor, *size);
    return STATUS_OK;
}

static void close_layers(Source *source) {
    while (source->layer_count) decoder_close(source->layers[--source->layer_count]);
}

static bool is_called(const char *path, const char *wanted) {
    const size_t size = strlen(path), wanted_size = strlen(wanted);
    if (wanted_size > size) return false;
    const char *tail = path + size - wanted_size;
    return strcmp(tail, wanted) == 0 && (tail == path || tail[-1] == '/');
}

static bool ends_with(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, suffix) == 0;
}

typedef struct {
    uint64_t number;
    unsigned rank;
    char path[QUOTED_PATH], rival[QUOTED_PATH];
    bool has_properties, is_workbook;
} Choice;

static void consider(Choice *choice, const char *wanted, const char *path, uint64_t number) {
    unsigned rank = member_rank(path);
    if (wanted) rank = (unsigned)is_called(path, wanted) + (strcmp(path, wanted) == 0);
    choice->has_properties |= !wanted && ends_with(path, ".properties");
    choice->is_workbook |=
        !wanted && (is_called(path, "[Content_Types].xml") || is_called(path, "content.xml"));
    if (rank && rank == choice->rank) snprintf(choice->rival, sizeof choice->rival, "%s", path);
    if (rank <= choice->rank) return;
    choice->number = number;
    choice->rank = rank;
    choice->rival[0] = '\0';
    snprintf(choice->path, sizeof choice->path, "%s", path);
}

static Status judge(const Source *source, const Choice *choice, const char *wanted) {
    Context *context = source->file.context;
    const char *name = source->file.name;
    if (choice->is_workbook)
        return FAIL(context, STATUS_BAD_INPUT, "%s: a spreadsheet's own format; save the sheet as CSV", name);
    if (choice->has_properties && ends_with(choice->path, ".graph"))
        return FAIL(context, STATUS_BAD_INPUT, "%s: holds a BV dump, which must be unpacked first", name);
    if (!choice->rank && wanted)
        return FAIL(context, STATUS_BAD_INPUT, "%s: the archive has no file %s (see --member)", name, wanted);
    if (!choice->rank)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: no file in the archive is named like a graph; choose one with --member", name);
    if (choice->rival[0])
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: the archive holds both %s and %s; choose one with --member", name, choice->path,
                    choice->rival);
    return STATUS_OK;
}

/* Reads through the innermost layer, an archive. --member is for the outermost archive only. */
static Status choose_member(Source *source) {
    const size_t layer = source->layer_count - 1;
    const char *wanted = source->member_name[0] ? NULL : source->settings.member, *path;
    Choice choice = {0};
    for (uint64_t number = 1;; number++) {
        TRY(decoder_next_member(source->layers[layer], &path));
        if (!path) break;
        consider(&choice, wanted, path, number);
    }
    TRY(judge(source, &choice, wanted));
    source->members[layer] = choice.number;
    snprintf(source->member_name, sizeof source->member_name, "%.*s (%s)", QUOTED_PATH, source->file.name,
             choice.path);
    return STATUS_OK;
}

static Status enter_member(Source *source) {
    const size_t layer = source->layer_count - 1;
    const char *path = "";
    for (uint64_t i = 0; path && i < source->members[layer]; i++)
        TRY(decoder_next_member(source->layers[layer], &path));
    if (!path)
        return FAIL(source->file.context, STATUS_BAD_INPUT, "%s: changed while being read",
                    source->file.name);
    source->content->name = source->member_name;
    return STATUS_OK;
}

static Status add_layer(Source *source, Packing packing) {
    Context *context = source->file.context;
    const char *name = source->content->name;
    if (packing.kind == PACKING_UNSUPPORTED)
        return FAIL(context, STATUS_BAD_INPUT, "%s: a %s archive, which must be unpacked first", name,
                    packing.name);
    if (source->layer_count == MAX_LAYERS)
        return FAIL(context, STATUS_BAD_INPUT, "%s: packed more than the limit of %d times", name,
                    MAX_LAYERS);
    Decoder **decoder = &source->layers[source->layer_count];
    TRY(decoder_open(source->content, &source->file, packing, source->settings.keep_free, decoder));
    source->layer_count++;
    source->content = decoder_stream(*decoder);
    return STATUS_OK;
}

static Status restart_file(Source *source) {
    close_layers(source);
    if (source->is_seekable && lseek(source->fd, (off_t)source->start, SEEK_SET) < 0)
        return FAIL_SYSTEM(source->file.context, errno, "%s: cannot read", source->file.name);
    if (source->settings.shows_progress)
        monitor_phase(source->file.context->monitor, "reading", source->size);
    source->content = &source->file;
    return STATUS_OK;
}

Status source_rewind(Source *source) {
    TRY(restart_file(source));
    for (;;) {
        TRY(stream_start(source->content));
        const Packing packing = packing_of(source->content);
        if (packing.kind == PACKING_NONE || source->settings.is_verbatim) return STATUS_OK;
        TRY(add_layer(source, packing));
        if (!is_archive(packing.kind)) continue;
        if (source->members[source->layer_count - 1]) {
            TRY(enter_member(source));
        } else {
            TRY(choose_member(source));
            TRY(restart_file(source));
        }
    }
}

Status source_open(Context *context, const SourceSettings *settings, Source *source) {
    const bool is_standard_input = strcmp(settings->path, "-") == 0;
    const char *name = is_standard_input ? "standard input" : settings->path;
    *source = (Source){
        .file = {.context = context, .name = name, .produce = produce_file}, .settings = *settings, .fd = -1};
    if (is_standard_input)
        source->fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    else
        TRY(file_open(context, name, &source->fd));
    struct stat file;
    if (source->fd < 0 || fstat(source->fd, &file) != 0)
        return FAIL_SYSTEM(context, errno, "%s: cannot read", name);
    if (S_ISDIR(file.st_mode)) return FAIL(context, STATUS_BAD_INPUT, "%s: a folder, not a file", name);
    const off_t start = S_ISREG(file.st_mode) ? lseek(source->fd, 0, SEEK_CUR) : -1;
    source->is_seekable = start >= 0;
    if (source->is_seekable) {
        source->start = (uint64_t)start;
        source->size = (uint64_t)MAX(file.st_size - start, 0);
        (void)posix_fadvise(source->fd, 0, 0, POSIX_FADV_SEQUENTIAL);
    } else {
        TRY(spool_open(context, &source->recording));
    }
    TRY(source_rewind(source));
    if (settings->member && !source->member_name[0])
        return FAIL(context, STATUS_USAGE, "%s: --member is for a tar or zip, which this is not", name);
    return STATUS_OK;
}

void source_close(Source *source) {
    if (!source->file.context) return;
    close_layers(source);
    spool_close(&source->recording);
    if (source->fd >= 0) close(source->fd);
    *source = (Source){0};
}
