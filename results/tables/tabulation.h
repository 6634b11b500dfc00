/* What the kinds of table share: the choice of metric, key columns, cells and notes. */
#ifndef RESULTS_TABLES_TABULATION_H
#define RESULTS_TABLES_TABULATION_H

#include "results/analysis/ranking.h"
#include "results/analysis/settings.h"
#include "results/tables/requests.h"
#include "results/tables/table.h"

/* A table under construction. */
typedef struct {
    Frame *frame;
    Arena *arena;
    const cb_params *params;
    Slice runs;
    Metric metric;
    int digits;
    Table *table;
} Tabulation;

/* Adds one column for each key. Row i shows the values of runs[i]. */
void add_key_columns(Table *table, const Frame *frame, const Keys *keys, const int32_t *runs);

/* Lets people see MSC and MkCS apart, unless a row has runs of both. No row may be empty. */
void set_row_problems(Table *table, const Frame *frame, const Slice *rows);

/* The first run of each group. */
int32_t *first_runs(Arena *arena, const Groups *groups);

/* A value of the metric. Only ratios heed the rounding. */
Cell metric_cell(Arena *arena, const Metric *metric, double value, int digits, Rounding rounding);

/* Rounded so that it looks no better than it is. */
Cell worst_cell(Arena *arena, const Metric *metric, const Summary *summary, int digits);
Cell guarantee_cell(Table *table, const Summary *summary, int digits);

/* Adds the failure_sentence of the runs, if any failed. */
void note_failures(Table *table, const Metric *metric, Slice runs, const char *where);

/* Adds what the reader must know of the times that the table shows. */
void note_timing(Table *table, Frame *frame, Slice runs, const char *metric);

#endif
