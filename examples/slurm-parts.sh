#!/bin/sh
# Solves one graph on many machines through Slurm: slurm-parts.sh GRAPH.mcsr FOLDER PARTS
#
# Submits three jobs that each wait for the one before: a first set, an array that improves each part of it,
# and the combination, FOLDER/best.set. Each resumes from its checkpoint if it is pre-empted and requeued.
set -eu

[ $# -eq 3 ] || { echo "usage: $0 GRAPH.mcsr FOLDER PARTS" >&2; exit 2; }
export GRAPH="$1" FOLDER="$2" PARTS="$3" TIME_LIMIT="${TIME_LIMIT:-60}"
mkdir -p "$FOLDER"

# Runs as one job or task.
step() {
    case $MISOLVE_STEP in
    first)
        result=$FOLDER/first
        set --
        ;;
    part)
        result=$FOLDER/part-$SLURM_ARRAY_TASK_ID
        set -- --initial "$FOLDER/first.set" --part "$SLURM_ARRAY_TASK_ID/$PARTS"
        ;;
    best)
        result=$FOLDER/best
        set --
        for part in $(seq 0 $((PARTS - 1))); do set -- "$@" --initial "$FOLDER/part-$part.set"; done
        ;;
    esac
    # Slurm states the memory by node or by CPU. Where it states none, or 0 for all, misolve finds the limit itself.
    cpus=${SLURM_CPUS_PER_TASK:-1}
    megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_ON_NODE:-$cpus}))}
    [ "$megabytes" -eq 0 ] || set -- "$@" --memory "$((megabytes * 4 / 5))M"
    exec misolve "$@" --json --threads "$cpus" --time-limit "$TIME_LIMIT" \
        --checkpoint "$result.checkpoint" --output "$result.set" -- "$GRAPH" >"$result.json"
}

# Queues this script again as the named step, and prints the job's number.
submit() {
    name=$1
    shift
    MISOLVE_STEP=$name sbatch --parsable --job-name "misolve-$name" --export ALL --requeue --kill-on-invalid-dep yes \
        --cpus-per-task "${CPUS:-1}" --mem "${MEMORY:-320M}" --open-mode append --output "$FOLDER/%x-%j.log" \
        "$@" "$0" "$GRAPH" "$FOLDER" "$PARTS"
}

[ -z "${MISOLVE_STEP:-}" ] || step

first=$(submit first)
parts=$(submit part --array "0-$((PARTS - 1))" --dependency "afterok:${first%;*}")
best=$(submit best --dependency "afterok:${parts%;*}")
echo "job ${best%;*} will write $FOLDER/best.set"
