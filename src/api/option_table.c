#include "api/option_table.h"

#include "export/export.h"
#include "sets/set_file.h"
#include "solve/algorithms.h"
#include "solve/solve.h"

#include <string.h>

static Choice pick(const Choice *choices, size_t count, size_t index) {
    return index < count ? choices[index] : (Choice){0};
}

static Choice io_choice(size_t index) {
    static const Choice CHOICES[] = {[IO_AUTO] = {"auto", "io_uring, or plain calls where that is refused"},
                                     [IO_URING] = {"uring", "io_uring, or fail"},
                                     [IO_SYNC] = {"sync", "plain calls"}};
    return pick(CHOICES, COUNT_OF(CHOICES), index);
}

static Choice from_choice(size_t index) {
    return (Choice){import_format_name(index), ""};
}

static Choice header_choice(size_t index) {
    static const Choice CHOICES[] = {
        [HEADER_DETECT] = {"auto", ""}, [HEADER_PRESENT] = {"yes", ""}, [HEADER_ABSENT] = {"no", ""}};
    return pick(CHOICES, COUNT_OF(CHOICES), index);
}

static Choice to_choice(size_t index) {
    if (index > EXPORT_FORMATS) return (Choice){0};
    return (Choice){index ? export_format_name((ExportFormat)(index - 1)) : "mcsr", ""};
}

static Choice set_format_choice(size_t index) {
    static const char *const HELP[SET_FORMATS] = {
        [SET_IDS] = "a vertex on each line, under the input's own id or name",
        [SET_FLAGS] = "0 or 1 for each vertex in order, as KaMIS writes",
        [SET_BITS] = "a packed bitmap",
        [SET_PACE] = "the vertex cover, as in PACE 2019"};
    return index < SET_FORMATS ? (Choice){set_format_name((SetFormat)index), HELP[index]} : (Choice){0};
}

static Choice problem_choice(size_t index) {
    static const Choice CHOICES[] = {[PROBLEM_INDEPENDENT_SET] = {"independent-set", ""},
                                     [PROBLEM_VERTEX_COVER] = {"vertex-cover", ""},
                                     [PROBLEM_CLIQUE] = {"clique", ""}};
    return pick(CHOICES, COUNT_OF(CHOICES), index);
}

static Choice algorithm_choice(size_t index) {
    return index < ALGORITHM_COUNT ? (Choice){ALGORITHMS[index].name, ALGORITHMS[index].summary}
                                   : (Choice){0};
}

#define PARAMETER_CHOICE(type, name, initial, least, most, help)                                             \
    {#name, (most) == UINT32_MAX ? help " (default: " #initial "; from " #least " up)"                       \
                                 : help " (default: " #initial "; from " #least " to " #most ")"},

static Choice parameter_choice(size_t index) {
    static const Choice CHOICES[] = {PARAMETER_LIST(PARAMETER_CHOICE)};
    return pick(CHOICES, COUNT_OF(CHOICES), index);
}

enum {
    LIBRARY_ONLY = 0,
    CONVERT = MIS_FOR_CONVERT,
    SOLVE = MIS_FOR_SOLVE,
    SETS = MIS_FOR_SOLVE | MIS_FOR_CHECK,
    ALL = CONVERT | SETS
};

#define FIELD(field_kind, field)                                                                             \
    .kind = (field_kind), .offset = offsetof(Options, field), .size = sizeof(((Options *)NULL)->field)

/* The default of a KIND_CHOICE is its first word. Other kinds' words are only for help and completion. */
static const OptionRow OPTIONS[] = {
    {{"output", "FILE", "write the set there", "Output", SOLVE, 'o'}, FIELD(KIND_TEXT, output)},
    {{"assign", "FILE", "write each vertex and the member that stands for it", "Output", SOLVE, 0},
     FIELD(KIND_TEXT, assign)},
    {{"to", "FORMAT", "what to write", "Output", CONVERT, 0}, FIELD(KIND_CHOICE, to), .choice = to_choice},
    {{"trace", "FILE.csv", "write the size and the bound against time", "Output", SOLVE, 0},
     FIELD(KIND_TEXT, trace)},
    {{"plot", "FILE.svg", "draw the same", "Output", SOLVE, 0}, FIELD(KIND_TEXT, plot)},

    {{"problem", "NAME", "which set is meant", "The set", SETS, 0},
     FIELD(KIND_CHOICE, problem),
     .choice = problem_choice},
    {{"weighted", NULL, "use the graph's vertex weights", "The set", SETS, 0}, FIELD(KIND_SWITCH, weighted)},
    {{"include", "FILE", "ids that must be in the set, one on each line", "The set", SETS, 0},
     FIELD(KIND_TEXT, include)},
    {{"exclude", "FILE", "ids that must not be in the set", "The set", SETS, 0}, FIELD(KIND_TEXT, exclude)},
    {{"set-format", "FORMAT", "of every set that is read or written", "The set", SETS, 0},
     FIELD(KIND_CHOICE, set_format),
     .choice = set_format_choice},

    {{"time-limit", "SECONDS", "for the whole run, reading and writing included; also 10m or 2h", "Stopping",
      SOLVE, 0},
     FIELD(KIND_SECONDS, time_limit)},
    {{"target", "N", "stop on reaching this size or weight", "Stopping", SOLVE, 0},
     FIELD(KIND_NUMERAL, target)},
    {{"work-limit", "N", "stop after about N arcs' worth of work, such as 1e9; such runs repeat exactly",
      "Stopping", SOLVE, 0},
     FIELD(KIND_COUNT, work_limit),
     .most = INT64_MAX},
    {{"elapsed", "SECONDS", "time already spent, which the next call counts as its own", "Stopping",
      LIBRARY_ONLY, 0},
     FIELD(KIND_SECONDS, elapsed)},

    {{"algorithm", "NAME", "how to search", "Search", SOLVE, 0},
     FIELD(KIND_CHOICE, algorithm),
     .choice = algorithm_choice},
    {{"seed", "N", "of the random choices (default: 1)", "Search", SOLVE, 0},
     FIELD(KIND_COUNT, seed),
     .most = UINT64_MAX},
    {{"cut", "PERCENT", "share of the highest-degree vertices to cut (default: 1 for online and kermis)",
      "Search", SOLVE, 0},
     FIELD(KIND_PARAMETER, parameters.cut_percent),
     .parameter = "cut_percent"},
    {{"cut-degree", "N", "cut every vertex of a higher degree", "Search", SOLVE, 0},
     FIELD(KIND_PARAMETER, parameters.cut_degree),
     .parameter = "cut_degree"},
    {{"param", "NAME=VALUE", "change one of the algorithms' parameters; may be repeated", "Search", SOLVE, 0},
     FIELD(KIND_PARAMETER, parameters),
     .choice = parameter_choice},

    {{"initial", "FILE", "start from this set; if repeated, from the sets' best combination", "Batch runs",
      SOLVE, 0},
     FIELD(KIND_TEXTS, initial)},
    {{"part", "I/K", "improve only part I (from 0) of K of the initial set", "Batch runs", SOLVE, 0},
     FIELD(KIND_PART, part)},
    {{"checkpoint", "FILE", "save progress there now and then, and resume from it if it exists", "Batch runs",
      SOLVE, 0},
     FIELD(KIND_TEXT, checkpoint)},
    {{"checkpoint-interval", "SECONDS", "longest wait before a better set is saved (default: 30)",
      "Batch runs", SOLVE, 0},
     FIELD(KIND_SECONDS, checkpoint_interval)},

    {{"memory", "SIZE", "cap on peak RSS, such as 256M or 1.5GiB (default: most of what the machine allows)",
      "Resources", ALL, 0},
     FIELD(KIND_BYTES, memory)},
    {{"threads", "N", "at most so many (default: the CPUs that the process may use)", "Resources", ALL, 0},
     FIELD(KIND_COUNT, threads),
     .least = 1,
     .most = UINT32_MAX},
    {{"tmp-dir", "DIR", "for scratch files (default: beside the output, else TMPDIR)", "Resources", ALL, 0},
     FIELD(KIND_TEXT, tmp_dir)},
    {{"io", "MODE", "how to read the graph", "Resources", ALL, 0},
     FIELD(KIND_CHOICE, io),
     .choice = io_choice},
    {{"drop-cache", NULL, "evict the graph from the page cache before the run and behind each scan",
      "Resources", ALL, 0},
     FIELD(KIND_SWITCH, drop_cache)},

    {{"from", "FORMAT", "the graph's format, if it is not to be told from the content", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.format),
     .choice = from_choice},
    {{"transpose", "DUMP", "a BV dump's transpose, merged in place of sorting", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.transpose)},
    {{"weights", "FILE", "vertex weights, as rows of an id or name and a weight", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.weights)},
    {{"member", "NAME", "the file to read from a tar or zip that holds several", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.member)},
    {{"encoding", "NAME", "of the text, as iconv names it", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.encoding)},
    {{"delimiter", "CHAR", "between a table's columns: one character, tab or space", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.delimiter)},
    {{"columns", "A,B", "a table's two columns of ids, by number from 1 or by heading", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.columns)},
    {{"where", "COLUMN>VALUE", "only rows that pass make an edge; also >=, <, <=, = and !=; may be repeated",
      "Input", ALL, 0},
     FIELD(KIND_TEXTS, import.where)},
    {{"vertices", "FILE", "ids, one on each row, that are vertices even without an edge", "Input", ALL, 0},
     FIELD(KIND_TEXT, import.vertices)},
    {{"header", "ANSWER", "whether a table's first row holds headings", "Input", ALL, 0},
     FIELD(KIND_CHOICE, header),
     .choice = header_choice},
    {{"bipartite", NULL, "the two columns number separate sides", "Input", ALL, 0},
     FIELD(KIND_SWITCH, import.bipartite)},
};

const OptionRow *option_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (strcmp(name, OPTIONS[i].shown.name) == 0) return &OPTIONS[i];
    return NULL;
}

const mis_option *mis_option_at(size_t index) {
    return index < COUNT_OF(OPTIONS) ? &OPTIONS[index].shown : NULL;
}

const char *mis_option_choice(const char *name, size_t index, const char **help) {
    const OptionRow *row = option_named(name);
    const Choice choice = row && row->choice ? row->choice(index) : (Choice){0};
    if (help) *help = choice.word ? choice.help : "";
    return choice.word;
}
