/* misolve: near-maximum independent sets in graphs far larger than memory.
 *
 *     mis_job *job = mis_new();
 *     if (mis_set(job, "time-limit", "10") || mis_solve(job, "graph.mcsr"))
 *         fprintf(stderr, "%s\n", mis_error(job));
 *     else
 *         printf("%" PRId64 " vertices\n", mis_integer(job, "size"));
 *     mis_free(job);
 *
 * The library never exits, prints or installs a signal handler. Jobs share nothing, so several can run at
 * once; each is used by one thread at a time. Paths and option values are copied, and "-" names standard
 * input or output. Structs belong to the library and may gain fields at their ends. */
#ifndef MISOLVE_H
#define MISOLVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MIS_VERSION "1.0.0"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Up to MIS_RESOURCE, these are also the commands' exit statuses. */
typedef enum {
    MIS_OK = 0,
    MIS_INVALID_SET = 1, /* from mis_check */
    MIS_USAGE = 2,
    MIS_BAD_INPUT = 3,
    MIS_RESOURCE = 4, /* memory, disk or descriptors ran out, or I/O failed */
    MIS_CANCELLED = 5 /* by the progress callback, before there was a result */
} mis_status;

/* Options, at most one open graph, and the outcome of the latest call. */
typedef struct mis_job mis_job;

/* The version of the library that is running. */
const char *mis_version(void);

/* NULL if there is no memory. mis_free takes NULL too. */
mis_job *mis_new(void);
void mis_free(mis_job *job);

/* Why the latest call failed: the file, the place and the cause. Empty if it did not. */
const char *mis_error(const mis_job *job);

/* Options */

/* Sets the option that the commands call --NAME, for all later calls. A switch takes "true" or "false".
 * NULL restores the default. "initial", "param" and "where" add to their earlier values. */
mis_status mis_set(mis_job *job, const char *name, const char *value);

enum { MIS_FOR_CONVERT = 1, MIS_FOR_SOLVE = 2, MIS_FOR_CHECK = 4 };

typedef struct {
    const char *name;
    const char *argument; /* what the value is, such as "FILE"; NULL for a switch */
    const char *help;
    const char *group; /* a heading; a group's options are consecutive */
    unsigned commands; /* MIS_FOR_ bits: the commands that have this flag */
    char letter;       /* of the short flag, or 0 */
} mis_option;

/* The options in turn from 0, then NULL. */
const mis_option *mis_option_at(size_t index);

/* The words that an option takes, in turn from 0, then NULL. `help` may be NULL; it gets a line or "". */
const char *mis_option_choice(const char *name, size_t index, const char **help);

/* Watching a call */

typedef struct {
    const char *phase;
    uint64_t done, total; /* of this phase; a total of 0 means unknown */
    int64_t best, bound;  /* sizes, or weights if "weighted"; negative until known */
    double seconds;       /* so far */
    double time_limit;    /* in seconds; negative for none */
    /* Weights with decimals are held as multiples of a power of ten, and `best` and `bound` count those.
     * These are the same two in the user's unit, and NAN until known. */
    double real_best, real_bound;
} mis_progress;

typedef enum {
    MIS_CONTINUE,
    MIS_STOP, /* mis_solve keeps and writes its best set; other calls give MIS_CANCELLED */
    MIS_SAVE  /* mis_solve writes its output and checkpoint soon, and carries on */
} mis_request;

/* Runs on the calling thread, up to 20 times a second. It must not use the job. NULL removes it. */
void mis_on_progress(mis_job *job, mis_request (*callback)(void *user, const mis_progress *progress),
                     void *user);

/* Hears what a user should know though it is no failure. Runs on any thread, but never at the same time as
 * itself or the progress callback. */
void mis_on_notice(mis_job *job, void (*callback)(void *user, const char *text), void *user);

/* Working */

/* Writes any supported graph as a .mcsr, or as the option "to" says; with a NULL `input`, the job's own.
 * Closes the job's graph. */
mis_status mis_convert(mis_job *job, const char *input, const char *output);

/* Makes this the job's graph: a .mcsr, or any supported graph, which is converted to scratch. */
mis_status mis_open(mis_job *job, const char *path);

/* Makes the job's graph from arrays, which the caller keeps. Edge i joins ends[2i] and ends[2i + 1], both
 * below `vertices`; order, repeats and loops do not matter. `weights` is NULL or has one for each vertex. */
mis_status mis_build(mis_job *job, uint32_t vertices, const uint32_t *ends, size_t edges,
                     const int64_t *weights);

/* Part of a graph. It comes zeroed, and what it points to must last until the next one is asked for. */
typedef struct {
    const uint32_t *ends; /* as for mis_build */
    size_t edges;         /* 0 in the last batch, and only there are the other fields read */
    uint32_t vertices;
    const int64_t *weights;     /* NULL, or one for each vertex */
    const double *real_weights; /* in their place, weights that may have fractions or be negative */
    const char *labels; /* NULL, or each vertex's distinct id or name in UTF-8, with a NUL after each */
} mis_batch;

/* Makes the job's graph from batches, which need not fit in memory together. `next` runs on the calling
 * thread, and fills in a batch or returns MIS_STOP to cancel. */
mis_status mis_build_from(mis_job *job, mis_request (*next)(void *user, mis_batch *batch), void *user);

/* The next three open `graph` as mis_open does, or use the job's graph if it is NULL. */

/* Finds a set, keeps it, and writes the files that the options name. */
mis_status mis_solve(mis_job *job, const char *graph);

/* Reads the set in a file, keeps it, and checks it. With a NULL `set`, checks the one that the job has. */
mis_status mis_check(mis_job *job, const char *graph, const char *set);

/* Checks every byte of the graph, and describes it. */
mis_status mis_describe(mis_job *job, const char *graph);

/* Fills in, for each vertex, the member of the job's independent set that stands for it as under the option
 * "assign", or UINT32_MAX for none. */
mis_status mis_assign(mis_job *job, uint32_t *members);

/* Copies the ids or names of `count` ascending vertices (NULL: the first `count`), with a NUL after each, as
 * far as they fit. The result "bytes" is what all of them take, and "named" tells names from ids. */
mis_status mis_labels(mis_job *job, const uint32_t *vertices, size_t count, char *text, size_t capacity);

/* Results */

/* Whether the job's set has this vertex, counted from 0 in the graph's order. */
bool mis_contains(const mis_job *job, uint32_t vertex);

/* Copies up to `capacity` of the set's vertices, in ascending order, and returns how many the set has. */
uint32_t mis_members(const mis_job *job, uint32_t *vertices, uint32_t capacity);

/* The latest working call's results, under the keys of the commands' --json. True and false are 1 and 0,
 * and a list's items are keyed "notices[0]", "methods[0].name" and so on. A key that is absent or of
 * another type gives -1, or NULL. A weight can be read as each of the three,
 * but is an integer only if it is whole. Text is valid until the next working call. */
int64_t mis_integer(const mis_job *job, const char *key);
double mis_real(const mis_job *job, const char *key);
const char *mis_text(const mis_job *job, const char *key);

/* All of them as a JSON object on one line; after a failure, with "status" and "error". */
const char *mis_json(mis_job *job);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
