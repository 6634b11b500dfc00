#include "experiments/hunt/evaluator.h"

#include <string.h>

#include "core/graph/graph.h"
#include "core/graph/interval_model.h"
#include "core/mkcs/dp.h"
#include "core/util/clock.h"
#include "experiments/hunt/dense_graph.h"

/* The steps allowed to each exact solver. For MSC, bags suit small cliques and peeling few
 * vertices, so each gets a short try before bags get a long one. MkCS has only its DP. The last
 * resort is the ILP. */
enum { QUICK_BAG_EFFORT = 6000, PEEL_EFFORT = 60000, BAG_EFFORT = 1000000, DP_EFFORT = 300000 };

void scored_copy(Scored *to, const Scored *from) {
    to->score = from->score;
    dense_copy(&to->dense, &from->dense);
}

bool scored_beats(const Scored *a, const Scored *b) {
    return a->score > b->score + SCORE_NOISE ||
           (a->score > b->score - SCORE_NOISE && a->dense.n < b->dense.n);
}

/* A graph is split if some maximal clique touches every edge. */
static bool is_split(const cb_graph *graph, const OrderedGraph *ordered) {
    for (int32_t v = 0; v < ordered->n; v++) {
        Slice bag = ordered_bag(ordered, v);
        int64_t touched = -(int64_t)bag.count * (bag.count - 1) / 2;
        for (int32_t i = 0; i < bag.count; i++)
            touched += graph_neighbors(graph, ordered->origin[bag.items[i]]).count;
        if (touched == graph->m)
            return true;
    }
    return false;
}

/* Builds `ordered` if the graph is chordal. */
static cb_status admit(Evaluator *evaluator, const cb_graph *graph, OrderedGraph *ordered,
                       bool *admitted) {
    cb_recognition recognition;
    cb_status status = cb_recognize(graph, &recognition, &evaluator->error);
    *admitted = status == CB_OK && recognition.chordal;
    if (*admitted)
        status = ordered_build(graph, recognition.order, ordered, &evaluator->error);
    cb_recognition_free(&recognition);
    if (status != CB_OK || !*admitted || evaluator->target->graph_class == CLASS_CHORDAL)
        return status;
    if (evaluator->target->graph_class == CLASS_SPLIT) {
        *admitted = is_split(graph, ordered);
        return CB_OK;
    }
    IntervalModel model;
    status = interval_model_find(ordered, &model, &evaluator->error);
    *admitted = model.found;
    pool_free(&model.pool);
    return status;
}

/* Leaves -1 if the graph is too hard for the small solvers. */
static cb_status find_small_optimum(Evaluator *evaluator, const OrderedGraph *graph,
                                    int64_t *optimum) {
    *optimum = -1;
    const Competitor *subject = &evaluator->target->subject;
    if (subject->algorithm->problem == CB_MSC) {
        *optimum = sum_by_bags(graph, QUICK_BAG_EFFORT, evaluator->tables);
        if (*optimum < 0)
            *optimum = sum_by_peeling(graph, PEEL_EFFORT, &evaluator->memo);
        if (*optimum < 0)
            *optimum = sum_by_bags(graph, BAG_EFFORT, evaluator->tables);
        return CB_OK;
    }
    int32_t k = (int32_t)cb_params_int(&subject->params, "k");
    int64_t states = 0;
    bool chosen[HUNT_MAX_VERTICES];
    cb_status status = dp_count_states(graph, k, &states, &evaluator->error);
    if (status == CB_OK && states <= DP_EFFORT)
        status = dp_solve(graph, k, INFINITY, chosen, optimum, &evaluator->error);
    return status;
}

/* Free the measurement's result whatever the outcome. */
static cb_status run(Evaluator *evaluator, const Competitor *competitor, const cb_graph *graph,
                     Measurement *measurement) {
    cb_status status = measure(competitor, graph, evaluator->sampling, evaluator->deadline,
                               measurement, &evaluator->error);
    evaluator->evaluations += measurement->runs;
    evaluator->has_sampled |= measurement->kind == VALUE_SAMPLED;
    return status;
}

static cb_status run_ilp(Evaluator *evaluator, const cb_graph *graph, Measurement *measurement) {
    Competitor ilp = target_ilp(evaluator->target);
    evaluator->evaluations += EVALUATIONS_PER_PROGRAM - 1;
    return run(evaluator, &ilp, graph, measurement);
}

/* A graph to score, `whole`, which is some copies of `part`. */
typedef struct {
    const cb_graph *part, *whole;
    bool small; /* the part is the evaluator's buffer */
} Candidate;

static cb_status find_optimum(Evaluator *evaluator, Candidate candidate,
                              const OrderedGraph *ordered, Measurement *optimum) {
    int64_t small = -1;
    cb_status status = candidate.small ? find_small_optimum(evaluator, ordered, &small) : CB_OK;
    optimum->value = (double)small;
    if (status == CB_OK && small < 0)
        status = run_ilp(evaluator, candidate.part, optimum);
    optimum->value *= evaluator->target->copies;
    return status;
}

static void keep_solution(Evaluator *evaluator, const Measurement *subject) {
    const int32_t *colors = subject->first.colors, n = evaluator->buffer.graph.n;
    evaluator->has_one_solution = colors && subject->kind == VALUE_CERTAIN;
    if (!colors)
        return;
    memcpy(evaluator->colors, colors, (size_t)n * sizeof *colors);
    copies_sum_colors(n, evaluator->target->copies, colors, evaluator->color_sums);
}

/* `reached` is the optimum, or the rival's objective. */
static cb_status check_bounds(Evaluator *evaluator, const Measurement *subject, double reached) {
    const Target *target = evaluator->target;
    bool claimed = subject->claims.has_bound;
    double bound = (double)(claimed ? subject->claims.bound : subject->first.bound);
    if ((!claimed && !subject->first.has_bound) || target_score(target, bound - reached) <= 0)
        return CB_OK;
    return FAIL(&evaluator->error, CB_ERR_CHECK, "FALSE %s: %s claims the bound %.0f, but %s %.0f",
                claimed ? "CLAIM" : "BOUND", target->subject.algorithm->name, bound,
                target->rival.algorithm ? "its rival reaches" : "the optimum is", reached);
}

static cb_status find_ratio(Evaluator *evaluator, Candidate candidate, const OrderedGraph *ordered,
                            double *ratio) {
    const Target *target = evaluator->target;
    const cb_algorithm *rival = target->rival.algorithm;
    Measurement subject, other = {0};
    cb_status status = run(evaluator, &target->subject, candidate.whole, &subject);
    if (status == CB_OK && candidate.small)
        keep_solution(evaluator, &subject);
    if (status == CB_OK)
        status = rival ? run(evaluator, &target->rival, candidate.whole, &other)
                       : find_optimum(evaluator, candidate, ordered, &other);
    *ratio = target_ratio(target, subject.value, other.value);
    if (status == CB_OK && !(rival && rival->kind == CB_RELAXATION))
        status =
            check_bounds(evaluator, &subject, rival ? (double)other.first.objective : other.value);
    cb_result_free(&subject.first);
    cb_result_free(&other.first);
    return status;
}

static bool may_go_on(Evaluator *evaluator) {
    if (evaluator->status == CB_OK &&
        (*evaluator->interrupted || deadline_passed(evaluator->deadline)))
        evaluator->status = out_of_time(&evaluator->error);
    return evaluator->status == CB_OK;
}

static double score(Evaluator *evaluator, const cb_graph *part, bool small) {
    int32_t copies = evaluator->target->copies;
    OrderedGraph ordered = {0};
    cb_graph whole = {0};
    bool admitted = false;
    double ratio = NAN;
    cb_status status = admit(evaluator, part, &ordered, &admitted);
    if (status == CB_OK && admitted && copies > 1)
        status = copies_build(part, copies, &whole, &evaluator->error);
    if (status == CB_OK && admitted)
        status = find_ratio(evaluator, (Candidate){part, copies > 1 ? &whole : part, small},
                            &ordered, &ratio);
    ordered_free(&ordered);
    cb_graph_free(&whole);
    evaluator->status = status;
    return status == CB_OK && admitted ? target_score(evaluator->target, ratio) : -INFINITY;
}

bool evaluator_score(Evaluator *evaluator, Scored *scored) {
    scored->score = may_go_on(evaluator)
                        ? score(evaluator, dense_to_graph(&scored->dense, &evaluator->buffer), true)
                        : -INFINITY;
    return scored->score > -INFINITY;
}

double evaluator_score_large(Evaluator *evaluator, const cb_graph *graph) {
    assert(evaluator->target->copies == 1);
    return may_go_on(evaluator) ? score(evaluator, graph, false) : -INFINITY;
}

bool evaluator_sum_rival_colors(Evaluator *evaluator, int64_t *sums) {
    const Target *target = evaluator->target;
    const cb_graph *part = &evaluator->buffer.graph;
    int32_t copies = target->rival.algorithm ? target->copies : 1;
    cb_graph whole;
    Measurement rival = {0};
    cb_status status = copies_build(part, copies, &whole, &evaluator->error);
    if (status == CB_OK) {
        status = target->rival.algorithm ? run(evaluator, &target->rival, &whole, &rival)
                                         : run_ilp(evaluator, &whole, &rival);
        cb_graph_free(&whole);
    }
    bool found = status == CB_OK && rival.first.colors && rival.kind == VALUE_CERTAIN;
    if (found)
        copies_sum_colors(part->n, copies, rival.first.colors, sums);
    for (int32_t v = 0; found && v < part->n; v++)
        sums[v] *= target->copies / copies;
    cb_result_free(&rival.first);
    evaluator->status = status;
    return found;
}
