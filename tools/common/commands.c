#include "common/commands.h"

#include <string.h>

const Command MISCONV = {
    .name = "misconv",
    .bit = MIS_FOR_CONVERT,
    .purpose = "convert a graph of any size to a compressed .mcsr file, or to text",
    .synopsis = "INPUT OUTPUT",
    .least_operands = 2,
    .most_operands = 2,
    .description =
        "Reads a WebGraph BV dump, a METIS, DIMACS, PACE or Matrix Market file, an edge list or a .mcsr, "
        "compressed or not, and writes its undirected simple graph within a fixed amount of memory. The "
        "format is told from the content. A dump is named by its base name, its .graph or its .properties, "
        "and - is standard input or output. OUTPUT appears whole or not at all.",
    .examples = {{"misconv uk-2007-05 uk.mcsr --memory 256M", "Convert a WebGraph dump."},
                 {"misconv edges.csv.gz edges.graph --to metis", "Write METIS for another solver."}},
    .main_flags = {"to", "from", "columns", "where", "vertices", "weights", "memory", "tmp-dir", "json",
                   "quiet"},
};

const Command MISOLVE = {
    .name = "misolve",
    .bit = MIS_FOR_SOLVE,
    .purpose = "find a near-maximum independent set in a graph of any size",
    .synopsis = "GRAPH [-o SET]",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "Finds a large independent set, a small vertex cover or a large clique, with a proven bound on the "
        "best possible. GRAPH is a .mcsr or anything that misconv reads, and may be far larger than memory. "
        "Without a limit the run ends once it stops gaining. SIGINT and SIGTERM write the best set and the "
        "checkpoint and then stop; SIGUSR1 writes them and carries on.",
    .examples = {{"misolve roads.gr.xz -o roads.set", "Solve until the search stalls."},
                 {"misolve uk.mcsr --memory 256M --time-limit 600 --checkpoint uk.save -o uk.set",
                  "Solve out of core; the same command resumes after a kill."},
                 {"misolve king.kin0 --where 'Kinship>0.0884' --include cases.txt -o unrelated.txt",
                  "Keep as many unrelated people as possible, with all of these cases."}},
    .main_flags = {"output", "time-limit", "memory", "problem", "weights", "weighted", "include", "exclude",
                   "assign", "columns", "where", "checkpoint", "json", "quiet"},
};

const Command MISCHECK = {
    .name = "mischeck",
    .bit = MIS_FOR_CHECK,
    .purpose = "check a set against a graph, or check and describe the graph",
    .synopsis = "GRAPH [SET]",
    .least_operands = 1,
    .most_operands = 2,
    .description =
        "Tells whether SET is valid and maximal in GRAPH, in one streaming pass, and names an offending edge "
        "if it is not valid. Without SET, checks every byte of the graph and describes its degrees, its "
        "compression and the memory that solving it takes. GRAPH is a .mcsr or anything that misconv reads.",
    .examples = {{"mischeck uk.mcsr uk.set", "Check an independent set."},
                 {"mischeck uk.mcsr", "Check a file after copying it, and see how much memory it needs."}},
    .main_flags = {"problem", "weighted", "include", "exclude", "set-format", "memory", "json", "quiet"},
};

const Command *const COMMANDS[COMMAND_COUNT] = {&MISCONV, &MISOLVE, &MISCHECK};

const Definition EXIT_STATUSES[EXIT_STATUS_COUNT] = {
    {"0", "done"},
    {"1", "mischeck found the set not valid"},
    {"2", "wrong usage"},
    {"3", "bad or damaged input"},
    {"4", "out of memory, disk or descriptors, or an I/O error"},
    {"128+N", "stopped by signal N"},
};

#define OWN_FLAG(flag, short_letter, text)                                                                   \
    {                                                                                                        \
        .name = (flag), .help = (text), .group = "Messages", .letter = (short_letter),                       \
        .commands = MIS_FOR_CONVERT | MIS_FOR_SOLVE | MIS_FOR_CHECK                                          \
    }

const mis_option JSON_FLAG = OWN_FLAG("json", 0, "print one line of JSON in place of the summary");
const mis_option QUIET_FLAG = OWN_FLAG("quiet", 'q', "show no progress and no notices");
const mis_option HELP_FLAG = OWN_FLAG("help", 'h', "print the main flags and exit");
const mis_option HELP_ALL_FLAG = OWN_FLAG("help-all", 0, "print every flag and exit");
const mis_option VERSION_FLAG = OWN_FLAG("version", 0, "print the version and exit");

const mis_option *command_flag(const Command *command, size_t index) {
    static const mis_option *const own[] = {&JSON_FLAG, &QUIET_FLAG, &HELP_FLAG, &HELP_ALL_FLAG,
                                            &VERSION_FLAG};
    for (size_t i = 0; mis_option_at(i); i++)
        if (mis_option_at(i)->commands & command->bit && index-- == 0) return mis_option_at(i);
    return index < sizeof own / sizeof own[0] ? own[index] : NULL;
}

const mis_option *command_flag_named(const Command *command, const char *name) {
    const mis_option *flag;
    for (size_t i = 0; (flag = command_flag(command, i)); i++)
        if (strcmp(flag->name, name) == 0) break;
    return flag;
}
