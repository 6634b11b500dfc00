/* The Standard Workload Format of job logs. A job runs from submit + wait, for its run time. */
#include <inttypes.h>
#include <string.h>

#include "core/io/formats/formats.h"
#include "core/io/formats/intervals.h"

#define FIELDS                                                                                     \
    "job submit wait runtime processors cpu_time memory requested_processors requested_time "      \
    "requested_memory"

enum { JOB, SUBMIT, WAIT, RUN_TIME, CPU_TIME = 5, STATUS = 10, STANDARD_WIDTH = 18 };

/* A line, or the partial executions of a preempted job together. */
typedef struct {
    Decimal start, run, weight;
    bool timed, weighed;
    bool summarized; /* it has a line of its own too */
} Execution;

typedef struct {
    Input *input;
    int64_t weight_column; /* -1 for none */
    int width;             /* of the first job */
    LineCount untimed, unweighed;
    Interner split_names;
    Execution *split;
    size_t capacity;
    Intervals intervals;
} Log;

/* Adds a field to `sum`. -1 stands for a value that is not known, and adds nothing. */
static cb_status add_field(Input *input, const char *text, const char *what, Decimal *sum,
                           bool *known) {
    Decimal value;
    TRY(input_number(input, text, what, &value));
    if (decimal_compare(value, (Decimal){-1, 0}) == 0)
        *known = false;
    else if (value.digits < 0 || !decimal_add(*sum, value, sum))
        return EXPECTED(input, text, "%s of at least 0 and at most %d digits, or -1", what,
                        DECIMAL_DIGITS);
    return CB_OK;
}

static cb_status add_job(Log *log, const char *name, const Execution *job) {
    IntervalRow row = {.start = job->start, .end = job->start, .name = name};
    if (job->timed && !decimal_add(job->start, job->run, &row.end))
        return REJECT(log->input, "expected a job that ends within %d digits", DECIMAL_DIGITS);
    if (!job->timed)
        input_tally(log->input, &log->untimed);
    if (log->weight_column >= 0 && !job->weighed)
        input_tally(log->input, &log->unweighed);
    else if (log->weight_column >= 0)
        TRY(weights_set_number(log->input, &log->intervals.weights, log->intervals.count,
                               job->weight, name));
    return intervals_add(log->input, &log->intervals, &row);
}

/* The first part of a preempted job gives it its start and its size; its times add up. */
static cb_status read_job(Log *log, const Row *row) {
    Input *input = log->input;
    if (log->width == 0)
        log->width = row->count < STANDARD_WIDTH ? row->count : STANDARD_WIDTH;
    if (row->count < log->width || row->count <= RUN_TIME)
        return REJECT(input, "the job is truncated: expected %d fields, found %d",
                      log->width > RUN_TIME ? log->width : STANDARD_WIDTH, row->count);
    Execution whole = {.timed = true, .weighed = true}, *job = &whole;
    int32_t known = log->split_names.count, id = known;
    if (word_in(row_cell(row, STATUS), "2 3 4")) { /* to be continued; completed; failed */
        if (!array_reserve(&log->split, &log->capacity, (size_t)known + 1, sizeof whole))
            return out_of_memory(input->error);
        log->split[known] = whole;
        TRY(labels_intern(input, &log->split_names, row->cells[JOB], &id));
        job = &log->split[id];
    }
    if (id == known) {
        TRY(add_field(input, row->cells[SUBMIT], "a submit time", &job->start, &job->timed));
        TRY(add_field(input, row->cells[WAIT], "a wait", &job->start, &(bool){0}));
    }
    TRY(add_field(input, row->cells[RUN_TIME], "a run time", &job->run, &job->timed));
    int column = (int)log->weight_column;
    if (column >= 0 && (id == known || column == WAIT || column == RUN_TIME || column == CPU_TIME))
        TRY(add_field(input, row_cell(row, column), "a weight", &job->weight, &job->weighed));
    return job == &whole ? add_job(log, row->cells[JOB], job) : CB_OK;
}

/* A job with only partial executions gets the summary line that it lacks. */
static cb_status add_split_jobs(Log *log) {
    const char *name = text_string(&log->intervals.names);
    for (int32_t v = 0; log->split && *name && v < log->intervals.count;
         v++, name += strlen(name) + 1) {
        int32_t id = interner_find(&log->split_names, name);
        if (id >= 0)
            log->split[id].summarized = true;
    }
    for (int32_t id = 0; log->split && id < log->split_names.count; id++)
        if (!log->split[id].summarized)
            TRY(add_job(log, interner_at(&log->split_names, id), &log->split[id]));
    return CB_OK;
}

static void report(const Log *log) {
    Input *input = log->input;
    input_used(input, "start", "submit + wait");
    input_used(input, "duration", "runtime");
    input_used(input, "label", "job");
    if (log->weight_column >= 0)
        input_used(input, "weight", input_option(input, "weight_column"));
    input_ignored(input, "the other fields");
    int64_t untimed = log->untimed.count, unweighed = log->unweighed.count;
    if (untimed > 0)
        input_warn(input, log->untimed.first_line,
                   "no submit time or run time (-1) for %" PRId64 " job%s; each of them is empty",
                   untimed, plural(untimed));
    if (unweighed > 0)
        input_warn(input, log->unweighed.first_line,
                   "no weight (-1) for %" PRId64 " job%s; each of them weighs 1", unweighed,
                   plural(unweighed));
    if (log->split)
        input_ignored(input, "the pauses of preempted jobs");
}

static void log_free(Log *log) {
    interner_free(&log->split_names);
    free(log->split);
    intervals_free(&log->intervals);
}

static cb_status read_swf(Input *input, cb_graph *graph) {
    SCOPED(log_free) Log log = {.input = input, .weight_column = -1};
    SCOPED(row_free) Row row = {0};
    TRY(input_field(input, "weight_column", FIELDS, &log.weight_column));
    for (char *line; (line = input_line(input));) {
        line[strcspn(line, ";#")] = '\0';
        row_split(&row, line, ' ');
        TRY(row.failed      ? out_of_memory(input->error)
            : row.count > 0 ? read_job(&log, &row)
                            : CB_OK);
    }
    TRY(input->status);
    TRY(add_split_jobs(&log));
    report(&log);
    return intervals_build(input, &log.intervals, graph);
}

/* Comments after ";" above a row of numbers; or the eighteen fields, some of them missing. */
static bool has_jobs(Input *input) {
    SCOPED(head_free) Head head = head_rows(input, ' ');
    int numbers = 0, missing = 0;
    for (head_next(&head, ";"); is_number(row_cell(&head.row, numbers)); numbers++)
        missing += strcmp(head.row.cells[numbers], "-1") == 0;
    return *head_start(input) == ';'
               ? numbers > RUN_TIME && !strchr(row_cell(&head.row, numbers), ';')
               : numbers == STANDARD_WIDTH && missing > 1 && word_in(head.row.cells[JOB], "1");
}

const Format FORMAT_SWF = {"swf",    "a job log", "swf",
                           read_swf, has_jobs,    .options = "weight_column closed keep_empty"};
