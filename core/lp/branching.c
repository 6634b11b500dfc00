#include "core/lp/branching.h"

/* Values this close to an integer are not branched on. */
static const double INTEGER_TOLERANCE = 1e-6;

/* A side's record is trusted after RELIABLE gains. Trials get TRIAL_PIVOTS for a side, and end
 * after LOOKAHEAD of them without a better branch. */
enum { RELIABLE = 4, TRIAL_PIVOTS = 10, LOOKAHEAD = 8 };

/* The score is the product of the gains. A smaller gain counts as this, so that the other side can
 * still tell two branches apart. Objectives differ by whole units. */
static const double LEAST_GAIN = 1e-3;

/* A column's cost, or in an equation the least step between neighbouring costs, which is a vertex's
 * weight. That is mostly too high, so a branch with no record is tried early. */
static void guess_gains(const Model *model, Pseudocost *records) {
    const LpColumn *columns = model->columns;
    for (int32_t j = 0; j < model->column_count; j++)
        records[columns[j].tag].guess = fabs((double)columns[j].cost);
    for (int32_t r = 0; r < model_row_count(model); r++) {
        Slice row = sets_at(&model->entries, r);
        if (model->rows[r].lower != model->rows[r].upper || row.count < 2)
            continue;
        double step = INFINITY;
        for (int32_t i = 1; i < row.count; i++)
            step = fmin(step, fabs((double)columns[row.items[i]].cost -
                                   (double)columns[row.items[i - 1]].cost));
        for (int32_t i = 0; i < row.count; i++)
            records[columns[row.items[i]].tag].guess = step;
    }
}

Pseudocost *branching_prepare(Model *model, Pool *pool) {
    SCOPED(sets_free) Sets choices = model_choices(model);
    for (int32_t c = 0; !choices.failed && c < choices.count; c++)
        for (int32_t i = 0; i < sets_at(&choices, c).count; i++)
            model->columns[sets_at(&choices, c).items[i]].tag = c;
    pool->failed |= choices.failed;
    Pseudocost *records = pool_alloc(pool, choices.count, sizeof *records);
    if (!pool->failed)
        guess_gains(model, records);
    return records;
}

bool brancher_create(Brancher *brancher, Simplex *simplex, Pseudocost *records) {
    *brancher = (Brancher){simplex, records, model_choices(simplex->model)};
    brancher->candidates = pool_alloc(&brancher->pool, brancher->choices.count, sizeof(Branch));
    brancher->ranking = pool_alloc(&brancher->pool, brancher->choices.count, sizeof(Ranked));
    return !brancher->choices.failed && !brancher->pool.failed;
}

void brancher_free(Brancher *brancher) {
    sets_free(&brancher->choices);
    pool_free(&brancher->pool);
}

static bool is_free(const Simplex *simplex, int32_t j) {
    return simplex->state.boxes[j].lower < simplex->state.boxes[j].upper;
}

/* The split that comes nearest to halving the solution, midway between two columns in use. */
static bool split_choice(const Simplex *simplex, Slice columns, Branch *branch) {
    double before = 0, best = 0;
    for (int32_t i = 0, last = -1; i < columns.count; i++) {
        double value = simplex_value(simplex, columns.items[i]);
        if (value < INTEGER_TOLERANCE || !is_free(simplex, columns.items[i]))
            continue;
        double share = columns.count == 1 ? value : before;
        if (share * (1 - share) > fmax(best, INTEGER_TOLERANCE)) {
            best = share * (1 - share);
            *branch = (Branch){columns, (last + i + 1) / 2, {share, 1 - share}};
        }
        before += value;
        last = i;
    }
    return best > 0;
}

int32_t brancher_list(Brancher *brancher) {
    int32_t count = 0;
    for (int32_t c = 0; c < brancher->choices.count; c++)
        count += split_choice(brancher->simplex, sets_at(&brancher->choices, c),
                              &brancher->candidates[count]);
    return count;
}

bool brancher_any(const Brancher *brancher, Branch *branch) {
    const Ints *columns = &brancher->choices.members;
    for (size_t i = 0; i < columns->count; i++)
        if (is_free(brancher->simplex, columns->items[i])) {
            *branch = (Branch){{&columns->items[i], 1},
                               .dearer = simplex_value(brancher->simplex, columns->items[i]) > 0.5};
            return true;
        }
    return false;
}

void brancher_apply(Brancher *brancher, const Branch *branch, int side) {
    Slice columns = branch->columns;
    if (columns.count == 1) {
        simplex_fix(brancher->simplex, columns.items[0], side);
        return;
    }
    for (int32_t i = side ? branch->split : 0; i < (side ? columns.count : branch->split); i++)
        if (is_free(brancher->simplex, columns.items[i]))
            simplex_fix(brancher->simplex, columns.items[i], 0);
}

static Pseudocost *record_of(const Brancher *brancher, const Branch *branch) {
    return &brancher->records[brancher->simplex->model->columns[branch->columns.items[0]].tag];
}

void brancher_record(Brancher *brancher, const Branch *branch, int side, double gain) {
    Pseudocost *record = record_of(brancher, branch);
    record->sums[side] += fmax(0, gain) / branch->moved[side];
    record->counts[side]++;
}

static int32_t experience_of(const Pseudocost *record) {
    return record->counts[0] < record->counts[1] ? record->counts[0] : record->counts[1];
}

static double score_of(const Branch *branch) {
    return fmax(branch->gains[0], LEAST_GAIN) * fmax(branch->gains[1], LEAST_GAIN);
}

static void estimate(const Brancher *brancher, Branch *branch) {
    const Pseudocost *record = record_of(brancher, branch);
    for (int side = 0; side < 2; side++)
        branch->gains[side] =
            branch->moved[side] *
            (record->counts[side] > 0 ? record->sums[side] / record->counts[side] : record->guess);
    branch->dearer = branch->gains[1] > branch->gains[0];
}

/* Replaces the estimates by what a few pivots gain, unless a side is cut off. */
static void try_branch(Brancher *brancher, Branch *branch, SimplexCopy *saved, int64_t cutoff,
                       double deadline) {
    Simplex *simplex = brancher->simplex;
    for (int i = 0, first = branch->dearer; i < 2 && !branch->is_forced; i++) {
        int side = first ^ i;
        brancher_apply(brancher, branch, side);
        branch->is_forced =
            simplex_solve(simplex, cutoff, TRIAL_PIVOTS, deadline) == SIMPLEX_CUT_OFF;
        branch->gains[side] =
            (branch->is_forced ? (double)cutoff : simplex->state.objective) - saved->objective;
        branch->dearer = branch->is_forced ? side : branch->gains[1] > branch->gains[0];
        brancher_record(brancher, branch, side, branch->gains[side]);
        simplex_restore(simplex, saved);
    }
}

Branch brancher_choose(Brancher *brancher, int32_t count, SimplexCopy *saved, int64_t cutoff,
                       double deadline) {
    for (int32_t i = 0; i < count; i++) {
        estimate(brancher, &brancher->candidates[i]);
        brancher->ranking[i] = (Ranked){score_of(&brancher->candidates[i]), i};
    }
    sort_ranked(brancher->ranking, (size_t)count);
    const Branch *best = NULL;
    for (int32_t i = 0, in_vain = 0; i < count; i++) {
        Branch *branch = &brancher->candidates[brancher->ranking[i].id];
        int32_t experience = experience_of(record_of(brancher, branch));
        bool tries = experience < RELIABLE && in_vain < LOOKAHEAD && !deadline_passed(deadline);
        if (tries)
            try_branch(brancher, branch, saved, cutoff, deadline);
        if (branch->is_forced)
            return *branch;
        in_vain += tries;
        if (!best || ((tries || experience > 0) && score_of(branch) > score_of(best))) {
            best = branch;
            in_vain = 0;
        }
    }
    return best ? *best : (Branch){0};
}
