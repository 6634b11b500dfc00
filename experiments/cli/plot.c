/* chordbench plot */
#include <string.h>

#include "experiments/cli/cli.h"
#include "plots/charts/build.h"
#include "plots/charts/defaults.h"
#include "plots/gnuplot/export.h"
#include "plots/gnuplot/gnuplot.h"
#include "plots/report/source.h"
#include "results/analysis/select.h"

/* Such as "seconds-n" or "profile". */
static const char *name_from_flags(Arena *arena, const cb_params *options) {
    const char *y = cb_params_text(options, "y"), *metric = cb_params_text(options, "metric");
    const char *measure = y ? y : metric, *kind = cb_params_text(options, "kind");
    if (cb_params_int(options, "kind") != PLOT_LINE)
        return measure ? arena_printf(arena, "%s-%s", kind, measure) : kind;
    return arena_printf(arena, "%s-%s", measure ? measure : "ratio", cb_params_text(options, "x"));
}

/* Flags that only say how a figure looks, and so do not make one by themselves. */
static bool is_about_looks(const char *key) {
    static const FieldList keys = {{"width", "height", "font", "font_size", "notes"}, 5};
    return fields_contain(&keys, key);
}

static bool describes_a_figure(const cb_params *options) {
    bool describes = false;
    for (size_t i = 0; PLOT_PARAMS[i]; i++)
        describes |= options->values[i].given && !is_about_looks(PLOT_PARAMS[i]->name);
    return describes;
}

/* The named figure with the flags on top, or the flags alone, or else every figure. */
static cb_status choose_figures(Results *results, const cb_params *options, const Page *page,
                                Figure **figures, cb_error *error) {
    const char *name = cb_params_text(options, "name");
    bool described = describes_a_figure(options);
    if (name || (!described && results->figures.count == 0))
        request_default_figures(&results->figures, &results->frame);
    if (!name && !described) {
        for (int i = 0; i < results->figures.count; i++)
            request_override(&results->figures.items[i], options);
        *figures = chart_requests_for(results, &results->figures, page, cli_warn);
        return CB_OK;
    }
    Requests own = {&results->arena, PLOT_PARAMS};
    Request *request = name ? requests_find(&results->figures, name, error) : NULL;
    if (!request && !described)
        return CB_ERR_INPUT;
    if (!request)
        request = requests_add(&own, name ? name : name_from_flags(&results->arena, options), NULL);
    request_override(request, options);
    cb_status status =
        check_filter_matches(&results->frame, cb_params_text(&request->params, "filter"), error);
    return status == CB_OK ? chart_request_for(&results->frame, request, page, figures, error)
                           : status;
}

/* That of the flag, or else of the extension of -o; NULL for all the pictures' formats. */
static cb_status choose_format(Arena *arena, const cb_params *options, const char **format,
                               cb_error *error) {
    const char *output = cb_params_text(options, "output");
    *format = cb_params_text(options, "format");
    if (!output)
        return CB_OK;
    if (cb_params_has(options, "out"))
        return FAIL(error, CB_ERR_INPUT, "give a file with -o or a folder with --out, not both");
    for (const char *const *choice = cb_param_find(PLOT_OPTIONS, "format")->choices; *choice;
         choice++)
        if (!*format && cli_has_suffix(output, arena_printf(arena, ".%s", *choice)))
            *format = *choice;
    if (!*format)
        return FAIL(
            error, CB_ERR_INPUT,
            "%s does not end in .svg, .pdf, .png or .tex; give --format, or --out for a folder",
            output);
    return CB_OK;
}

static cb_status export_only(const Figure *figures, const char *format, const char *output,
                             cb_error *error) {
    if (!figures->next)
        return figure_export(figures, format, output, error);
    Text names = {0};
    for (const Figure *figure = figures; figure; figure = figure->next)
        text_printf(&names, "%s%s", figure == figures ? "" : ", ", figure->name);
    cb_status status =
        FAIL(error, CB_ERR_INPUT,
             "-o takes one figure, and these are several: %.600s; choose with --name "
             "or --filter, or give a folder with --out",
             text_string(&names));
    text_free(&names);
    return status;
}

static cb_status fill_folder(Figure *figures, const char *format, const char *folder,
                             cb_error *error) {
    cb_status status = figures_write(figures, folder, error);
    if (status == CB_OK)
        status = figures_draw(figures, folder, format ? format : ALL_IMAGE_FORMATS, error);
    for (const Figure *figure = figures; figure; figure = figure->next)
        if (figure->drawn)
            printf("%s/%s.%s\n", folder, figure->name, format ? format : "{svg,pdf,png}");
    return status;
}

static cb_status make_figures(Results *results, const cb_params *options, cb_error *error) {
    Arena *arena = &results->arena;
    const char *folder = cb_params_text(options, "out"), *format = NULL, *warning = NULL;
    if (!folder)
        folder = arena_printf(arena, "%s/plots", folder_of(arena, store_path(results->store)));
    Figure *figures = NULL;
    Page page = USUAL_PAGE;
    cb_status status = choose_format(arena, options, &format, error);
    page.typeset = format && strcmp(format, "tex") == 0;
    if (status == CB_OK)
        status = choose_figures(results, options, &page, &figures, error);
    if (status != CB_OK)
        return status;
    if (!figures)
        return FAIL(error, CB_ERR_INPUT,
                    "nothing to plot: no run meets the filter and has a value on both axes");
    for (const Figure *figure = figures; figure; figure = figure->next)
        warning = figure->warning ? figure->warning : warning;
    if (warning)
        cli_warn(NULL, warning);
    const char *output = cb_params_text(options, "output");
    return output ? export_only(figures, format, output, error)
                  : fill_folder(figures, format, folder, error);
}

static cb_status run_plot(const Arguments *arguments, cb_error *error) {
    Results results;
    cb_status status = results_open(&results, arguments->operands[0], error);
    if (status == CB_OK)
        status = make_figures(&results, &arguments->options, error);
    results_close(&results);
    return status;
}

const Command COMMAND_PLOT = {
    .name = "plot",
    .operands = "DB",
    .summary = "draw figures with gnuplot",
    .description =
        "Without options these are the experiment's own figures, or else those that suit "
        "what varies in it. Each has its .gp and .dat file beside it. The options but for "
        "name, format, out and output are also the keys of a [plot.NAME] section.",
    .min_operands = 1,
    .max_operands = 1,
    .options = PLOT_OPTIONS,
    .run = run_plot};
