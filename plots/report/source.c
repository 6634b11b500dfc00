#include "plots/report/source.h"

#include <inttypes.h>
#include <string.h>

#include "plots/charts/build.h"
#include "plots/gnuplot/gnuplot.h"
#include "results/analysis/frame.h"
#include "results/analysis/select.h"
#include "results/store/overview.h"

/* Those that the latest grid does not ask for. Only a finished sweep has counted its own. */
static int64_t count_outdated(const Coverage *coverage) {
    if (coverage->stored != coverage->planned || *coverage->missing_shards)
        return 0;
    int64_t runs = 0;
    for (int status = 0; status < RUN_STATUS_COUNT; status++)
        runs += coverage->statuses[status];
    return runs > coverage->planned ? runs - coverage->planned : 0;
}

/* The runs that are still missing are seldom a fair sample of the sweep, and outdated ones may be
 * of a graph or a command that has since been corrected. */
static cb_status note_coverage(Results *results, cb_error *error) {
    Overview overview;
    Text note = {0};
    int64_t outdated = 0;
    cb_status status = overview_read(results->store, &results->arena, &overview, error);
    for (const Coverage *at = overview.experiments; status == CB_OK && at; at = at->next) {
        if (at->stored < at->planned)
            text_printf(&note, " Only %" PRId64 " of the %" PRId64 " runs of %s are stored.",
                        at->stored, at->planned, at->experiment);
        if (*at->missing_shards)
            text_printf(&note, " %s lacks the shards %s.", at->experiment, at->missing_shards);
        outdated += count_outdated(at);
    }
    if (outdated > 0)
        results->frame.outdated =
            arena_printf(&results->arena,
                         "Outdated: the experiment file no longer asks for %" PRId64
                         " of the stored runs. They count until run --prune deletes them.",
                         outdated);
    if (note.length > 0)
        results->frame.incomplete = arena_printf(&results->arena, "Incomplete:%s", note.data);
    text_free(&note);
    return status;
}

cb_status results_open(Results *results, const char *database, cb_error *error) {
    *results = (Results){.tables = {&results->arena, TABLE_PARAMS},
                         .figures = {&results->arena, PLOT_PARAMS}};
    cb_status status = store_open(database, STORE_READ, &results->store, error);
    if (status == CB_OK)
        status = frame_load(&results->frame, &results->arena, &results->store, 1, error);
    if (status == CB_OK)
        status = declare_stored_fields(results->store, error);
    if (status == CB_OK)
        status = note_coverage(results, error);
    if (status == CB_OK)
        status = requests_load(&results->tables, results->store, "table", error);
    if (status == CB_OK)
        status = requests_load(&results->figures, results->store, "plot", error);
    if (status == CB_OK && results->tables.count == 0)
        request_default_tables(&results->tables, &results->frame);
    return status;
}

void results_close(Results *results) {
    store_close(results->store);
    arena_free(&results->arena);
}

const char *folder_of(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    return !slash ? "." : arena_copy(arena, path, slash == path ? 1 : (size_t)(slash - path));
}

static int count_figures(const Figure *figure) {
    int count = 0;
    for (; figure; figure = figure->next)
        count++;
    return count;
}

Figure *chart_requests_for(Results *results, const Requests *requests, const Page *page,
                           cb_warning_handler warn) {
    Figure *figures = NULL;
    for (int i = 0; i < requests->count && results->frame.count > 0; i++) {
        const Request *request = &requests->items[i];
        int before = count_figures(figures);
        cb_error error = {.message = "no run has anything to show in it"};
        if (check_filter_matches(&results->frame, cb_params_text(&request->params, "filter"),
                                 &error) == CB_OK)
            chart_request_for(&results->frame, request, page, &figures, &error);
        if (count_figures(figures) == before && !request->automatic)
            warn(NULL,
                 arena_printf(&results->arena, "[plot.%s]: %s", request->name, error.message));
    }
    return figures;
}

cb_status replace_figures(Arena *arena, Figure *figures, const char *folder, const char *formats,
                          const char **trouble, cb_error *error) {
    cb_status status = figures_write(figures, folder, error);
    if (status == CB_OK)
        status = figures_retire_others(figures, folder, error);
    cb_error cause;
    bool failed = status == CB_OK && figures_draw(figures, folder, formats, &cause) != CB_OK;
    *trouble = failed ? arena_printf(arena, "%s", cause.message) : NULL;
    return status;
}
