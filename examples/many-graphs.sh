#!/bin/sh
# Solves many graphs with GNU parallel: many-graphs.sh FOLDER GRAPH...
#
# FOLDER gets a set and a line of JSON for each graph, under the graph's file name. After a crash or a kill,
# the same command skips the graphs that are done and resumes the others from their checkpoints.
set -eu

[ $# -ge 2 ] || { echo "usage: $0 FOLDER GRAPH..." >&2; exit 2; }
export FOLDER="$1" MEMORY="${MEMORY:-256M}" TIME_LIMIT="${TIME_LIMIT:-60}"
shift

clash=$(for graph; do basename -- "$graph"; done | sort | uniq -d)
[ -z "$clash" ] || { echo "$0: these names would share their results: $clash" >&2; exit 2; }
mkdir -p "$FOLDER"

# A graph is done once its line of JSON reports a set, with no error and no interruption.
is_done() {
    grep -qs '"size": ' "$1.json" && [ -e "$1.set" ] && ! grep -qE '"error": |"stop": "interrupted"' "$1.json"
}

for graph; do
    is_done "$FOLDER/$(basename -- "$graph")" || printf '%s\0' "$graph"
done >"$FOLDER/to-do"

# shellcheck disable=SC2016 # each job's own shell expands the variables
exec parallel --null --no-run-if-empty --jobs "${JOBS:-100%}" --joblog +"$FOLDER/jobs.log" \
    --termseq TERM,10000,KILL,25 \
    'misolve --quiet --json --threads 1 --memory "$MEMORY" --time-limit "$TIME_LIMIT" \
        --checkpoint "$FOLDER"/{/}.checkpoint --output "$FOLDER"/{/}.set -- {} >"$FOLDER"/{/}.json' <"$FOLDER/to-do"
