#!/bin/bash
# Runs an experiment on Slurm: a job array of shards, then one job that merges and reports.
# Submitting it again does only the missing runs.
#
# Usage: slurm.sh SPEC SHARDS DIR [SBATCH OPTIONS]
#   CHORDBENCH     the program, if it is not on the PATH
#   RUN_OPTIONS    more options for `chordbench run`, such as --retry
#   MERGE_OPTIONS  more options for the merge job's sbatch, such as --mem=16G
set -euo pipefail

# The sbatch options that the merge job shares with the array: who pays, where it may run, its time,
# memory and environment, and who hears of it. Each takes a value. The others shape the array alone.
SHARED_LONG='account|partition|qos|clusters|reservation|constraint|nodelist|exclude|wckey|comment'
SHARED_LONG+='|time|mem|mem-per-cpu|chdir|export|export-file|mail-user|mail-type'
SHARED_SHORT='[ApqMCwxtD]'

# Deals its arguments into the caller's array_options and merge_options. Only the merge job waits,
# as a wait for the array would end this script at a failed shard.
deal_options() {
    while (($#)); do
        local option=("$1")
        if [[ $1 =~ ^(--($SHARED_LONG)|-$SHARED_SHORT)$ ]] && (($# > 1)); then
            option+=("$2")
        fi
        if [[ $1 == --wait || $1 == -W ]]; then
            merge_options+=("$1")
        else
            array_options+=("${option[@]}")
        fi
        # sbatch refuses two ways of asking for memory, so the merge job's own one stands alone.
        if [[ $1 =~ ^(--($SHARED_LONG)(=|$)|-$SHARED_SHORT) ]] &&
            [[ $1 != --mem* || " ${MERGE_OPTIONS:-}" != *" --mem"[-=\ ]* ]]; then
            merge_options+=("${option[@]}")
        fi
        shift "${#option[@]}"
    done
}

# A job that owns all the CPUs it can see, as under --exclusive, leaves the choice to `run`, which
# does one run to a physical core.
run_shard() {
    local program=$1 spec=$2 shards=$3 folder=$4 jobs=()
    shift 4
    if [[ -n ${SLURM_CPUS_PER_TASK:-} ]] || ((${SLURM_CPUS_ON_NODE:-1} < $(nproc))); then
        jobs=(--jobs "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}")
    fi
    exec "$program" run "$spec" --shard "$SLURM_ARRAY_TASK_ID/$shards" --no-report "${jobs[@]}" \
        --out "$folder/shard-$SLURM_ARRAY_TASK_ID-of-$shards" "$@"
}

# The report is written even after a conflict, and the job then counts as failed.
merge_shards() {
    local program=$1 folder=$2 status=0
    "$program" merge "$folder/results.db" "$folder"/shard-*/results.db || status=$?
    "$program" report "$folder/results.db" --out "$folder"
    return "$status"
}

submit() {
    if (($# < 3)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
        echo "Usage: $0 SPEC SHARDS DIR [SBATCH OPTIONS]" >&2
        return 2
    fi
    local spec=$1 shards=$2 folder=$3 program run_options own_options array merge
    local array_options=() merge_options=() status=0
    shift 3
    if ! program=$(command -v "${CHORDBENCH:-chordbench}"); then
        echo "chordbench is not on the PATH; set CHORDBENCH to the program" >&2
        return 2
    fi
    read -ra run_options <<<"${RUN_OPTIONS:-}"
    read -ra own_options <<<"${MERGE_OPTIONS:-}"
    deal_options "$@"
    # Absolute paths, since --chdir starts the jobs elsewhere. SPEC may also name a suite.
    program=$(realpath -s -- "$program")
    folder=$(realpath -sm -- "$folder")
    [[ ! -e $spec ]] || spec=$(realpath -s -- "$spec")
    "$program" run "$spec" --dry-run --out "$folder" "${run_options[@]}" >/dev/null

    mkdir -p "$folder/logs"
    local logs=${folder//%/%%}/logs
    array=$(env -u SBATCH_WAIT sbatch --parsable --job-name=chordbench --array="1-$shards" \
        --output="$logs/shard-%a.log" --open-mode=append "${array_options[@]}" \
        "$0" --shard "$program" "$spec" "$shards" "$folder" "${run_options[@]}")
    array=${array%%;*}
    # After any outcome: a shard that failed or ran out of time still has results.
    unset SBATCH_ARRAY_INX SBATCH_EXCLUSIVE # sbatch reads these as options
    merge=$(sbatch --parsable --job-name=chordbench-merge --dependency="afterany:$array" \
        --output="$logs/merge.log" "${merge_options[@]}" "${own_options[@]}" \
        "$0" --merge "$program" "$folder") || status=$?
    [[ -n $merge ]] || return "$status"
    echo "Submitted $shards shards as job $array, and their merge as job ${merge%%;*}."
    echo "The report will be $folder/report.html."
    return "$status" # with --wait, that of the merge job
}

case ${1:-} in
--shard) run_shard "${@:2}" ;;
--merge) merge_shards "${@:2}" ;;
*) submit "$@" ;;
esac
