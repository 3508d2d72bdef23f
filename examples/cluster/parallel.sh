#!/usr/bin/env bash
# Runs a script in N shards with GNU parallel, and then prints its results.
#
#     parallel.sh N FOLDER SCRIPT.gbs [OPTION OF PARALLEL...]
#
# To spread over machines that share the folder, add: --sshloginfile hosts --workdir .
set -euo pipefail
shards=$1 folder=$2 script=$3
shift 3

# A shard that dies costs only its share, which the others and the last run make up.
seq "$shards" | parallel --quote "$@" gbs --threads 1 --checkpoint "$folder" --shard "{}/$shards" "$script" ||
    echo "some shards failed" >&2
gbs --checkpoint "$folder" "$script"
