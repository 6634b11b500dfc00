#include "plots/report/publish.h"

#include <string.h>
#include <unistd.h>

#include "core/util/output.h"
#include "plots/charts/defaults.h"
#include "plots/gnuplot/gnuplot.h"
#include "plots/gnuplot/inventory.h"
#include "plots/report/findings.h"
#include "plots/report/report.h"
#include "results/analysis/select.h"

/* In the order of TableFormat. */
static const char *const EXTENSIONS[] = {"txt", "md", "csv", "tex", NULL};

static cb_status write_table_files(Arena *arena, const Table *table, const char *folder,
                                   cb_error *error) {
    cb_status status = CB_OK;
    for (size_t format = 0; EXTENSIONS[format] && status == CB_OK; format++) {
        const char *path = arena_printf(arena, "%s/%s.%s", folder, table->name, EXTENSIONS[format]);
        Text text = {0};
        table_write(table, (TableFormat)format, &text);
        status = output_write_text(path, &text, error);
        text_free(&text);
    }
    return status;
}

static cb_status write_tables(Report *report, const char *folder, cb_warning_handler warn,
                              cb_error *error) {
    Results *results = report->results;
    Arena *arena = &results->arena;
    report->tables = arena_alloc(arena, results->tables.count, sizeof(Table));
    Text macros = {0}, names = {0};
    write_totals_as_macros(&results->frame, &macros);
    cb_status status = make_directories(folder, error);
    for (int i = 0; i < results->tables.count && status == CB_OK; i++) {
        const Request *request = &results->tables.items[i];
        Table *table = &report->tables[report->table_count];
        cb_error cause = {.message = "no run has anything to show in it"};
        const char *name = strcmp(request->name, "macros") == 0 ? "macros-table" : request->name;
        bool made =
            tabulate(&results->frame, arena, name, &request->params, table, &cause) == CB_OK;
        if (!request->automatic && results->frame.count > 0 && (!made || table->row_count == 0)) {
            check_filter_matches(&results->frame, cb_params_text(&request->params, "filter"),
                                 &cause);
            warn(NULL, arena_printf(arena, "[table.%s]: %s", request->name, cause.message));
        }
        if (!made || (table->row_count == 0 && i > 0 && request->automatic))
            continue;
        status = write_table_files(arena, table, folder, error);
        table_write(table, FORMAT_MACROS, &macros);
        text_printf(&names, "%s\n", name);
        /* The report has its own sections for these two. */
        report->table_count +=
            !(request->automatic && cb_params_int(&request->params, "kind") >= TABLE_WORST);
    }
    if (status == CB_OK)
        status = output_write_text(arena_printf(arena, "%s/macros.tex", folder), &macros, error);
    if (status == CB_OK)
        status = inventory_replace(folder, &names, EXTENSIONS, error);
    text_free(&names);
    report->macros = arena_take(arena, &macros);
    return status;
}

static void ignore_warning(void *context, const char *message) {
    (void)context;
    (void)message;
}

/* The wide figures again, for a phone. They are an extra: where one cannot be made, the page
 * shrinks the wide one. */
static cb_status write_narrow_figures(Report *report, const Requests *wide, cb_error *error) {
    Arena *arena = &report->results->arena;
    const char *folder = arena_printf(arena, "%s/narrow", report->plots), *trouble = NULL;
    if (wide->count == 0 && access(folder, F_OK) != 0)
        return CB_OK;
    Page phone = {USUAL_PAGE.column_width, USUAL_PAGE.column_width, 2 * USUAL_PAGE.text_height};
    Figure *figures = chart_requests_for(report->results, wide, &phone, ignore_warning);
    return replace_figures(arena, figures, folder, "svg", &trouble, error);
}

static cb_status write_figures(Report *report, cb_warning_handler warn, cb_error *error) {
    Results *results = report->results;
    Arena *arena = &results->arena;
    if (results->figures.count == 0)
        request_default_figures(&results->figures, &results->frame);
    Requests wide = {.items = arena_alloc(arena, results->figures.count, sizeof(Request))};
    report->charted.items = arena_alloc(arena, results->figures.count, sizeof(Request));
    Figure *figures = NULL, **end = &figures;
    for (int i = 0; i < results->figures.count; i++) {
        Request *request = &results->figures.items[i];
        *end = chart_requests_for(results, &(Requests){.items = request, .count = 1}, &USUAL_PAGE,
                                  warn);
        if (*end)
            report->charted.items[report->charted.count++] = *request;
        bool is_wide = false;
        for (; *end; end = &(*end)->next)
            is_wide = is_wide || (*end)->canvas.width > USUAL_PAGE.column_width;
        if (is_wide)
            wide.items[wide.count++] = *request;
    }
    report->figures = figures;
    cb_status status = replace_figures(arena, figures, report->plots, ALL_IMAGE_FORMATS,
                                       &report->plot_trouble, error);
    if (report->plot_trouble)
        warn(NULL, report->plot_trouble);
    return status == CB_OK ? write_narrow_figures(report, &wide, error) : status;
}

static cb_status write_everything(Results *results, const char *folder, PaperStyle paper,
                                  cb_warning_handler warn, Text *main_table, cb_error *error) {
    Arena *arena = &results->arena;
    Report report = {
        .results = results, .folder = folder, .plots = arena_printf(arena, "%s/plots", folder)};
    const char *mixed = mixed_timing_warning(&results->frame, arena, results->frame.all);
    if (mixed)
        warn(NULL, mixed);
    cb_status status = write_tables(&report, arena_printf(arena, "%s/tables", folder), warn, error);
    if (status == CB_OK && main_table && report.table_count > 0) {
        Table fitted = report.tables[0];
        table_fit_terminal(&fitted);
        table_write(&fitted, FORMAT_TEXT, main_table);
    }
    if (status == CB_OK)
        status = write_figures(&report, warn, error);
    if (status == CB_OK)
        status = report_write(&report, error);
    paper = paper != PAPER_NONE ? paper : paper_style_in(arena, folder);
    return status == CB_OK && paper != PAPER_NONE ? paper_write(&report, paper, warn, error)
                                                  : status;
}

cb_status publish(const char *database, const char *folder, PaperStyle paper,
                  cb_warning_handler warn, Text *main_table, cb_error *error) {
    Results results;
    cb_status status = results_open(&results, database, error);
    if (status == CB_OK)
        status = write_everything(&results, folder, paper, warn, main_table, error);
    results_close(&results);
    return status;
}
