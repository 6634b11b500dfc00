/* chordbench run */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/system/cores.h"
#include "core/system/scratch.h"
#include "core/util/clock.h"
#include "core/util/output.h"
#include "experiments/cli/cli.h"
#include "experiments/spec/mistakes.h"
#include "experiments/spec/suites.h"
#include "experiments/sweep/progress.h"
#include "experiments/sweep/refusals.h"
#include "experiments/sweep/stale.h"
#include "experiments/sweep/sweep.h"
#include "plots/report/publish.h"
#include "results/store/cross_check.h"
#include "results/store/merge.h"

/* A job holds a socket, and a process may usually hold 1,024 files. No cluster has more shards. */
enum { MAX_JOBS = 1000, MAX_SHARDS = 1000000 };

static const cb_param *const OPTIONS[] = {
    &(const cb_param){.name = "out",
                      .type = CB_TEXT,
                      .placeholder = "DIR",
                      .help = "where everything goes; by default results/out/NAME"},
    &(const cb_param){.name = "jobs",
                      .type = CB_INT,
                      .min = 1,
                      .max = MAX_JOBS,
                      .help = "runs at a time; by default one for each core"},
    &(const cb_param){.name = "shard",
                      .type = CB_TEXT,
                      .placeholder = "I/N",
                      .help = "do only the I-th of N shares of the instances, counting from 1"},
    &(const cb_param){.name = "dry_run",
                      .type = CB_FLAG,
                      .help = "check the file and its graphs, count the runs, and write nothing"},
    &(const cb_param){
        .name = "retry", .type = CB_FLAG, .help = "do the failed and timed-out runs again"},
    &(const cb_param){.name = "retry_only",
                      .type = CB_TEXT,
                      .placeholder = "STATUSES",
                      .help = "the same for some of timeout, memory, crash, invalid and error"},
    &(const cb_param){.name = "redo",
                      .type = CB_TEXT,
                      .placeholder = "LABELS",
                      .help = "replace the runs of these [algorithm.LABEL] sections that another "
                              "version made; if a section has none, all its runs"},
    &(const cb_param){.name = "prune",
                      .type = CB_FLAG,
                      .help =
                          "delete this experiment's stored runs that the file no longer asks for"},
    &(const cb_param){.name = "no_report",
                      .type = CB_FLAG,
                      .help = "fill the database only: no tables, plots or report"},
    NULL};

typedef struct {
    const cb_params *options;
    Experiment experiment;
    InstanceSpool spool;
    Fingerprints fingerprints;
    Plan plan;
    WorkerGroup workers;
    Store *store;
    Tally tally;
    Text folder, database, shard;
    int jobs, stopped_by, refusing_sections;
} Run;

static cb_status read_shard(Run *run, cb_error *error) {
    const char *text = cb_params_text(run->options, "shard");
    Plan *plan = &run->plan;
    plan->shard = plan->shards = 1;
    if (!text)
        return CB_OK;
    char *end = NULL;
    plan->shard = strtoll(text, &end, 10);
    plan->shards = *end == '/' ? strtoll(end + 1, &end, 10) : 0;
    if (*end || plan->shard < 1 || plan->shard > plan->shards || plan->shards > MAX_SHARDS)
        return FAIL(error, CB_ERR_INPUT,
                    "--shard must be I/N with 1 <= I <= N, such as 2/8, not '%.200s'", text);
    if (cb_params_flag(run->options, "prune"))
        return FAIL(error, CB_ERR_INPUT,
                    "--prune needs the whole grid; use it after merging the shards");
    text_printf(&run->shard, "%" PRId64 "/%" PRId64, plan->shard, plan->shards);
    return CB_OK;
}

static cb_status read_retry(Run *run, cb_error *error) {
    static const cb_param status_param = {
        .name = "--retry-only", .type = CB_CHOICE, .choices = RUN_STATUS_NAMES + RUN_TIMEOUT};
    static const cb_param *const table[] = {&status_param, NULL};
    const char *list = cb_params_text(run->options, "retry_only");
    if (!list && cb_params_flag(run->options, "retry"))
        run->plan.retry = ~0U << RUN_TIMEOUT;
    Pool pool = {0};
    Words names = split_list(list ? list : "", &pool);
    cb_params choice;
    cb_params_init(&choice, table);
    cb_status status = CB_OK;
    for (size_t i = 0; status == CB_OK && i < names.count; i++) {
        status = cb_params_set(&choice, status_param.name, names.items[i], error);
        run->plan.retry |= 1U << (RUN_TIMEOUT + cb_params_int(&choice, status_param.name));
    }
    pool_free(&pool);
    return status;
}

static cb_status choose_folder(Run *run, cb_error *error) {
    const char *out = cb_params_text(run->options, "out");
    if (out && !*out)
        return FAIL(error, CB_ERR_INPUT, "--out needs a folder");
    if (out)
        text_append(&run->folder, out);
    else
        append_default_folder(&run->folder, run->experiment.name);
    if (!out && run->shard.length > 0)
        text_printf(&run->folder, "/shard-%" PRId64 "-of-%" PRId64, run->plan.shard,
                    run->plan.shards);
    while (run->folder.length > 1 && run->folder.data[run->folder.length - 1] == '/')
        run->folder.data[--run->folder.length] = '\0';
    text_printf(&run->database, "%s/results.db", text_string(&run->folder));
    return run->folder.failed || run->database.failed ? out_of_memory(error) : CB_OK;
}

/* Everything that can be wrong with the command line, the file and its graphs shows here. */
static cb_status prepare(Run *run, const char *spec, cb_error *error) {
    int cores = usable_cores();
    run->jobs =
        cb_params_has(run->options, "jobs") ? (int)cb_params_int(run->options, "jobs") : cores;
    bool alone = run->jobs == 1 && !cb_params_has(run->options, "shard");
    run->plan = (Plan){&run->experiment, &run->spool, .threads = alone ? cores : 1,
                       .fingerprints = &run->fingerprints};
    Text scratch = {0};
    cb_status status = read_shard(run, error);
    if (status == CB_OK)
        status = read_retry(run, error);
    if (status == CB_OK)
        status = experiment_open(spec, &run->experiment, &scratch, error);
    if (status == CB_OK)
        status = plan_read_redo(&run->plan, cb_params_text(run->options, "redo"),
                                &run->experiment.pool, error);
    if (status == CB_OK)
        status = choose_folder(run, error);
    if (status == CB_OK && !cb_params_flag(run->options, "dry_run"))
        status = workers_start(&run->workers, run->jobs, error);
    if (status == CB_OK)
        status = spool_build(&run->experiment, cli_warn, &run->spool, error);
    if (status == CB_OK) /* after the instances' commands, which may write a script */
        status = check_for_mistakes(&run->experiment, cli_warn, error);
    if (status == CB_OK)
        status = warn_of_refusals(&run->plan, cli_warn, &run->refusing_sections, error);
    if (scratch.length > 0)
        run->experiment.folder = ".";
    scratch_remove(&scratch);
    return status;
}

static void print_plan(const Run *run, FILE *out) {
    const Tally *tally = &run->tally;
    fprintf(out, "%s%s%s: %" PRId64 " run%s on %" PRId64 " instance%s", run->experiment.name,
            run->shard.length > 0 ? ", shard " : "", text_string(&run->shard), tally->runs.planned,
            tally->runs.planned == 1 ? "" : "s", tally->instances,
            tally->instances == 1 ? "" : "s");
    if (tally->runs.needed < tally->runs.planned)
        fprintf(out, ", %" PRId64 " already done", tally->runs.planned - tally->runs.needed);
    fprintf(out, "; %" PRId64 " to do, %d at a time\n", tally->runs.needed, run->jobs);
    if (tally->renamed > 0)
        fprintf(out, "Stored runs that take the new name of their section: %" PRId64 ".\n",
                tally->renamed);
    print_stale_runs(&run->plan, tally, out);
    if (tally->unplanned == 0)
        return;
    fprintf(out, "Stored runs that are not in this grid: %" PRId64, tally->unplanned);
    if (!cb_params_flag(run->options, "prune"))
        fputs(". They count in its tables; --prune deletes them.\n", out);
    else
        fputs(cb_params_flag(run->options, "dry_run") ? ". They would be deleted.\n"
                                                      : ". They are now deleted.\n",
              out);
}

static cb_status dry_run(Run *run, cb_error *error) {
    cb_status status = CB_OK;
    if (access(run->database.data, F_OK) == 0)
        status = store_open(run->database.data, STORE_READ, &run->store, error);
    if (status == CB_OK)
        status = tally_plan(&run->plan, run->store, TALLY_PREVIEW, &run->tally, error);
    if (status != CB_OK)
        return status;
    print_plan(run, stdout);
    double longest = 0;
    printf("\n%10s %10s  %s\n", "runs", "to do", "algorithm");
    for (size_t i = 0; i < run->experiment.config_count; i++) {
        const AlgorithmConfig *config = &run->experiment.configs[i];
        const RunCounts *counts = &run->tally.by_config[i].runs;
        printf("%10" PRId64 " %10" PRId64 "  %s (%s)\n", counts->planned, counts->needed,
               config->label, config->command ? config->command : config->algorithm->name);
        longest += (double)counts->needed * config->limits.seconds;
    }
    Text duration = {0};
    describe_duration(longest / run->jobs, &duration);
    printf("\nIf each ran to its time limit: %s. The results would go to %s.\n",
           text_string(&duration), run->database.data);
    text_free(&duration);
    fflush(stdout);
    if (run->refusing_sections > 0)
        return FAIL(error, CB_ERR_CHECK,
                    "the sweep would end with refused runs; the keys instances and max_n "
                    "keep an algorithm from some graphs");
    return CB_OK;
}

static cb_status sweep(Run *run, cb_error *error) {
    double start = clock_now();
    cb_status status = make_directories(run->folder.data, error);
    if (status == CB_OK)
        status = store_open(run->database.data, STORE_WRITE, &run->store, error);
    if (status == CB_OK)
        status = store_merge_unsaved(run->store, cli_warn, error);
    if (status == CB_OK)
        status = tally_plan(&run->plan, run->store,
                            cb_params_flag(run->options, "prune") ? TALLY_PRUNE : TALLY_UPDATE,
                            &run->tally, error);
    if (status != CB_OK)
        return status;
    print_plan(run, stderr);
    const Experiment *experiment = &run->experiment;
    LaunchRecord launch = {experiment->name,   experiment->document.name, experiment->document.text,
                           experiment->folder, run->shard.data,           run->jobs};
    status = sweep_run(&run->plan, &run->workers, run->store, &launch, &run->tally,
                       &run->stopped_by, error);
    workers_stop(&run->workers);
    if (status != CB_OK)
        return status;
    Text line = {0};
    describe_duration(clock_now() - start, &line);
    text_printf(&line, " with %" PRId64 " of %" PRId64 " runs%s", tally_stored(&run->tally),
                run->tally.runs.planned, tally_stored(&run->tally) > 0 ? ": " : "");
    describe_statuses(run->tally.statuses, &line);
    fprintf(stderr,
            run->stopped_by ? "Stopped after %s. The same command goes on from there.\n"
                            : "Done in %s\n",
            text_string(&line));
    text_free(&line);
    return CB_OK;
}

static void print_path_if_present(const Run *run, const char *what, const char *name) {
    Text path = {0};
    text_printf(&path, "%s/%s", run->folder.data, name);
    if (access(text_string(&path), F_OK) == 0)
        fprintf(stderr, "%-9s %s\n", what, path.data);
    text_free(&path);
}

static cb_status present(const Run *run, cb_error *error) {
    bool wanted = !cb_params_flag(run->options, "no_report") && tally_stored(&run->tally) > 0;
    Text table = {0};
    cb_status status =
        wanted ? publish(run->database.data, run->folder.data, PAPER_NONE, cli_warn, &table, error)
               : CB_OK;
    fputs(text_string(&table), stdout);
    fflush(stdout);
    text_free(&table);
    print_path_if_present(run, "Results:", "results.db");
    if (wanted && status == CB_OK) {
        print_path_if_present(run, "Tables:", "tables/");
        print_path_if_present(run, "Plots:", "plots/");
        print_path_if_present(run, "Report:", "report.html");
    }
    return status;
}

/* Reaching a limit is a result like any other. The rest are faults. */
static cb_status check_results(const Run *run, cb_error *error) {
    cb_status status = store_cross_check(run->store, cli_warn, error);
    const int64_t *counts = run->tally.statuses;
    int64_t failed =
        counts[RUN_CRASH] + counts[RUN_INVALID] + counts[RUN_ERROR] + run->tally.failed_references;
    if (status == CB_OK && failed > 0)
        return FAIL(error, CB_ERR_CHECK,
                    "%" PRId64
                    " run%s failed; 'chordbench status %s' says why, and --retry tries again",
                    failed, failed == 1 ? "" : "s", run->database.data);
    return status;
}

static cb_status carry_out(Run *run, cb_error *error) {
    cb_status status = sweep(run, error);
    if (status != CB_OK || run->stopped_by)
        return status;
    cb_error unpublished = {0};
    cb_status presented = present(run, &unpublished);
    status = check_results(run, error);
    if (presented != CB_OK && status != CB_OK)
        cli_warn(NULL, unpublished.message);
    else if (presented != CB_OK)
        status = FAIL(error, CB_ERR_IO, "the results are stored, but: %.900s", unpublished.message);
    return status;
}

static cb_status run_experiment(const Arguments *arguments, cb_error *error) {
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
    Run run = {.options = &arguments->options};
    cb_status status = prepare(&run, arguments->operands[0], error);
    if (status == CB_OK)
        status =
            cb_params_flag(run.options, "dry_run") ? dry_run(&run, error) : carry_out(&run, error);
    workers_stop(&run.workers);
    store_close(run.store);
    fingerprints_free(&run.fingerprints);
    spool_free(&run.spool);
    experiment_free(&run.experiment);
    free(run.tally.by_config);
    text_free(&run.folder);
    text_free(&run.database);
    text_free(&run.shard);
    if (status == CB_OK && run.stopped_by) { /* so that a shell's loop stops too */
        signal(run.stopped_by, SIG_DFL);
        raise(run.stopped_by);
    }
    return status;
}

const Command COMMAND_RUN = {
    .name = "run",
    .operands = "SPEC",
    .summary = "run an experiment, and write its database, tables, plots and report",
    .description =
        "SPEC is an experiment file ('chordbench init' writes one) or the name of a built-in "
        "suite, such as quick or paper. Each run is stored as it ends, and the same command later "
        "does only what is missing. The exit status is 1 if a run crashed, was invalid or was "
        "refused, or if two runs contradict each other; reaching a time or memory limit is an "
        "ordinary result.",
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTIONS,
    .run = run_experiment};
