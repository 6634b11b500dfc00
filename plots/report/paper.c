/* paper.tex and its parts. */
#include <math.h>
#include <string.h>

#include "core/util/output.h"
#include "plots/gnuplot/gnuplot.h"
#include "plots/report/report.h"
#include "results/tables/wrap.h"

const char *const PAPER_STYLES[] = {"article", "ieee", "lncs", NULL};

/* Lengths are in TeX's points. */
typedef struct {
    const char *preamble, *author;
    double column, page, figure; /* widths; the last is of a figure with one panel */
    double height;               /* of a table that leaves room on its page for a caption */
} PaperFormat;

static const PaperFormat FORMATS[] = {
    [PAPER_ARTICLE] = {NULL, "\\author{}\n\\date{}\n", 450, 450, 320, 600},
    [PAPER_IEEE] =
        {"\\documentclass[conference]{IEEEtran}\n"
         "% Captions keep their lower case: the class's small capitals are under 7 pt.\n"
         "\\makeatletter\n\\let\\cb@caption\\@makecaption\n"
         "\\renewcommand{\\@makecaption}[2]{{\\let\\scshape\\relax\\cb@caption{#1}{#2}}}\n"
         "\\makeatother\n",
         "\\author{}\n", 252, 516, 252, 590},
    [PAPER_LNCS] = {"\\documentclass{llncs}\n\\pagestyle{plain}\n", "\\author{}\n\\institute{}\n",
                    347, 347, 300, 470}};

/* Of a table, in a class of which only the widths are known. */
static const double SAFE_HEIGHT = 500;

static const double PDF_POINT = 72 / 72.27; /* to one of TeX's */

static const char COMMON_PREAMBLE[] =
    "\\usepackage{booktabs,graphicx}\n"
    "% No subscript or footnote mark under 7 pt.\n"
    "\\DeclareMathSizes{7}{7}{7}{7}\\DeclareMathSizes{8}{8}{7}{7}\n"
    "\\DeclareMathSizes{9}{9}{7}{7}\\DeclareMathSizes{10}{10}{7}{7}\n"
    "% Room for many floats and little text.\n"
    "\\renewcommand{\\topfraction}{0.95}\\renewcommand{\\dbltopfraction}{0.95}\n"
    "\\renewcommand{\\bottomfraction}{0.95}\\renewcommand{\\textfraction}{0.05}\n"
    "\\renewcommand{\\dblfloatpagefraction}{0.9}\n"
    "\\setcounter{dbltopnumber}{4}\n"
    "% Floats may fill a column, and then the gap under them must give way.\n"
    "\\setlength{\\textfloatsep}{20pt minus 20pt}\\setlength{\\dbltextfloatsep}{20pt minus 20pt}\n"
    "\\setcounter{topnumber}{4}\\setcounter{bottomnumber}{4}\\setcounter{totalnumber}{8}\n"
    "\\makeatletter\n"
    "\\setlength{\\@fptop}{0pt}\\setlength{\\@fpsep}{20pt}\n"
    "\\setlength{\\@dblfptop}{0pt}\\setlength{\\@dblfpsep}{20pt}\n"
    "\\makeatother\n"
    "\\raggedbottom\n";

/* LaTeX tells a file its own folder, so a part finds the others from wherever it is input. */
static const char FIND_FOLDER[] =
    "\\edef\\cbfolder{\\ifx\\CurrentFilePath\\empty\\else\\CurrentFilePath/\\fi}%\n";

/* LaTeX holds 52 floats that wait for a place: this many from each of the two lists. */
enum { WAITING_FLOATS = 24 };

typedef struct {
    Text inputs;
    int waiting;
} FloatList;

typedef struct {
    Arena *arena;
    PaperFormat format;
    GeneratedFolder parts;
    FloatList narrow, wide;
} Paper;

static void paper_close(Paper *paper) {
    generated_close(&paper->parts);
    text_free(&paper->narrow.inputs);
    text_free(&paper->wide.inputs);
}

/* Empties the text. */
static cb_status write_part(Paper *paper, const char *name, Text *text, cb_error *error) {
    return generated_write_text(&paper->parts, arena_printf(paper->arena, "%s.tex", name),
                                arena_take(paper->arena, text), error);
}

static void append_caption(Text *out, const char *caption) {
    size_t length = strlen(caption);
    text_append(out, "\\caption{");
    text_escaped(out, caption, AS_LATEX);
    text_printf(out, "%s}", length > 0 && strchr(".?!", caption[length - 1]) ? "" : ".");
}

static void add_floats(FloatList *list, const char *file, int count) {
    if (list->waiting > 0 && list->waiting + count > WAITING_FLOATS) {
        text_append(&list->inputs, "\\clearpage\n");
        list->waiting = 0;
    }
    list->waiting += count;
    text_printf(&list->inputs, "\\input{\\cbfolder %s.tex}\n", file);
}

/* A long table is several floats under one number. Returns how many. */
static int append_table(Text *out, const Table *table, double width, bool wide, double height) {
    const char **pieces = NULL, *star = wide ? "*" : "";
    int count = table_latex_pieces(table, width, height, &pieces);
    text_append(out, "% Needs \\usepackage{booktabs}.\n");
    for (int i = 0; i < count; i++) {
        text_append(out, i > 0 && i % WAITING_FLOATS == 0 ? "\\clearpage\n" : "");
        text_printf(out, "\\begin{table%s}[%s]\n\\centering\n", star, wide ? "!tp" : "!htbp");
        if (i == 0) {
            append_caption(out, table->title);
            text_printf(out, "\\label{tab:%s}\n", table->name);
        } else {
            text_append(out, "\\addtocounter{table}{-1}\\caption[]{Continued.}\n");
        }
        text_printf(out, "\\vskip\\smallskipamount\n%s\\end{table%s}\n", pieces[i], star);
    }
    return count;
}

static int count_tabulars(const Table *table, double width) {
    const char **pieces = NULL;
    int count = 0;
    table_latex_pieces(table, width, INFINITY, &pieces);
    for (const char *at = pieces[0]; (at = strstr(at, "\\toprule")); at++)
        count++;
    return count;
}

/* As it asks; else a column, unless that would cut it into more parts than the page does. */
static double width_of_table(const PaperFormat *format, const Table *table) {
    if (table->style.width > 0)
        return table->style.width == COLUMN_POINTS ? format->column
                                                   : fmin(table->style.width, format->page);
    bool cut = format->page > format->column &&
               count_tabulars(table, format->column) > count_tabulars(table, format->page);
    return cut ? format->page : format->column;
}

static cb_status write_table(Paper *paper, const Table *table, cb_error *error) {
    Text text = {0};
    double width = width_of_table(&paper->format, table);
    bool wide = width > paper->format.column;
    int count = append_table(&text, table, width, wide, paper->format.height);
    const char *file = arena_printf(paper->arena, "table-%s", table->name);
    add_floats(wide ? &paper->wide : &paper->narrow, file, count);
    if (count > 1 && !wide) /* so that no figure comes between the table's floats */
        paper->narrow.waiting = WAITING_FLOATS;
    return write_part(paper, file, &text, error);
}

static cb_status write_figure(Paper *paper, const Figure *figure, cb_error *error) {
    const char *star = figure->width > paper->format.column ? "*" : "";
    Text text = {0};
    text_printf(&text,
                "%% Needs \\usepackage{graphicx}.\n\\begin{figure%s}[%s]\n\\centering\n%s"
                "\\input{\\cbfolder figures/%s.tex}\n",
                star, *star ? "!tp" : "!htbp", FIND_FOLDER, figure->name);
    append_caption(&text, figure->caption);
    text_printf(&text, "\\label{fig:%s}\n\\end{figure%s}\n", figure->name, star);
    const char *file = arena_printf(paper->arena, "figure-%s", figure->name);
    add_floats(*star ? &paper->wide : &paper->narrow, file, 1);
    return write_part(paper, file, &text, error);
}

/* Gives the report the figures for this paper. Those that cannot be drawn are left out. */
static cb_status draw_figures(Paper *paper, Report *report, cb_error *error) {
    const PaperFormat *format = &paper->format;
    Page page = {format->figure * PDF_POINT, format->page * PDF_POINT, format->height * PDF_POINT,
                 .typeset = true, .notes_in_caption = true};
    Figures figures = build_each(report->results, &report->drawable, &page, report->warn);
    cb_error trouble;
    if (figures_draw(figures, (const char *[]){"tex", NULL}, &trouble) != CB_OK)
        report->warn(NULL,
                     arena_printf(paper->arena, "the paper lacks figures: %s", trouble.message));
    SCOPED(generated_close) GeneratedFolder folder = {0};
    TRY(generated_open(&folder, arena_printf(paper->arena, "%s/figures", paper->parts.path),
                       WRITE_ALL, report->warn, error));
    report->figures = figures_with(figures, "tex", paper->arena);
    return figures_save(figures, &folder, error);
}

/* Each is grouped, so that the numbers of two experiments in one paper cannot be taken for each
 * other. */
static cb_status write_prose(Paper *paper, const Report *report, cb_error *error) {
    static const char OPENING[] = "\\input{\\cbfolder macros}%\n\\sloppy\\emergencystretch=8em\n";
    SCOPED(text_free) Text text = {0}, macros = {0};
    if (report->table_count == 0) /* the macros of any table define \cbvalue */
        table_write(&(Table){paper->arena, "none", ""}, FORMAT_MACROS, &macros);
    text_printf(&macros,
                "%s%% A reference to a table or figure shows only in a paper that has it.\n"
                "\\def\\cbif#1#2{\\ifcsname r@#1\\endcsname#2\\fi}\n",
                report->macros);
    text_printf(&text, "\\begingroup\n%s%s", FIND_FOLDER, OPENING);
    Prose prose = prose_start(paper->arena, &text, "setup", &macros);
    TRY(write_setup(report, &prose, error));
    if (report->frame->count > 0) {
        Table graphs = report->instances; /* it loses its edges before it is cut into parts */
        bool cut = count_tabulars(&graphs, paper->format.page) > 1;
        for (int c = 0; c < graphs.column_count; c++)
            graphs.columns[c].dropped = cut && strcmp(graphs.columns[c].name, "m") == 0;
        double width = width_of_table(&paper->format, &graphs);
        append_table(&text, &graphs, width, width > paper->format.column, paper->format.height);
    }
    text_append(&text, "\\par\\endgroup\n");
    TRY(write_part(paper, "setup", &text, error));
    text_printf(&text, "\\begingroup\n%s%s", FIND_FOLDER, OPENING);
    prose = prose_start(paper->arena, &text, "findings", &macros);
    write_findings(report, &prose);
    text_append(&text, "\\par\\endgroup\n");
    TRY(write_part(paper, "findings", &text, error));
    return write_part(paper, "macros", &macros, error);
}

static const char *main_file(const Paper *paper, const char *title) {
    const PaperFormat *format = &paper->format;
    Text text = {0};
    if (format->preamble)
        text_append(&text, format->preamble);
    else
        text_printf(&text,
                    "\\documentclass[a4paper%s]{article}\n"
                    "\\usepackage[textwidth=%gpt,textheight=680pt,columnsep=%gpt]{geometry}\n",
                    2 * format->column < format->page ? ",twocolumn" : "", format->page,
                    fmax(0, format->page - 2 * format->column));
    text_printf(&text, "%s\n\\title{Computational results: ", COMMON_PREAMBLE);
    text_escaped(&text, title, AS_LATEX);
    text_printf(
        &text,
        "}\n%s\n\\begin{document}\n\\maketitle\n"
        "\\input{paper/macros} %% \\cbvalue{KEY} gives any number in it\n\n"
        "\\section{Experimental set-up}\n\\input{paper/setup}\n\n"
        "\\input{paper/wide-floats} %% early, so that the columns fill the room under them\n\n"
        "\\section{Results}\n\\input{paper/findings}\n\n\\input{paper/floats}\n\n"
        "\\end{document}\n",
        format->author);
    return arena_take(paper->arena, &text);
}

/* One width alone is that of a class with one column. */
static PaperFormat format_of(PaperRequest request) {
    PaperFormat format = FORMATS[request.style];
    if (request.column_width > 0 || request.text_width > 0) {
        format.page = fmax(request.column_width, request.text_width);
        format.column = request.column_width > 0 ? request.column_width : request.text_width;
        format.figure = fmin(format.column, FORMATS[PAPER_ARTICLE].figure);
        format.height = fmin(format.height, SAFE_HEIGHT);
    }
    return format;
}

/* The file .style has the style's name, and the widths that were given. */
static PaperRequest last_request(Arena *arena, const char *path) {
    const char *text = file_content(arena, path).bytes;
    PaperRequest request = {text ? PAPER_ARTICLE : PAPER_NONE};
    while (request.style < PAPER_NONE &&
           strncmp(text, PAPER_STYLES[request.style], strlen(PAPER_STYLES[request.style])) != 0)
        request.style++;
    if (request.style < PAPER_NONE) {
        char *rest = NULL;
        request.column_width = strtod(text + strlen(PAPER_STYLES[request.style]), &rest);
        request.text_width = strtod(rest, NULL);
    }
    return request;
}

cb_status write_paper(Report report, PaperRequest request, cb_error *error) {
    Arena *arena = report.arena;
    const char *parts = arena_printf(arena, "%s/paper", report.folder->path);
    const char *style = arena_printf(arena, "%s/.style", parts);
    request = request.style != PAPER_NONE ? request : last_request(arena, style);
    if (request.style == PAPER_NONE)
        return CB_OK;
    SCOPED(paper_close) Paper paper = {arena, format_of(request)};
    TRY(generated_open(&paper.parts, parts, WRITE_ALL, report.warn, error));
    SCOPED(text_free) Text choice = {0};
    text_printf(&choice, "%s %g %g\n", PAPER_STYLES[request.style], request.column_width,
                request.text_width);
    TRY(output_write_text(style, &choice, error));
    text_append(&paper.narrow.inputs, FIND_FOLDER);
    text_append(&paper.wide.inputs, FIND_FOLDER);
    TRY(draw_figures(&paper, &report, error));
    TRY(write_prose(&paper, &report, error));
    for (int i = 0; i < report.table_count; i++)
        if (report.tables[i].table.row_count > 0)
            TRY(write_table(&paper, &report.tables[i].table, error));
    for (int i = 0; i < report.figures.count; i++)
        TRY(write_figure(&paper, &report.figures.items[i], error));
    TRY(write_part(&paper, "floats", &paper.narrow.inputs, error));
    TRY(write_part(&paper, "wide-floats", &paper.wide.inputs, error));
    TRY(generated_finish(&paper.parts, error));
    return generated_write_text(report.folder, "paper.tex", main_file(&paper, report.title), error);
}
