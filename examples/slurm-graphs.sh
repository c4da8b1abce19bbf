#!/bin/sh
# Solves one graph in each task of a Slurm job array. LIST has a graph's path on each line:
#
#     sbatch --array=1-$(wc -l <LIST) slurm-graphs.sh LIST FOLDER
#
# A task that is pre-empted gets SIGTERM, saves its set, is requeued, and resumes from its checkpoint. With a
# TIME_LIMIT of more than 50 minutes, give sbatch a longer --time too.
#SBATCH --job-name=misolve
#SBATCH --cpus-per-task=1
#SBATCH --mem=320M
#SBATCH --time=60
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu

graph=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$1")
result=$2/$SLURM_ARRAY_TASK_ID-$(basename -- "$graph")
mkdir -p "$2"

# Slurm states the memory by node or by CPU. Where it states none, or 0 for all, misolve finds the limit itself.
cpus=${SLURM_CPUS_PER_TASK:-1}
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_ON_NODE:-$cpus}))}
set --
[ "$megabytes" -eq 0 ] || set -- --memory "$((megabytes * 4 / 5))M" # a fifth is left for the page cache

# With exec, misolve is the process that Slurm signals.
exec misolve "$@" --json --threads "$cpus" --time-limit "${TIME_LIMIT:-60}" \
    --checkpoint "$result.checkpoint" --output "$result.set" -- "$graph" >"$result.json"
