#include "results/tables/requests.h"

#include <string.h>
#include <strings.h>

#include "core/solve/algorithms.h"
#include "core/util/params.h"
#include "results/analysis/select.h"
#include "results/store/listings.h"
#include "results/tables/cited.h"
#include "results/tables/escape.h"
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

/* Beyond these, a default table of each file, or of each pair of algorithms, is too long to read.
 */
enum { LISTED_FILES = 200, LISTED_ALGORITHMS = 12 };

Request *requests_find(Requests *requests, const char *name, cb_error *error) {
    Text slug = {0}, names = {0};
    text_slug(&slug, name);
    Request *found = NULL;
    for (int i = 0; i < requests->count; i++) {
        /* Some file systems ignore case. */
        if (strcasecmp(requests->items[i].name, text_string(&slug)) == 0)
            found = &requests->items[i];
        text_printf(&names, "%s%s", i > 0 ? ", " : "", requests->items[i].name);
    }
    if (!found)
        error_format(error, CB_ERR_INPUT, "none is named '%.200s'; the names are: %s", name,
                     text_string(&names));
    text_free(&slug);
    text_free(&names);
    return found;
}

Request *requests_add(Requests *requests, const char *name, const char *const *settings) {
    Text slug = {0};
    text_slug(&slug, name);
    const char *plain = arena_take(requests->arena, &slug), *unique = plain;
    for (int number = 2; requests_find(requests, unique, NULL); number++)
        unique = arena_printf(requests->arena, "%.90s-%d", plain, number);
    if (requests->count == requests->room) {
        requests->room = 2 * requests->room + 16;
        requests->items = arena_grow(requests->arena, requests->items, requests->count,
                                     requests->room, sizeof(Request));
    }
    Request *request = &requests->items[requests->count++];
    *request = (Request){.name = unique, .automatic = settings != NULL};
    cb_params_init(&request->params, requests->table);
    for (; settings && *settings; settings += 2)
        cb_params_set(&request->params, settings[0], settings[1], NULL);
    return request;
}

cb_status requests_load(Requests *requests, Store *store, const char *kind, cb_error *error) {
    Query query = store_list_outputs(store, kind);
    cb_status status = CB_OK;
    const char *section = "";
    Request *request = NULL;
    while (status == CB_OK && query_next(&query)) {
        if (!request || strcmp(section, query_text(&query, OUTPUT_SECTION)) != 0) {
            section = arena_printf(requests->arena, "%s", query_text(&query, OUTPUT_SECTION));
            request = requests_add(requests, query_text(&query, OUTPUT_NAME), NULL);
        }
        if (query_is_null(&query, OUTPUT_KEY) || query_is_null(&query, OUTPUT_VALUE))
            continue;
        status = cb_params_set(
            &request->params, query_text(&query, OUTPUT_KEY),
            arena_printf(requests->arena, "%s", query_text(&query, OUTPUT_VALUE)), error);
        if (status != CB_OK)
            error_prefix(error, "[%s.%s] in %s: ", kind, request->name, store_path(store));
    }
    return query_close_after(&query, status, error);
}

bool request_override(Request *request, const cb_params *options) {
    bool any = false;
    for (size_t i = 0; request->params.table[i]; i++)
        if (options->values[i].given) {
            request->params.values[i] = options->values[i];
            any = true;
        }
    return any;
}

const char *filter_by_traits(Arena *arena, unsigned traits) {
    Text filter = {0};
    text_append(&filter, "algorithm = ");
    algorithm_names_with(traits, "|", &filter);
    return arena_take(arena, &filter);
}

static int32_t count_where(Frame *frame, const char *filter, const char *field) {
    Arena scratch = {0};
    int32_t count = count_values(frame, select_runs(frame, &scratch, frame->all, filter), field);
    arena_free(&scratch);
    return count;
}

void request_default_tables(Requests *requests, Frame *frame) {
    static const char HEURISTICS[] = "kind = approximation|external, baseline = on";
    requests_add(requests, "summary", (const char *[]){NULL});
    int32_t files = count_where(frame, "family = file", "instance");
    if (files > 0 && files <= LISTED_FILES)
        requests_add(requests, "files",
                     (const char *[]){"rows", "instance, n, omega, k, algorithm", "values",
                                      "objective, mean, time", "filter",
                                      "family = file, baseline = on", NULL});
    if (count_where(frame, "kind = relaxation", "algorithm") > 0)
        requests_add(
            requests, "gaps",
            (const char *[]){"metric", "integrality_gap", "filter", "kind = relaxation", NULL});
    const char *delegating = filter_by_traits(requests->arena, TRAIT_DELEGATES);
    if (count_where(frame, delegating, "branch") > 1)
        requests_add(requests, "branches",
                     (const char *[]){"rows", "algorithm, k, eps", "values",
                                      "branch, mean, worst, guarantee, time", "filter", delegating,
                                      NULL});
    int32_t heuristics = count_where(frame, HEURISTICS, "algorithm");
    if (heuristics > 0 && heuristics <= LISTED_ALGORITHMS)
        requests_add(requests, "pairs",
                     (const char *[]){"kind", "pairs", "filter", HEURISTICS, NULL});
    requests_add(requests, "worst", (const char *[]){"kind", "worst", "pool", "params", NULL});
    requests_add(requests, "failures", (const char *[]){"kind", "failures", NULL});
}
