#include "experiments/workers/verdict.h"

#include <stdlib.h>

#include "core/io/text/input.h"

/* A stated objective may be off by this share, as one added up in floating point is. */
static const double OBJECTIVE_TOLERANCE = 1e-6;

cb_status unpack_unlabelled(const Attempt *attempt, cb_graph *graph, cb_error *error) {
    cb_status status = instance_graph(&attempt->instance, graph, error);
    free(graph->labels);
    graph->labels = NULL;
    return status;
}

static cb_status check_solution(const Job *job, const cb_graph *graph, Answer *answer,
                                cb_result *result, cb_error *error) {
    cb_problem problem = job->algorithm->problem;
    int64_t k = job->max_colors > 0 ? job->max_colors : cb_params_int(&job->params, "k");
    cb_status status = cb_verify(graph, problem, k, result->colors, &result->objective, error);
    if (status != CB_OK || job->max_colors > 0) /* an oracle's bound is not used */
        return status;
    cb_claims *claims = &answer->statement.claims;
    if (answer->says_optimal && !claims->has_bound) {
        claims->has_bound = true;
        claims->bound = result->objective;
    }
    double objective = in_file_units((double)result->objective, graph->weight_decimals);
    if (fabs(answer->objective - objective) > OBJECTIVE_TOLERANCE * objective)
        snprintf(answer->remark, sizeof answer->remark,
                 "ignored \"objective\": it is %.15g, but the solution has %.15g",
                 answer->objective, objective);
    return audit_claimed_bound(problem, claims, result->objective, graph->weight_decimals, error);
}

static cb_status check_no_solution(const Answer *answer, cb_result *result, cb_error *error) {
    result->colors = NULL;
    if (*answer->error)
        return FAIL(error, CB_ERR_SOLVER, "it gave up: %s", answer->error);
    result->outcome = answer->says_timeout ? CB_TIMEOUT : CB_SOLVED;
    return answer->says_timeout || answer->statement.claims.has_bound
               ? CB_OK
               : FAIL(error, CB_ERR_CHECK, "its answer has neither \"colors\" nor \"bound\"");
}

/* `status` is that of reading the answer, whose colours lie in the attempt's. */
static void judge(Attempt *attempt, const cb_graph *graph, Answer *answer, cb_status status) {
    Outcome *outcome = &attempt->answer->outcome;
    cb_error *error = &outcome->error;
    outcome->result.colors = attempt->answer->colors;
    if (status == CB_OK)
        status = answer->has_colors
                     ? check_solution(&attempt->job, graph, answer, &outcome->result, error)
                     : check_no_solution(answer, &outcome->result, error);
    if (status == CB_ERR_INPUT)
        status = error->status = CB_ERR_CHECK;
    outcome->stated = answer->statement;
    outcome->result.in_expectation = answer->statement.in_expectation;
    attempt_answer(attempt, status);
    if (status == CB_OK && answer->has_colors && answer->says_timeout)
        error_format(error, CB_OK, "it says that it ran out of time");
    else if (status == CB_OK)
        error_format(error, CB_OK, "%s", answer->remark);
}

void judge_json(Attempt *attempt, const cb_graph *graph, const char *json) {
    Answer answer;
    cb_error *error = &attempt->answer->outcome.error;
    cb_status status = answer_parse(json, graph, attempt->job.algorithm->problem,
                                    attempt->answer->colors, &answer, error);
    if (status != CB_OK)
        error_prefix(error, "in its answer: ");
    judge(attempt, graph, &answer, status);
}

/* Leaves `json` empty unless the file starts as an object does. Any encoding is read. */
static void read_if_json(const char *path, Text *json) {
    Input input;
    cb_error ignored;
    if (input_open(&input, path, NULL, &ignored) != CB_OK)
        return;
    bool is_object = *head_start(&input) == '{';
    for (const char *line; is_object && (line = input_line(&input));)
        text_printf(json, "%s\n", line);
    if (input.status != CB_OK)
        text_clear(json);
    input_close(&input);
}

/* cb_read_solution finds the colours even in broken JSON, and commands may rely on that. */
void judge_file(Attempt *attempt, const cb_graph *graph, const char *path) {
    Text json = {0};
    Answer answer;
    cb_error fault;
    int32_t *colors = attempt->answer->colors;
    read_if_json(path, &json);
    cb_status status = answer_parse(text_string(&json), graph, attempt->job.algorithm->problem,
                                    colors, &answer, &fault);
    if (status != CB_OK) {
        answer = (Answer){.statement.claims = NO_CLAIMS, .has_colors = true, .objective = NAN};
        if (json.length > 0)
            snprintf(answer.remark, sizeof answer.remark, "read only the colours: %.200s",
                     fault.message);
        status = cb_read_solution(path, graph, colors, &attempt->answer->outcome.error);
    }
    text_free(&json);
    judge(attempt, graph, &answer, status);
}
