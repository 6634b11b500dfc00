/* How a file is to be read, as flags and experiment keys. */
#include "core/io/formats/formats.h"
#include "core/io/formats/weights.h"
#include "core/util/names.h"
#include "core/util/params.h"

static cb_status validate_format(const char *name, cb_error *error) {
    return names_match(name, "auto") || format_named(name, error) ? CB_OK : CB_ERR_INPUT;
}

static const cb_param FORMAT = TEXT_PARAM(
    "format", NULL, "NAME",
    "dimacs, dimacs-binary, pace, td, metis, chaco, edgelist, csv, tsv, adjlist, "
    "multiline-adjlist, matrix, mtx, graphml, graph6, sparse6, intervals, bed or swf; by "
    "default it is told from the content and the name",
    .validate = validate_format);

static const cb_param WEIGHT_COLUMN = TEXT_PARAM(
    "weight_column", NULL, "NAME", "the column or GraphML attribute with the weights, or none");

static const cb_param WEIGHTS_FILE =
    TEXT_PARAM("weights_file", NULL, "FILE",
               "take the weights from this file: one to a line, alone or after the vertex's label");

static const cb_param WEIGHT_DECIMALS = INT_PARAM("weight_decimals", NULL, 0, MAX_WEIGHT_DECIMALS,
                                                  "round the weights to this many decimals");

static const cb_param CLOSED =
    FLAG_PARAM("closed", NULL, "intervals include their ends, so those that touch meet");

static const cb_param START_COLUMN =
    TEXT_PARAM("start_column", NULL, "NAME", "the column with the starts of the intervals");

static const cb_param END_COLUMN =
    TEXT_PARAM("end_column", NULL, "NAME", "the column with the ends of the intervals");

static const cb_param LABEL_COLUMN =
    TEXT_PARAM("label_column", NULL, "NAME", "the column or GraphML attribute with the labels");

static const cb_param DAY_COLUMN = TEXT_PARAM(
    "day_column", NULL, "NAME", "the column with the dates or weekdays of a timetable, or none");

static const cb_param GROUP_COLUMN =
    TEXT_PARAM("group_column", NULL, "NAME",
               "intervals meet only if they agree in this column, such as a room; or none");

static const cb_param SOURCE_COLUMN =
    TEXT_PARAM("source_column", NULL, "NAME", "the column of an edge list with the first ends");

static const cb_param TARGET_COLUMN =
    TEXT_PARAM("target_column", NULL, "NAME",
               "the column with the second ends; by default the one after the first");

static const cb_param COMMENTS =
    CHOICE_PARAM("comments", NULL, WORDS("yes", "no"),
                 "whether a row of an edge list such as '%1 %2' or '#a b' is a comment");

static const cb_param HEADER = CHOICE_PARAM(
    "header", NULL, WORDS("yes", "no", "counts"),
    "whether the first row of an edge list is a header, or counts its vertices and edges");

static const cb_param DATE_ORDER = CHOICE_PARAM("date_order", NULL, WORDS("dmy", "mdy", "ymd"),
                                                "how to read a date such as 03/04/2025");

static const cb_param DECIMAL = CHOICE_PARAM("decimal", NULL, WORDS("point", "comma"),
                                             "the decimal mark, for a number such as 1,234");

static const cb_param ENCODING =
    TEXT_PARAM("encoding", NULL, "NAME",
               "an encoding other than UTF-8, UTF-16 and Windows-1252, by its iconv name");

const cb_param *const cb_read_params[] = {
    &FORMAT,     &WEIGHT_COLUMN, &WEIGHTS_FILE,  &WEIGHT_DECIMALS, &CLOSED,   &START_COLUMN,
    &END_COLUMN, &LABEL_COLUMN,  &HEADER,        &DATE_ORDER,      &DECIMAL,  &ENCODING,
    &DAY_COLUMN, &GROUP_COLUMN,  &SOURCE_COLUMN, &TARGET_COLUMN,   &COMMENTS, NULL};
