/* The life of a command, from its arguments to its exit status. */
#pragma once

#include "common/commands.h"

#include <stdio.h>

typedef struct {
    const Command *command;
    mis_status (*work)(mis_job *job, const char *const operands[MAX_OPERANDS]);
    void (*summarize)(const mis_job *job, FILE *out);
} Program;

int run_program(const Program *program, char *const *argv);

/* Prints one labelled line of a summary. */
void print_row(FILE *out, const char *label, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* The rows that the summaries share. */
void print_graph_rows(const mis_job *job, FILE *out);
void print_cost_row(const mis_job *job, FILE *out);

/* Prints "independent set of 12 vertices", and its weight if weights count. */
void print_set(const mis_job *job, FILE *out);
