/* From a database to everything that people read. */
#ifndef PLOTS_REPORT_PUBLISH_H
#define PLOTS_REPORT_PUBLISH_H

#include "core/util/text.h"
#include "plots/charts/plot_params.h"
#include "plots/report/paper.h"
#include "results/tables/requests.h"

/* Writes FOLDER/tables, FOLDER/plots and FOLDER/report.html, and appends the main table to
 * `main_table`, which may be NULL. With PAPER_NONE, a paper that the folder has is renewed in its
 * own style. A missing gnuplot, or a section that matches no run, is a warning and not a failure.
 * `warn` is called with a NULL context. */
cb_status publish(const char *database, const char *folder, PaperStyle paper,
                  cb_warning_handler warn, Text *main_table, cb_error *error);

#endif
