#include "core/lp/elimination.h"

/* One variable may have this many states with those that it meets: about a tenth of a second. Each
 * has two values or more, so they are at most MOST_SCOPE. */
enum { MOST_SCOPE = 25, MOST_STATES = 1 << MOST_SCOPE };

enum { NO_COLUMN = -1, NO_VARIABLE = -1 };
#define INFEASIBLE INT64_MAX

/* A row belongs to the last of its variables, and a table to the last of its scope. */
typedef struct {
    Slice values;         /* the column that each sets to 1, or NO_COLUMN */
    int32_t *scope, size; /* itself, and then the earlier variables that it meets */
    int32_t first_child, next_sibling;
    int32_t ready; /* the place in its parent's scope at which its own is complete */
    /* By state of the scope without itself: the least cost of it and all below it, and its value
     * then. */
    int64_t *costs;
    uint8_t *best;
    int32_t value, place; /* in the state at hand, and in the scope at hand */
} Variable;

typedef struct {
    const Model *model;
    Variable *variables;
    int32_t count;
    int32_t *variable_of; /* by column */
    int32_t *owner;       /* by row */
    Sets rows;            /* by variable */
    /* For the variable at hand. */
    Variable *current;
    struct Charge {
        int32_t row, next;
        double amount;
    } * charges;
    int32_t *first_charge;     /* by column: 1 + its first in the current rows, or 0 */
    double *activities;        /* by row */
    int32_t unmet;             /* the current rows that are below their lower limits */
    int32_t ready[MOST_SCOPE]; /* by place: the first child that is complete there */
    Pool pool;
} Eliminator;

/* The variables keep the order of their first columns. False if one has too many values. */
static bool list_variables(Eliminator *eliminator, const Sets *choices, int32_t *values) {
    const Model *model = eliminator->model;
    for (int32_t c = 0; c < choices->count; c++)
        for (int32_t i = 0; i < sets_at(choices, c).count; i++)
            eliminator->variable_of[sets_at(choices, c).items[i]] = -1 - c;
    for (int32_t j = 0; j < model->column_count; j++) {
        if (eliminator->variable_of[j] >= 0)
            continue;
        Slice columns = sets_at(choices, -1 - eliminator->variable_of[j]);
        if (columns.count > UINT8_MAX)
            return false;
        for (int32_t i = 0; i < columns.count; i++)
            eliminator->variable_of[columns.items[i]] = eliminator->count;
        if (columns.count == 1) {
            columns = (Slice){values, 2};
            *values++ = NO_COLUMN;
            *values++ = j;
        }
        eliminator->variables[eliminator->count++] =
            (Variable){columns, .first_child = NO_VARIABLE, .place = -1};
    }
    return true;
}

/* False if a coefficient is negative. */
static bool assign_rows(Eliminator *eliminator) {
    const Model *model = eliminator->model;
    for (int32_t r = 0; r < model_row_count(model); r++) {
        Slice row = sets_at(&model->entries, r);
        eliminator->owner[r] = NO_VARIABLE;
        for (int32_t i = 0; i < row.count; i++) {
            if (model_row_coefficients(model, r)[i] < 0)
                return false;
            if (eliminator->variable_of[row.items[i]] > eliminator->owner[r])
                eliminator->owner[r] = eliminator->variable_of[row.items[i]];
        }
    }
    return true;
}

typedef struct {
    int32_t items[MOST_SCOPE], size;
    double states;
} Scope;

static void meet(Eliminator *eliminator, Scope *scope, int32_t x) {
    Variable *variable = &eliminator->variables[x];
    if (variable->place >= 0 || scope->states > MOST_STATES)
        return;
    scope->states *= variable->values.count;
    if (scope->states <= MOST_STATES)
        scope->items[variable->place = scope->size++] = x;
}

/* Gives x its scope and its parent, and returns its states. */
static double find_scope(Eliminator *eliminator, int32_t x) {
    Variable *variables = eliminator->variables, *variable = &variables[x];
    Scope scope = {.states = 1};
    meet(eliminator, &scope, x);
    Slice rows = sets_at(&eliminator->rows, x);
    for (int32_t i = 0; i < rows.count; i++) {
        Slice row = sets_at(&eliminator->model->entries, rows.items[i]);
        for (int32_t e = 0; e < row.count; e++)
            meet(eliminator, &scope, eliminator->variable_of[row.items[e]]);
    }
    for (int32_t c = variable->first_child; c != NO_VARIABLE; c = variables[c].next_sibling)
        for (int32_t i = 1; i < variables[c].size; i++) {
            meet(eliminator, &scope, variables[c].scope[i]);
            int32_t place = variables[variables[c].scope[i]].place;
            variables[c].ready = place > variables[c].ready ? place : variables[c].ready;
        }
    variable->scope = pool_alloc(&eliminator->pool, scope.size, sizeof *variable->scope);
    if (!variable->scope || scope.states > MOST_STATES)
        return INFINITY;
    int32_t parent = NO_VARIABLE;
    for (; variable->size < scope.size; variable->size++) {
        int32_t other = variable->scope[variable->size] = scope.items[variable->size];
        variables[other].place = -1;
        parent = other != x && other > parent ? other : parent;
    }
    if (parent != NO_VARIABLE) {
        variable->next_sibling = variables[parent].first_child;
        variables[parent].first_child = x;
    }
    return scope.states;
}

/* Where the state at hand is in a variable's table. */
static int64_t table_index(const Eliminator *eliminator, const Variable *variable) {
    int64_t index = 0;
    for (int32_t i = 1; i < variable->size; i++) {
        const Variable *other = &eliminator->variables[variable->scope[i]];
        index = index * other->values.count + other->value;
    }
    return index;
}

/* Adds `sign` times the column to the current rows. False if one is then above its limit. */
static bool charge(Eliminator *eliminator, int32_t column, int sign) {
    bool fits = true;
    for (int32_t c = column == NO_COLUMN ? 0 : eliminator->first_charge[column]; c > 0;
         c = eliminator->charges[c - 1].next) {
        const struct Charge *entry = &eliminator->charges[c - 1];
        const LpRow *row = &eliminator->model->rows[entry->row];
        double *activity = &eliminator->activities[entry->row];
        eliminator->unmet -= *activity < row->lower;
        *activity += sign * entry->amount;
        eliminator->unmet += *activity < row->lower;
        fits &= *activity <= row->upper;
    }
    return fits;
}

static int64_t add_ready_children(const Eliminator *eliminator, int32_t place, int64_t cost) {
    for (int32_t c = eliminator->ready[place]; c != NO_VARIABLE;
         c = eliminator->variables[c].next_sibling) {
        const Variable *child = &eliminator->variables[c];
        int64_t below = child->costs[table_index(eliminator, child)];
        if (below == INFEASIBLE)
            return INFEASIBLE;
        cost += below;
    }
    return cost;
}

/* Goes through the values of the current scope from `place` on. `index` is in the table, as far as
 * it is known. */
static void enumerate(Eliminator *eliminator, int32_t place, int64_t index, int64_t cost) {
    Variable *current = eliminator->current,
             *variable = &eliminator->variables[current->scope[place]];
    for (variable->value = 0; variable->value < variable->values.count; variable->value++) {
        int32_t column = variable->values.items[variable->value];
        int64_t own =
            place == 0 && column != NO_COLUMN ? eliminator->model->columns[column].cost : 0;
        int64_t total = charge(eliminator, column, 1)
                            ? add_ready_children(eliminator, place, cost + own)
                            : INFEASIBLE;
        int64_t next = place == 0 ? 0 : index * variable->values.count + variable->value;
        if (total != INFEASIBLE && place + 1 < current->size) {
            enumerate(eliminator, place + 1, next, total);
        } else if (total != INFEASIBLE && eliminator->unmet == 0 && total < current->costs[next]) {
            current->costs[next] = total;
            current->best[next] = (uint8_t)current->value;
        }
        charge(eliminator, column, -1);
    }
}

/* Chains the entries of x's rows by column, or with `on` false takes that back. */
static void list_charges(Eliminator *eliminator, int32_t x, bool on) {
    const Model *model = eliminator->model;
    Slice rows = sets_at(&eliminator->rows, x);
    eliminator->unmet = 0;
    for (int32_t i = 0, count = 0; i < rows.count; i++) {
        int32_t r = rows.items[i];
        Slice row = sets_at(&model->entries, r);
        eliminator->unmet += model->rows[r].lower > 0;
        for (int32_t e = 0; e < row.count; e++) {
            int32_t *first = &eliminator->first_charge[row.items[e]];
            eliminator->charges[count++] =
                (struct Charge){r, *first, model_row_coefficients(model, r)[e]};
            *first = on ? count : 0;
        }
    }
}

static void sort_children(Eliminator *eliminator, const Variable *variable) {
    for (int32_t place = 0; place < variable->size; place++)
        eliminator->ready[place] = NO_VARIABLE;
    for (int32_t c = variable->first_child, next; c != NO_VARIABLE; c = next) {
        Variable *child = &eliminator->variables[c];
        next = child->next_sibling;
        child->next_sibling = eliminator->ready[child->ready];
        eliminator->ready[child->ready] = c;
    }
}

/* False if out of memory. */
static bool eliminate_variable(Eliminator *eliminator, int32_t x) {
    Variable *variables = eliminator->variables, *variable = eliminator->current = &variables[x];
    int64_t size = 1;
    for (int32_t i = 1; i < variable->size; i++)
        size *= variables[variable->scope[i]].values.count;
    variable->costs = array_alloc(size, sizeof *variable->costs);
    variable->best = pool_alloc(&eliminator->pool, size, sizeof *variable->best);
    if (!variable->costs || !variable->best)
        return false;
    for (int64_t i = 0; i < size; i++)
        variable->costs[i] = INFEASIBLE;
    sort_children(eliminator, variable);
    list_charges(eliminator, x, true);
    enumerate(eliminator, 0, 0, 0);
    list_charges(eliminator, x, false);
    for (int32_t place = 0; place < variable->size; place++)
        for (int32_t c = eliminator->ready[place]; c != NO_VARIABLE;
             c = variables[c].next_sibling) {
            free(variables[c].costs);
            variables[c].costs = NULL;
        }
    return true;
}

static void read_solution(Eliminator *eliminator, Model *model) {
    for (int32_t x = 0; x < eliminator->count; x++) {
        Variable *variable = &eliminator->variables[x];
        variable->value = variable->best[table_index(eliminator, variable)];
        for (int32_t i = 0; i < variable->values.count; i++)
            if (variable->values.items[i] != NO_COLUMN)
                model->columns[variable->values.items[i]].value = i == variable->value;
    }
}

static void eliminator_free(Eliminator *eliminator) {
    for (int32_t x = 0; x < eliminator->count; x++)
        free(eliminator->variables[x].costs);
    sets_free(&eliminator->rows);
    pool_free(&eliminator->pool);
}

cb_status elimination_solve(Model *model, double most_states, double deadline, bool *solved,
                            cb_error *error) {
    int32_t columns = model->column_count, rows = model_row_count(model);
    SCOPED(sets_free) Sets choices = model_choices(model);
    SCOPED(eliminator_free) Eliminator eliminator = {model};
    Pool *pool = &eliminator.pool;
    eliminator.variables = pool_alloc(pool, choices.count, sizeof *eliminator.variables);
    eliminator.variable_of = pool_alloc(pool, columns, sizeof *eliminator.variable_of);
    eliminator.owner = pool_alloc(pool, rows, sizeof *eliminator.owner);
    int32_t *values = pool_alloc(pool, 2 * (int64_t)choices.count, sizeof *values);
    *solved = false;
    if (choices.failed || pool->failed)
        return out_of_memory(error);
    if (model->entries.members.count >= INT32_MAX ||
        !list_variables(&eliminator, &choices, values) || !assign_rows(&eliminator))
        return CB_OK;
    eliminator.rows = sets_group(eliminator.owner, rows, eliminator.count);
    for (int32_t x = eliminator.count - 1; !eliminator.rows.failed && x >= 0; x--)
        if ((most_states -= find_scope(&eliminator, x)) < 0)
            return pool->failed ? out_of_memory(error) : CB_OK;
    eliminator.charges =
        pool_alloc(pool, (int64_t)model->entries.members.count, sizeof *eliminator.charges);
    eliminator.first_charge = pool_alloc(pool, columns, sizeof *eliminator.first_charge);
    eliminator.activities = pool_alloc(pool, rows, sizeof *eliminator.activities);
    if (eliminator.rows.failed || pool->failed)
        return out_of_memory(error);
    for (int32_t x = eliminator.count - 1; x >= 0; x--) {
        if (deadline_passed(deadline))
            return CB_OK;
        if (!eliminate_variable(&eliminator, x))
            return out_of_memory(error);
    }
    read_solution(&eliminator, model);
    *solved = true;
    return CB_OK;
}
