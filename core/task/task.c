#include "core/task/task.h"

#include "core/graph/graph.h"
#include "core/task/parameters.h"
#include "core/util/monitor.h"

cb_status task_check_weights(const cb_graph *graph, cb_problem problem, cb_error *error) {
    int64_t total = 0, cost = 0;
    cb_status status = cb_graph_total_weight(graph, &total, error);
    for (int32_t v = 0; status == CB_OK && problem == CB_MSC && v < graph->n; v++)
        if (__builtin_mul_overflow(graph->weights[v], graph_neighbors(graph, v).count, &cost) ||
            __builtin_add_overflow(total, cost, &total))
            status = FAIL(error, CB_ERR_INPUT,
                          "the weights are so large that a colour sum could overflow 63 bits; "
                          "scale them down");
    return status;
}

bool task_rounds_at_random(const Task *task) {
    return rounding_is_random(task->params);
}

bool task_wants_plain_model(const Task *task) {
    return choice_is(task->params, "model", "plain");
}

void task_phase(const Task *task, const char *phase) {
    cb_progress *progress = task->as_oracle ? NULL : monitor_progress();
    if (progress && progress->phase != phase) {
        progress->phase = phase;
        monitor_report();
    }
}

static void keep_best(bool *known, int64_t *best, int64_t value, bool largest) {
    if (*known && (largest ? value <= *best : value >= *best))
        return;
    *best = value;
    *known = true;
    monitor_report_improvement();
}

void task_show_objective(const Task *task, int64_t objective) {
    cb_progress *progress = task->as_oracle ? NULL : monitor_progress();
    if (progress)
        keep_best(&progress->has_objective, &progress->objective, objective, task->k > 0);
}

void task_show_bound(const Task *task, int64_t bound) {
    cb_progress *progress = task->as_oracle || task->on_completion ? NULL : monitor_progress();
    if (progress)
        keep_best(&progress->has_bound, &progress->bound, bound, task->k == 0);
}

void result_end_search(const Task *task, cb_result *result, int64_t bound) {
    result_set_bound(result, bound);
    result->outcome = deadline_passed(task->deadline) ? CB_TIMEOUT : CB_SOLVED;
}
