/* The packing model and its greedy solution. */
#include "core/mkcs/packing.h"

#include <stdlib.h>

#include "core/lp/dual_simplex/standard_form.h"

Model packing_model(const int64_t *weights, int32_t n, int64_t unit, const Sets *cliques,
                    int32_t k) {
    Model model = {.failed = cliques->failed};
    for (int32_t v = 0; v < n && !model.failed; v++)
        model_add_column(&model, -weights[v] / unit);
    for (int32_t i = 0; i < cliques->count && !model.failed; i++)
        model_add_packing_row(&model, sets_at(cliques, i), k);
    return model;
}

cb_status packing_export(const ModelExport *request) {
    if (!request->ordered)
        return model_export_assignment(request);
    SCOPED(model_free)
    Model model =
        packing_model(request->graph->weights, request->graph->n, 1, &request->cliques, request->k);
    return model_export_write(request, &model, 0, 'x', NULL);
}

typedef struct {
    float value; /* coarse, so that weight decides among values that differ by noise */
    int32_t column;
    int64_t cost;
} Candidate;

static int by_value_then_weight(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return b->column - a->column;
}

/* Takes the column if all its rows have room. */
static bool take(Slice rows, int32_t *room) {
    for (int32_t i = 0; i < rows.count; i++)
        if (room[rows.items[i]] <= 0)
            return false;
    for (int32_t i = 0; i < rows.count; i++)
        room[rows.items[i]]--;
    return true;
}

cb_status packing_fill(const Model *model, bool *chosen, cb_error *error) {
    if (model->failed)
        return out_of_memory(error);
    SCOPED(pool_free) Pool pool = {0};
    SCOPED(sets_free) Sets rows_of = sets_transpose(&model->entries, model->column_count);
    int32_t *room = pool_alloc(&pool, model_row_count(model), sizeof *room);
    Candidate *queue = pool_alloc(&pool, model->column_count, sizeof *queue);
    if (pool.failed || rows_of.failed)
        return out_of_memory(error);
    size_t waiting = 0;
    for (int32_t r = 0; r < model_row_count(model); r++)
        room[r] = (int32_t)model->rows[r].upper;
    for (int32_t j = 0; j < model->column_count; j++)
        if (chosen[j] || sets_at(&rows_of, j).count == 0)
            chosen[j] = take(sets_at(&rows_of, j), room);
        else
            queue[waiting++] =
                (Candidate){(float)model->columns[j].value, j, model->columns[j].cost};
    qsort(queue, waiting, sizeof *queue, by_value_then_weight);
    for (size_t i = 0; i < waiting; i++)
        chosen[queue[i].column] = take(sets_at(&rows_of, queue[i].column), room);
    return CB_OK;
}

/* Rows that are shorter than LONG_ROW on average fall apart into pieces, and first-order steps on
 * them converge quickly. They go to simplex only if it sees SPARSER_BY times fewer nonzeros. */
static const double LONG_ROW = 24, SPARSER_BY = 3;

/* Simplex makes about one pivot for each row. A pivot costs this much for each of its nonzeros, in
 * units of what a first-order step costs for an entry. */
static const double SIMPLEX_COST = 2;

double packing_simplex_steps(const Model *model) {
    double rows = model_row_count(model), entries = (double)model->entries.members.count;
    if (model->failed || rows == 0)
        return INFINITY;
    double steps_per_nonzero = SIMPLEX_COST * rows / entries;
    double most = fmin(PACKING_MAX_STEPS / steps_per_nonzero,
                       entries < LONG_ROW * rows ? entries / SPARSER_BY : INFINITY);
    if (2 * rows > most) /* each row keeps at least two */
        return INFINITY;
    return steps_per_nonzero * standard_form_size(model, most);
}
