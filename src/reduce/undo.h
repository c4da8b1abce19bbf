/* The undo log. Lifting a set reads it backwards, and projecting one reads it forwards. */
#pragma once

#include "reduce/kernel.h"

typedef enum {
    STEP_UNLESS,   /* `vertex` is taken, and leaves the set again if `other` is in it */
    STEP_IMPLIED,  /* `other` now stands for both, so `vertex` joins the set if `other` is in it */
    STEP_TWIN,     /* the same, where either of the two in a set makes room for both */
    STEP_DOMINATED /* `vertex` is gone, and a set that holds it can hold `other` instead */
} StepKind;

/* Its vertices are those of the input. */
typedef struct Step {
    Vertex vertex, other;
    StepKind kind;
} Step;

/* Writes the set that the rules' decisions and `kernel_set` make together, which need not be maximal.
 * `kernel_set` is not read if the kernel has no vertices. */
void undo_steps(const Kernel *kernel, const bool *kernel_set, bool *set);
