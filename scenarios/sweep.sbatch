#!/bin/bash
# Run a sweep as a Slurm job array, then merge it. The arguments are those of `dvfsim sweep`:
#
#     job=$(sbatch --parsable --array=0-15 sweep.sbatch study.yaml --out study)
#     sbatch --dependency=afterany:$job --wrap 'dvfsim merge study'
#
# Every node must see the input and the --out folder. If tasks fail or run out of time, submit it
# again, with any number of tasks: finished cells are kept. Set DVFSIM if dvfsim is not on PATH.
#
#SBATCH --job-name=dvfsim
#SBATCH --array=0-3
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --output=dvfsim-%A_%a.log

exec "${DVFSIM:-dvfsim}" sweep "$@"
