#!/bin/sh
# Solves one graph on many machines through Slurm: slurm-parts.sh GRAPH.mcsr FOLDER PARTS
#
# Submits jobs that each wait for the one before: a first set, and then for each of ROUNDS rounds an array that
# improves each part of the last set, and their combination. The last one is FOLDER/best.set. Every second round has
# one part more, which moves the borders. A job that is requeued resumes from its checkpoint.
#
# It reads TIME_LIMIT, ROUNDS, CPUS, MEMORY or MEMORY_PER_CPU, and SPARE_MINUTES from the environment.
set -eu

[ $# -eq 3 ] || { echo "usage: $0 GRAPH.mcsr FOLDER PARTS" >&2; exit 2; }
export GRAPH="$1" FOLDER="$2" PARTS="$3" TIME_LIMIT="${TIME_LIMIT:-60}" ROUNDS="${ROUNDS:-1}"
mkdir -p "$FOLDER"

parts_in() {
    echo $((PARTS + ($1 + 1) % 2))
}

# The set that a round ends with. Round 0 is the first set.
result_of() {
    case $1 in
    0) echo "$FOLDER/first" ;;
    "$ROUNDS") echo "$FOLDER/best" ;;
    *) echo "$FOLDER/round-$1" ;;
    esac
}

part_of() {
    if [ "$1" -eq "$ROUNDS" ]; then echo "$FOLDER/part-$2"; else echo "$FOLDER/round-$1-part-$2"; fi
}

# Runs as one job or task.
step() {
    round=$MISOLVE_ROUND
    parts=$(parts_in "$round")
    result=$(result_of "$round")
    set --
    case $MISOLVE_STEP in
    part)
        result=$(part_of "$round" "$SLURM_ARRAY_TASK_ID")
        set -- --initial "$(result_of $((round - 1))).set" --part "$SLURM_ARRAY_TASK_ID/$parts"
        ;;
    best)
        for part in $(seq 0 $((parts - 1))); do set -- "$@" --initial "$(part_of "$round" "$part").set"; done
        ;;
    esac
    # Slurm states the memory by node or by CPU. Where it states none, or 0 for all, misolve finds the limit itself.
    cpus=${SLURM_CPUS_PER_TASK:-1}
    megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_ON_NODE:-$cpus}))}
    [ "$megabytes" -eq 0 ] || set -- "$@" --memory "$((megabytes * 4 / 5))M"
    exec misolve "$@" --json --threads "$cpus" --time-limit "$TIME_LIMIT" --seed "$((round + 1))" \
        --checkpoint "$result.checkpoint" --output "$result.set" -- "$GRAPH" >"$result.json"
}

# What Slurm is asked for: TIME_LIMIT, and some minutes more for reading and combining sets.
minutes() {
    awk -v limit="$TIME_LIMIT" -v spare="${SPARE_MINUTES:-10}" 'BEGIN {
        unit = limit ~ /d$/ ? 1440 : limit ~ /h$/ ? 60 : limit ~ /m$/ ? 1 : 1 / 60
        print int(limit * unit) + 1 + spare
    }'
}

# Queues this script again as the named step of a round, and prints the job's number.
submit() {
    name=$1 round=$2
    shift 2
    memory=--mem=${MEMORY:-320M}
    [ -z "${MEMORY_PER_CPU:-}" ] || memory=--mem-per-cpu=$MEMORY_PER_CPU
    job=$(MISOLVE_STEP=$name MISOLVE_ROUND=$round sbatch --parsable --job-name "misolve-$name" --export ALL \
        --requeue --kill-on-invalid-dep yes --time "$(minutes)" --cpus-per-task "${CPUS:-1}" "$memory" \
        --open-mode append --output "$FOLDER/%x-%j.log" "$@" "$0" "$GRAPH" "$FOLDER" "$PARTS") || exit
    echo "${job%;*}"
}

[ -z "${MISOLVE_STEP:-}" ] || step

last=$(submit first 0)
for round in $(seq "$ROUNDS"); do
    last=$(submit part "$round" --array "0-$(($(parts_in "$round") - 1))" --dependency "afterok:$last")
    last=$(submit best "$round" --dependency "afterok:$last")
done
echo "job $last will write $FOLDER/best.set"
