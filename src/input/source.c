#include "input/source.h"

#include "input/archives.h"
#include "input/codec.h"
#include "input/frames.h"
#include "input/members.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_PATIENCE_MILLISECONDS = 100 };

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
    while (source->layer_count) layer_close(source->layers[--source->layer_count]);
}

static void name_member(Source *source, const char *path) {
    snprintf(source->member_name, sizeof source->member_name, "%.*s (%.*s)", MEMBER_PATH_CAPACITY,
             source->file.name, MEMBER_PATH_CAPACITY, path);
}

/* Reads through the innermost layer, an archive. --member is for the outermost archive only. */
static Status choose_member(Source *source) {
    const size_t layer = source->layer_count - 1;
    MemberChoice choice = {.wanted = source->member_name[0] ? NULL : source->settings.member};
    for (;;) {
        const char *path;
        TRY(archives_next_member(source->layers[layer], &path));
        if (!path) break;
        members_consider(&choice, path);
    }
    TRY(members_decide(source->file.context, source->file.name, &choice));
    source->members[layer] = choice.number;
    if (members_are_scipy(&choice)) source->scipy_depth = source->layer_count;
    name_member(source, choice.path);
    return STATUS_OK;
}

static Status has_changed(const Source *source) {
    return FAIL(source->file.context, STATUS_BAD_INPUT, "%s: changed while being read", source->file.name);
}

static Status enter_member(Source *source) {
    const size_t layer = source->layer_count - 1;
    const char *path = "";
    for (uint64_t i = 0; path && i < source->members[layer]; i++)
        TRY(archives_next_member(source->layers[layer], &path));
    if (!path) return has_changed(source);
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
    const Layer model = {.packed = source->content,
                         .file = &source->file,
                         .packing = packing,
                         .keep_free = source->settings.keep_free};
    Layer *layer = NULL;
    const Status status = (has_codec(packing.kind) ? frames_open : archives_open)(&model, &layer);
    if (!layer) return status;
    source->layers[source->layer_count++] = layer;
    source->content = &layer->stream;
    return status;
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

/* Peels the layers off afresh. With a `depth`, stops once there are that many, before entering a member. */
static Status unpack(Source *source, size_t depth) {
    TRY(restart_file(source));
    for (;;) {
        TRY(stream_start(source->content));
        const Packing packing = packing_of(source->content->head, source->content->head_size);
        if (packing.kind == PACKING_NONE || source->settings.is_verbatim) return STATUS_OK;
        TRY(add_layer(source, packing));
        if (!is_archive(packing.kind)) continue;
        if (source->layer_count == depth) return STATUS_OK;
        if (source->members[source->layer_count - 1]) {
            TRY(enter_member(source));
        } else {
            TRY(choose_member(source));
            TRY(restart_file(source));
        }
    }
}

Status source_rewind(Source *source) {
    return unpack(source, 0);
}

Status source_switch_member(Source *source, const char *path, bool *is_found) {
    TRY(unpack(source, source->scipy_depth));
    if (source->layer_count != source->scipy_depth) return has_changed(source);
    const char *member = "";
    while (member && strcmp(member, path) != 0)
        TRY(archives_next_member(source->layers[source->layer_count - 1], &member));
    *is_found = member != NULL;
    name_member(source, path);
    source->content->name = source->member_name;
    return member ? stream_start(source->content) : STATUS_OK;
}

bool source_has_extension(const Source *source, const char *extension) {
    static const char *const ENDINGS[] = {"", ".gz", ".bz2", ".xz", ".zst", ".lz4", ".Z"};
    const bool is_member = source->member_name[0];
    const char *name = is_member ? source->member_name : source->file.name;
    const size_t size = strlen(name);
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        char tail[32];
        const size_t length =
            (size_t)snprintf(tail, sizeof tail, "%s%s%s", extension, ENDINGS[i], is_member ? ")" : "");
        if (length <= size && strcasecmp(name + size - length, tail) == 0) return true;
    }
    return false;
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
