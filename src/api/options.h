/* Every option, set by name from one table. */
#pragma once

#include "base/memory.h"
#include "base/parameters.h"
#include "import/import.h"
#include "input/scan.h"

#include <misolve.h>

typedef struct {
    unsigned index, count; /* a count of 0 means the whole */
} Part;

/* A choice is held as its index among the option's words. Paths are NULL when not given. */
typedef struct {
    Arena arena; /* holds the texts */

    uint64_t memory;  /* NO_LIMIT: as the machine allows */
    uint64_t threads; /* 0: as the machine allows */
    const char *tmp_dir;
    unsigned io;
    bool drop_cache;

    ImportSettings import; /* its input, output and header are filled in for each use */
    unsigned header;

    unsigned to, set_format;
    const char *output, *assign, *trace, *plot;

    unsigned problem, algorithm;
    bool weighted;
    const char *include, *exclude;
    Parameters parameters;
    uint64_t seed, work_limit;
    Numeral target;    /* negative for none */
    double time_limit; /* negative for none */
    double elapsed;

    TextList initial;
    Part part;
    const char *checkpoint;
    double checkpoint_interval;
} Options;

void options_init(Context *context, Options *options);

/* A NULL value restores the default. A failure changes nothing. */
Status options_set(Options *options, const char *name, const char *value);

ImportSettings options_import_settings(const Options *options, const char *input, const char *output);
