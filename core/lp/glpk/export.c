/* Models as files for other solvers. GLPK writes only to a named file, and ignores a failure of its
 * last write. So it writes a draft, which is checked as it is copied to the output. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "core/lp/glpk/call.h"
#include "core/util/output.h"

/* What GLPK's writers keep of a number. */
enum { MPS_CHARACTERS = 12, LP_DIGITS = 15 };

typedef struct {
    const Model *model;
    const ExportOptions *options;
    const char *draft; /* its path */
    int cause;         /* errno after GLPK wrote it */
} ExportCall;

static void name_columns(const ExportCall *call, glp_prob *problem) {
    const ExportOptions *options = call->options;
    for (int j = 0; j < call->model->column_count; j++) {
        char name[CB_NUMBER_SIZE];
        options->namer(options->context, j, name, sizeof name);
        glp_set_col_name(problem, j + 1, name);
        glp_set_col_kind(problem, j + 1, options->binary ? GLP_IV : GLP_CV);
        glp_set_obj_coef(problem, j + 1,
                         in_file_units((double)call->model->columns[j].cost, options->decimals));
    }
}

/* Solvers disagree on how a file states a constant, and some refuse a model with no row. A column
 * that a row of its own holds at 1 serves for both. */
static void add_constant(glp_prob *problem, double constant) {
    int column = glp_add_cols(problem, 1), row = glp_add_rows(problem, 1);
    glp_set_col_name(problem, column, "one");
    glp_set_col_bnds(problem, column, GLP_DB, 0, 1);
    glp_set_obj_coef(problem, column, constant);
    glp_set_mat_row(problem, row, 1, (int[]){0, column}, (double[]){0, 1});
    glp_set_row_bnds(problem, row, GLP_FX, 1, 1);
}

static cb_status draft_failed(const ExportCall *call, cb_error *error) {
    return FAIL(error, CB_ERR_IO, "cannot write the model to %s: %s", call->draft,
                strerror(call->cause ? call->cause : EIO));
}

static cb_status write_draft(glp_prob *problem, void *context, cb_error *error) {
    ExportCall *call = context;
    glp_set_prob_name(problem, "chordbench");
    name_columns(call, problem);
    if (call->options->constant != 0 || model_row_count(call->model) == 0)
        add_constant(problem,
                     in_file_units((double)call->options->constant, call->options->decimals));
    errno = 0;
    int code = call->options->mps ? glp_write_mps(problem, GLP_MPS_FILE, NULL, call->draft)
                                  : glp_write_lp(problem, NULL, call->draft);
    call->cause = errno;
    return code == 0 ? CB_OK : draft_failed(call, error);
}

/* Fails unless the draft ends with its format's last line. Two things are changed for CBC. It takes
 * an MPS file for the fixed format unless its NAME line ends in FREE, a word that GLPK passes over.
 * And it refuses a comment at the end of a line, which GLPK gives to an empty column. */
static cb_status copy_draft(const ExportCall *call, FILE *draft, FILE *out, cb_error *error) {
    bool mps = call->options->mps, complete = false;
    char line[BUFSIZ];
    while (fgets(line, sizeof line, draft)) {
        bool is_name = mps && strncmp(line, "NAME ", strlen("NAME ")) == 0;
        fprintf(out, "%.*s%s\n", (int)strcspn(line, "$\n"), line, is_name ? " FREE" : "");
        complete = strcmp(line, mps ? "ENDATA\n" : "End\n") == 0;
    }
    return complete ? CB_OK : draft_failed(call, error);
}

static cb_status write_model(const Model *model, const ExportOptions *options, const Output *output,
                             cb_error *error) {
    SCOPED(text_free) Text path = {0};
    FILE *draft = NULL;
    TRY(output_open_draft(output, &path, &draft, error));
    ExportCall call = {model, options, path.data};
    cb_status status = glpk_call(model, INFINITY, write_draft, &call, error);
    unlink(path.data);
    if (status == CB_OK)
        status = copy_draft(&call, draft, output->file, error);
    fclose(draft);
    return status;
}

/* GLPK would round a longer number without a word, and so write another problem. */
static cb_status check_digits(int64_t cost, const ExportOptions *options, cb_error *error) {
    char text[CB_NUMBER_SIZE];
    size_t length = strlen(cb_format_weight(cost, options->decimals, text));
    size_t digits = length - (cost < 0) - (strchr(text, '.') != NULL);
    if (options->mps ? length <= MPS_CHARACTERS : digits <= LP_DIGITS)
        return CB_OK;
    return FAIL(error, CB_ERR_INPUT, "the cost %s is too long for %s; round or scale the weights",
                text,
                options->mps ? "MPS, which has 12 characters (--to lp has 15 digits)"
                             : "the LP format, which has 15 digits");
}

cb_status glpk_export(const Model *model, const ExportOptions *options, const char *path,
                      cb_error *error) {
    TRY(check_digits(options->constant, options, error));
    for (int32_t j = 0; j < model->column_count; j++)
        TRY(check_digits(model->columns[j].cost, options, error));
    Output output;
    TRY(output_open(&output, path, error));
    return output_close(&output, write_model(model, options, &output, error), error);
}
