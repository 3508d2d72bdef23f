#!/usr/bin/env bash
# Runs a script in N shards with GNU parallel, and then prints its results.
#
#     parallel.sh N FOLDER SCRIPT.gbs [OPTION OF PARALLEL...] [-- OPTION OF GBS... [-- ARG...]]
#
# To spread over machines that share the folder, add: --sshloginfile hosts --workdir .
set -euo pipefail
shards=$1 folder=$2 script=$3
shift 3
for_parallel=(--quote) run=(gbs --checkpoint "$folder") threads=--threads=1
while [ $# -gt 0 ] && [ "$1" != -- ]; do for_parallel+=("$1"); shift; done
[ $# -eq 0 ] || shift
while [ $# -gt 0 ] && [ "$1" != -- ]; do
    case $1 in --threads*) threads= ;; esac
    run+=("$1")
    shift
done
[ $# -eq 0 ] || shift

# A shard that dies costs only its share, which the others and the last run make up.
seq "$shards" | parallel "${for_parallel[@]}" "${run[@]}" $threads --shard "{}/$shards" "$script" "$@" ||
    echo "some shards failed" >&2
"${run[@]}" "$script" "$@"
