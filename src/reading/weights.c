#include "reading/weights.h"

#include "store/weight_unit.h"

#include <inttypes.h>
#include <math.h>

/* A record's order holds the line above the weight's tag. */
enum { EXPONENT_LIMIT = 350, EXPONENT_BITS = 10, FLAG_BITS = 2 };

typedef struct {
    Context *context;
    const char *name;
    StoreWriter *writer;
    Spool negatives;
    Weight total; /* of the sizes */
    Vertex next, given, rounded;
} WeightWriter;

Status weight_parse(const Text *text, Span word, Numeral *weight) {
    if (!word.size) return TEXT_FAIL(text, "the weight is missing");
    if (!parse_numeral(word, weight))
        return TEXT_FAIL(text, "the weight '%.*s' is not a number", SHOWN(word));
    if (weight->exponent > EXPONENT_LIMIT || weight->exponent < -EXPONENT_LIMIT)
        return TEXT_FAIL(text, "the weight %.*s has an exponent beyond the limit of %d", SHOWN(word),
                         EXPONENT_LIMIT);
    return STATUS_OK;
}

static long double power_of_ten(int32_t exponent) {
    return exponent ? powl(10, exponent) : 1;
}

PendingWeight weights_note(Weights *weights, Numeral weight, uint64_t line) {
    assert(weight.exponent >= -EXPONENT_LIMIT && weight.exponent <= EXPONENT_LIMIT);
    weights->is_used = true;
    weights->count++;
    weights->total += weight.digits * power_of_ten(weight.exponent);
    weights->least_exponent = MIN(weights->least_exponent, weight.exponent);
    weights->has_reals |= !weight.is_integer_form;
    if (weight.mark) {
        MarkEvidence *evidence = weight.mark == ',' ? &weights->comma : &weights->point;
        evidence->is_decimal |= !weight.may_be_thousands;
        if (weight.may_be_thousands && !evidence->doubtful_line) evidence->doubtful_line = line;
    }
    return (PendingWeight){weight.digits, (uint16_t)((weight.exponent + EXPONENT_LIMIT) << FLAG_BITS |
                                                     weight.is_negative << 1 | weight.is_cut)};
}

Status weights_place(Weights *weights, Vertex v, PendingWeight weight, uint64_t line) {
    const uint64_t order = line << (EXPONENT_BITS + FLAG_BITS) | weight.tag;
    return records_add(&weights->records, (Record){.key = v, .order = order, .value = weight.digits});
}

static uint64_t line_of(Record record) {
    return record.order >> (EXPONENT_BITS + FLAG_BITS);
}

static Numeral weight_of(Record record) {
    return (Numeral){.digits = record.value,
                     .exponent =
                         (int32_t)(record.order >> FLAG_BITS & ((1 << EXPONENT_BITS) - 1)) - EXPONENT_LIMIT,
                     .is_negative = record.order & 2,
                     .is_cut = record.order & 1};
}

static Status check_marks(const Weights *weights, Context *context, const char *name) {
    uint64_t line = weights->comma.is_decimal ? 0 : weights->comma.doubtful_line;
    if (!line && (weights->doubts_points || weights->comma.is_decimal) && !weights->point.is_decimal)
        line = weights->point.doubtful_line;
    if (!line) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT,
                "%s: line %" PRIu64
                ": the weight's mark may part decimals or thousands; leave out thousands marks, or write "
                "decimals with a fourth digit",
                name, line);
}

/* The finest unit that is needed, or else the finest in which the total fits. Integers are never rounded. */
static int32_t choose_exponent(const Weights *weights, Vertex vertices) {
    if (!weights->has_reals) return 0;
    const long double total = weights->total + (vertices - MIN(weights->count, vertices));
    const long double room = MAX_TOTAL_WEIGHT * 0.999L;
    int32_t exponent = weights->least_exponent;
    while (total > room * power_of_ten(exponent)) exponent++;
    return exponent;
}

/* The weight's size in the unit, rounded to the nearest; above MAX_TOTAL_WEIGHT if it does not fit. */
static uint64_t scaled_size(Numeral weight, int32_t exponent) {
    uint64_t size = weight.digits;
    for (int32_t i = exponent; i < weight.exponent && size; i++)
        if (__builtin_mul_overflow(size, 10, &size)) return UINT64_MAX;
    for (int32_t i = weight.exponent; i < exponent && size; i++)
        size = (size + (i + 1 == exponent ? 5 : 0)) / 10;
    return size;
}

static Status write_next(WeightWriter *out, Numeral weight, uint64_t line) {
    const int32_t exponent = writer_header(out->writer)->weight_exponent;
    const uint64_t size = scaled_size(weight, exponent);
    if (size > (uint64_t)(MAX_TOTAL_WEIGHT - out->total))
        return FAIL(out->context, STATUS_BAD_INPUT,
                    "%s: line %" PRIu64 ": the sum of the weights overflows the limit of %" PRId64, out->name,
                    line, MAX_TOTAL_WEIGHT);
    out->total += (Weight)size;
    out->rounded += weight.is_cut || (weight.digits && weight.exponent < exponent);
    if (weight.is_negative) TRY(spool_put_pair(&out->negatives, out->next, size));
    if (++out->next % MIB == 0) TRY(context_poll(out->context));
    return writer_add_weight(out->writer, weight.is_negative ? 0 : (Weight)size);
}

static Status write_ones(WeightWriter *out, uint64_t end, uint64_t line) {
    while (out->next < end) TRY(write_next(out, (Numeral){.digits = 1}, line));
    return STATUS_OK;
}

static const char *spell(Record record, char text[WEIGHT_TEXT_CAPACITY]) {
    Numeral weight = weight_of(record);
    for (; weight.exponent > 0 && weight.digits < INT64_MAX / 10; weight.exponent--) weight.digits *= 10;
    for (; weight.digits > INT64_MAX; weight.exponent++) weight.digits /= 10;
    return weight_text(weight.is_negative ? -(int64_t)weight.digits : (int64_t)weight.digits, weight.exponent,
                       text);
}

static Status write_sorted(Records *records, WeightWriter *out) {
    TRY(writer_add_bytes(out->writer, SECTION_WEIGHTS, "", 0));
    Record last = {0};
    for (Record record; records_next(records, &record); last = record) {
        char texts[2][WEIGHT_TEXT_CAPACITY];
        if (record.key >= out->next) {
            out->given++;
            TRY(write_ones(out, record.key, line_of(record)));
            TRY(write_next(out, weight_of(record), line_of(record)));
        } else if (numeral_compare(weight_of(record), weight_of(last)) != 0) {
            return FAIL(out->context, STATUS_BAD_INPUT,
                        "%s: line %" PRIu64 ": the weight %s contradicts the weight %s on line %" PRIu64,
                        out->name, line_of(record), spell(record, texts[0]), spell(last, texts[1]),
                        line_of(last));
        }
    }
    TRY(records->status);
    TRY(write_ones(out, writer_header(out->writer)->vertices, line_of(last)));
    SpoolReader negatives;
    spool_reader_start(&negatives, &out->negatives, 0, spool_size(&out->negatives));
    while (spool_reader_has_more(&negatives)) {
        uint64_t v, size;
        TRY(spool_get_pair(&negatives, &v, &size));
        TRY(writer_add_pair(out->writer, SECTION_NEGATIVES, (Vertex)v, size));
    }
    return STATUS_OK;
}

Status weights_write(Weights *weights, const char *name, StoreWriter *writer) {
    StoreHeader *header = writer_header(writer);
    WeightWriter out = {.context = weights->records.arena.context, .name = name, .writer = writer};
    TRY(check_marks(weights, out.context, name));
    header->weight_exponent = choose_exponent(weights, header->vertices);
    TRY(records_sort(&weights->records));
    TRY(spool_open(out.context, &out.negatives));
    const Status status = write_sorted(&weights->records, &out);
    spool_close(&out.negatives);
    TRY(status);
    if (out.given < header->vertices)
        monitor_notice(out.context->monitor,
                       "%s: %" PRIu32 " of the %" PRIu32 " vertices have no weight, and get the weight 1",
                       name, header->vertices - out.given, header->vertices);
    if (out.rounded)
        monitor_notice(out.context->monitor,
                       "%s: %" PRIu32 " weights are rounded to multiples of 1e%" PRId32
                       ", so that their sum fits 62 bits",
                       name, out.rounded, header->weight_exponent);
    return STATUS_OK;
}
