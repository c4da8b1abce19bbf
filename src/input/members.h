/* Chooses the file of an archive that holds the graph, by the files' names. */
#pragma once

#include "base/context.h"

enum { MEMBER_PATH_CAPACITY = 200 };

/* Starts zeroed, but for `wanted`. Paths are cut short to fit. */
typedef struct {
    const char *wanted; /* by the user; may be NULL */
    uint64_t count;

    uint64_t number; /* of the chosen file, from 1 */
    unsigned rank;
    char path[MEMBER_PATH_CAPACITY], rival[MEMBER_PATH_CAPACITY];

    char table[MEMBER_PATH_CAPACITY]; /* a file that may hold edges, though its name does not say so */
    char other[MEMBER_PATH_CAPACITY]; /* one of the data files that are passed over */
    uint64_t others;

    bool has_properties, is_workbook, has_shape;
    uint64_t format_number; /* of format.npy */
} MemberChoice;

void members_consider(MemberChoice *choice, const char *path);

/* Whether the files are the arrays of a sparse matrix, as SciPy saves it. */
bool members_are_scipy(const MemberChoice *choice);

/* Fails unless there is one clear choice, and says which data files are not read. `name` is the archive's. */
Status members_decide(Context *context, const char *name, MemberChoice *choice);
