#include "results/tables/tabulation.h"

#include <math.h>
#include <string.h>

#include "results/analysis/sentences.h"

enum {
    MAX_COLUMN_GROUPS = 500, /* more suggest a field such as `instance` in the columns */
    MAX_CELLS = 2000000,     /* bounds the memory: each cell has a Summary */
    LISTED_VALUES = 4        /* more would make a cell wider than the rest of its table */
};

/* People named these, so they keep their case in a heading. */
static const FieldList VERBATIM = {{"instance", "graph", "algorithm", "against", "label"}, 5};

/* What the caption says of the graphs covers these. */
static const FieldList OF_INSTANCES = {
    {"instance_set", "family", "n", "weights", WEIGHTS, "tuning", "instance", "graph"}, 8};

void keep_measured(Tabulation *job, const Metric *metric) {
    job->runs = runs_measured_by(job->frame, job->arena, job->runs, metric);
    job->named = runs_measured_by(job->frame, job->arena, job->named, metric);
}

void find_solvers(Tabulation *job) {
    FieldList pooled = listed_fields(job->params, "pool");
    job->solvers = name_solvers(job->frame, job->arena, job->named, &job->shown, &pooled);
    if (!job->roles)
        return;
    const Column *solvers = job->solvers.column;
    Groups groups = group_runs(job->arena, job->runs, &(Keys){{solvers}, 1});
    for (int32_t g = 0; g < groups.count; g++) {
        Slice runs = groups.items[g];
        const char *role = job->roles[runs.items[0]];
        for (int32_t i = 0; i < runs.count; i++)
            role = job->roles[runs.items[i]] == role ? role : NULL;
        Appearance *appearance = &solvers->appearances[solvers->codes[runs.items[0]]];
        if (role)
            appearance->name = arena_printf(job->arena, "%s, %s", appearance->name, role);
    }
}

/* The length of the folder that all the cells' files are in, with its slash. */
static size_t common_folder(const Cell *cells, int32_t count) {
    size_t length = count > 0 && cells[0].shown ? strlen(cells[0].shown) : 0;
    for (int32_t i = 0; i < count; i++)
        while (length > 0 && (!cells[i].shown || cells[0].shown[length - 1] != '/' ||
                              strncmp(cells[i].shown, cells[0].shown, length) != 0))
            length--;
    return length;
}

void add_key_columns(Table *table, const Frame *frame, const Keys *keys, const int32_t *runs) {
    Keys ordered = names_order(frame, table->arena, keys);
    for (int i = 0; i < keys->count; i++) {
        const Column *key = ordered.columns[i];
        Cell *cells =
            table_add(table, (TableColumn){key->name, names_field(frame, key->name), .key = true,
                                           .left = !key->numeric,
                                           .verbatim = fields_contain(&VERBATIM, key->name)});
        for (int32_t row = 0; row < table->row_count; row++) {
            int32_t run = runs[row];
            cells[row] = (Cell){column_text(key, run), key->numeric ? key->numbers[run] : NAN,
                                .shown = names_value(frame, key, run), .rank = key->codes[run]};
            if (cells[row].text)
                cells[row].phrase = names_keys(frame, table->arena, &(Keys){{key}, 1}, run);
        }
        bool files = strcmp(key->name, "instance") == 0 || strcmp(key->name, "graph") == 0;
        size_t folder = files ? common_folder(cells, table->row_count) : 0;
        for (int32_t row = 0; row < table->row_count && folder > 0; row++)
            cells[row].phrase = cells[row].shown += folder;
    }
}

/* A column with the index of each run's group. */
static Column group_numbers(const Tabulation *job, const Slice *groups, int32_t count) {
    int32_t *codes = arena_alloc(job->arena, job->frame->count, sizeof *codes);
    for (int32_t g = 0; g < count; g++)
        for (int32_t i = 0; i < groups[g].count; i++)
            codes[groups[g].items[i]] = g;
    return (Column){.codes = codes, .levels.count = count};
}

static void fill_cells(Tabulation *job) {
    Column row_of = group_numbers(job, job->rows.items, job->rows.count);
    job->cell_count = job->rows.count * job->groups.count;
    job->cells = arena_alloc(job->arena, job->cell_count, sizeof(Slice));
    for (int32_t g = 0; g < job->groups.count && job->rows.count > 0; g++) {
        Groups filled = group_runs(job->arena, job->groups.items[g], &(Keys){{&row_of}, 1});
        for (const Slice *cell = filled.items; cell < filled.items + filled.count; cell++)
            job->cells[g * job->rows.count + row_of.codes[cell->items[0]]] = *cell;
    }
}

static void name_groups(Tabulation *job) {
    const Keys *keys = &job->column_keys;
    Keys ordered = names_order(job->frame, job->arena, keys);
    Groups in_print = group_runs(job->arena, job->runs, &ordered);
    Column ranks = group_numbers(job, in_print.items, in_print.count);
    job->headings = arena_alloc(job->arena, job->groups.count, sizeof(ColumnGroup));
    for (int32_t g = 0; g < job->groups.count; g++) {
        int32_t run = job->groups.items[g].items[0];
        const char *name = keys_describe(job->arena, keys, run);
        job->headings[g] = (ColumnGroup){
            *name ? name : "none", *name ? names_keys(job->frame, job->arena, keys, run) : "none",
            ranks.codes[run], fields_contain(&VERBATIM, keys->columns[0]->name)};
    }
}

/* Whether the key is the algorithm, or something that one may choose for it. */
static bool is_setting(const Tabulation *job, const Column *key) {
    const char *name = field_unprefixed(key->name, "param.");
    name = name ? name : key->name;
    if (key->appearances || fields_contain(&LIMITS, name) || strcmp(name, "label") == 0 ||
        strcmp(name, "version") == 0)
        return true;
    const Column *parameter = frame_column(job->frame, arena_printf(job->arena, "param.%s", name));
    return strcmp(name, "k") != 0 && with_value(job->arena, job->runs, parameter).count > 0;
}

/* The keys that rivals agree in. They differ in the algorithms and words that head the columns; if
 * none do, in the rows' algorithm; and failing that, in the last setting of the rows or columns. */
static Keys conditions_of(const Tabulation *job) {
    Keys all = keys_join(&job->column_keys, &job->row_keys);
    bool rival[MAX_KEYS] = {false}, across = false, down = false;
    for (int i = 0; i < job->column_keys.count; i++)
        across |= rival[i] = !all.columns[i]->numeric && is_setting(job, all.columns[i]);
    for (int i = job->column_keys.count; i < all.count && !across; i++)
        down |= rival[i] =
            all.columns[i]->appearances || strcmp(all.columns[i]->name, "label") == 0;
    for (int i = all.count - 1; i >= 0 && !across && !down; i--)
        down = rival[i] = is_setting(job, all.columns[i]) &&
                          varies_within(&(Groups){(Slice[]){job->runs}, 1}, all.columns[i]);
    Keys conditions = {{frame_column(job->frame, "problem")}, 1};
    for (int i = 0; i < all.count; i++)
        if (!rival[i])
            keys_add(&conditions, all.columns[i]);
    return conditions;
}

static void find_rivalries(Tabulation *job) {
    Column cell_of = group_numbers(job, job->cells, job->cell_count);
    int32_t *firsts = NULL, count = 0;
    for (int32_t c = 0; c < job->cell_count; c++)
        if (job->cells[c].count > 0)
            APPEND(job->arena, firsts, count, job->cells[c].items[0]);
    Keys conditions = conditions_of(job);
    job->rivalries = group_runs(job->arena, (Slice){firsts, count}, &conditions);
    for (Slice *at = job->rivalries.items; at < job->rivalries.items + job->rivalries.count; at++) {
        int32_t *cells = arena_alloc(job->arena, at->count, sizeof *cells);
        for (int32_t i = 0; i < at->count; i++)
            cells[i] = cell_of.codes[at->items[i]];
        at->items = cells;
    }
}

/* Lets people see MSC and MkCS apart, unless a row has runs of both. */
static void set_row_problems(const Tabulation *job, const int32_t *firsts) {
    bool *maximises = arena_alloc(job->arena, job->rows.count, sizeof *maximises);
    for (int32_t row = 0; row < job->rows.count; row++)
        maximises[row] = job->frame->facts[firsts[row]].maximises;
    if (!varies_within(&job->rows, frame_column(job->frame, "problem")))
        job->table->maximises = maximises;
}

cb_status make_grid(Tabulation *job, const FieldList *rows, const FieldList *columns,
                    cb_error *error) {
    job->shown = *rows;
    for (int i = 0; i < columns->count; i++)
        fields_add(&job->shown, columns->names[i]);
    find_solvers(job);
    job->row_keys = keys_of(job->frame, rows);
    job->column_keys = keys_of(job->frame, columns);
    int asked = job->row_keys.count;
    keep_solvers_apart(job->arena, job->runs, &job->solvers, &job->row_keys, &job->column_keys);
    job->names_solvers = fields_contain(&job->shown, "algorithm") || job->row_keys.count > asked;
    job->rows = group_runs(job->arena, job->runs, &job->row_keys);
    job->groups = columns->count > 0 ? group_runs(job->arena, job->runs, &job->column_keys)
                                     : (Groups){&job->runs, 1};
    if (job->groups.count > MAX_COLUMN_GROUPS ||
        (int64_t)job->rows.count * job->groups.count > MAX_CELLS)
        return FAIL(error, CB_ERR_INPUT,
                    "%d rows by %d groups of columns are too many; add a filter, or fewer fields",
                    job->rows.count, job->groups.count);
    fill_cells(job);
    if (columns->count > 0)
        name_groups(job);
    find_rivalries(job);
    const int32_t *firsts = first_runs(job->arena, &job->rows);
    job->table->row_count = job->rows.count;
    add_key_columns(job->table, job->frame, &job->row_keys, firsts);
    set_row_problems(job, firsts);
    return CB_OK;
}

Cell *grid_cells(const Tabulation *job) {
    return empty_cells(job->arena, job->cell_count);
}

static void add_to_group(const Tabulation *job, TableColumn column, Cell *cells, int32_t g) {
    column.group = job->headings ? &job->headings[g] : NULL;
    column.cells = cells + (int64_t)g * job->rows.count;
    table_add(job->table, column);
}

void add_to_groups(const Tabulation *job, TableColumn column, Cell *cells) {
    for (int32_t g = 0; g < job->groups.count; g++)
        add_to_group(job, column, cells, g);
}

/* Of `count` cells that are `step` apart: the first with a value, or NULL if two values differ. */
static const Cell *common_cell(const Cell *cells, int32_t count, int32_t step) {
    const Cell *common = cells;
    for (int32_t i = 1; i < count; i++) {
        const Cell *cell = &cells[(int64_t)i * step];
        if (cell->text && common->text && strcmp(cell->text, common->text) != 0)
            return NULL;
        common = common->text ? common : cell;
    }
    return common;
}

void add_qualifier(const Tabulation *job, TableColumn column, Cell *cells) {
    int32_t rows = job->rows.count, row = 0;
    column.incidental = true;
    column.cells = empty_cells(job->arena, rows);
    for (const Cell *cell;
         row < rows && (cell = common_cell(cells + row, job->groups.count, rows));)
        column.cells[row++] = *cell;
    if (row == rows) {
        table_add(job->table, column);
        return;
    }
    for (int32_t g = 0; g < job->groups.count; g++) {
        const Cell *common = common_cell(cells + (int64_t)g * rows, rows, 1);
        const char **heading = &job->headings[g].label;
        TableColumn own = column;
        if (common && common->phrase && column.audience != FOR_PROGRAMS) {
            own.dropped = true;
            if (!strstr(*heading, common->phrase))
                *heading = arena_printf(job->arena, "%s, %s", *heading, common->phrase);
        }
        add_to_group(job, own, cells, g);
    }
}

static Cell cell_of_numbers(const Tabulation *job, const Column *column, Slice runs) {
    double least = NAN, most = NAN;
    for (int32_t i = 0; i < runs.count; i++) {
        least = fmin(least, column->numbers[runs.items[i]]);
        most = fmax(most, column->numbers[runs.items[i]]);
    }
    if (least < most)
        return cell_text(arena_printf(job->arena, "%.4g to %.4g", least, most));
    return isnan(least)
               ? cell_text(NULL)
               : (Cell){arena_printf(job->arena, most == floor(most) ? "%.0f" : "%.4g", most),
                        most};
}

static Cell cell_of_words(const Tabulation *job, const Column *column, Slice runs, bool counted) {
    SCOPED(arena_free) Arena scratch = {0};
    Groups words = group_runs(&scratch, runs, &(Keys){{column}, 1});
    if (words.count == 0 || (words.count == 1 && !column_text(column, runs.items[0])))
        return cell_text(NULL);
    Text texts[2] = {{0}}; /* for programs, and in print */
    for (int in_print = 0; in_print < 2; in_print++) {
        for (int32_t w = 0; w < words.count && w < LISTED_VALUES; w++) {
            int32_t run = words.items[w].items[0];
            const char *word =
                in_print ? names_value(job->frame, column, run) : column_text(column, run);
            text_append(&texts[in_print], w > 0 ? ", " : "");
            if (counted && words.count > 1)
                text_printf(&texts[in_print], "%d ", words.items[w].count);
            text_append(&texts[in_print], word ? word : "none");
        }
        text_append(&texts[in_print], words.count > LISTED_VALUES ? ", ..." : "");
    }
    return (Cell){arena_take(job->arena, &texts[0]), NAN,
                  .shown = arena_take(job->arena, &texts[1])};
}

Cell cell_of_values(const Tabulation *job, const Column *column, Slice runs) {
    Cell cell = column->numeric ? cell_of_numbers(job, column, runs)
                                : cell_of_words(job, column, runs, true);
    if (cell.text && !varies_within(&(Groups){&runs, 1}, column))
        cell.phrase = names_setting(job->frame, column->name, column_text(column, runs.items[0]));
    return cell;
}

/* Whether two cells that agree in the column have different values. */
static bool differ_within(const Tabulation *job, const Cell *cells, const Column *column) {
    const char **seen = arena_alloc(job->arena, column->levels.count, sizeof *seen);
    for (int32_t c = 0; c < job->cell_count; c++) {
        if (!cells[c].text)
            continue;
        const char **earlier = &seen[column->codes[job->cells[c].items[0]]];
        if (*earlier && strcmp(*earlier, cells[c].text) != 0)
            return true;
        *earlier = cells[c].text;
    }
    return false;
}

static Cell *cells_of_setting(const Tabulation *job, const char *field) {
    const Column *column = frame_column(job->frame, field);
    Cell *cells = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count && column->levels.count > 2; c++)
        cells[c] = cell_of_values(job, column, with_value(job->arena, job->cells[c], column));
    return cells;
}

/* Adds it if two cells differ in it. People get it only if it is `telling`. */
static void add_setting(const Tabulation *job, const char *field, Cell *cells, bool telling) {
    const char *dot = strchr(field, '.'), *name = dot ? dot + 1 : field;
    if (differ_within(job, cells, frame_column(job->frame, "problem")))
        add_qualifier(job,
                      (TableColumn){name, names_field(job->frame, name),
                                    .audience = telling ? FOR_ALL : FOR_PROGRAMS,
                                    .left = !frame_column(job->frame, field)->numeric},
                      cells);
}

static void add_derived_setting(const Tabulation *job, const char *name) {
    const char *detail = arena_printf(job->arena, "detail.%s", name);
    const double *given = frame_numbers(job->frame, arena_printf(job->arena, "param.%s", name));
    const double *eps = frame_numbers(job->frame, "eps");
    Cell *cells = cells_of_setting(job, detail), *news = grid_cells(job);
    bool all_given = true;
    for (int32_t c = 0; c < job->cell_count; c++) {
        int32_t run = cells[c].text ? job->cells[c].items[0] : -1;
        if (run < 0 || !derives(job->frame, run, name)) {
            cells[c] = cell_text(NULL);
            continue;
        }
        all_given &= !isnan(given[run]);
        /* It is no news where it was given, or is just 1 - eps, as rho mostly is. */
        if (isnan(given[run]) && !(fabs(cells[c].number + eps[run] - 1) < 1e-9))
            news[c] = cells[c];
    }
    /* Branches take much room, and matter where one algorithm is studied. */
    bool brief = frame_column(job->frame, detail)->numeric ||
                 count_values(job->frame, job->runs, "algorithm") == 1;
    if (!all_given)
        add_setting(job, detail, cells,
                    brief && differ_within(job, news, frame_column(job->frame, "algorithm")));
}

/* Where nothing on display says which graphs a cell has, a trend may be due to these. */
static void add_kinds_of_graph(const Tabulation *job, const FieldList *said) {
    static const FieldList origins = {{"instance", "graph", "instance_set", "family"}, 4};
    static const char *const fields[] = {"family", WEIGHTS, "n"};
    for (int i = 0; i < origins.count; i++)
        if (fields_contain(said, origins.names[i]))
            return;
    const char *names[COUNT_OF(fields)];
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const Column *column = frame_column(job->frame, fields[i]);
        const char *dot = strchr(fields[i], '.');
        if (fields_contain(said, fields[i]) || (dot && fields_contain(said, dot + 1)))
            continue;
        Cell *cells = grid_cells(job);
        for (int32_t c = 0; c < job->cell_count && column->levels.count > 2; c++)
            cells[c] = column->numeric ? cell_of_numbers(job, column, job->cells[c])
                                       : cell_of_words(job, column, job->cells[c], false);
        add_setting(job, fields[i], cells, false);
        if (differ_within(job, cells, job->solvers.column)) /* between rivals, a mark says it */
            names[count++] = names_field(job->frame, fields[i]);
    }
    if (count > 0)
        table_note(job->table, arena_printf(job->arena, "The cells also differ in %s.",
                                            list_in_words(job->arena, names, count)));
}

static bool has_column(const Table *table, const char *name) {
    for (int c = 0; c < table->column_count; c++)
        if (strcmp(table->columns[c].name, name) == 0)
            return true;
    return false;
}

void add_hidden_settings(const Tabulation *job, const FieldList *values) {
    Frame *frame = job->frame;
    FieldList said = job->shown, derived = derived_settings(frame, job->arena, job->runs);
    for (int i = 0; i < values->count; i++)
        fields_add(&said, values->names[i]);
    for (int i = 0; i < derived.count; i++)
        if (!fields_contain(&said, derived.names[i]) &&
            !fields_contain(&said, arena_printf(job->arena, "detail.%s", derived.names[i])))
            add_derived_setting(job, derived.names[i]);
    /* A limit of time or memory that no run met changes nothing. */
    bool met = select_runs(frame, job->arena, job->runs, "status = timeout|memory").count > 0;
    for (int i = 0; i < LIMITS.count; i++) {
        const char *name = LIMITS.names[i];
        if (!fields_contain(&said, name) &&
            !any_number(frame, job->runs, arena_printf(job->arena, "param.%s", name)))
            add_setting(job, name, cells_of_setting(job, name),
                        met || strcmp(name, "threads") == 0);
    }
    add_kinds_of_graph(job, &said);
    if (job->names_solvers)
        return;
    FieldList varied = varied_parameters(frame, job->arena, job->runs);
    fields_add(&varied, "version");
    for (int i = 0; i < varied.count; i++) {
        const char *name = varied.names[i];
        const char *field =
            strcmp(name, "version") == 0 ? "version" : arena_printf(job->arena, "param.%s", name);
        if (settings_listed(&said, name) || has_column(job->table, name))
            continue;
        Cell *cells = cells_of_setting(job, field);
        add_setting(job, field, cells,
                    differ_within(job, cells, frame_column(job->frame, "algorithm")));
    }
}

const char *describe_metric(const Tabulation *job) {
    const char *name = metric_in_print(job->frame, job->metric.name);
    if (job->metric.field->percent)
        return "gap to the best known value";
    if (!job->metric.field->relative || strcmp(job->metric.name, "integrality_gap") == 0)
        return name;
    Summary all = summarize(job->arena, &job->metric, job->runs);
    int32_t runs = all.on_optimum + all.on_bound;
    if (all.on_claim > 0)
        return arena_printf(job->arena,
                            "%s to the reference (a claimed bound, trusted and not proved, for %d "
                            "of %d runs, and a proved optimum for %d)",
                            name, all.on_claim, runs, all.on_optimum);
    if (all.on_bound > 0 && all.on_optimum > 0)
        return arena_printf(job->arena, "%s to the optimum (to a bound for %d of %d runs)", name,
                            all.on_bound, runs);
    return arena_printf(job->arena, "%s to %s", name,
                        all.on_bound > 0 ? "a proved bound" : "the optimum");
}

/* Takes the keys that have one value out of the table for people, and says those that the
 * description of the graphs does not. */
static void fold_constant_keys(const Tabulation *job, Text *caption) {
    Table *table = job->table;
    const char **phrases = NULL;
    int count = 0;
    for (TableColumn *at = table->columns; at < table->columns + table->column_count; at++) {
        bool constant = at->key && table->row_count > 1 && at->cells[0].phrase;
        for (int32_t row = 1; row < table->row_count && constant; row++)
            constant = at->cells[row].rank == at->cells[0].rank;
        at->dropped |= constant;
        if (!constant)
            continue;
        if (strcmp(at->name, "algorithm") == 0 || strcmp(at->name, "against") == 0)
            text_printf(caption, strcmp(at->name, "against") == 0 ? " against %s" : ", for %s",
                        at->cells[0].shown);
        else if (!fields_contain(&OF_INSTANCES, at->name) || at->verbatim)
            APPEND(job->arena, phrases, count, at->cells[0].phrase);
    }
    if (count > 0)
        text_printf(caption, ", with %s", list_in_words(job->arena, phrases, count));
}

/* The conditions of the filter that choose runs by something that neither the names of the
 * algorithms nor the description of the graphs tell. */
static void append_conditions(const Tabulation *job, Text *caption) {
    static const FieldList told = {{"experiment", "algorithm", "label", "kind", "problem",
                                    "version", "baseline", "best_setting", "k", "eps", "c",
                                    "time_limit"},
                                   12};
    Filter filter;
    filter_parse(cb_params_text(job->params, "filter"), &filter, NULL);
    const char *joint = "; only runs with ";
    for (const Condition *at = filter.conditions; at < filter.conditions + filter.count; at++) {
        bool detail = field_unprefixed(at->field, "detail.") || strcmp(at->field, "branch") == 0;
        if ((!field_find(at->field)->name && !detail) || fields_contain(&told, at->field) ||
            fields_contain(&OF_INSTANCES, at->field) || fields_contain(&job->shown, at->field))
            continue;
        static const char *const signs[] = {"≠", "≤", "≥", "=", "<", ">"};
        text_printf(caption, "%s%s %s", joint, names_field(job->frame, at->field),
                    signs[at->relation]);
        for (int i = 0; i < at->count; i++)
            text_printf(caption, "%s%s", i > 0 ? " or " : " ", at->values[i]);
        joint = " and ";
    }
}

static void append_pooled(const Tabulation *job, Text *caption) {
    FieldList pooled = listed_fields(job->params, "pool");
    FieldList varied = varied_parameters(job->frame, job->arena, job->runs);
    const char **names = NULL, *field = NULL;
    int count = 0;
    for (int i = 0; i < varied.count; i++)
        if (settings_listed(&pooled, varied.names[i]) &&
            !settings_listed(&job->shown, varied.names[i])) {
            APPEND(job->arena, names, count, names_field(job->frame, varied.names[i]));
            field = arena_printf(job->arena, "param.%s", varied.names[i]);
        }
    if (count > 0)
        text_printf(caption, ", pooled over %s",
                    count > 2 ? "all settings" : list_in_words(job->arena, names, count));
    if (count == 1 && frame_column(job->frame, field)->numeric &&
        count_values(job->frame, job->runs, field) <= LISTED_VALUES + 2)
        text_printf(caption, TIED_SPACE "=" TIED_SPACE "%s",
                    list_values(job->frame, job->arena, job->runs, field, ", "));
}

void write_caption(const Tabulation *job, const char *what, const char *by) {
    const char *title = math_marked(job->arena, cb_params_text(job->params, "title"));
    Text caption = {0};
    /* The note under a title adds only what the title lacks, in either case of its first letter. */
    bool told = title && (strstr(title, what + 1) || strcmp(what, "results") == 0);
    text_append(&caption, told ? "" : what);
    const char *fixed = job->names_solvers ? NULL : job->solvers.fixed;
    if (fixed)
        text_printf(&caption, ", for %s%s%s", names_algorithm(job->frame, job->runs),
                    *fixed ? " with " : "", fixed);
    fold_constant_keys(job, &caption);
    text_printf(&caption, "%s, on %s", title ? "" : by,
                describe_instances(job->frame, job->arena, job->runs));
    append_pooled(job, &caption);
    append_conditions(job, &caption);
    bool any_best = false;
    for (int32_t i = 0; job->roles && i < job->runs.count; i++)
        any_best |= job->roles[job->runs.items[i]] != NULL;
    if (any_best)
        text_printf(&caption, ". Each best setting was %s", chosen_on(job->frame));
    const char *text = arena_take(job->arena, &caption);
    text = capitalized(job->arena, text + strspn(text, ", "));
    job->table->title = title ? title : text;
    table_note(job->table, title ? arena_printf(job->arena, "%s.", text) : "");
    table_note(job->table, fixed ? "" : job->solvers.note);
}

void note_outcomes(Table *table, const Metric *metric, Slice runs, const char *where) {
    Summary all = summarize(table->arena, metric, runs);
    table_note(table, failure_sentence(table->arena, &all, where));
    if (all.at_limit > 0)
        table_note(table,
                   arena_printf(table->arena,
                                "%d run%s%s stopped at the time limit with a solution, which "
                                "counts.",
                                all.at_limit, all.at_limit > 1 ? "s" : "", where));
}

void note_timing(Table *table, Frame *frame, Slice runs, const char *metric) {
    table->hint = timing_note(frame, table->arena, runs, metric);
    table->warning = mixed_timing_warning(frame, table->arena, runs);
}
