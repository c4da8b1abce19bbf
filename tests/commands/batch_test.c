/* The batch scripts in examples. Slurm is stood in for by its variables and a script. */
#include "commands/fixtures.h"

TEST(batch, many_graphs_solves_what_is_new_or_failed_and_nothing_else) {
#define MANY_GRAPHS "HOME=$PWD JOBS=1 \"$SOURCE/examples/many-graphs.sh\" out "
    write_path_graph();
    RUN(1, "cp path.txt a; cp path.txt 'b b'; " MANY_GRAPHS "a c");
    RUN(0, "cp path.txt c; echo untouched >out/a.set; " MANY_GRAPHS "a 'b b' c");
    require_same(RUN(0, "echo $(cat out/*.set)")->out, "untouched 10 30 50 10 30 50\n");
}

TEST(batch, a_slurm_task_takes_its_memory_by_node_or_by_cpu) {
    static const struct {
        const char *variables;
        size_t megabytes;
    } CASES[] = {{"SLURM_MEM_PER_NODE=100", 80},
                 {"SLURM_MEM_PER_CPU=100 SLURM_CPUS_PER_TASK=2", 160},
                 {"SLURM_MEM_PER_NODE=0", 0}};
    write_path_graph();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Outcome *run = RUN(0,
                                 "echo path.txt >list; env -i PATH=\"$PATH\" SLURM_ARRAY_TASK_ID=1 %s "
                                 "\"$SOURCE/examples/slurm-graphs.sh\" list out && cat out/*.json",
                                 CASES[i].variables);
        REQUIRE_EQUAL(json_integer(run, "size"), 3);
        if (CASES[i].megabytes) REQUIRE_EQUAL(json_integer(run, "memory_bytes"), CASES[i].megabytes * MIB);
    }
}

TEST(batch, slurm_parts_ends_with_the_best_set) {
    write_path_graph();
    write_text("sbatch", "#!/bin/sh\n"
                         "while [ \"${1##*/}\" != slurm-parts.sh ]; do shift; done\n"
                         "for task in 0 1; do SLURM_ARRAY_TASK_ID=$task \"$@\" || exit; done\n"
                         "echo 7\n");
    RUN(0, "chmod +x sbatch; env -i PATH=\"$PWD:$PATH\" SLURM_MEM_PER_CPU=100 "
           "\"$SOURCE/examples/slurm-parts.sh\" path.txt out 2");
    require_same(RUN(0, "cat out/best.set")->out, "10\n30\n50\n");
}
