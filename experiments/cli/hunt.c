/* chordbench hunt */
#include <inttypes.h>
#include <signal.h>
#include <string.h>

#include "core/system/cores.h"
#include "core/util/clock.h"
#include "core/util/output.h"
#include "core/util/params.h"
#include "core/util/random.h"
#include "experiments/cli/cli.h"
#include "experiments/hunt/dense_graph.h"
#include "experiments/hunt/search.h"
#include "experiments/hunt/worst_case.h"
#include "plots/drawing/draw.h"
#include "results/store/packed.h"

/* Sets each word but the first, which is a name. */
static cb_status read_settings(const char *option, Words words, cb_params *params, Pool *pool,
                               cb_error *error) {
    cb_status status = CB_OK;
    for (size_t i = 1; status == CB_OK && i < words.count; i++) {
        const char *word = words.items[i], *sign = strchr(word, '=');
        if (!sign)
            return FAIL(error, CB_ERR_INPUT, "--%s takes settings as NAME=VALUE, not '%.200s'",
                        option, word);
        const char *name = pool_bytes(pool, word, (size_t)(sign - word));
        status = name ? cb_params_set(params, name, sign + 1, error) : out_of_memory(error);
    }
    return status;
}

static cb_status read_rival_command(Target *target, const char *command, Pool *pool,
                                    cb_error *error) {
    Competitor *rival = &target->rival;
    const Competitor *subject = &target->subject;
    Words names = {(const char *[]){"k"}, subject->algorithm->problem == CB_MKCS};
    rival->command = command;
    rival->algorithm = own_command_algorithm(command, names, pool);
    if (!rival->algorithm)
        return out_of_memory(error);
    cb_params_init(&rival->params, rival->algorithm->params);
    return names.count == 0 ? CB_OK
                            : cb_params_set_int(&rival->params, "k",
                                                cb_params_int(&subject->params, "k"), error);
}

/* The rival is a name and then settings such as c=2; it takes the subject's k. */
static cb_status read_rival(Target *target, const char *text, Pool *pool, cb_error *error) {
    Competitor *rival = &target->rival;
    const Competitor *subject = &target->subject;
    Words words = split_command(text, pool);
    if (pool->failed)
        return out_of_memory(error);
    rival->algorithm = cb_algorithm_find(words.count > 0 ? words.items[0] : "", error);
    if (!rival->algorithm)
        return CB_ERR_INPUT;
    if (rival->algorithm->problem != subject->algorithm->problem)
        return FAIL(error, CB_ERR_INPUT, "%s and %s solve different problems",
                    subject->algorithm->name, words.items[0]);
    cb_params_init(&rival->params, rival->algorithm->params);
    int64_t k = cb_params_int(&subject->params, "k");
    cb_status status = subject->algorithm->problem == CB_MKCS
                           ? cb_params_set_int(&rival->params, "k", k, error)
                           : CB_OK;
    if (status == CB_OK)
        status = read_settings("against", words, &rival->params, pool, error);
    if (status == CB_OK && k != cb_params_int(&rival->params, "k"))
        return FAIL(error, CB_ERR_INPUT, "both algorithms must have the same k");
    return status;
}

static cb_status start_commands(Competitor *competitor, const cb_params *options, int jobs,
                                Pool *pool, cb_error *error) {
    Job job = competitor_job(competitor);
    if (!job_command(&job))
        return CB_OK;
    competitor->limits =
        (Limits){cb_params_real(options, "run_time_limit"), cli_memory_limit(options) / 1024};
    cb_status status = own_command_check(&job, error);
    return status == CB_OK ? competitor_start(competitor, jobs, pool, error) : status;
}

static cb_status hunt_prepare_competitors(Target *target, const cb_params *options, int jobs,
                                          Pool *pool, cb_error *error) {
    const char *rival = cb_params_text(options, "against"),
               *command = cb_params_text(options, "against_command");
    if (rival && command)
        return FAIL(error, CB_ERR_INPUT, "give only one of --against and --against-command");
    cb_status status = rival     ? read_rival(target, rival, pool, error)
                       : command ? read_rival_command(target, command, pool, error)
                                 : CB_OK;
    if (status == CB_OK)
        status = start_commands(&target->subject, options, jobs, pool, error);
    return status == CB_OK ? start_commands(&target->rival, options, jobs, pool, error) : status;
}

static cb_status hunt_read_family(const cb_params *options, Pool *pool, Recipe *recipe,
                                  cb_error *error) {
    static const char *const EXCLUDED[] = {"start", "copies", "max_weight"};
    for (size_t i = 0; options->table[i]; i++)
        for (size_t j = 0; options->values[i].given && j < COUNT_OF(EXCLUDED); j++)
            if (strcmp(options->table[i]->name, EXCLUDED[j]) == 0)
                return FAIL(error, CB_ERR_INPUT,
                            "--start, --copies and --max-weight do not apply to a family; give its "
                            "own settings, as in --family 'layers weights=unit'");
    Words words = split_command(cb_params_text(options, "family"), pool);
    if (pool->failed)
        return out_of_memory(error);
    *recipe =
        (Recipe){cb_family_find(words.count > 0 ? words.items[0] : "", error), .seed = FIRST_SEED};
    if (!recipe->family)
        return CB_ERR_INPUT;
    cb_params_init(&recipe->params, recipe->family->params);
    cb_status status = cb_params_set_int(&recipe->params, "n", cb_params_int(options, "n"), error);
    return status == CB_OK ? read_settings("family", words, &recipe->params, pool, error) : status;
}

/* What a hunt prints: one JSON object, or the same fields one to a line. */

/* Start from {.json = ...}. The lines leave out what is null or false. */
typedef struct {
    bool json;
    Text text;
} WorstCaseReport;

static void start_field(WorstCaseReport *report, const char *name) {
    if (report->json)
        text_printf(&report->text, "%s\"%s\": ", report->text.length > 0 ? ", " : "{", name);
    else
        text_printf(&report->text, "%s%-18s ", report->text.length > 0 ? "\n" : "", name);
}

static void report_text(WorstCaseReport *report, const char *name, const char *text) {
    if (!report->json && (!text || !*text))
        return;
    start_field(report, name);
    (report->json ? text_json_string : text_append)(&report->text, text);
}

static void report_number(WorstCaseReport *report, const char *name, double number) {
    if (!report->json && isnan(number))
        return;
    start_field(report, name);
    if (report->json)
        text_json_number(&report->text, number);
    else
        text_printf(&report->text, "%.*g", fabs(number) < 100 ? 6 : 12, number);
}

static void report_flag(WorstCaseReport *report, const char *name, bool flag) {
    if (!report->json && !flag)
        return;
    start_field(report, name);
    text_append(&report->text, flag ? "true" : "false");
}

static void report_params(WorstCaseReport *report, const char *name, const Competitor *competitor) {
    Text params = {0};
    params_describe(&competitor->params, PARAMS_ALL, &params);
    report_text(report, name, competitor->algorithm ? text_string(&params) : NULL);
    text_free(&params);
}

static void worst_case_describe(const WorstCase *worst, WorstCaseReport *report) {
    static const char *const EXPECTATIONS[] = {
        [VALUE_EXPECTED] = "exact", [VALUE_SAMPLED] = "sampled"};
    const Target *target = worst->target;
    const cb_algorithm *subject = target->subject.algorithm, *rival = target->rival.algorithm;
    bool relaxed = subject->kind == CB_RELAXATION;
    EstimateKind kind =
        worst->rival.kind > worst->subject.kind ? worst->rival.kind : worst->subject.kind;
    report_text(report, "algorithm", subject->name);
    report_params(report, "params", &target->subject);
    report_text(report, "class", CLASS_NAMES[target->graph_class]);
    report_number(report, "n", worst->graph->n);
    report_number(report, "m", (double)worst->graph->m);
    report_number(report, "ratio", worst->ratio);
    report_number(report, "worst_ratio", worst->numberings > 0 ? worst->worst_ratio : NAN);
    report_number(report, "median_ratio", worst->numberings > 0 ? worst->median_ratio : NAN);
    report_number(report, "objective", relaxed ? NAN : worst->subject.value);
    report_number(report, "lp_value", worst->subject.first.lp_value);
    report_number(report, "optimum", worst->optimum.value);
    report_number(report, "guarantee", rival ? NAN : worst->subject.first.guarantee);
    if (target->subject.pool.count > 0)
        report_number(report, "claimed_guarantee", rival ? NAN : worst->subject.claims.guarantee);
    report_text(report, "against", rival ? rival->name : NULL);
    report_params(report, "against_params", &target->rival);
    report_number(report, "against_objective", rival ? worst->rival.value : NAN);
    report_text(report, "expectation", EXPECTATIONS[kind]);
    report_number(report, "standard_error", kind == VALUE_SAMPLED ? worst->standard_error : NAN);
    report_text(report, "recipe", worst->recipe);
}

static cb_status report_print(WorstCaseReport *report, cb_error *error) {
    text_append(&report->text, report->json ? "}\n" : "\n");
    cb_status status = output_write_text(NULL, &report->text, error);
    text_free(&report->text);
    return status;
}

/* Short enough to try at a prompt; a serious hunt sets its own budget. */
static const double DEFAULT_SECONDS = 10;

static const cb_param *const OPTIONS[] = {
    &(const cb_param){.name = "n",
                      .type = CB_INT,
                      .required = true,
                      .min = 1,
                      .max = CB_MAX_VERTICES,
                      .help = "the most vertices, in one copy; up to 256 without --family"},
    &(const cb_param){.name = "copies",
                      .type = CB_INT,
                      .preset = "1",
                      .min = 1,
                      .max = HUNT_MAX_COPIES,
                      .help =
                          "score each graph by this many disjoint copies, numbered differently"},
    &(const cb_param){.name = "family",
                      .type = CB_TEXT,
                      .placeholder = "FAMILY",
                      .help =
                          "search the parameters that this leaves open, as in 'layers parts=2'"},
    &(const cb_param){.name = "class",
                      .type = CB_CHOICE,
                      .preset = "chordal",
                      .choices = CLASS_NAMES,
                      .help = "the graphs to search"},
    &(const cb_param){.name = "max_weight",
                      .type = CB_INT,
                      .preset = "1000",
                      .min = 1,
                      .max = HUNT_MAX_WEIGHT,
                      .help = "the largest weight; 1 searches unweighted graphs"},
    &(const cb_param){.name = "against",
                      .type = CB_TEXT,
                      .placeholder = "ALGORITHM",
                      .help = "seek the margin by which this one does better, as in 'msc-lp c=2'"},
    &OPTION_COMMAND,
    &(const cb_param){.name = "against_command",
                      .type = CB_TEXT,
                      .placeholder = "COMMAND",
                      .help = "as --against, for a program of your own"},
    &(const cb_param){.name = "run_time_limit",
                      .type = CB_REAL,
                      .preset = "10",
                      .above_min = true,
                      .max = UNLIMITED_SECONDS,
                      .placeholder = "SECONDS",
                      .help = "a command that takes longer on one graph ends the hunt"},
    &(const cb_param){.name = "memory_limit",
                      .type = CB_TEXT,
                      .validate = cli_validate_memory_limit,
                      .placeholder = "SIZE",
                      .help = "so does a command that uses more memory, like 500M or 4G"},
    &(const cb_param){.name = "start",
                      .type = CB_TEXT,
                      .placeholder = "FILE",
                      .help = "a graph to improve, grow and compose, such as an earlier find"},
    &(const cb_param){.name = "samples",
                      .type = CB_INT,
                      .preset = "32",
                      .min = 2,
                      .max = 1000000,
                      .help = "the seeds behind each score, where an expectation is estimated"},
    &(const cb_param){.name = "numberings",
                      .type = CB_INT,
                      .preset = "15",
                      .max = 1000000,
                      .help = "the random numberings in which the find is measured too"},
    &(const cb_param){
        .name = "evaluations",
        .type = CB_INT,
        .min = 1,
        .max = 1e18,
        .help = "search for this many runs of the algorithm; the seed then decides the result"},
    &OPTION_TIME_LIMIT,
    &OPTION_SEED,
    &(const cb_param){.name = "jobs",
                      .type = CB_INT,
                      .min = 1,
                      .max = 1024,
                      .help = "threads; by default one for each core"},
    &OPTION_JSON,
    &(const cb_param){.name = "output",
                      .type = CB_TEXT,
                      .placeholder = "FILE",
                      .help = "write the instance to this file as well"},
    &(const cb_param){.name = "out",
                      .type = CB_TEXT,
                      .preset = "results/out/hunt",
                      .placeholder = "DIR",
                      .help = "where the instance, its drawing and results.db go"},
    NULL};

/* These do not change the worst case that is found, so its recorded command leaves them out. */
static const char *const INCIDENTAL[] = {"jobs", "json", "output", "out", NULL};

static atomic_bool interrupted;

typedef struct {
    const cb_params *options;
    Target target;
    DenseGraph start;
    SearchOutcome outcome;
    Recipe recipe; /* its family is NULL without --family */
    GraphBuffer buffer;
    cb_graph graph; /* of the worst case */
    WorstCase worst;
    double started;
    Pool pool;
    int jobs;
    Text command, recipe_command, name, instance, drawing, database;
} Hunt;

static cb_status read_start(Hunt *hunt, const char *path, cb_error *error) {
    cb_graph graph;
    cb_status status = cb_read_graph(path, NULL, cli_warn, NULL, &graph, error);
    if (status != CB_OK)
        return status;
    bool fits = graph.n >= 1 && graph.n <= hunt->target.n;
    if (fits)
        dense_from_graph(&hunt->start, &graph);
    cb_graph_free(&graph);
    if (!fits)
        return FAIL(error, CB_ERR_INPUT, "%s must have 1 to n = %d vertices", path, hunt->target.n);
    if (dense_heaviest(&hunt->start) > hunt->target.max_weight)
        dense_rescale(&hunt->start, hunt->target.max_weight);
    return CB_OK;
}

static cb_status read_search_space(Hunt *hunt, cb_error *error) {
    const char *start = cb_params_text(hunt->options, "start");
    if (cb_params_has(hunt->options, "family"))
        return hunt_read_family(hunt->options, &hunt->pool, &hunt->recipe, error);
    if (hunt->target.n > HUNT_MAX_VERTICES)
        return FAIL(error, CB_ERR_INPUT,
                    "n must be at most %d; for larger graphs use --copies or --family",
                    HUNT_MAX_VERTICES);
    if (hunt->target.copies > 1 && hunt->target.graph_class == CLASS_SPLIT)
        return FAIL(error, CB_ERR_INPUT, "copies of a split graph are not a split graph");
    return start ? read_start(hunt, start, error) : CB_OK;
}

/* Checked before the search, so that a wrong path does not waste it. */
static cb_status check_writable(const char *path, cb_error *error) {
    Output output;
    cb_status status = output_open(&output, path, error);
    if (status == CB_OK)
        output_close(&output, CB_ERR_IO, NULL);
    return status;
}

static cb_status prepare(Hunt *hunt, const Arguments *arguments, cb_error *error) {
    const cb_params *options = hunt->options = &arguments->options;
    const char *output = cb_params_text(options, "output"),
               *folder = cb_params_text(options, "out");
    Job job = subject_job(arguments);
    hunt->jobs =
        cb_params_has(options, "jobs") ? (int)cb_params_int(options, "jobs") : usable_cores();
    hunt->target = (Target){.subject = {job.algorithm, job.params, job.command},
                            .graph_class = (GraphClass)cb_params_int(options, "class"),
                            .n = (int32_t)cb_params_int(options, "n"),
                            .copies = (int32_t)cb_params_int(options, "copies"),
                            .max_weight = cb_params_int(options, "max_weight"),
                            .samples = (int32_t)cb_params_int(options, "samples")};
    text_printf(&hunt->command, "chordbench hunt%s%s", job.command ? "" : " ",
                job.command ? "" : job.algorithm->name);
    cli_append_changed_flags(&arguments->params, NULL, &hunt->command);
    cli_append_changed_flags(options, INCIDENTAL, &hunt->command);
    text_printf(&hunt->database, "%s/results.db", folder);
    if (!*folder || (output && strcmp(output, "-") == 0))
        return FAIL(error, CB_ERR_INPUT, "--out needs a folder, and -o a file");
    cb_status status = read_search_space(hunt, error);
    if (status == CB_OK)
        status = hunt_prepare_competitors(&hunt->target, options, hunt->jobs, &hunt->pool, error);
    TRY(status);
    TRY(make_directories(folder, error));
    output_protect_database(hunt->database.data);
    return output ? check_writable(output, error) : CB_OK;
}

static void note_signal(int number) {
    (void)number;
    interrupted = true;
}

/* At most a line a second, and only when the ratio has changed. */
static void show_progress(double ratio, int32_t n, int64_t evaluations) {
    static double shown_ratio = 1, shown_at;
    if (fabs(ratio - shown_ratio) < SHRINK_LOSS || clock_now() < shown_at + 1)
        return;
    shown_ratio = ratio;
    shown_at = clock_now();
    fprintf(stderr, "ratio %.4f on %d vertices after %" PRId64 " evaluations\n", ratio, n,
            evaluations);
}

static cb_status search(Hunt *hunt, cb_error *error) {
    const cb_params *options = hunt->options;
    bool counted = cb_params_has(options, "evaluations");
    double seconds = counted ? INFINITY : DEFAULT_SECONDS;
    SearchPlan plan = {.seed = (uint64_t)cb_params_int(options, "seed"),
                       .evaluations = counted ? cb_params_int(options, "evaluations") : INT64_MAX,
                       .time_limit = cb_params_has(options, "time_limit")
                                         ? cb_params_real(options, "time_limit")
                                         : seconds,
                       .jobs = hunt->jobs,
                       .interrupted = &interrupted,
                       .start = hunt->start.n > 0 ? &hunt->start : NULL,
                       .on_progress = show_progress};
    struct sigaction action = {.sa_handler = note_signal,
                               .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    hunt->started = clock_now();
    return hunt->recipe.family
               ? search_family(&hunt->target, &plan, &hunt->recipe, &hunt->outcome, error)
               : search_worst_case(&hunt->target, &plan, &hunt->outcome, error);
}

/* Makes the graph that the search's outcome describes. */
static cb_status expand(Hunt *hunt, cb_error *error) {
    const Recipe *recipe = &hunt->recipe;
    if (!recipe->family)
        return copies_build(dense_to_graph(&hunt->outcome.worst.dense, &hunt->buffer),
                            hunt->target.copies, &hunt->graph, error);
    cli_append_gen_command(recipe->family, &recipe->params, (int64_t)recipe->seed,
                           &hunt->recipe_command);
    return hunt->recipe_command.failed
               ? out_of_memory(error)
               : cb_generate(recipe->family, &recipe->params, recipe->seed, &hunt->graph, error);
}

/* The name holds a hash of the graph and the command, so no hunt overwrites another's result. */
static cb_status write_instance(Hunt *hunt, cb_error *error) {
    const char *folder = cb_params_text(hunt->options, "out");
    const char *output = cb_params_text(hunt->options, "output");
    Text packed = {0};
    GraphFacts facts = {0};
    cb_status status = graph_pack(hunt->worst.graph, &packed, &facts, error);
    text_free(&packed);
    text_printf(&hunt->name, "%s-n%d-%08x", hunt->target.subject.algorithm->name,
                hunt->worst.graph->n,
                (unsigned)hash_text((uint64_t)facts.hash, hunt->worst.command));
    text_printf(&hunt->instance, "%s/%s.col", folder, text_string(&hunt->name));
    if (hunt->graph.n <= MAX_DRAWN_VERTICES)
        text_printf(&hunt->drawing, "%s/%s.svg", folder, text_string(&hunt->name));
    if (hunt->name.failed || hunt->instance.failed || hunt->drawing.failed)
        status = out_of_memory(error);
    if (status == CB_OK && output)
        status = worst_case_write_instance(&hunt->worst, output, error);
    return status == CB_OK ? worst_case_write_instance(&hunt->worst, hunt->instance.data, error)
                           : status;
}

static cb_status print_worst_case(const Hunt *hunt, cb_error *error) {
    WorstCaseReport report = {.json = cb_params_flag(hunt->options, "json")};
    worst_case_describe(&hunt->worst, &report);
    report_number(&report, "evaluations", (double)hunt->outcome.evaluations);
    report_number(&report, "seconds", round(1000 * (clock_now() - hunt->started)) / 1000);
    report_flag(&report, "interrupted", interrupted);
    report_text(&report, "instance", hunt->instance.data);
    report_text(&report, "drawing", hunt->drawing.data);
    report_text(&report, "database", hunt->database.data);
    return report_print(&report, error);
}

static cb_status keep(Hunt *hunt, cb_error *error) {
    cb_status status = write_instance(hunt, error);
    if (status == CB_OK && hunt->drawing.data)
        status = worst_case_write_drawing(&hunt->worst, hunt->drawing.data, error);
    if (status == CB_OK)
        status = print_worst_case(hunt, error);
    cb_error broken = {0};
    if (status == CB_OK)
        status = worst_case_record(&hunt->worst, hunt->name.data, hunt->database.data, error);
    if (worst_case_check_guarantees(&hunt->worst, &broken) == CB_OK)
        return status;
    if (status != CB_OK)
        cli_warn(NULL, error->message);
    return FAIL(error, CB_ERR_CHECK, "%s", broken.message);
}

static cb_status carry_out(Hunt *hunt, cb_error *error) {
    cb_status status = search(hunt, error);
    if (status != CB_OK && !hunt->outcome.at_fault)
        return status;
    cb_status expanded = expand(hunt, status == CB_OK ? error : NULL);
    if (expanded != CB_OK)
        return status == CB_OK ? expanded : status;
    hunt->worst = (WorstCase){.target = &hunt->target,
                              .graph = &hunt->graph,
                              .recipe = hunt->recipe_command.data,
                              .command = hunt->command.data,
                              .ratio = NAN};
    if (status == CB_OK)
        status = worst_case_confirm(&hunt->worst, hunt->outcome.worst.score, error);
    if (status == CB_OK)
        status = worst_case_renumber(&hunt->worst,
                                     (int32_t)cb_params_int(hunt->options, "numberings"), error);
    if (status == CB_OK)
        return keep(hunt, error);
    if (write_instance(hunt, NULL) == CB_OK)
        error_prefix(error, "on the graph now in %s: ", hunt->instance.data);
    return status;
}

static cb_status run_hunt(const Arguments *arguments, cb_error *error) {
    Pool pool = {0};
    Hunt *hunt = pool_alloc(&pool, 1, sizeof *hunt);
    if (!hunt)
        return out_of_memory(error);
    cb_status status = prepare(hunt, arguments, error);
    if (status == CB_OK)
        status = carry_out(hunt, error);
    competitor_stop(&hunt->target.subject);
    competitor_stop(&hunt->target.rival);
    worst_case_free(&hunt->worst);
    cb_graph_free(&hunt->graph);
    pool_free(&hunt->pool);
    Text *texts[] = {&hunt->command,  &hunt->recipe_command, &hunt->name,
                     &hunt->instance, &hunt->drawing,        &hunt->database};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        text_free(texts[i]);
    pool_free(&pool);
    return status;
}

const Command COMMAND_HUNT = {
    .name = "hunt",
    .operands = "ALGORITHM",
    .summary = "search for the graph on which an algorithm or a bound does worst",
    .description =
        "Searches weighted graphs of at most n vertices for the worst ratio to the optimum, for 10 "
        "seconds unless --time-limit or --evaluations says otherwise. Ctrl-C ends it early, and "
        "keeps the worst case so far. --copies and --family reach graphs of any size. A randomised "
        "algorithm is scored by its expectation, and a bound-* "
        "relaxation by its gap. The exit status is 1 if a guarantee is broken.",
    .options = OPTIONS,
    .subject_params = cli_algorithm_params,
    .run = run_hunt};
