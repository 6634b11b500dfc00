/* How much of a worst case rests on its numbering, by which the algorithms break ties. */
#include "core/graph/graph.h"
#include "core/util/random.h"
#include "core/util/sort.h"
#include "experiments/hunt/worst_case.h"

static cb_status measure_value(const WorstCase *worst, const Competitor *competitor,
                               const cb_graph *graph, uint64_t seed, double *value,
                               cb_error *error) {
    Measurement measurement;
    cb_status status = measure(competitor, graph, (Sampling){seed, worst->target->samples},
                               INFINITY, &measurement, error);
    *value = measurement.value;
    cb_result_free(&measurement.first);
    return status;
}

static cb_status score_numbering(const WorstCase *worst, uint64_t seed, double *score,
                                 cb_error *error) {
    const Target *target = worst->target;
    cb_graph graph;
    cb_status status = graph_renumbered(worst->graph, seed, &graph, error);
    if (status != CB_OK)
        return status;
    double subject = 0, other = worst->optimum.value;
    status = measure_value(worst, &target->subject, &graph, seed, &subject, error);
    if (status == CB_OK && target->rival.algorithm)
        status = measure_value(worst, &target->rival, &graph, seed, &other, error);
    *score = target_score(target, target_ratio(target, subject, other));
    cb_graph_free(&graph);
    return status;
}

cb_status worst_case_renumber(WorstCase *worst, int32_t count, cb_error *error) {
    if (count == 0 || worst->target->subject.algorithm->kind == CB_RELAXATION)
        return CB_OK;
    Pool pool = {0};
    double *scores = pool_alloc(&pool, count, sizeof *scores);
    cb_status status = scores ? CB_OK : out_of_memory(error);
    for (int32_t i = 0; status == CB_OK && i < count; i++)
        status = score_numbering(worst, hash_number(FIRST_SEED, (uint64_t)i), &scores[i], error);
    if (status == CB_OK) {
        sort_reals(scores, (size_t)count);
        double own = target_score(worst->target, worst->ratio);
        worst->numberings = count;
        worst->median_ratio = fabs(scores[count / 2] + scores[(count - 1) / 2]) / 2;
        /* The worst of several estimates would mostly be the unluckiest. */
        worst->worst_ratio =
            worst_case_is_sampled(worst) ? NAN : fabs(fmax(own, scores[count - 1]));
    }
    pool_free(&pool);
    return status;
}
