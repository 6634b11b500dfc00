/* What the web page and the paper share. */
#ifndef PLOTS_REPORT_REPORT_H
#define PLOTS_REPORT_REPORT_H

#include "plots/charts/build.h"
#include "plots/report/paper_style.h"
#include "plots/report/prose.h"
#include "plots/report/source.h"
#include "plots/report/study.h"
#include "results/tables/tabulate.h"

typedef struct {
    Table table;
    const cb_params *params;
    Slice runs; /* that meet its filter */
} ReportTable;

typedef struct {
    Results *results;
    Frame *frame;
    Arena *arena;
    cb_warning_handler warn;
    GeneratedFolder *folder;
    const char *title;
    Study study;
    Table instances;
    ReportTable *tables;
    int table_count;
    const char *macros; /* the LaTeX that defines the tables' numbers */
    Requests drawable;  /* those that came to a figure */
    Figures figures;    /* those that are drawn for the document at hand */
} Report;

/* setup.c: how the runs were made, as far as the database tells. */
Table table_of_instances(Frame *frame);
cb_status write_setup(const Report *report, Prose *prose, cb_error *error);

/* The numbers that the runs have in a field: "k = 1, 2 and 4", or "12 values of k from 1 to 40". */
const char *describe_values(Frame *frame, Slice runs, const char *field);

/* findings.c: what the runs show. */
void write_findings(const Report *report, Prose *prose);

/* web_page.c: report.html, which needs no other file. `narrow` has the wide figures again, for a
 * phone. `trouble` says why some figures are not drawn, or is NULL. */
cb_status write_web_page(const Report *report, Figures narrow, const char *trouble,
                         cb_error *error);

/* paper.c: paper.tex, and in paper/ its parts, each of which another paper can \input alone. With
 * PAPER_NONE, a paper that the folder has is renewed as it was last asked for. */
cb_status write_paper(Report report, PaperRequest request, cb_error *error);

#endif
