#include "sets/set_file.h"

#include "ids/print.h"
#include "input/row.h"

#include <inttypes.h>
#include <stdio.h>

/* The vertices that a file lists: a set, or its complement. */
typedef struct {
    const Bits *set;
    Vertex vertices;
    bool is_complement;
} Listed;

static const char *const FORMAT_NAMES[SET_FORMATS] = {"ids", "flags", "bits", "pace"};

const char *set_format_name(SetFormat format) {
    return FORMAT_NAMES[format];
}

static unsigned vertices_in_word(Listed listed, size_t word) {
    return (unsigned)MIN(listed.vertices - word * WORD_BITS, WORD_BITS);
}

static Bits listed_word(Listed listed, size_t word) {
    if (!listed.is_complement) return listed.set[word];
    return ~listed.set[word] & UINT64_MAX >> (WORD_BITS - vertices_in_word(listed, word));
}

static Status write_counted(Listed listed, uint64_t first_id, Output *output) {
    for (size_t word = 0; word < bits_words(listed.vertices); word++) {
        TRY(print_reserve(output, WORD_BITS * (DECIMAL_CAPACITY + 1)));
        char *at = print_cursor(output);
        for (Bits rest = listed_word(listed, word); rest; rest &= rest - 1) {
            at = put_decimal(at, first_id + word * WORD_BITS + (unsigned)__builtin_ctzll(rest));
            *at++ = '\n';
        }
        print_commit(output, at);
    }
    return STATUS_OK;
}

static Status write_labels(Listed listed, LabelReader *labels, Output *output) {
    for (size_t word = 0; word < bits_words(listed.vertices); word++) {
        for (Bits rest = listed_word(listed, word); rest; rest &= rest - 1) {
            Label label;
            TRY(label_read(labels, (Vertex)(word * WORD_BITS + (unsigned)__builtin_ctzll(rest)), &label));
            TRY(print_label(output, label, WHOLE_LINE, '\n'));
        }
    }
    return STATUS_OK;
}

static Status write_flags(Listed listed, Output *output) {
    for (size_t word = 0; word < bits_words(listed.vertices); word++) {
        TRY(print_reserve(output, 2 * WORD_BITS));
        char *at = print_cursor(output);
        const Bits bits = listed_word(listed, word);
        /* Multiplying moves each of four bits to the start of a "0\n" of its own. */
        for (unsigned bit = 0; bit < WORD_BITS; bit += 4)
            store64((uint8_t *)at + 2 * bit,
                    ((bits >> bit & 15) * 0x0000200040008001 & 0x0001000100010001) | 0x0A300A300A300A30);
        print_commit(output, at + 2 * vertices_in_word(listed, word));
    }
    return STATUS_OK;
}

static Status write_bits(Listed listed, Output *output) {
    for (size_t word = 0; word < bits_words(listed.vertices); word++) {
        uint8_t bytes[sizeof(Bits)];
        store64(bytes, listed_word(listed, word));
        TRY(output_write(output, bytes, (vertices_in_word(listed, word) + 7) / 8));
    }
    return STATUS_OK;
}

Status set_write(Context *context, const Store *store, const Bits *set, SetFormat format, bool is_cover,
                 Output *output) {
    const Listed listed = {set, store->header.vertices, is_cover || format == SET_PACE};
    if (format == SET_FLAGS) return write_flags(listed, output);
    if (format == SET_BITS) return write_bits(listed, output);
    if (format == SET_PACE) {
        TRY(output_print(output, "s vc %" PRIu32 " %" PRIu32 "\n", listed.vertices,
                         listed.vertices - bits_count(set, listed.vertices)));
        return write_counted(listed, 1, output);
    }
    if (has_counted_ids(store)) return write_counted(listed, store->header.first_id, output);
    LabelReader labels;
    TRY(label_reader_open(context, store, &labels));
    const Status status = write_labels(listed, &labels, output);
    label_reader_close(&labels);
    return status;
}

Status vertex_label(Context *context, const Store *store, Vertex v, char *text, size_t capacity) {
    LabelReader labels;
    Label label;
    TRY(label_reader_open(context, store, &labels));
    const Status status = label_read(&labels, v, &label);
    label_reader_close(&labels);
    TRY(status);
    if (!label.name.at) {
        snprintf(text, capacity, "%" PRIu64, label.id);
        return STATUS_OK;
    }
    size_t size = MIN(label.name.size, capacity - 1);
    while (size && size < label.name.size && (label.name.at[size] & 0xC0) == 0x80)
        size--; /* whole characters */
    snprintf(text, capacity, "%.*s", (int)size, label.name.at);
    return STATUS_OK;
}
