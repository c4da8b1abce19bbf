/* The algorithms' tunable values. One list yields the struct, the defaults, the ranges and the help. */
#pragma once

#include "base/context.h"

/* X(type, name, default, least, most, help), where the type is double or uint32_t. */
#define PARAMETER_LIST(X)                                                                                    \
    X(double, cut_percent, -1, -1, 100, "highest-degree vertices to cut; negative: the algorithm's own")     \
    X(uint32_t, cut_degree, 0, 0, UINT32_MAX, "cut every vertex of a higher degree; 0: none")                \
    X(uint32_t, evomis_population, 250, 2, 100000, "individuals")                                            \
    X(double, evomis_founding_percent, 30, 0, 100, "most of a limited run that goes into the population")    \
    X(double, evomis_founder_iterations, 20, 0, 1e6, "ARW iterations for each first individual, per vertex") \
    X(uint32_t, evomis_pool, 30, 1, 10000, "partitions and separators kept of each kind")                    \
    X(uint32_t, evomis_blocks, 64, 2, 128, "blocks in a multi-way combination")                              \
    X(double, evomis_imbalance, 0.75, 0.05, 0.95, "highest random imbalance of a partition")                 \
    X(uint32_t, evomis_refresh, 200, 1, UINT32_MAX, "failed combinations before the pool is renewed")        \
    X(uint32_t, evomis_iterations, 15000, 0, UINT32_MAX, "ARW iterations for an accepted offspring")         \
    X(uint32_t, redumis_convergence, 1000000, 1, UINT32_MAX, "failed combinations before forcing")           \
    X(double, redumis_founder_iterations, 2, 0, 1e6, "as evomis_founder_iterations")                         \
    X(double, redumis_merge_percent, 50, 0, 100, "combinations that are optimal merges; 0: no merging")      \
    X(double, redumis_force_percent, 10, 0.01, 100, "part of the best set that each round forces in")        \
    X(uint32_t, ares_period, 200000, 1, UINT32_MAX, "ARW iterations between evaluations (n)")                \
    X(double, ares_alpha, 0.015, 0, 1, "rise in the restart probability at each evaluation")                 \
    X(uint32_t, ares_samples, 4, 1, 1000000, "sets sampled in each period")                                  \
    X(uint32_t, pls_random_stage, 50, 1, UINT32_MAX, "iterations with random selection")                     \
    X(uint32_t, pls_penalty_stage, 50, 0, UINT32_MAX, "iterations with selection by penalty")                \
    X(uint32_t, pls_degree_stage, 100, 0, UINT32_MAX, "iterations with selection by degree")                 \
    X(uint32_t, pls_penalty_delay, 2, 1, 1000000, "first number of iterations between falls in penalty")     \
    X(double, pls_penalised_percent, 95, 0, 100, "share of penalised vertices that the delay aims at")       \
    X(double, wao_generations, 10, 0, 1e6, "generations in a run, per vertex (g)")                           \
    X(double, wao_population, 1.5, 0, 1000, "individuals, per vertex (s)")                                   \
    X(double, wao_elite, 0.05, 0, 0.99, "share of the fittest that survives a generation (f)")               \
    X(double, wao_crossover, 0.2, 0, 1, "probability of crossover rather than mutation")                     \
    X(uint32_t, wao_oldest_first, 0, 0, 1, "1: of equally fit individuals, the oldest ranks first")          \
    X(double, wao_pressure, 15, 1, 1e6, "how much likelier the fittest is selected than the least fit (L)")

typedef struct Parameters {
#define PARAMETER_FIELD(type, name, ...) type name;
    PARAMETER_LIST(PARAMETER_FIELD)
#undef PARAMETER_FIELD
} Parameters;

typedef struct {
    const char *name, *help;
    double initial, least, most;
    bool is_whole;
    size_t offset; /* of its field in Parameters */
} ParameterInfo;

extern const ParameterInfo PARAMETER_TABLE[];
extern const size_t PARAMETER_COUNT;

Parameters parameters_default(void);

/* `parameters`, or the defaults if that is NULL, as a task's may be. */
const Parameters *parameters_or_default(const Parameters *parameters);

/* Fails with STATUS_USAGE on an unknown name, or on text that is not a decimal number in range. */
Status parameters_set(Context *context, Parameters *parameters, const char *name, const char *text);
