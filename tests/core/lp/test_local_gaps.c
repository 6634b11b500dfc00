/* The relaxation that keeps some rows and prices the others. */
#include "core/lp/glpk/wrappers.h"
#include "core/lp/local_gaps.h"
#include "core/lp/lp.h"
#include "core/util/random.h"
#include "tests/support/check.h"

enum { COLUMNS = 9, ROWS = 10 };

static void add_edge(Model *model, int32_t u, int32_t v) {
    model_add_packing_row(model, (Slice){(int32_t[]){u, v}, 2}, 1);
}

static bool is_packing(const Model *model, uint32_t chosen) {
    for (int32_t r = 0; r < model_row_count(model); r++) {
        const int32_t *ends = model->entries.members.items + model->entries.first[r];
        if (chosen >> ends[0] & chosen >> ends[1] & 1)
            return false;
    }
    return true;
}

static int64_t cost_of(const Model *model, uint32_t chosen) {
    int64_t cost = 0;
    for (int32_t j = 0; j < model->column_count; j++)
        cost += chosen >> j & 1 ? model->columns[j].cost : 0;
    return cost;
}

TEST(no_solution_costs_less_than_the_relaxation_says) {
    Rng rng = rng_seeded(1);
    for (int trial = 0; trial < 200; trial++) {
        int64_t range = trial % 2 ? 20 : 20000000000;
        Model model = {0};
        for (int32_t j = 0; j < COLUMNS; j++)
            model_add_column(&model, -rng_below(&rng, range));
        for (int32_t r = 0; r < ROWS; r++) {
            int32_t u = rng_index(&rng, COLUMNS);
            add_edge(&model, u, (u + 1 + rng_index(&rng, COLUMNS - 1)) % COLUMNS);
            model.rows[r].dual = (0.1 - rng_unit(&rng)) * (double)range / 3;
        }
        long double reduced[COLUMNS];
        Slice kept = {(int32_t[]){4, 0, 7, 2, 9}, trial % 6};
        LocalModel local = local_gaps_relax(&model, (bool[COLUMNS]){false}, kept, reduced);
        assert_false(local.model.failed);
        for (uint32_t chosen = 0; chosen < 1U << COLUMNS; chosen++) {
            long double least = local.offset + cost_of(&local.model, chosen) / local.scale;
            for (int32_t j = 0; j < COLUMNS; j++)
                least += fmaxl(0, chosen >> j & 1 ? reduced[j] : -reduced[j]);
            assert_true(!is_packing(&model, chosen) || least <= cost_of(&model, chosen));
        }
        model_free(&local.model);
        model_free(&model);
    }
}

/* A triangle at each end of a path. The LP takes half of each corner, and gains 5 a triangle. */
TEST(the_nearest_rows_close_the_gaps) {
    enum { LAST = 24 };
    Model model = {0};
    bool incumbent[LAST + 1];
    for (int32_t j = 0; j <= LAST; j++) {
        bool corner = j < 3 || j > LAST - 3;
        incumbent[j] = corner ? j == 0 || j == LAST : j % 2 == 0;
        model_add_column(&model, corner || incumbent[j] ? -10 : -1);
    }
    for (int32_t j = 0; j < LAST; j++)
        add_edge(&model, j, j + 1);
    add_edge(&model, 0, 2);
    add_edge(&model, LAST - 2, LAST);
    cb_error error;
    long double reduced[LAST + 1];
    assert_ok(glpk_simplex(&model, INFINITY, NULL, &error), &error);
    assert_int_equal(bound_rounded_up(model_dual_bound(&model, reduced)), -120);
    Ints rows = {0};
    assert_ok(local_gaps_widen(&model, incumbent, NULL, 0.38, &rows, &error), &error);
    assert_int_equal(rows.count, 10);
    LocalModel local = local_gaps_relax(&model, incumbent, (Slice){rows.items, 10}, reduced);
    int64_t bound = 0;
    assert_ok(mip_solve(&local.model, (SearchLimits){INFINITY}, &bound, &error), &error);
    assert_int_equal(bound_rounded_up(local.offset + bound / local.scale), -110);
    ints_free(&rows);
    model_free(&local.model);
    model_free(&model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_solution_costs_less_than_the_relaxation_says),
        cmocka_unit_test(the_nearest_rows_close_the_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
