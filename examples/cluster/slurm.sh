#!/usr/bin/env bash
# Submits a script to Slurm as an array of N shards, and a last job that prints its results to
# FOLDER/result.txt. The folder must be on a file system that the nodes share.
#
#     slurm.sh N FOLDER SCRIPT.gbs [OPTION OF SBATCH...]
set -euo pipefail
shards=$1 folder=$2 script=$3
shift 3

mkdir -p "$folder"
run="gbs --checkpoint $(printf %q "$folder")"
array=$(sbatch --parsable "$@" --array="1-$shards" --output="$folder/shard-%a.log" \
    --wrap="$run --shard \$SLURM_ARRAY_TASK_ID/$shards $(printf %q "$script")")
# afterany, since the last job makes up for any shard that died.
sbatch "$@" --dependency="afterany:${array%%;*}" --output="$folder/result.txt" --error="$folder/result.log" \
    --wrap="$run $(printf %q "$script")"
