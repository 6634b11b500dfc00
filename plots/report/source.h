/* The database that tables and figures are made from. */
#ifndef PLOTS_REPORT_SOURCE_H
#define PLOTS_REPORT_SOURCE_H

#include "plots/charts/arrangement.h"
#include "plots/charts/plot_params.h"
#include "results/tables/requests.h"

/* An open database with its runs and its own sections. It must not be copied. */
typedef struct {
    Arena arena;
    Store *store;
    Frame frame;
    Requests tables, figures;
} Results;

/* Call results_close whatever this returns. */
cb_status results_open(Results *results, const char *database, cb_error *error);
void results_close(Results *results);

/* The folder that holds the file. */
const char *folder_of(Arena *arena, const char *path);

/* Makes a list of figures of the requests. One that comes to nothing is a warning. */
Figure *chart_requests_for(Results *results, const Requests *requests, const Page *page,
                           cb_warning_handler warn);

/* Writes and draws all of a folder's figures. `*trouble` says why some are not drawn, or is NULL.
 */
cb_status replace_figures(Arena *arena, Figure *figures, const char *folder, const char *formats,
                          const char **trouble, cb_error *error);

#endif
