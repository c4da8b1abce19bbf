#include "input/members.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Each list ends with NULL. */
static const char *const DOCUMENTS[] = {".*",    "readme*", "licen[cs]e*", "copying*",  "citation*", "meta.*",
                                        "*.htm", "*.html",  "*.md",        "*.pdf",     "*.bib",     "*.png",
                                        "*.jpg", "*.sha*",  "*.md5",       "thumbs.db", "_SUCCESS",  NULL};
static const char *const NEVER_GRAPHS[] = {"ent.*", "rel.*", "*.json", "*.offsets", NULL};
static const char *const BENCHMARKS[] = {"out.*",  "*.mtx*", "*.graph*", "*.metis*",  "*.gr",    "*.gr.*",
                                         "*.clq*", "*.col",  "*.mis",    "*.dimacs*", "*.mcsr*", NULL};
static const char *const OTHER_FORMATS[] = {"*.gml", "*.net", "*.paj", "*.[gsd]6", "*.sif", "*.lad", NULL};
static const char *const TABLES[] = {"*.[ct]sv", "*.[ct]sv.*", "*.txt", "*.txt.*", "*.tab", "*.dat", NULL};
static const char *const SIDE_TABLES[] = {"*node*",   "*vert*",   "*label*", "*feat*",  "*target*", "*attr*",
                                          "*weight*", "*commun*", "*cmty*",  "*name*",  "*coord*",  "*note*",
                                          "*info*",   "*meta*",   "*class*", "*genre*", NULL};

enum { RANK_NEVER, RANK_ANY, RANK_OTHER_FORMAT, RANK_EDGES, RANK_BENCHMARK, RANK_MAIN_MATRIX };

static bool matches(const char *name, const char *pattern) {
    return fnmatch(pattern, name, FNM_CASEFOLD) == 0;
}

static bool matches_any(const char *name, const char *const *patterns) {
    while (*patterns && !matches(name, *patterns)) patterns++;
    return *patterns != NULL;
}

static bool is_called(const char *path, const char *wanted) {
    const size_t size = strlen(path), wanted_size = strlen(wanted);
    if (wanted_size > size) return false;
    const char *tail = path + size - wanted_size;
    return strcmp(tail, wanted) == 0 && (tail == path || tail[-1] == '/');
}

/* SuiteSparse puts NAME/NAME.mtx beside other matrices, such as NAME/NAME_coord.mtx. */
static bool is_main_matrix(const char *path, const char *name) {
    const size_t stem = strcspn(name, "."), before = (size_t)(name - path);
    return strcasecmp(name + stem, ".mtx") == 0 && before > stem && strncmp(name - stem - 1, name, stem) == 0;
}

static unsigned rank_of(const char *path, const char *name) {
    if (matches_any(name, NEVER_GRAPHS)) return RANK_NEVER;
    if (is_main_matrix(path, name)) return RANK_MAIN_MATRIX;
    if (matches_any(name, BENCHMARKS)) return RANK_BENCHMARK;
    if (matches(name, "*edge*")) return RANK_EDGES;
    return matches_any(name, OTHER_FORMATS) ? RANK_OTHER_FORMAT : RANK_ANY;
}

/* A path is the archive's text, which must not steer a terminal. */
static void keep(char kept[MEMBER_PATH_CAPACITY], const char *path) {
    const size_t size = strlen(path);
    snprintf(kept, MEMBER_PATH_CAPACITY, "%s", path + size - MIN(size, MEMBER_PATH_CAPACITY - 1));
    for (char *at = kept; *at; at++)
        if ((uint8_t)*at < ' ') *at = '?';
}

static void compete(MemberChoice *choice, const char *path, unsigned rank) {
    if (rank && rank == choice->rank) keep(choice->rival, path);
    if (rank <= choice->rank) {
        if (!choice->others++) keep(choice->other, path);
        return;
    }
    if (choice->rank && !choice->others++) memcpy(choice->other, choice->path, MEMBER_PATH_CAPACITY);
    choice->number = choice->count;
    choice->rank = rank;
    choice->rival[0] = '\0';
    keep(choice->path, path);
}

void members_consider(MemberChoice *choice, const char *path) {
    choice->count++;
    if (choice->wanted) {
        compete(choice, path,
                (unsigned)is_called(path, choice->wanted) + (strcmp(path, choice->wanted) == 0));
        return;
    }
    const char *name = basename(path);
    choice->has_properties |= matches(name, "*.properties");
    choice->is_workbook |= is_called(path, "[Content_Types].xml") || is_called(path, "content.xml");
    choice->has_shape |= strcmp(path, "shape.npy") == 0;
    if (strcmp(path, "format.npy") == 0) choice->format_number = choice->count;
    if (matches_any(name, DOCUMENTS)) return;
    const unsigned rank = rank_of(path, name);
    if (rank == RANK_ANY && matches_any(name, TABLES) && !matches_any(name, SIDE_TABLES))
        keep(choice->table, path);
    compete(choice, path, rank);
}

bool members_are_scipy(const MemberChoice *choice) {
    return choice->has_shape && choice->format_number;
}

Status members_decide(Context *context, const char *name, MemberChoice *choice) {
    if (members_are_scipy(choice)) {
        choice->number = choice->format_number;
        keep(choice->path, "format.npy");
        return STATUS_OK;
    }
    if (choice->is_workbook)
        return FAIL(context, STATUS_BAD_INPUT, "%s: a spreadsheet's own format; save the sheet as CSV", name);
    if (choice->has_properties && matches(choice->path, "*.graph"))
        return FAIL(context, STATUS_BAD_INPUT, "%s: holds a BV dump, which must be unpacked first", name);
    if (!choice->rank && choice->wanted)
        return FAIL(context, STATUS_BAD_INPUT, "%s: the archive has no file %s (see --member)", name,
                    choice->wanted);
    if (!choice->rank)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: no file in the archive is named like a graph; choose one with --member", name);
    const char *rival = !choice->rival[0] && choice->rank == RANK_EDGES ? choice->table : choice->rival;
    if (rival[0])
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: the archive holds both %s and %s; choose one with --member, or unpack it and give "
                    "the folder to read them all",
                    name, choice->path, rival);
    if (choice->wanted || !choice->others) return STATUS_OK;
    char more[48] = "";
    if (choice->others > 1) snprintf(more, sizeof more, " and %" PRIu64 " more", choice->others - 1);
    monitor_notice(context->monitor, "%s: only %s is read, not %s%s; --member chooses another", name,
                   choice->path, choice->other, more);
    return STATUS_OK;
}
