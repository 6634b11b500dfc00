/* Both kinds of set grow level by level, by the vertices for which all their cliques have room. */
#include "core/msc/levels/chain.h"

#include "core/util/sort.h"

/* A vertex may join once y has this share of it. Were it to join wherever it fits, it would take
 * room that y keeps for heavier vertices on later levels. */
static const double JOINING_SHARE = 0.1;

typedef struct {
    const LevelProblem *problem;
    int32_t *joins;   /* by vertex, the level at which it joined; 0 until then */
    int32_t *loads;   /* by clique */
    int32_t *refusal; /* by vertex, the place among its cliques of the last that had no room */
    Ranked *queue;
} Filler;

/* The arrays belong to `pool`; test it before use. */
static Filler filler_create(const LevelProblem *problem, int32_t *joins, Pool *pool) {
    Filler filler = {problem, joins};
    int32_t n = problem->graph->n;
    memset(joins, 0, (size_t)n * sizeof *joins);
    filler.loads = pool_alloc(pool, problem->cliques.count, sizeof *filler.loads);
    filler.refusal = pool_alloc(pool, n, sizeof *filler.refusal);
    filler.queue = pool_alloc(pool, n, sizeof *filler.queue);
    return filler;
}

static void add_load(Filler *filler, int32_t v, int32_t change) {
    Slice cliques = sets_at(&filler->problem->cliques_of, v);
    for (int32_t i = 0; i < cliques.count; i++)
        filler->loads[cliques.items[i]] += change;
}

/* The clique that refused last is asked first, so most refusals take one step. */
static void join_if_it_fits(Filler *filler, int32_t v, int32_t k) {
    Slice cliques = sets_at(&filler->problem->cliques_of, v);
    for (int32_t tries = 0; tries < cliques.count; tries++) {
        if (filler->loads[cliques.items[filler->refusal[v]]] >= k)
            return;
        filler->refusal[v] = filler->refusal[v] + 1 < cliques.count ? filler->refusal[v] + 1 : 0;
    }
    filler->joins[v] = k;
    add_load(filler, v, 1);
}

/* The vertices are tried by the weight that y has of them. */
static void round_level(Filler *filler, const Banded *banded, int32_t k) {
    size_t count = 0;
    for (int32_t v = 0; v < filler->problem->graph->n; v++) {
        double y = filler->joins[v] > 0 ? 0 : banded_value(banded, v, k);
        if (y >= JOINING_SHARE)
            filler->queue[count++] = (Ranked){y * (double)filler->problem->weights[v], v};
    }
    sort_ranked(filler->queue, count);
    for (size_t i = 0; i < count; i++)
        join_if_it_fits(filler, filler->queue[i].id, k);
}

cb_status chain_round(const Banded *banded, double deadline, int32_t *colors, cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    Filler filler = filler_create(banded->problem, colors, &pool);
    if (pool.failed)
        return out_of_memory(error);
    for (int32_t k = 1; k <= banded->problem->graph->omega; k++) {
        TRY(check_deadline(deadline, error));
        round_level(&filler, banded, k);
    }
    return CB_OK;
}

/* The vertices of the colour k leave, and the heaviest of the later ones join. */
static void renew_second_set(Filler *filler, const int32_t *colors, int32_t k) {
    int32_t n = filler->problem->graph->n;
    for (int32_t v = 0; v < n; v++)
        if (colors[v] == k && filler->joins[v] > 0)
            add_load(filler, v, -1);
        else if (colors[v] == k)
            filler->joins[v] = k;
    for (int32_t i = 0; i < n; i++)
        if (filler->joins[filler->queue[i].id] == 0)
            join_if_it_fits(filler, filler->queue[i].id, k);
}

cb_status chain_second_sets(const LevelProblem *problem, const int32_t *colors, double deadline,
                            int32_t *early, cb_error *error) {
    SCOPED(pool_free) Pool pool = {0};
    Filler filler = filler_create(problem, early, &pool);
    if (pool.failed)
        return out_of_memory(error);
    for (int32_t v = 0; v < problem->graph->n; v++)
        filler.queue[v] = (Ranked){(double)problem->weights[v], v};
    sort_ranked(filler.queue, (size_t)problem->graph->n);
    for (int32_t k = 1; k <= problem->graph->omega; k++) {
        TRY(check_deadline(deadline, error));
        renew_second_set(&filler, colors, k);
    }
    return CB_OK;
}

int64_t chain_cost(const LevelProblem *problem, const int32_t *colors) {
    int64_t cost = 0;
    for (int32_t v = 0; v < problem->graph->n; v++)
        cost += problem->weights[v] * colors[v];
    return cost;
}
