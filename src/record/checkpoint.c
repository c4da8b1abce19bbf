#include "record/checkpoint.h"

#include "base/bytes.h"
#include "base/output.h"
#include "store/section.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

static const uint8_t MAGIC[8] = {0x89, 'M', 'I', 'S', 'C', 'K', 'P', '\n'};

enum { VERSION = 1, CHUNK = 32768, WORD = sizeof(uint64_t) };

enum {
    AT_VERSION = 8,
    AT_PROBLEM = 12,
    AT_WEIGHTED = 16,
    AT_VERTICES = 20,
    AT_ARCS = 24,
    AT_FINGERPRINT = 32,
    AT_WEIGHTS_DIGEST = 40,
    AT_CHECKSUM = 48,
    AT_SET = 56
};

static Status digest_weights(SectionReader *reader, uint64_t size, uint64_t *digest) {
    uint8_t chunk[CHUNK];
    for (uint64_t done = 0; done < size; done += CHUNK) {
        const size_t part = MIN(CHUNK, size - done);
        TRY(section_read(reader, chunk, part));
        *digest = XXH3_64bits_withSeed(chunk, part, *digest);
    }
    return STATUS_OK;
}

Status checkpoint_subject(Context *context, const Store *store, Problem problem, bool weighted,
                          CheckpointSubject *subject) {
    const StoreHeader *header = &store->header;
    *subject = (CheckpointSubject){problem, weighted, header->vertices, header->arcs, header->fingerprint, 0};
    if (!weighted) return STATUS_OK;
    SectionReader reader;
    TRY(section_open(context, store, SECTION_WEIGHTS, &reader));
    const Status status =
        digest_weights(&reader, header->sections[SECTION_WEIGHTS].size, &subject->weights_digest);
    section_close(&reader);
    return status;
}

bool checkpoint_exists(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 ? file.st_size > 0 : errno != ENOENT;
}

static void encode_header(const CheckpointSubject *subject, uint8_t header[AT_SET]) {
    memcpy(header, MAGIC, sizeof MAGIC);
    store32(header + AT_VERSION, VERSION);
    store32(header + AT_PROBLEM, subject->problem);
    store32(header + AT_WEIGHTED, subject->weighted);
    store32(header + AT_VERTICES, subject->vertices);
    store64(header + AT_ARCS, subject->arcs);
    store64(header + AT_FINGERPRINT, subject->fingerprint);
    store64(header + AT_WEIGHTS_DIGEST, subject->weights_digest);
    store64(header + AT_CHECKSUM, XXH3_64bits(header, AT_CHECKSUM));
}

static Status write_content(Output *output, const CheckpointSubject *subject, const Bits *set) {
    uint8_t chunk[CHUNK];
    encode_header(subject, chunk);
    TRY(output_write(output, chunk, AT_SET));
    uint64_t checksum = load64(chunk + AT_CHECKSUM);
    for (size_t rest = bits_bytes(subject->vertices), part; rest; rest -= part) {
        part = MIN(CHUNK, rest);
        for (size_t at = 0; at < part; at += WORD) store64(chunk + at, *set++);
        checksum = XXH3_64bits_withSeed(chunk, part, checksum);
        TRY(output_write(output, chunk, part));
    }
    store64(chunk, checksum);
    return output_write(output, chunk, WORD);
}

Status checkpoint_write(Context *context, const char *path, const CheckpointSubject *subject,
                        const Bits *set) {
    Output output;
    TRY(output_open(context, path, &output));
    return output_finish(&output, write_content(&output, subject, set));
}

/* Why a header is not the expected one, or NULL. */
static const char *header_fault(const uint8_t found[AT_SET], const uint8_t expected[AT_SET]) {
    static const struct {
        size_t begin, end;
        const char *fault;
    } FIELDS[] = {
        {AT_VERTICES, AT_WEIGHTS_DIGEST, "the checkpoint is of another graph"},
        {AT_PROBLEM, AT_WEIGHTED, "the checkpoint is of another --problem"},
        {AT_WEIGHTED, AT_VERTICES, "the checkpoint and this run differ in --weighted"},
        {AT_WEIGHTS_DIGEST, AT_CHECKSUM, "the checkpoint is of other weights"},
    };
    if (memcmp(found, MAGIC, sizeof MAGIC) != 0) return "not a checkpoint, or a damaged one";
    if (load32(found + AT_VERSION) != VERSION) return "the checkpoint is damaged, or of a later version";
    if (load64(found + AT_CHECKSUM) != XXH3_64bits(found, AT_CHECKSUM))
        return "the checkpoint's header is damaged";
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if (memcmp(found + FIELDS[i].begin, expected + FIELDS[i].begin, FIELDS[i].end - FIELDS[i].begin) != 0)
            return FIELDS[i].fault;
    return NULL;
}

static Status refuse(Context *context, const char *path, const char *fault) {
    return FAIL(context, STATUS_BAD_INPUT, "%s: %s; remove it or name another file to start afresh", path,
                fault);
}

static Status read_content(Context *context, int fd, const char *path, const CheckpointSubject *subject,
                           Bits *set) {
    struct stat file;
    if (fstat(fd, &file) != 0) return FAIL_SYSTEM(context, errno, "%s: cannot read", path);
    uint8_t chunk[CHUNK] = {0}, expected[AT_SET];
    TRY(file_read_at(context, fd, path, 0, chunk, (size_t)MIN(AT_SET, file.st_size)));
    encode_header(subject, expected);
    const char *fault = header_fault(chunk, expected);
    if (fault) return refuse(context, path, fault);
    const size_t size = bits_bytes(subject->vertices);
    if ((uint64_t)file.st_size != AT_SET + size + WORD)
        return refuse(context, path, "the checkpoint is damaged: its length is wrong");

    uint64_t checksum = load64(chunk + AT_CHECKSUM);
    for (size_t done = 0; done < size; done += CHUNK) {
        const size_t part = MIN(CHUNK, size - done);
        TRY(file_read_at(context, fd, path, AT_SET + done, chunk, part));
        checksum = XXH3_64bits_withSeed(chunk, part, checksum);
        for (size_t at = 0; at < part; at += WORD) set[(done + at) / WORD] = load64(chunk + at);
    }
    TRY(file_read_at(context, fd, path, AT_SET + size, chunk, WORD));
    const unsigned used_bits = subject->vertices % WORD_BITS;
    if (load64(chunk) != checksum || (used_bits && set[size / WORD - 1] >> used_bits))
        return refuse(context, path, "the checkpoint's set is damaged");
    return STATUS_OK;
}

Status checkpoint_read(Context *context, const char *path, const CheckpointSubject *subject, Bits *set) {
    int fd;
    TRY(file_open(context, path, &fd));
    const Status status = read_content(context, fd, path, subject, set);
    close(fd);
    return status;
}
