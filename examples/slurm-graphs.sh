#!/bin/sh
# Solves one graph in each task of a Slurm job array. LIST has a graph's path on each line:
#
#     sbatch --array=1-$(wc -l <LIST) slurm-graphs.sh LIST FOLDER
#
# A task that is pre-empted gets SIGTERM, saves its set, is requeued, and resumes from its checkpoint.
#SBATCH --job-name=misolve
#SBATCH --cpus-per-task=1
#SBATCH --mem=320M
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu

graph=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$1")
result=$2/$SLURM_ARRAY_TASK_ID-$(basename -- "$graph")
mkdir -p "$2"

# With exec, misolve is the process that Slurm signals. A fifth of the memory is left for the page cache.
exec misolve --json --threads "$SLURM_CPUS_PER_TASK" --memory "$((SLURM_MEM_PER_NODE * 4 / 5))M" \
    --time-limit "${TIME_LIMIT:-60}" --checkpoint "$result.checkpoint" --output "$result.set" \
    -- "$graph" >"$result.json"
