#!/usr/bin/env bash
# Submits a script to Slurm as an array of N shards, and a last job that prints its results to
# FOLDER/result.txt. The folder must be on a file system that the nodes share.
#
#     slurm.sh N FOLDER SCRIPT.gbs [OPTION OF SBATCH...] [-- OPTION OF GBS... [-- ARG...]]
set -euo pipefail
shards=$1 folder=$2 script=$3
shift 3
for_sbatch=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do for_sbatch+=("$1"); shift; done
[ $# -eq 0 ] || shift

# sbatch hands --wrap to sh, which does not know the $'...' that printf %q may give.
quote() { printf "'"; printf '%s' "$1" | sed "s/'/'\\\\''/g"; printf "'"; }

run="gbs --checkpoint $(quote "$folder")" job=$(quote "$script")
while [ $# -gt 0 ] && [ "$1" != -- ]; do run+=" $(quote "$1")"; shift; done
[ $# -eq 0 ] || shift
for argument in "$@"; do job+=" $(quote "$argument")"; done

mkdir -p "$folder"
# In the name of an output file, Slurm takes % for a pattern.
logs=${folder//%/%%}
array=$(sbatch --parsable ${for_sbatch[@]+"${for_sbatch[@]}"} --array="1-$shards" --output="$logs/shard-%a.log" \
    --wrap="$run --shard \$SLURM_ARRAY_TASK_ID/$shards $job")
# afterany, since the last job makes up for any shard that died.
sbatch ${for_sbatch[@]+"${for_sbatch[@]}"} --dependency="afterany:${array%%;*}" --output="$logs/result.txt" \
    --error="$logs/result.log" --wrap="$run $job"
