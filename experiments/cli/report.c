/* chordbench report */
#include "core/util/params.h"
#include "experiments/cli/cli.h"
#include "plots/report/publish.h"
#include "plots/report/source.h"

static const cb_param OPTION_OUT =
    TEXT_PARAM("out", NULL, "DIR", "the folder to write to; without it, the database's");

static const cb_param OPTION_PAPER =
    CHOICE_PARAM("paper", NULL, PAPER_STYLES,
                 "also write paper.tex, and its parts in paper/; later runs and reports renew them",
                 .placeholder = "STYLE");

static cb_status run_report(const Arguments *arguments, cb_error *error) {
    Arena arena = {0};
    const char *database = arguments->operands[0];
    const char *folder = cb_params_text(&arguments->options, "out");
    folder = folder ? folder : folder_of(&arena, database);
    PaperStyle paper = cb_params_has(&arguments->options, "paper")
                           ? (PaperStyle)cb_params_int(&arguments->options, "paper")
                           : PAPER_NONE;
    cb_status status = publish(database, folder, paper, cli_warn, NULL, error);
    if (status == CB_OK)
        printf("%s/report.html\n", folder);
    if (status == CB_OK && paper != PAPER_NONE)
        printf("%s/paper.tex\n", folder);
    arena_free(&arena);
    return status;
}

const Command COMMAND_REPORT = {
    .name = "report",
    .operands = "DB",
    .summary = "write report.html, with every table and figure",
    .description = "The page needs no other file. The tables and figures are also "
                   "written to tables/ and plots/ beside it. pdflatex compiles paper.tex as it "
                   "stands, and a file of the paper that you have edited is kept.",
    .min_operands = 1,
    .max_operands = 1,
    .options = (const cb_param *const[]){&OPTION_OUT, &OPTION_PAPER, NULL},
    .run = run_report};
