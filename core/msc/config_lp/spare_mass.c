#include "core/msc/config_lp/spare_mass.h"

#include <stdlib.h>

#include "core/msc/levels/chain.h"

/* Once the method's error and the rise of its bound are both below this, more steps would hardly
 * help the chain, and the exact solution is near. That is sought after this many steps anyway. */
static const double LEAST_ERROR = 1e-4;
enum { MAX_STEPS = 5000 };

static cb_status fill_levels(const Relaxation *relaxation, const int32_t *early, double mass,
                             Level *levels) {
    int32_t n = relaxation->problem->graph->n;
    for (int32_t k = 1; k < relaxation->problem->graph->omega; k++) {
        Level *level = &levels[k - 1];
        level->mass = 1 + mass;
        for (int32_t v = 0; v < n; v++)
            if (relaxation->chain[v] <= k)
                sets_push(&level->parts, v);
        level_close_part(level, 1 / level->mass);
        for (int32_t v = 0; v < n; v++)
            if (early[v] <= k && k < relaxation->chain[v])
                sets_push(&level->parts, v);
        level_close_part(level, mass / level->mass);
        level_close_group(level);
        if (level->parts.failed)
            return out_of_memory(relaxation->task->error);
        if (deadline_passed(relaxation->task->deadline))
            return out_of_time(relaxation->task->error);
    }
    return CB_OK;
}

/* With a share m of its early colour, a vertex saves m times its weight times the levels between.
 * The least m that reaches the bound is used. */
static cb_status try_chain(Relaxation *relaxation, double spare, int32_t *early, Level *levels,
                           bool *found) {
    Task *task = relaxation->task;
    long double cost = chain_cost(relaxation->problem, relaxation->chain);
    if (cost * (1 - spare) >
        relaxation->crossover.banded.bound) /* no second sets could save enough */
        return CB_OK;
    cb_status status = chain_second_sets(relaxation->problem, relaxation->chain, task->deadline,
                                         early, task->error);
    long double saving = cost - chain_cost(relaxation->problem, early);
    if (status != CB_OK || cost - spare * saving > relaxation->crossover.banded.bound)
        return status;
    status = crossover_prove(&relaxation->crossover);
    if (status != CB_OK || cost - spare * saving > relaxation->crossover.bound)
        return status;
    *found = true;
    double mass = saving > 0 ? (double)((cost - relaxation->crossover.bound) / saving) : 0;
    return fill_levels(relaxation, early, mass, levels);
}

cb_status solve_with_spare_mass(Relaxation *relaxation, double rho, Level *levels, bool *found) {
    Task *task = relaxation->task;
    Banded *banded = &relaxation->crossover.banded;
    int32_t *early = array_alloc(relaxation->problem->graph->n, sizeof *early);
    cb_status status = early ? CB_OK : out_of_memory(task->error);
    *found = false;
    task_phase(task, "solving the LP");
    for (bool settled = false; status == CB_OK && !*found && !settled;) {
        double before = banded->bound;
        status = banded_advance(banded, task->deadline, task->error);
        if (status == CB_OK)
            status = chain_round(banded, task->deadline, relaxation->chain, task->error);
        if (status == CB_OK)
            status = try_chain(relaxation, fmin(1, 1 / rho - 1), early, levels, found);
        settled = banded->steps > MAX_STEPS ||
                  (banded_error(banded) <= LEAST_ERROR &&
                   fabs(banded->bound - before) <= LEAST_ERROR * banded->cost);
    }
    free(early);
    return status;
}
