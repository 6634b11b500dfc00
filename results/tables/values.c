/* The columns that each word of `values` adds to a table, and those that every table has. */
#include <math.h>
#include <string.h>

#include "results/tables/tabulation.h"

typedef enum { MEAN, GEOMEAN, MEDIAN, WORST, BEST } Statistic;
static const char *const STATISTICS[] = {"mean", "geomean", "median", "worst", "best"};

/* What a word of `values` stands for. */
typedef struct Value {
    const char *word;
    void (*add)(Tabulation *job, const struct Value *value);
    const char *field; /* that it is a statistic of: METRIC for the table's, and NULL for none */
    Statistic statistic;
    const char *label; /* if not the statistic and the field */
} Value;

static const char METRIC[] = "";

/* One metric over the cells of the grid. */
typedef struct Measured {
    Metric metric;
    Summary *summaries;
    Standing *standings;
    int32_t *rivalries; /* the number of each cell's, from 1 */
    bool some_on_optima_alone;
    struct Measured *next;
} Measured;

static const Measured *measured_by(Tabulation *job, const char *field) {
    for (const Measured *at = job->measured; at; at = at->next)
        if (strcmp(at->metric.name, field) == 0)
            return at;
    Arena *arena = job->arena;
    Measured *own = arena_alloc(arena, 1, sizeof *own);
    *own = (Measured){metric_of(job->frame, field),
                      arena_alloc(arena, job->cell_count, sizeof(Summary)),
                      arena_alloc(arena, job->cell_count, sizeof(Standing)),
                      arena_alloc(arena, job->cell_count, sizeof(int32_t)), .next = job->measured};
    for (int32_t c = 0; c < job->cell_count; c++) {
        own->summaries[c] = summarize(arena, &own->metric, job->cells[c]);
        own->some_on_optima_alone |=
            own->summaries[c].on_optimum > 0 && !own->summaries[c].on_bound;
    }
    for (int32_t r = 0; r < job->rivalries.count; r++) {
        Slice cells = job->rivalries.items[r];
        Slice *rivals = arena_alloc(arena, cells.count, sizeof *rivals);
        for (int32_t i = 0; i < cells.count; i++)
            rivals[i] = job->cells[cells.items[i]];
        const Standing *standings = standings_of(arena, &own->metric, rivals, cells.count);
        for (int32_t i = 0; i < cells.count; i++) {
            own->standings[cells.items[i]] = standings[i];
            own->rivalries[cells.items[i]] = r + 1;
        }
    }
    return job->measured = own;
}

/* Enters the cell into its comparison, and marks what a reader must know of its value. `better` is
 * 1 if more is better, -1 if less is, and 0 if it is not judged. */
static Cell judged(const Tabulation *job, Cell cell, const Measured *measured, int32_t c,
                   int better) {
    const Summary *summary = &measured->summaries[c];
    const Field *field = measured->metric.field;
    Standing standing = measured->standings[c];
    bool explained =
        cell.text && better != 0 &&
        (cb_params_flag(job->params, "bold") || strcmp(measured->metric.name, job->counted) == 0);
    if (standing == RANKED || (standing == LOWER_LIMIT && !field->time))
        cell.rivalry = measured->rivalries[c];
    cell.better = better;
    if (summary_failures(summary) > 0)
        cell.marks |= MARK_FAILURES;
    else if (cell.text && summary->unmeasured > 0 && field->sense != SENSE_NONE)
        cell.marks |= MARK_UNMEASURED;
    if (explained && standing == FEWER_INSTANCES)
        cell.marks |= MARK_FEWER_INSTANCES;
    if (explained && standing == LOWER_LIMIT)
        cell.marks |= MARK_LOWER_LIMIT;
    if (cell.text && standing == OTHER_CLOCK)
        cell.marks |= MARK_WALL_CLOCK;
    if (cell.text && field->relative && summary->on_bound > 0 && measured->some_on_optima_alone)
        cell.marks |= MARK_BOUNDS;
    return cell;
}

static Cell statistic_cell(const Tabulation *job, const Metric *metric, const Summary *summary,
                           Statistic kind) {
    const double values[] = {summary->mean, summary->geomean, summary->median, summary->worst,
                             summary->best};
    Rounding unkind = summary->larger_is_worse ? ROUND_UP : ROUND_DOWN;
    Cell cell = metric_cell(job->arena, metric, values[kind], job->digits,
                            kind == WORST ? unkind : ROUND_NEAREST);
    bool cut_short = kind == MEDIAN ? summary->median_is_bound
                                    : kind != BEST && summary->censored > summary_failures(summary);
    if (cut_short && cell.text)
        cell.text = arena_printf(job->arena, "≥%s", cell.text);
    return cell;
}

static void add_statistic(Tabulation *job, const Value *value) {
    const char *field = value->field, *label = value->label;
    Statistic kind = value->statistic;
    const Measured *measured = measured_by(job, field);
    const Metric *metric = &measured->metric;
    Cell *cells = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++) {
        const Summary *summary = &measured->summaries[c];
        int better = metric->field->sense == SENSE_NONE ? 0 : summary->larger_is_worse ? -1 : 1;
        cells[c] = judged(job, statistic_cell(job, metric, summary, kind), measured, c, better);
    }
    const char *word = STATISTICS[kind], *name = metric_in_print(job->frame, field);
    const char *brief = label || strcmp(field, job->metric.name) != 0 ? NULL : word;
    if (metric->field->percent)
        brief = kind == MEAN ? name : arena_printf(job->arena, "%s (%%)", word);
    add_to_groups(job,
                  (TableColumn){arena_printf(job->arena, "%s_%s", word, field),
                                label ? label : arena_printf(job->arena, "%s %s", word, name),
                                .brief = brief, .time = metric->field->time},
                  cells);
}

static Cell spread_cell(const Tabulation *job, double spread) {
    return metric_is_ratio(&job->metric) || job->metric.field->percent
               ? metric_cell(job->arena, &job->metric, spread, job->digits, ROUND_UP)
               : cell_amount(job->arena, spread);
}

/* Over the instances; but over the runs in a table whose cells each have one instance. */
static void add_deviation(Tabulation *job, const Value *value) {
    const Summary *summaries = measured_by(job, value->field)->summaries;
    bool over_runs = true;
    for (int32_t c = 0; c < job->cell_count; c++)
        over_runs &= summaries[c].instances <= 1;
    Cell *cells = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++) {
        double *values = over_runs ? NULL : summaries[c].sample;
        int32_t count = over_runs ? 0 : summaries[c].sample_count;
        for (int32_t i = 0; i < job->cells[c].count && over_runs; i++)
            if (!isnan(metric_value(&job->metric, job->cells[c].items[i])))
                APPEND(job->arena, values, count,
                       metric_value(&job->metric, job->cells[c].items[i]));
        cells[c] = spread_cell(job, sample_deviation(values, count));
    }
    add_to_groups(job,
                  (TableColumn){arena_printf(job->arena, "sd_%s", job->metric.name), "SD",
                                .time = job->metric.field->time,
                                .meaning = over_runs
                                               ? "SD: the standard deviation over repeats."
                                               : "SD: the standard deviation over instances."},
                  cells);
}

static void add_interval(Tabulation *job, const Value *value) {
    const Summary *summaries = measured_by(job, value->field)->summaries;
    Cell *halves = grid_cells(job), *lows = grid_cells(job), *highs = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++) {
        Interval interval = summaries[c].interval;
        if (isnan(interval.low))
            continue;
        halves[c] = spread_cell(job, (interval.high - interval.low) / 2);
        halves[c].text = arena_printf(job->arena, "±%s", halves[c].text);
        lows[c] = metric_cell(job->arena, &job->metric, interval.low, job->digits, ROUND_DOWN);
        highs[c] = metric_cell(job->arena, &job->metric, interval.high, job->digits, ROUND_UP);
    }
    add_to_groups(job,
                  (TableColumn){"ci", "95% CI", .audience = FOR_PEOPLE, .incidental = true,
                                .time = job->metric.field->time},
                  halves);
    add_to_groups(job, (TableColumn){"ci_low", .audience = FOR_PROGRAMS}, lows);
    add_to_groups(job, (TableColumn){"ci_high", .audience = FOR_PROGRAMS}, highs);
}

static void add_guarantee(Tabulation *job, const Value *value) {
    const Summary *summaries = measured_by(job, job->metric.name)->summaries;
    Cell *cells = grid_cells(job), *expected = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++) {
        double guarantee = summaries[c].guarantee;
        if (isnan(guarantee))
            continue;
        cells[c] =
            cell_ratio(job->arena, guarantee, job->digits, guarantee > 1 ? ROUND_UP : ROUND_DOWN);
        if (job->digits == 3 || job->digits == 4) /* as in the figures and the prose */
            cells[c].text = guarantee_text(job->arena, guarantee);
        cells[c].marks = summaries[c].in_expectation ? MARK_IN_EXPECTATION : 0;
        expected[c] = cell_count(job->arena, summaries[c].in_expectation);
    }
    add_to_groups(job, (TableColumn){value->word, .brief = "guar.", .incidental = true}, cells);
    add_to_groups(job, (TableColumn){"in_expectation", .audience = FOR_PROGRAMS}, expected);
}

/* "7/10" for people. */
static Cell share_cell(Arena *arena, int32_t part, int32_t whole) {
    return whole > 0 ? (Cell){arena_printf(arena, "%d/%d", part, whole), (double)part / whole}
                     : cell_text(NULL);
}

/* The runs that reach the best known value; or the instances, among those with a proved optimum, on
 * which some run reaches that. */
static void add_reached(Tabulation *job, const Value *value) {
    const char *name = value->word;
    bool optima = strcmp(name, "optima") == 0;
    const Measured *gaps = measured_by(job, value->field);
    const double *ratios = frame_numbers(job->frame, "ratio");
    Cell *shares = grid_cells(job), *counts = grid_cells(job), *totals = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++) {
        int32_t reached = 0, total = 0;
        for (Slice rest = job->cells[c], runs; (runs = take_key(job->frame, &rest)).count > 0;) {
            bool proved = false, optimal = false;
            for (const int32_t *run = runs.items; run < runs.items + runs.count; run++) {
                const RunFacts *facts = &job->frame->facts[*run];
                proved |= facts->on_optimum;
                optimal |= facts->on_optimum && !facts->failed && ratios[*run] == 1;
                reached += !optima && metric_value(&gaps->metric, *run) <= 0;
            }
            reached += optima && optimal;
            total += optima ? proved : runs.count;
        }
        shares[c] = judged(job, share_cell(job->arena, reached, total), gaps, c, 1);
        counts[c] = cell_count(job->arena, reached);
        totals[c] = cell_count(job->arena, total);
    }
    add_to_groups(job,
                  (TableColumn){name, .audience = FOR_PEOPLE,
                                .meaning = optima
                                               ? "Optima: the proved ones that some run reached."
                                               : "Hits: the runs that reach the best known value."},
                  shares);
    add_to_groups(job, (TableColumn){name, .audience = FOR_PROGRAMS}, counts);
    add_to_groups(job, (TableColumn){optima ? "proved_optima" : "tries", .audience = FOR_PROGRAMS},
                  totals);
}

/* Over the instances. As is usual for this mean, a run that failed takes its time limit. */
static void add_shifted_time(Tabulation *job, const Value *value) {
    const Measured *times = measured_by(job, value->field);
    const double *limits = frame_numbers(job->frame, "time_limit");
    double shift = cb_params_real(job->params, "shift");
    Cell *cells = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++) {
        double logs = 0;
        for (Slice rest = job->cells[c], runs;
             (runs = take_instance(job->frame, &rest)).count > 0;) {
            double sum = 0;
            for (const int32_t *run = runs.items; run < runs.items + runs.count; run++)
                sum += job->frame->facts[*run].failed && isfinite(limits[*run])
                           ? limits[*run]
                           : metric_value(&times->metric, *run);
            logs += log1p(sum / runs.count / shift);
        }
        if (job->cells[c].count > 0)
            cells[c] = judged(
                job, cell_amount(job->arena, shift * expm1(logs / times->summaries[c].instances)),
                times, c, -1);
    }
    const char *meaning = arena_printf(
        job->arena,
        "SGM: the geometric mean of the times, shifted by %g s; a failure takes its limit.", shift);
    add_to_groups(job,
                  (TableColumn){"shifted_geomean_seconds", "SGM", .time = true, .meaning = meaning},
                  cells);
}

static Cell count_cell(Arena *arena, const Summary *summary, const TableColumn *column) {
    const struct {
        const char *name;
        int32_t count;
    } counts[] = {{"instances", summary->sample_count},
                  {"runs", summary->runs},
                  {"at_limit", summary->at_limit},
                  {"failed", summary_failures(summary)}};
    bool for_people = column->audience == FOR_PEOPLE;
    if (strcmp(column->name, "reference_kind") == 0)
        return cell_text(describe_references(arena, summary));
    if (for_people && strcmp(column->name, "solved") == 0)
        return share_cell(arena, summary->statuses[STATUS_SOLVED], summary->runs);
    if (for_people && strcmp(column->name, "failed") == 0)
        return cell_text(describe_failures(arena, summary));
    int32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        count = strcmp(column->name, counts[i].name) == 0 ? counts[i].count : count;
    for (int status = 0; status < STATUS_COUNT; status++)
        count = strcmp(column->name, STATUS_NAMES[status]) == 0 ? summary->statuses[status] : count;
    return for_people && count == 0 ? cell_text(NULL) : cell_count(arena, count);
}

/* The columns that count runs and instances, each with the word of `values` that asks for it. */
static const TableColumn COUNTS[] = {
    {"instances", .word = "instances", .brief = "inst."},
    {"reference_kind", "reference", .word = "reference", .left = true},
    {"solved", .audience = FOR_PEOPLE, .word = "solved"},
    {"runs", .audience = FOR_PROGRAMS, .word = "solved"},
    {"solved", .audience = FOR_PROGRAMS, .word = "solved"},
    {"at_limit", .audience = FOR_PEOPLE, .word = "failed", .incidental = true},
    {"failed", .audience = FOR_PEOPLE, .word = "failed", .incidental = true, .left = true},
    {"at_limit", .audience = FOR_PROGRAMS, .word = "failed"},
    {"failed", .audience = FOR_PROGRAMS, .word = "failed"},
    {"timeout", .audience = FOR_PROGRAMS, .word = "failed"},
    {"memory", .audience = FOR_PROGRAMS, .word = "failed"},
    {"crash", .audience = FOR_PROGRAMS, .word = "failed"},
    {"invalid", .audience = FOR_PROGRAMS, .word = "failed"},
    {"error", .audience = FOR_PROGRAMS, .word = "failed"}};

/* Adds the word's columns to every group or, with summaries of `whole_rows`, once. */
static void add_count(Tabulation *job, const char *word, bool shown, const Summary *whole_rows) {
    const Summary *summaries = whole_rows ? whole_rows : measured_by(job, job->counted)->summaries;
    int32_t count = whole_rows ? job->rows.count : job->cell_count;
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        TableColumn column = COUNTS[i];
        if (strcmp(column.word, word) != 0)
            continue;
        column.dropped = !shown;
        column.cells = empty_cells(job->arena, count);
        for (int32_t c = 0; c < count; c++)
            column.cells[c] = count_cell(job->arena, &summaries[c], &column);
        if (whole_rows)
            table_add(job->table, column);
        else
            add_to_groups(job, column, column.cells);
    }
}

static void add_asked_count(Tabulation *job, const Value *value) {
    add_count(job, value->word, true, NULL);
}

static void add_words(Tabulation *job, const Value *value) {
    const Column *column = frame_column(job->frame, value->word);
    Cell *cells = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++)
        cells[c] = cell_of_values(job, column, job->cells[c]);
    add_to_groups(job,
                  (TableColumn){column->name, names_field(job->frame, column->name), .left = true},
                  cells);
}

static const Value VALUES[] = {{"mean", add_statistic, METRIC, MEAN},
                               {"geomean", add_statistic, METRIC, GEOMEAN},
                               {"median", add_statistic, METRIC, MEDIAN},
                               {"worst", add_statistic, METRIC, WORST},
                               {"best", add_statistic, METRIC, BEST},
                               {"sd", add_deviation, METRIC},
                               {"ci", add_interval, METRIC},
                               {"guarantee", add_guarantee},
                               {"time", add_statistic, "seconds", MEDIAN, "time"},
                               {"shifted_time", add_shifted_time, "seconds"},
                               {"memory", add_statistic, "peak_mb", WORST, "peak MiB"},
                               {"hits", add_reached, "gap"},
                               {"optima", add_reached, "gap"},
                               {"reference", add_asked_count},
                               {"instances", add_asked_count},
                               {"solved", add_asked_count},
                               {"failed", add_asked_count}};

cb_status parse_values(const char *text, FieldList *values, cb_error *error) {
    const char *words[COUNT_OF(VALUES) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        words[i] = VALUES[i].word;
    return fields_parse(text, words, values, error);
}

bool shows_metric(const FieldList *values) {
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        if (VALUES[i].field == METRIC && fields_contain(values, VALUES[i].word))
            return true;
    return false;
}

/* Any other word is a field, of which a time or a memory is shown as its median. */
static Value value_of(const Tabulation *job, const char *word) {
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        if (strcmp(VALUES[i].word, word) == 0) {
            Value value = VALUES[i];
            value.field = value.field == METRIC ? job->metric.name : value.field;
            return value;
        }
    const Field *field = field_find(word);
    bool costly = field->sense == SENSE_COST && !field->relative && !field->of_solution;
    word = arena_string(job->arena, word);
    if (field->sense || frame_column(job->frame, word)->numeric)
        return (Value){word, add_statistic, word, costly ? MEDIAN : MEAN};
    return (Value){word, add_words};
}

const char *field_of_value(const Tabulation *job, const char *word) {
    return value_of(job, word).field;
}

void add_value(Tabulation *job, const char *word) {
    Value value = value_of(job, word);
    int first = job->table->column_count;
    value.add(job, &value);
    for (int c = first; c < job->table->column_count; c++)
        job->table->columns[c].word = value.word;
}

/* In a sentence if all cells have as many, and in the caption alone if that is all there are. */
static void show_instances(const Tabulation *job, const Summary *summaries) {
    Cell *cells = grid_cells(job);
    int32_t least = INT32_MAX, most = 0;
    for (int32_t c = 0; c < job->cell_count; c++) {
        int32_t count = summaries[c].sample_count;
        if (count == 0)
            continue;
        least = count < least ? count : least;
        most = count > most ? count : most;
        cells[c] = cell_count(job->arena, count);
        cells[c].phrase = arena_printf(job->arena, "%d graph%s", count, count > 1 ? "s" : "");
    }
    if (least < most)
        add_qualifier(
            job, (TableColumn){"instances", "graphs", .audience = FOR_PEOPLE, .word = "instances"},
            cells);
    else if (most > 0 && most < count_instances(job->frame, job->runs))
        table_note(job->table, arena_printf(job->arena, "Each value is over %d graph%s.", most,
                                            most > 1 ? "s" : ""));
}

static void add_standings(const Tabulation *job, const Measured *measured) {
    Cell *comparable = grid_cells(job), *roles = grid_cells(job), *origins = grid_cells(job);
    const char *origin = job->roles ? chosen_on(job->frame) + strlen("chosen on ") : NULL;
    for (int32_t c = 0; c < job->cell_count; c++) {
        if (job->cells[c].count == 0)
            continue;
        comparable[c] = cell_count(job->arena, measured->standings[c] == RANKED);
        roles[c] = cell_text(job->roles ? job->roles[job->cells[c].items[0]] : NULL);
        origins[c] = cell_text(roles[c].text && strstr(roles[c].text, "best") ? origin : NULL);
    }
    add_to_groups(job, (TableColumn){"comparable", .audience = FOR_PROGRAMS}, comparable);
    if (job->roles) {
        add_to_groups(job, (TableColumn){"setting", .audience = FOR_PROGRAMS}, roles);
        add_to_groups(job, (TableColumn){"chosen_on", .audience = FOR_PROGRAMS}, origins);
    }
}

static void add_clocks(const Tabulation *job) {
    Cell *cells = grid_cells(job);
    for (int32_t c = 0; c < job->cell_count; c++)
        cells[c] = cell_of_values(job, frame_column(job->frame, "clock"), job->cells[c]);
    add_to_groups(job, (TableColumn){"clock", .audience = FOR_PROGRAMS}, cells);
}

void add_counts(Tabulation *job, const FieldList *values) {
    const Measured *measured = measured_by(job, job->counted);
    bool relative = false, clocked = false;
    for (const Measured *at = job->measured; at; at = at->next) {
        relative |= at->metric.field->relative;
        clocked |= at->metric.field->clocked;
    }
    if (!fields_contain(values, "instances") && !fields_contain(&job->shown, "instance") &&
        !fields_contain(&job->shown, "graph"))
        show_instances(job, measured->summaries);
    add_standings(job, measured);
    if (clocked && job->frame->wall_clock && !fields_contain(values, "clock"))
        add_clocks(job);
    Summary *rows = arena_alloc(job->arena, job->rows.count, sizeof *rows);
    for (int32_t row = 0; row < job->rows.count && job->headings; row++)
        rows[row] = summarize(job->arena, &measured->metric, job->rows.items[row]);
    /* Every cell has the first two, and every row all four. */
    static const char *const words[] = {"instances", "reference", "solved", "failed"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcmp(words[i], "reference") == 0 && !relative)
            continue;
        if (!fields_contain(values, words[i]) && (i < 2 || !job->headings))
            add_count(job, words[i], strcmp(words[i], "failed") == 0, NULL);
        if (job->headings)
            add_count(job, words[i], false, rows);
    }
    note_outcomes(job->table, &measured->metric, job->runs, "");
}
