/* A saved set, tied to its graph, problem and weights. docs/batch.md specifies the bytes. */
#pragma once

#include "solve/solve.h"

/* What a set is an answer to. */
typedef struct {
    Problem problem;
    bool weighted;
    Vertex vertices;
    ArcCount arcs;
    uint64_t fingerprint, weights_digest;
} CheckpointSubject;

Status checkpoint_subject(Context *context, const Store *store, Problem problem, bool weighted,
                          CheckpointSubject *subject);

/* Whether there is anything to resume from: an empty file is as good as none. */
bool checkpoint_exists(const char *path);

Status checkpoint_write(Context *context, const char *path, const CheckpointSubject *subject,
                        const Bits *set);

/* Overwrites `set`. A file that is damaged, or has another subject, is bad input. */
Status checkpoint_read(Context *context, const char *path, const CheckpointSubject *subject, Bits *set);
