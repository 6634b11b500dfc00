#include "experiments/hunt/evaluator.h"

#include <string.h>

#include "core/graph/classes.h"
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

static bool is_in_other_class(const cb_graph *graph, GraphClass graph_class) {
    SCOPED(breadth_first_free) BreadthFirst sides = {0};
    SCOPED(root_free) Root root = {0};
    return (graph_class != CLASS_BIPARTITE || bipartite_sides(graph, &sides, NULL) == CB_OK) &&
           (graph_class != CLASS_LINE || line_graph_root(graph, &root, NULL) == CB_OK) &&
           (graph_class != CLASS_PLANAR || planarity_test(graph, NULL) == CB_OK);
}

/* Builds `ordered` if the graph and the class are chordal. */
static cb_status admit(Evaluator *evaluator, const cb_graph *graph, OrderedGraph *ordered,
                       bool *admitted) {
    GraphClass graph_class = evaluator->target->graph_class;
    if (graph_class >= CLASS_BIPARTITE) {
        *admitted = is_in_other_class(graph, graph_class);
        return CB_OK;
    }
    SCOPED(cb_recognition_free) cb_recognition recognition = {0};
    TRY(cb_recognize(graph, &recognition, &evaluator->error));
    if (!recognition.chordal)
        return CB_OK;
    TRY(ordered_build(graph, recognition.order, ordered, &evaluator->error));
    SCOPED(interval_model_free) IntervalModel model = {0};
    if (graph_class == CLASS_INTERVAL)
        TRY(interval_model_find(ordered, &model, &evaluator->error));
    *admitted = graph_class == CLASS_SPLIT ? is_split(graph, ordered)
                                           : graph_class == CLASS_CHORDAL || model.found;
    return CB_OK;
}

/* Leaves -1 if the graph is too hard for the small solvers. */
static cb_status find_small_optimum(Evaluator *evaluator, const OrderedGraph *graph,
                                    int64_t *optimum) {
    *optimum = -1;
    const Job *subject = &evaluator->target->subject.job;
    bool is_msc = subject->algorithm->problem == CB_MSC;
    if (evaluator->target->graph_class >= CLASS_BIPARTITE) {
        *optimum =
            is_msc ? sum_by_peeling(&evaluator->buffer.graph, BAG_EFFORT, &evaluator->memo) : -1;
        return CB_OK;
    }
    if (is_msc) {
        *optimum = sum_by_bags(graph, QUICK_BAG_EFFORT, evaluator->tables);
        if (*optimum < 0)
            *optimum = sum_by_peeling(&evaluator->buffer.graph, PEEL_EFFORT, &evaluator->memo);
        if (*optimum < 0)
            *optimum = sum_by_bags(graph, BAG_EFFORT, evaluator->tables);
        return CB_OK;
    }
    int32_t k = (int32_t)cb_params_int(&subject->params, "k");
    int64_t states = 0;
    bool chosen[HUNT_MAX_VERTICES];
    TRY(dp_count_states(graph, k, &states, &evaluator->error));
    return states > DP_EFFORT ? CB_OK
                              : dp_solve(graph, k, INFINITY, chosen, optimum, &evaluator->error);
}

/* Free the measurement whatever the outcome. */
static cb_status run(Evaluator *evaluator, const Competitor *competitor, const cb_graph *graph,
                     Measurement *measurement) {
    cb_status status = measure(competitor, graph, evaluator->sampling, evaluator->deadline,
                               measurement, &evaluator->error);
    evaluator->evaluations += measurement->runs;
    evaluator->has_sampled |= measurement->kind == VALUE_SAMPLED;
    evaluator->has_timed_out |= status == CB_OK && measurement->first.outcome == CB_TIMEOUT;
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
    if (candidate.small)
        TRY(find_small_optimum(evaluator, ordered, &small));
    optimum->value = (double)small;
    if (small < 0)
        TRY(run_ilp(evaluator, candidate.part, optimum));
    optimum->value *= evaluator->target->copies;
    return CB_OK;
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
    bool claimed = subject->first.claims.has_bound;
    double bound = (double)(claimed ? subject->first.claims.bound : subject->first.bound);
    if ((!claimed && !subject->first.has_bound) || target_score(target, bound - reached) <= 0)
        return CB_OK;
    return FAIL(&evaluator->error, CB_ERR_CHECK, "FALSE %s: %s claims the bound %.0f, but %s %.0f",
                claimed ? "CLAIM" : "BOUND", target->subject.job.algorithm->name, bound,
                target->rival.job.algorithm ? "its rival reaches" : "the optimum is", reached);
}

static cb_status find_ratio(Evaluator *evaluator, Candidate candidate, const OrderedGraph *ordered,
                            double *ratio) {
    const Target *target = evaluator->target;
    const cb_algorithm *rival = target->rival.job.algorithm;
    SCOPED(measurement_free) Measurement subject = {0};
    SCOPED(measurement_free) Measurement other = {0};
    TRY(run(evaluator, &target->subject, candidate.whole, &subject));
    if (candidate.small)
        keep_solution(evaluator, &subject);
    TRY(rival ? run(evaluator, &target->rival, candidate.whole, &other)
              : find_optimum(evaluator, candidate, ordered, &other));
    *ratio = target_ratio(target, subject.value, other.value);
    if (rival && rival->kind == CB_RELAXATION)
        return CB_OK;
    return check_bounds(evaluator, &subject, rival ? (double)other.first.objective : other.value);
}

/* Leaves `ratio` alone if the graph is outside the class. */
static cb_status evaluate(Evaluator *evaluator, const cb_graph *part, bool small, double *ratio) {
    int32_t copies = evaluator->target->copies;
    SCOPED(ordered_free) OrderedGraph ordered = {0};
    SCOPED(cb_graph_free) cb_graph whole = {0};
    bool admitted = false;
    TRY(admit(evaluator, part, &ordered, &admitted));
    if (!admitted)
        return CB_OK;
    if (copies > 1)
        TRY(copies_build(part, copies, &whole, &evaluator->error));
    return find_ratio(evaluator, (Candidate){part, copies > 1 ? &whole : part, small}, &ordered,
                      ratio);
}

static bool may_go_on(Evaluator *evaluator) {
    if (evaluator->status == CB_OK &&
        (*evaluator->interrupted || deadline_passed(evaluator->deadline)))
        evaluator->status = out_of_time(&evaluator->error);
    return evaluator->status == CB_OK;
}

static double score(Evaluator *evaluator, const cb_graph *part, bool small) {
    double ratio = NAN;
    evaluator->status = evaluate(evaluator, part, small, &ratio);
    return evaluator->status == CB_OK && !isnan(ratio) ? target_score(evaluator->target, ratio)
                                                       : -INFINITY;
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
    int32_t copies = target->rival.job.algorithm ? target->copies : 1;
    SCOPED(cb_graph_free) cb_graph whole = {0};
    SCOPED(measurement_free) Measurement rival = {0};
    evaluator->status = copies_build(part, copies, &whole, &evaluator->error);
    if (evaluator->status == CB_OK)
        evaluator->status = target->rival.job.algorithm
                                ? run(evaluator, &target->rival, &whole, &rival)
                                : run_ilp(evaluator, &whole, &rival);
    if (evaluator->status != CB_OK || !rival.first.colors || rival.kind != VALUE_CERTAIN)
        return false;
    copies_sum_colors(part->n, copies, rival.first.colors, sums);
    for (int32_t v = 0; v < part->n; v++)
        sums[v] *= target->copies / copies;
    return true;
}
