/* Nothing in the stream marks where a list starts, so cuts are guessed: parsing from a wrong bit soon meets a
 * defect, or falls into step with the true lists. The guesses are then confirmed and numbered, from the
 * .offsets file, or else by skipping from each to the next. */
#include "webgraph/slices.h"

#include "base/parallel.h"

#include <unistd.h>

enum {
    SLICES_PER_THREAD = 8, /* with LEAST_SLICES, enough that threads end at about the same time */
    LEAST_SLICES = 32,
    TRIAL_LISTS = 64,  /* a guess counts as being in step after this many sound lists */
    TRIAL_BITS = 8192, /* and this many bits, since any row of ones parses as empty lists */
    POLLED_LISTS = 1 << 14
};

#define NO_BIT UINT64_MAX

typedef struct {
    uint64_t bit;   /* NO_BIT if none was found */
    size_t next;    /* the later guess at which skipping from this one arrived, or 0 */
    uint64_t lists; /* on the way there */
} CutGuess;

typedef struct {
    Context *context;
    const BvDump *dump;
    CutGuess *guesses; /* one in each of `count` equal shares of the file */
    size_t count;
} CutSurvey;

typedef Status SurveyStep(const CutSurvey *survey, size_t share, BvParser *parser);

static uint64_t share_start(const CutSurvey *survey, size_t share) {
    return survey->dump->size / survey->count * share;
}

/* Stops at the first defect. */
static bool skip_list(Context *context, BvParser *parser) {
    return !parser->read_list(parser) &&
           (parser->vertex % POLLED_LISTS != 0 || monitor_poll(context->monitor));
}

static bool reaches_cut(Context *context, BvParser *parser, uint64_t start) {
    bv_parser_seek(parser, (BvCut){.bit = start});
    while (parser->vertex < TRIAL_LISTS || bits_consumed(&parser->bits) < start + TRIAL_BITS)
        if (!skip_list(context, parser)) return false;
    for (bv_propose_cut(parser); !bv_candidate_is_cut(parser);)
        if (!skip_list(context, parser)) return false;
    return true;
}

/* Tries bit after bit, and gives up when that has cost as much as skipping the whole share. */
static Status guess_cut(const CutSurvey *survey, size_t share, BvParser *parser) {
    if (share == 0) return STATUS_OK;
    parser->bits.file_size = share_start(survey, share + 1);
    const uint64_t begin = 8 * share_start(survey, share), end = 8 * parser->bits.file_size;
    survey->guesses[share].bit = NO_BIT;
    for (uint64_t start = begin, spent = 0; spent < end - begin; start++) {
        if (reaches_cut(survey->context, parser, start)) {
            survey->guesses[share].bit = parser->candidate.bit;
            break;
        }
        TRY(parser->bits.read_status);
        spent += 1 + bits_consumed(&parser->bits) - start;
    }
    return STATUS_OK;
}

/* Skipping from a true cut passes over every false one. */
static Status skip_to_next_guess(const CutSurvey *survey, size_t share, BvParser *parser) {
    CutGuess *guess = &survey->guesses[share];
    if (guess->bit == NO_BIT) return STATUS_OK;
    bv_parser_seek(parser, (BvCut){.bit = guess->bit});
    for (size_t next = share + 1; next < survey->count && guess->next == 0; next++) {
        const uint64_t goal = survey->guesses[next].bit;
        if (goal == NO_BIT) continue;
        while (bits_consumed(&parser->bits) < goal)
            if (!skip_list(survey->context, parser)) return parser->bits.read_status;
        if (bits_consumed(&parser->bits) == goal) guess->next = next;
    }
    guess->lists = parser->vertex;
    monitor_advance(survey->context->monitor, (bits_consumed(&parser->bits) - guess->bit) / 8);
    return STATUS_OK;
}

static Status take_step(const CutSurvey *survey, size_t share, SurveyStep *step) {
    Arena arena = arena_open(survey->context);
    BvParser parser;
    Status status = bv_parser_open(&arena, survey->dump, BV_SKIPPING, &parser);
    if (status == STATUS_OK) status = step(survey, share, &parser);
    bv_parser_close(&parser);
    return arena_finish(&arena, status == STATUS_OK ? context_poll(survey->context) : status);
}

static Status guess_job(void *survey, size_t share, unsigned worker) {
    (void)worker;
    return take_step(survey, share, guess_cut);
}

static Status skip_job(void *survey, size_t share, unsigned worker) {
    (void)worker;
    return take_step(survey, share, skip_to_next_guess);
}

static Status number_by_skipping(CutSurvey *survey, BvSlices *slices) {
    TRY(parallel_for(survey->context, survey->count, skip_job, survey));
    slices->count = 1;
    uint64_t vertex = 0;
    for (const CutGuess *guess = survey->guesses; guess->next != 0; guess = &survey->guesses[guess->next]) {
        vertex += guess->lists;
        if (vertex >= survey->dump->format.vertices) break;
        slices->cuts[slices->count++] = (BvCut){survey->guesses[guess->next].bit, (Vertex)vertex};
    }
    return STATUS_OK;
}

/* The file holds 0, and then the length of each list. False unless they add up to the dump, less padding. */
static bool add_up_offsets(const CutSurvey *survey, BitReader *offsets, BvSlices *slices) {
    enum { MOST_PADDING = 128 };
    const BvFormat *format = &survey->dump->format;
    const Code code = format->codes[FIELD_OFFSETS];
    const CutGuess *guess = survey->guesses + 1, *const last = survey->guesses + survey->count;
    const uint64_t end = 8 * survey->dump->size;
    BitCursor lengths = bit_cursor_take(offsets);
    uint64_t bit = read_code(&lengths, code);
    slices->count = 1;
    for (Vertex v = 0; v < format->vertices && bit <= end; v++, bit += read_code(&lengths, code)) {
        for (; guess < last && (guess->bit <= bit || guess->bit == NO_BIT); guess++)
            if (guess->bit == bit) slices->cuts[slices->count++] = (BvCut){bit, v};
        if (v % POLLED_LISTS == 0 && !monitor_poll(survey->context->monitor)) return false;
    }
    return bit <= end && end - bit <= MOST_PADDING;
}

/* The file is optional, so whatever is wrong with it is no failure. */
static bool number_by_offsets(const CutSurvey *survey, BvSlices *slices) {
    Context *context = survey->context;
    const char *path = survey->dump->files.offsets;
    int fd = -1;
    uint64_t size = 0;
    if (access(path, F_OK) != 0) return false;
    Arena arena = arena_open(context);
    BitReader offsets;
    const bool fits = bv_open_file(context, path, &fd, &size) == STATUS_OK &&
                      bit_reader_open(&arena, fd, path, size, false, &offsets) == STATUS_OK &&
                      add_up_offsets(survey, &offsets, slices);
    arena_close(&arena);
    if (fd >= 0) close(fd);
    context_recover(context);
    if (!fits && !context->monitor->cancelled)
        monitor_notice(context->monitor, "%s is not used: it cannot be read, or does not fit the dump", path);
    return fits;
}

Status bv_slice(Arena *arena, const BvDump *dump, BvSlices *slices) {
    Context *context = arena->context;
    const size_t wanted = context->threads == 1 ? 1 : MAX(LEAST_SLICES, SLICES_PER_THREAD * context->threads);
    CutSurvey survey = {context, dump, .count = MAX(1, MIN(wanted, dump->size / LEAST_SLICE_BYTES))};
    survey.guesses = ARENA_ARRAY(arena, CutGuess, survey.count);
    *slices = (BvSlices){.cuts = ARENA_ARRAY(arena, BvCut, survey.count + 1), .count = 1};
    if (!survey.guesses || !slices->cuts) return arena->status;
    if (survey.count > 1) {
        monitor_phase(context->monitor, "dividing the dump", dump->size);
        TRY(parallel_for(context, survey.count, guess_job, &survey));
        if (!number_by_offsets(&survey, slices)) TRY(number_by_skipping(&survey, slices));
    }
    slices->cuts[slices->count] = (BvCut){8 * dump->size, dump->format.vertices};
    arena_free(arena, survey.guesses);
    return STATUS_OK;
}
