/* Finds and opens a dump's files. */
#include "webgraph/dump.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static const char GRAPH_SUFFIX[] = ".graph", PROPERTIES_SUFFIX[] = ".properties",
                  OFFSETS_SUFFIX[] = ".offsets";

static bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* False if the paths would be too long. */
static bool name_files(const char *base, size_t length, WebGraphFiles *files) {
    if (length + sizeof PROPERTIES_SUFFIX > PATH_MAX) return false;
    memcpy(mempcpy(files->graph, base, length), GRAPH_SUFFIX, sizeof GRAPH_SUFFIX);
    memcpy(mempcpy(files->properties, base, length), PROPERTIES_SUFFIX, sizeof PROPERTIES_SUFFIX);
    memcpy(mempcpy(files->offsets, base, length), OFFSETS_SUFFIX, sizeof OFFSETS_SUFFIX);
    return true;
}

static bool ends_with(const char *text, const char *suffix) {
    return strlen(text) >= strlen(suffix) && strcmp(text + strlen(text) - strlen(suffix), suffix) == 0;
}

static bool has_dump_suffix(const char *path) {
    return ends_with(path, GRAPH_SUFFIX) || ends_with(path, PROPERTIES_SUFFIX);
}

/* A base name may itself end like one of the files. */
static bool find_files(const char *path, WebGraphFiles *files) {
    if (!name_files(path, strlen(path), files)) return false;
    if (!has_dump_suffix(path) || is_regular_file(files->properties)) return true;
    return name_files(path, (size_t)(strrchr(path, '.') - path), files);
}

Status webgraph_files(Context *context, const char *path, WebGraphFiles *files) {
    if (find_files(path, files)) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT, "%.200s...: the path is too long", path);
}

/* METIS files share the suffix, and come compressed, or in Unicode with a byte-order mark. */
static bool starts_like_text_or_archive(const uint8_t *bytes, size_t size) {
    static const char *const SIGNATURES[] = {
        "%",   "\xEF\xBB\xBF", "\xFF\xFE",         "\xFE\xFF",         "\x1F\x8B\x08",
        "BZh", "\xFD\x37zXZ",  "\x28\xB5\x2F\xFD", "\x04\x22\x4D\x18", "PK\x03\x04"};
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++)
        if (size >= strlen(SIGNATURES[i]) && memcmp(bytes, SIGNATURES[i], strlen(SIGNATURES[i])) == 0)
            return true;
    for (size_t i = 0; i < size; i++)
        if (!isprint(bytes[i]) && !isspace(bytes[i])) return false;
    return true;
}

static bool holds_bit_stream(const char *path) {
    const int fd = is_regular_file(path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd < 0) return false;
    uint8_t bytes[8];
    const ssize_t size = read(fd, bytes, sizeof bytes);
    close(fd);
    if (size < 0 || store_has_magic(bytes, (size_t)size)) return false;
    return !starts_like_text_or_archive(bytes, (size_t)size);
}

bool webgraph_detect(const char *path) {
    WebGraphFiles files;
    if (!find_files(path, &files) || (!has_dump_suffix(path) && is_regular_file(path))) return false;
    return is_regular_file(files.properties) || holds_bit_stream(files.graph);
}

Status bv_open_file(Context *context, const char *path, int *fd, uint64_t *size) {
    struct stat status;
    if (stat(path, &status) != 0) {
        const int error = errno;
        context_set_message(context, error, "%s: cannot open this part of the BV dump", path);
        return error == EIO || error == ENOMEM ? STATUS_RESOURCE : STATUS_BAD_INPUT;
    }
    if (!S_ISREG(status.st_mode)) return FAIL(context, STATUS_BAD_INPUT, "%s: not a regular file", path);
    *size = (uint64_t)status.st_size;
    return file_open(context, path, fd);
}

static Status parse_file(Context *context, int fd, const char *path, uint64_t size, BvFormat *format) {
    if (size > MAX_PROPERTIES_BYTES)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: %" PRIu64 " bytes of properties are above the limit of %d", path, size,
                    MAX_PROPERTIES_BYTES);
    Arena arena = arena_open(context);
    char *text = ARENA_ARRAY(&arena, char, size);
    Status status = text ? file_read_at(context, fd, path, 0, text, size) : arena.status;
    if (status == STATUS_OK) status = bv_format_parse(context, path, text, size, format);
    return arena_finish(&arena, status);
}

static Status read_format(Context *context, const char *path, BvFormat *format) {
    int fd = -1;
    uint64_t size = 0;
    TRY(bv_open_file(context, path, &fd, &size));
    const Status status = parse_file(context, fd, path, size, format);
    close(fd);
    return status;
}

static struct timespec modified_at(int fd) {
    struct stat status;
    return fstat(fd, &status) == 0 ? status.st_mtim : (struct timespec){0};
}

Status bv_dump_check_unchanged(Context *context, const BvDump *dump) {
    const struct timespec now = modified_at(dump->fd);
    if (now.tv_sec == dump->modified.tv_sec && now.tv_nsec == dump->modified.tv_nsec) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT, "%s: the file changed while it was being read", dump->files.graph);
}

Status bv_dump_open(Context *context, const char *path, BvDump *dump) {
    TRY(webgraph_files(context, path, &dump->files));
    TRY(read_format(context, dump->files.properties, &dump->format));
    TRY(bv_open_file(context, dump->files.graph, &dump->fd, &dump->size));
    dump->modified = modified_at(dump->fd);
    /* Even an empty list takes a bit. */
    if (dump->format.vertices <= 8 * dump->size) return STATUS_OK;
    bv_dump_close(dump);
    return FAIL(context, STATUS_BAD_INPUT,
                "%s: truncated: %" PRIu64 " bytes cannot hold the %" PRIu32 " vertices that %s declares",
                dump->files.graph, dump->size, dump->format.vertices, dump->files.properties);
}

void bv_dump_close(const BvDump *dump) {
    close(dump->fd);
}

Status webgraph_vertices(Context *context, const char *path, Vertex *vertices) {
    BvDump dump;
    TRY(bv_dump_open(context, path, &dump));
    *vertices = dump.format.vertices;
    bv_dump_close(&dump);
    return STATUS_OK;
}
