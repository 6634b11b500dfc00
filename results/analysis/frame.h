/* The view run_results in memory, column by column. It is read once, however many tables and
 * figures follow. A run is an index into every column. */
#ifndef RESULTS_ANALYSIS_FRAME_H
#define RESULTS_ANALYSIS_FRAME_H

#include "core/util/sets.h"
#include "results/analysis/dictionary.h"
#include "results/analysis/fields.h"
#include "results/analysis/name_list.h"

typedef enum {
    STATUS_SOLVED, /* "ok" or "optimal" */
    STATUS_TIMEOUT,
    STATUS_MEMORY,
    STATUS_CRASH,
    STATUS_INVALID,
    STATUS_ERROR,
    STATUS_COUNT
} StatusKind;

extern const char *const STATUS_NAMES[STATUS_COUNT];

/* A solver in print; see names.h. */
typedef struct {
    const char *name;
    int32_t rank;
    Look look;
} Appearance;

/* A field as categories, in order. Code 0 is for runs that have no value. */
typedef struct Column {
    const char *name;
    int32_t *codes;
    Dictionary levels;
    double *numbers;         /* for each run; NaN where there is none */
    bool numeric;            /* every value is a number */
    bool complete;           /* else only what was read is filled in */
    Appearance *appearances; /* by code, in a column of solvers; else NULL */
    struct Column *next;
} Column;

/* What nearly every statistic needs to know of a run. */
typedef struct {
    int32_t instance; /* equal for the same name and graph, in any numbering or database */
    int32_t cell;     /* of the grid: equal for instances that were drawn in the same way */
    StatusKind status;
    bool maximises; /* MkCS */
    bool on_optimum, on_bound;
    bool on_claim; /* the bound is a trusted claim, and not proved */
    int source;    /* the index of its database */
} RunFacts;

typedef struct Frame {
    Arena *arena;
    Store *store; /* parses the details */
    int32_t count;
    RunFacts *facts;
    const double *k;
    Slice all; /* by instance, then k; selecting and grouping keep this order */
    Column *columns;
    NameList names;
    Dictionary *identities; /* the series of MSC and of MkCS, numbered for their looks; or NULL */
    /* Fills a column that is not stored, when it is first needed. */
    void (*derive)(struct Frame *frame, Column *column);
    const char *incomplete; /* a sentence on the planned runs that are missing, or NULL */
    const char *outdated;   /* one on the runs that are no longer planned, or NULL */
} Frame;

/* Any name that fields_parse accepts; where no run has it, every value is missing. */
const Column *frame_column(Frame *frame, const char *name);
const double *frame_numbers(Frame *frame, const char *name);

/* NULL if the run has no value. */
static inline const char *column_text(const Column *column, int32_t run) {
    return column->levels.texts[column->codes[run]];
}

/* The same as "" for no value. */
const char *frame_text(Frame *frame, const char *name, int32_t run);

/* Adds a column of no values. */
Column *frame_add_column(Frame *frame, const char *name);

/* A column of no values, outside the frame. Set codes through its levels, then complete it. */
Column *column_new(Arena *arena, const char *name, int32_t count);
void column_complete(Column *column, int32_t count);

/* The parameters of a run and of its instance, one name=value to a line. */
#define RUN_SETTINGS "run settings"
#define INSTANCE_SETTINGS "instance settings"

/* The kinds of instance that a conclusion may depend on. Files and commands have no family to tell
 * them apart, so their instance set stands for it. */
#define FAMILY_OR_SET "family or set"
#define WEIGHTS "instance.weights"

/* The frame lives in the arena. The first store must stay open while the frame is in use. */
cb_status frame_load(Frame *frame, Arena *arena, Store *const *stores, int count, cb_error *error);

/* Makes fields of the parameters of the database's commands and generators. */
cb_status declare_stored_fields(Store *store, cb_error *error);

typedef struct {
    const char *name, *value;
    const cb_param *param; /* NULL for a parameter of an external program */
    bool follows;          /* another setting gives it its other default */
} Setting;

typedef struct {
    Setting *items;
    int count;
} Settings;

/* `source` is RUN_SETTINGS or INSTANCE_SETTINGS. Defaults are filled in. */
Settings settings_of(Frame *frame, Arena *arena, const char *source, int32_t run);

/* NULL if there is none. */
const char *settings_value(const Settings *settings, const char *name);

bool setting_is_default(const Setting *setting);
bool setting_is_polish(const Setting *setting);

#endif
