#!/usr/bin/env bash
#SBATCH --job-name=indaba-sweep
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#
# One shard of a sweep for each task of a job array. The arguments are those of `indaba sweep`:
#
#   sbatch --array=1-8 --cpus-per-task=4 deploy/sweep.slurm --config grid.toml --out sweep
#
# The data and the --out folder must have the same paths on every node. The last shard to finish ranks the
# whole grid. INDABA names the program, if it is not on PATH.
set -euo pipefail

# SHARDS keeps the number of shards when only some are submitted again.
shards=${SHARDS:-${SLURM_ARRAY_TASK_COUNT:?submit this with sbatch --array=1-N}}
if [[ -z ${SHARDS:-} ]] && ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != shards || SLURM_ARRAY_TASK_MIN > 1)); then
  echo "sweep.slurm: the array must be 1-N, unless SHARDS gives N" >&2
  exit 2
fi
exec "${INDABA:-indaba}" sweep "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
