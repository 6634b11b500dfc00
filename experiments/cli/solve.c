/* chordbench solve */
#include <math.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/chordbench.h"
#include "core/system/cores.h"
#include "core/util/clock.h"
#include "core/util/memory.h"
#include "core/util/monitor.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "experiments/cli/cli.h"
#include "experiments/sweep/progress.h"
#include "experiments/workers/worker.h"

typedef struct {
    const char *algorithm;
    int weight_decimals;
    double next_line; /* in seconds of the run; 0 until a line is shown */
} ProgressLine;

/* A solve that ends sooner shows no line, and later lines come slowly enough to be read. */
static const double FIRST_LINE_SECONDS = 0.5, SECONDS_PER_LINE = 0.15;

enum { USUAL_COLUMNS = 80 };

static void describe_progress(const ProgressLine *line, const cb_progress *progress, Text *out) {
    char number[CB_NUMBER_SIZE];
    text_printf(out, "%s, ", line->algorithm);
    describe_duration(progress->seconds, out);
    text_printf(out, ": %s", progress->phase);
    if (progress->has_objective && progress->has_bound && progress->bound > 0)
        text_printf(out, ", gap %.3g%%",
                    100 * fabs((double)(progress->objective - progress->bound)) /
                        (double)progress->bound);
    if (progress->has_objective)
        text_printf(out, ", best %s",
                    cb_format_weight(progress->objective, line->weight_decimals, number));
    if (progress->has_bound)
        text_printf(out, ", bound %s",
                    cb_format_weight(progress->bound, line->weight_decimals, number));
}

/* A line that wrapped could not be overwritten, and one that ends within a number would mislead. */
static size_t length_that_fits(const Text *text) {
    struct winsize window = {0};
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    size_t columns = known ? window.ws_col : USUAL_COLUMNS, length = text->length;
    while (length > 0 &&
           (length >= columns || (length < text->length && text->data[length] != ',')))
        length--;
    return length;
}

static void progress_line_update(void *context, const cb_progress *progress) {
    ProgressLine *line = context;
    if (progress->seconds < fmax(FIRST_LINE_SECONDS, line->next_line))
        return;
    line->next_line = progress->seconds + SECONDS_PER_LINE;
    Text text = {0};
    describe_progress(line, progress, &text);
    fprintf(stderr, "\r%.*s\033[K", (int)length_that_fits(&text), text_string(&text));
    text_free(&text);
}

static void progress_line_clear(const ProgressLine *line) {
    if (line->next_line > 0)
        fputs("\r\033[K", stderr);
}

static const cb_param SOLUTION =
    TEXT_PARAM("solution", NULL, "FILE",
               "write each vertex's label and colour here, as CSV if the name ends in .csv");

static const cb_param THREADS = INT_PARAM(
    "threads", NULL, 1, 1024, "for the algorithms that use threads; by default all cores");

typedef struct {
    const Arguments *arguments;
    Job job;
    Supervisor supervisor; /* if the job has a command */
    const cb_graph *graph;
    Outcome outcome;
} Solved;

/* Appends one field: as `"name": value` for JSON, else as a line, left out if it has no value. */
typedef void (*FieldWriter)(Text *out, const char *name, const char *value, bool is_text);

static void json_field(Text *out, const char *name, const char *value, bool is_text) {
    text_printf(out, "%s\"%s\": ", out->length > 0 ? ", " : "{", name);
    (is_text || !value ? text_json_string : text_append)(out, value);
}

static void text_field(Text *out, const char *name, const char *value, bool is_text) {
    (void)is_text;
    if (value && *value)
        text_printf(out, "%-14s %s\n", name, value);
}

static void number_field(FieldWriter write, Text *out, const char *name, double number) {
    char buffer[CB_NUMBER_SIZE];
    if (write == json_field)
        format_real(number, buffer);
    else
        snprintf(buffer, sizeof buffer, "%.*g", fabs(number) < 100 ? 6 : 15, number);
    write(out, name, isfinite(number) ? buffer : NULL, false);
}

static void describe_claims(const cb_claims *claims, int decimals, FieldWriter write, Text *out) {
    char buffer[CB_NUMBER_SIZE];
    write(out, "claimed_bound",
          claims->has_bound ? cb_format_weight(claims->bound, decimals, buffer) : NULL, false);
    number_field(write, out, "claimed_guarantee", claims->guarantee);
    number_field(write, out, "claimed_seconds", claims->seconds);
}

static void describe(const Solved *solved, FieldWriter write, Text *out) {
    const Job *job = &solved->job;
    const cb_result whole = outcome_with_counters(&solved->outcome), *result = &whole;
    int decimals = solved->graph->weight_decimals;
    char buffer[CB_NUMBER_SIZE];
    Text params = {0};
    params_describe(&job->params, PARAMS_ALL, &params);
    write(out, "algorithm", job->algorithm->name, true);
    write(out, "params", text_string(&params), true);
    text_free(&params);
    if (write == json_field)
        number_field(write, out, "revision",
                     job->command ? NAN
                                  : (double)cb_algorithm_revision(job->algorithm, &job->params));
    write(out, "status", cb_outcome_name(result->outcome), true);
    write(out, "objective",
          result->colors ? cb_format_weight(result->objective, decimals, buffer) : NULL, false);
    write(out, "bound",
          result->has_bound ? cb_format_weight(result->bound, decimals, buffer) : NULL, false);
    number_field(write, out, "lp_value", in_file_units(result->lp_value, decimals));
    number_field(write, out, "guarantee", result->guarantee);
    if (write == json_field || result->in_expectation)
        write(out, "in_expectation", result->in_expectation ? "true" : "false", false);
    number_field(write, out, "seconds", round(result->seconds * 1e6) / 1e6);
    if (job_command(job))
        describe_claims(&solved->outcome.result.claims, decimals, write, out);
    for (size_t i = 0; i < result->detail_count; i++) {
        const cb_detail *detail = &result->details[i];
        if (detail->text)
            write(out, detail->name, detail->text, true);
        else
            number_field(write, out, detail->name, detail->number);
    }
}

static cb_status print_result(const Solved *solved, bool json, bool first, cb_error *error) {
    const int32_t *colors = solved->outcome.result.colors;
    Text out = {0};
    text_append(&out, json || first ? "" : "\n");
    describe(solved, json ? json_field : text_field, &out);
    if (json) {
        json_field(&out, "colors", colors ? "[" : NULL, false);
        for (int32_t v = 0; colors && v < solved->graph->n; v++)
            text_printf(&out, "%s%d", v > 0 ? ", " : "", colors[v]);
        text_append(&out, colors ? "]}\n" : "}\n");
    }
    cb_status status = output_write_text(NULL, &out, error);
    text_free(&out);
    return status;
}

static const int STOP_SIGNALS[] = {SIGINT, SIGTERM};
static atomic_bool interrupted;
static atomic_int interrupted_by;

static void note_signal(int number) {
    atomic_store(&interrupted_by, number);
    atomic_store(&interrupted, true);
}

/* The first signal ends the run as its time limit would, and a second one ends the program. */
static cb_status solve_interruptibly(Solved *solved, cb_error *error) {
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND};
    struct sigaction previous[COUNT_OF(STOP_SIGNALS)];
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++) {
        sigaction(STOP_SIGNALS[i], NULL, &previous[i]);
        if (previous[i].sa_handler != SIG_IGN)
            sigaction(STOP_SIGNALS[i], &action, NULL);
    }
    ProgressLine line = {solved->job.algorithm->name, solved->graph->weight_decimals};
    cancel_flag_watch(&interrupted);
    cb_status status =
        job_solve(&solved->job, solved->graph, &solved->supervisor,
                  isatty(STDERR_FILENO) ? progress_line_update : NULL, &line, &solved->outcome);
    *error = solved->outcome.error;
    cancel_flag_watch(NULL);
    progress_line_clear(&line);
    for (size_t i = 0; i < COUNT_OF(STOP_SIGNALS); i++)
        sigaction(STOP_SIGNALS[i], &previous[i], NULL);
    return status;
}

/* `solution` may be NULL. */
static cb_status solve_graph(Solved *solved, const cb_graph *graph, bool first,
                             const Output *solution, cb_error *error) {
    const cb_params *given = &solved->arguments->options;
    const char *name = solved->job.algorithm->name;
    cb_result *result = &solved->outcome.result;
    solved->graph = graph;
    cb_status status = solve_interruptibly(solved, error);
    if (status != CB_OK && solved->job.command)
        error_prefix(error, "%s: ", name);
    else if (solved->job.command && *error->message)
        cli_warn(NULL, error->message);
    if (status == CB_OK)
        status = print_result(solved, cb_params_flag(given, "json"), first, error);
    if (status == CB_OK && result->outcome == CB_TIMEOUT && !result->colors)
        status = FAIL(error, CB_ERR_TIMEOUT, "%s had no result %s", name,
                      interrupted ? "yet" : "at the time limit");
    if (status == CB_OK && solution && !result->colors)
        status = FAIL(error, CB_ERR_SOLVER, "%s gave a bound and no solution", name);
    if (status == CB_OK && solution)
        status =
            cb_write_solution(solution->file, graph, result->colors,
                              cli_has_suffix(cb_params_text(given, "solution"), ".csv"), error);
    cb_result_free(result);
    return status;
}

/* The file is opened first, so that a wrong path costs no solving. */
static cb_status solve_into_file(Solved *solved, cb_error *error) {
    const Arguments *arguments = solved->arguments;
    if (solved->job.algorithm->kind == CB_RELAXATION)
        return FAIL(error, CB_ERR_INPUT, "%s yields a bound and no solution", arguments->subject);
    cb_graph graph;
    Output output;
    cb_status status =
        cb_read_graph(arguments->operands[0], &arguments->reading, cli_warn, NULL, &graph, error);
    if (status != CB_OK)
        return status;
    status = output_open(&output, cb_params_text(&arguments->options, "solution"), error);
    if (status == CB_OK)
        status = output_close(&output, solve_graph(solved, &graph, true, &output, error), error);
    cb_graph_free(&graph);
    return status;
}

static cb_status solve_each_graph(Solved *solved, cb_error *error) {
    const Arguments *arguments = solved->arguments;
    cb_reader *reader = NULL;
    cb_status status =
        cb_reader_open(arguments->operands[0], &arguments->reading, cli_warn, NULL, &reader, error);
    bool found = true, timed_out = false;
    for (long number = 1; status == CB_OK && found && !interrupted; number++) {
        cb_graph graph;
        status = cb_reader_next(reader, &graph, &found, error);
        if (status != CB_OK || !found)
            break;
        status = solve_graph(solved, &graph, number == 1, NULL, error);
        cb_graph_free(&graph);
        if (status != CB_OK && number > 1)
            error_prefix(error, "graph %ld: ", number);
        timed_out = timed_out || status == CB_ERR_TIMEOUT; /* its line says so; go on to the next */
        status = status == CB_ERR_TIMEOUT ? CB_OK : status;
    }
    cb_reader_close(reader);
    return status == CB_OK && timed_out ? CB_ERR_TIMEOUT : status;
}

/* The supervisor is forked before any graph is read, so that it is small. */
static cb_status prepare(Solved *solved, cb_error *error) {
    const cb_params *given = &solved->arguments->options;
    Job *job = &solved->job;
    *job = subject_job(solved->arguments);
    double unlimited = job->command ? UNLIMITED_SECONDS : 0;
    job->seed = (uint64_t)cb_params_int(given, "seed");
    job->limits = (Limits){cb_params_has(given, "time_limit") ? cb_params_real(given, "time_limit")
                                                              : unlimited,
                           cli_memory_limit(given) / 1024};
    job->threads =
        cb_params_has(given, "threads") ? (int)cb_params_int(given, "threads") : usable_cores();
    job->shows_messages = true;
    cb_status status = own_command_check(job, error);
    return status == CB_OK && job_command(job) ? supervisor_start(&solved->supervisor, error)
                                               : status;
}

/* This monitor covers reading; each run has its own. After a signal the program dies by it, so that
 * a shell's loop around it stops too. */
static cb_status run_solve(const Arguments *arguments, cb_error *error) {
    Solved solved = {arguments};
    cb_status status = prepare(&solved, error);
    if (status != CB_OK)
        return status;
    Monitor monitor;
    monitor_start(&monitor, (MonitorSettings){cli_memory_limit(&arguments->options)},
                  NO_TIME_LIMIT);
    status = cb_params_has(&arguments->options, "solution") ? solve_into_file(&solved, error)
                                                            : solve_each_graph(&solved, error);
    status = monitor_stop(&monitor, status, error);
    supervisors_stop(&solved.supervisor, 1);
    if (interrupted) {
        fflush(stdout);
        fprintf(stderr, "chordbench: interrupted; %s\n",
                status == CB_OK ? "the result is the best so far" : error->message);
        raise(interrupted_by);
    }
    return status;
}

const Command COMMAND_SOLVE = {
    .name = "solve",
    .operands = "ALGORITHM FILE",
    .summary = "run one algorithm on a graph, and check its answer",
    .description = "FILE may be - for standard input. At the time limit, or at Ctrl-C, an anytime "
                   "algorithm (see 'chordbench list') returns its best solution and a proved "
                   "bound. Another may have no solution yet, and then the exit status is 1. On a "
                   "terminal, a long run shows its progress.",
    .min_operands = 1,
    .max_operands = 1,
    .options =
        (const cb_param *const[]){&OPTION_COMMAND, &OPTION_SEED, &OPTION_TIME_LIMIT,
                                  &OPTION_MEMORY_LIMIT, &THREADS, &OPTION_JSON, &SOLUTION, NULL},
    .reads_graphs = true,
    .subject_params = cli_algorithm_params,
    .run = run_solve};
