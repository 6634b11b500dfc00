/* chordbench merge */
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/cli/cli.h"
#include "results/store/cross_check.h"
#include "results/store/merge.h"
#include "results/store/overview.h"

static const cb_param REPLACE = FLAG_PARAM(
    "replace", NULL, "let a run replace the same run of another revision or fingerprint");

static MergeRule rule_of(const Arguments *arguments) {
    return cb_params_flag(&arguments->options, REPLACE.name) ? MERGE_REPLACE : MERGE_KEEP;
}

static bool same_file(const char *left, const char *right) {
    struct stat a, b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static cb_status make_parent_directory(const char *path, cb_error *error) {
    const char *slash = strrchr(path, '/');
    Text parent = {0};
    text_append_bytes(&parent, path, slash ? (size_t)(slash - path) : 0);
    cb_status status = parent.length > 0 ? make_directories(parent.data, error) : CB_OK;
    text_free(&parent);
    return status;
}

/* With no target, it only checks that each input opens. */
static cb_status merge_inputs(const Arguments *arguments, Store *target, MergeCounts *counts,
                              cb_error *error) {
    cb_status status = CB_OK;
    for (int i = 1; status == CB_OK && i < arguments->operand_count; i++) {
        if (same_file(arguments->operands[0], arguments->operands[i]))
            continue;
        Store *source = NULL;
        status = store_open(arguments->operands[i], STORE_READ, &source, error);
        if (status == CB_OK && target)
            status = store_merge(target, source, rule_of(arguments), cli_warn, counts, error);
        store_close(source);
    }
    return status;
}

static cb_status warn_of_gaps(Store *store, cb_error *error) {
    Overview overview;
    cb_status status = overview_read(store, &overview, error);
    for (const Coverage *at = overview.experiments; status == CB_OK && at; at = at->next) {
        if (*at->missing_shards)
            fprintf(stderr, "chordbench: warning: %s lacks the shards %s\n", at->experiment,
                    at->missing_shards);
        if (at->stored < at->planned)
            fprintf(stderr, "chordbench: warning: %s has only %" PRId64 " of %" PRId64 " runs\n",
                    at->experiment, at->stored, at->planned);
    }
    if (status == CB_OK && overview.setups > 1)
        cli_warn(NULL,
                 "the timings come from different CPUs or builds; 'chordbench status' lists them");
    pool_free(&overview.pool);
    return status;
}

static cb_status warn_of_versions(Store *store, MergeRule rule, int64_t count, cb_error *error) {
    if (count > 0 && rule == MERGE_REPLACE)
        printf("%" PRId64 " runs of another revision or fingerprint replaced\n", count);
    else if (count > 0)
        fprintf(stderr,
                "chordbench: warning: %" PRId64 " runs were already there with another revision or "
                "fingerprint. %s keeps the version that it had first; --replace takes the other\n",
                count, store_path(store));
    Text lines = {0};
    cb_status status = overview_versions(store, &lines, error);
    if (lines.length > 0)
        fprintf(stderr,
                "chordbench: warning: tables keep these versions apart, until "
                "'chordbench run --redo LABEL' makes them one:\n%s",
                lines.data);
    text_free(&lines);
    return status;
}

static cb_status run_merge(const Arguments *arguments, cb_error *error) {
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
    const char *path = arguments->operands[0];
    Store *target = NULL;
    MergeCounts counts = {0};
    cb_status status = merge_inputs(arguments, NULL, &counts, error);
    if (status == CB_OK)
        status = make_parent_directory(path, error);
    if (status == CB_OK)
        status = store_open(path, STORE_WRITE, &target, error);
    if (status == CB_OK)
        status = merge_inputs(arguments, target, &counts, error);
    if (status == CB_OK)
        status = store_commit(target, error);
    if (status == CB_OK) {
        printf("%s: %" PRId64 " runs added, %" PRId64 " already there, %" PRId64
               " unfinished ones replaced, %" PRId64 " conflicts\n",
               path, counts.added, counts.present, counts.replaced, counts.conflicts);
        status = warn_of_gaps(target, error);
    }
    if (status == CB_OK)
        status = warn_of_versions(target, rule_of(arguments), counts.other_versions, error);
    if (status == CB_OK)
        status = store_cross_check(target, cli_warn, error);
    store_close(target);
    if (status == CB_OK && counts.conflicts > 0)
        return FAIL(error, CB_ERR_CHECK, "in each conflict, %s keeps the result that it had first",
                    path);
    return status;
}

const Command COMMAND_MERGE = {
    .name = "merge",
    .operands = "OUT.db IN.db ...",
    .summary = "add databases, such as a cluster's shards, to one",
    .description =
        "OUT.db is made if it is not there, and merging the same input again changes nothing. A "
        "finished run replaces one that failed or timed out. Two finished results of one run that "
        "differ are a conflict: the first is kept, and the exit status is 1. "
        "Runs of different revisions or fingerprints are no conflict: the first is kept, with a "
        "warning.",
    .min_operands = 2,
    .max_operands = INT_MAX,
    .options = (const cb_param *const[]){&REPLACE, NULL},
    .run = run_merge};
