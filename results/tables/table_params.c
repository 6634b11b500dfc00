#include "results/tables/table_params.h"

#include "core/util/params.h"
#include "results/analysis/condition.h"
#include "results/tables/cited.h"
#include "results/tables/style.h"

const char *const VALUE_NAMES[] = {"mean",   "geomean",   "median",    "worst",     "best",
                                   "sd",     "ci",        "guarantee", "reference", "time",
                                   "memory", "instances", "solved",    "failed",    NULL};

static cb_status validate_values(const char *text, cb_error *error) {
    FieldList list;
    return fields_parse(text, VALUE_NAMES, &list, error);
}

const cb_param PARAM_FILTER =
    TEXT_PARAM("filter", NULL, "CONDITIONS",
               "keep the runs that meet all of these, as in \"n >= 100, family = tree|split\"",
               .validate = validate_filter);

const cb_param PARAM_METRIC =
    TEXT_PARAM("metric", NULL, "FIELD",
               "what is measured: ratio, seconds, integrality_gap, ratio_to_lp or any other number",
               .validate = validate_field);

const cb_param PARAM_POOL =
    TEXT_PARAM("pool", NULL, "FIELDS",
               "average over these parameters, or over all (params); others are kept apart",
               .validate = validate_fields);

static const cb_param TITLE = TEXT_PARAM("title", NULL, "TEXT", "the caption");

static const cb_param KIND =
    CHOICE_PARAM("kind", "summary", WORDS("summary", "pairs", "worst", "failures"),
                 "statistics, paired tests, each algorithm's worst instance, or what failed");

static const cb_param ROWS = TEXT_PARAM(
    "rows", NULL, "FIELDS", "one row for each combination of these", .validate = validate_fields);

static const cb_param COLUMNS =
    TEXT_PARAM("columns", NULL, "FIELDS", "one group of columns for each combination of these",
               .validate = validate_fields);

static const cb_param VALUES = TEXT_PARAM(
    "values", NULL, "NAMES",
    "what a cell shows: mean, geomean, median, worst, best, sd, ci, guarantee, reference, "
    "time, memory, instances, solved, failed, or a field such as branch",
    .validate = validate_values);

static const cb_param AGAINST =
    TEXT_PARAM("against", NULL, "CONDITIONS",
               "for pairs: test only against these, as in \"algorithm = msc-greedy\"",
               .validate = validate_filter);

static const cb_param DIGITS = INT_PARAM("digits", "4", 1, 12, "the decimals of a ratio");

const cb_param PARAM_NAME = TEXT_PARAM(
    "name", NULL, "NAME", "start from this section of the experiment file, or from this default");

const cb_param PARAM_TABLE_FORMAT =
    CHOICE_PARAM("format", "text", TABLE_FORMATS, "how to write the table");

static const cb_param OUTPUT = TEXT_PARAM(
    "output", NULL, "FILE", "write to this file, by default in the format of its extension");

#define ROWS_OF_A_TABLE                                                                            \
    &KIND, &ROWS, &COLUMNS, &VALUES, &PARAM_METRIC, &PARAM_FILTER, &PARAM_POOL, &AGAINST, &DIGITS, \
        &TITLE, &PARAM_CITED, &PARAM_BOLD, &PARAM_SORT, &PARAM_DROP, &PARAM_HEADINGS,              \
        &PARAM_RULES, &PARAM_TIME_UNIT, &PARAM_TABLE_WIDTH

const cb_param *const TABLE_PARAMS[] = {ROWS_OF_A_TABLE, NULL};
const cb_param *const TABLE_OPTIONS[] = {ROWS_OF_A_TABLE, &PARAM_NAME, &PARAM_TABLE_FORMAT, &OUTPUT,
                                         NULL};
