/* libchordbench: minimum sum colouring (MSC) and maximum k-colourable subgraphs (MkCS) on chordal
 * graphs.
 *
 * A function that can fail returns a cb_status and describes the cause in its cb_error, which may
 * be NULL. After a failure its outputs own nothing. Every *_free accepts a zeroed or already freed
 * value. The library prints nothing and never exits, and leaves the program's locale and its use of
 * GLPK alone. Threads may call it at once, and may share whatever they pass as const. */
#ifndef CHORDBENCH_H
#define CHORDBENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define CB_VERSION "2.0.0"

/* The CB_VERSION of the library that is running, which may be later than the header's. */
const char *cb_version(void);

/* Errors */

typedef enum {
    CB_OK,
    CB_ERR_INPUT,       /* a bad file, parameter or graph, or one past a stated limit */
    CB_ERR_NOT_CHORDAL, /* the message holds an induced cycle */
    CB_ERR_MEMORY,      /* memory ran out, or the run would pass its memory limit */
    CB_ERR_IO,          /* the system refused a write, or a read that had begun */
    CB_ERR_SOLVER,      /* GLPK failed, or an algorithm passed its budget */
    CB_ERR_TIMEOUT,     /* cb_solve reports this as the outcome CB_TIMEOUT instead */
    CB_ERR_CHECK        /* an invalid solution, a false bound or a broken guarantee */
} cb_status;

typedef struct {
    cb_status status;
    char message[1024];
} cb_error;

/* Graphs */

#define CB_MAX_VERTICES 50000000
#define CB_MAX_EDGES 500000000

typedef struct {
    int32_t u, v;
} cb_edge;

/* Where a vertex of an interval file lies, for drawing only: the edges are found exactly. */
typedef struct {
    double start, end;
    int32_t track; /* intervals on different tracks (chromosomes) never meet */
} cb_span;

/* A simple graph on the vertices 0..n-1. It owns every array, all from malloc. */
typedef struct {
    int32_t n;
    int64_t m;
    int64_t *first; /* v's neighbours are neighbors[first[v] .. first[v + 1]), ascending */
    int32_t *neighbors;
    int64_t *weights;    /* non-negative, in units of 10^-weight_decimals */
    int weight_decimals; /* objectives and bounds are in the same units */
    char **labels;       /* NULL for the labels 1..n; else one block: n pointers, then the text */
    cb_span *spans;      /* NULL unless the graph came from intervals */
} cb_graph;

/* Builds a graph with unit weights, dropping loops and repeated edges. Release it with
 * cb_graph_free. O(n + count). */
cb_status cb_graph_from_edges(int32_t n, const cb_edge *edges, size_t count, cb_graph *graph,
                              cb_error *error);
void cb_graph_free(cb_graph *graph);

/* Copies n labels into the graph. */
cb_status cb_graph_set_labels(cb_graph *graph, const char *const *labels, cb_error *error);

/* Room for any number that the library writes as text. */
#define CB_NUMBER_SIZE 48

/* The label of v in its file: the graph's own text, or v + 1 written into `buffer`. */
const char *cb_graph_label(const cb_graph *graph, int32_t v, char buffer[CB_NUMBER_SIZE]);

/* Writes a weight, objective or bound exactly, in the file's own units. Returns `buffer`. */
const char *cb_format_weight(int64_t value, int decimals, char buffer[CB_NUMBER_SIZE]);

/* O(log degree). */
bool cb_graph_adjacent(const cb_graph *graph, int32_t u, int32_t v);

/* Fails on a negative weight, or a sum that does not fit 63 bits. */
cb_status cb_graph_total_weight(const cb_graph *graph, int64_t *total, cb_error *error);

/* O(n + m). */
cb_status cb_graph_count_components(const cb_graph *graph, int32_t *count, cb_error *error);

/* Chordal structure */

/* Either answer of the chordality test, with its proof. */
typedef struct {
    bool chordal;
    int32_t *order; /* if chordal: the neighbours that precede a vertex form a clique */
    int32_t *hole;  /* if not: an induced cycle of four or more vertices */
    int32_t hole_length;
} cb_recognition;

/* Maximum cardinality search (Tarjan and Yannakakis 1984). O(n + m). */
cb_status cb_recognize(const cb_graph *graph, cb_recognition *recognition, cb_error *error);
void cb_recognition_free(cb_recognition *recognition);

/* The maximal cliques, joined so that those holding any one vertex form a subtree. */
typedef struct {
    int32_t count;
    int32_t omega;  /* the size of the largest */
    int64_t *first; /* clique i is members[first[i] .. first[i + 1]) */
    int32_t *members;
    int32_t *parent; /* less than i, or -1 at the root of a component */
} cb_clique_tree;

/* `order` is that of cb_recognize. O(n + m). */
cb_status cb_clique_tree_build(const cb_graph *graph, const int32_t *order, cb_clique_tree *tree,
                               cb_error *error);
void cb_clique_tree_free(cb_clique_tree *tree);

/* Frank's algorithm (1976). `order` is that of cb_recognize; `chosen` has room for n. O(n + m). */
cb_status cb_max_weight_independent_set(const cb_graph *graph, const int32_t *order, bool *chosen,
                                        int64_t *weight, cb_error *error);

/* Parameters */

typedef enum { CB_INT, CB_REAL, CB_FLAG, CB_CHOICE, CB_TEXT } cb_param_type;

/* One row of a parameter table. A table is a NULL-terminated array of pointers to rows. */
typedef struct {
    const char *name;
    cb_param_type type;
    const char *preset; /* the default as text; NULL if there is none, or it is derived */
    bool required;
    double min, max;            /* CB_INT and CB_REAL */
    bool above_min, below_max;  /* that end of the range is excluded */
    const char *const *choices; /* CB_CHOICE; NULL-terminated */
    cb_status (*validate)(const char *text, cb_error *error); /* CB_TEXT; may be NULL */
    const char *placeholder;                                  /* stands for the value in help */
    const char *help;
    /* Names of other parameters, each followed by a value. While one of them has that value, the
     * default is `instead`. */
    const char *const *unless;
    const char *instead;
    /* The name of another parameter and the value without which this one has no effect, or NULL. */
    const char *const *only_with;
} cb_param;

#define CB_MAX_PARAMS 40

typedef struct {
    bool present;     /* set, or preset */
    bool given;       /* set */
    int64_t integer;  /* CB_INT; 0 or 1 for CB_FLAG; the index for CB_CHOICE */
    double real;      /* CB_REAL and CB_INT */
    const char *text; /* CB_CHOICE and CB_TEXT */
} cb_value;

/* The values of one table. It owns nothing and may be copied. */
typedef struct {
    const cb_param *const *table;
    cb_value values[CB_MAX_PARAMS];
} cb_params;

/* Gives every parameter its default. If a default is invalid, or the table has more than
 * CB_MAX_PARAMS rows, cb_params_check fails, and with it solving, generating and reading. */
void cb_params_init(cb_params *params, const cb_param *const *table);

/* Parses and checks one value. Names match whatever their case, and '-' matches '_'; a wrong one
 * is answered with the nearest. A CB_TEXT value is borrowed and must outlive `params`. */
cb_status cb_params_set(cb_params *params, const char *name, const char *text, cb_error *error);

/* The same for a value that is not text. A CB_INT or CB_REAL parameter takes either kind of number
 * (a CB_INT only a whole one), and a CB_FLAG takes a bool; any other pairing fails. */
cb_status cb_params_set_int(cb_params *params, const char *name, int64_t value, cb_error *error);
cb_status cb_params_set_real(cb_params *params, const char *name, double value, cb_error *error);
cb_status cb_params_set_flag(cb_params *params, const char *name, bool value, cb_error *error);

/* Fails if a required parameter has no value, or the table is faulty. */
cb_status cb_params_check(const cb_params *params, cb_error *error);

/* The row of that name, or NULL. */
const cb_param *cb_param_find(const cb_param *const *table, const char *name);

/* A parameter that is not in the table, or has no value, reads as 0, NaN, false or NULL. */
bool cb_params_has(const cb_params *params, const char *name);
int64_t cb_params_int(const cb_params *params, const char *name);
double cb_params_real(const cb_params *params, const char *name);
bool cb_params_flag(const cb_params *params, const char *name);
const char *cb_params_text(const cb_params *params, const char *name);

/* Files */

/* How to read a file: `format`, `weight_column` and the rest. */
extern const cb_param *const cb_read_params[];

/* Receives each warning about a file that is read all the same. */
typedef void (*cb_warning_handler)(void *context, const char *message);

/* The graphs of one file; only graph6 and sparse6 hold more than one. */
typedef struct cb_reader cb_reader;

/* `path` may be "-" for standard input. `options` (over cb_read_params) and `warn` may be NULL. */
cb_status cb_reader_open(const char *path, const cb_params *options, cb_warning_handler warn,
                         void *context, cb_reader **reader, cb_error *error);

/* Reads the next graph, which the caller frees; at the end `*found` is false. */
cb_status cb_reader_next(cb_reader *reader, cb_graph *graph, bool *found, cb_error *error);
void cb_reader_close(cb_reader *reader);

/* Reads a file that holds exactly one graph. */
cb_status cb_read_graph(const char *path, const cb_params *options, cb_warning_handler warn,
                        void *context, cb_graph *graph, cb_error *error);

/* `format` is "dimacs" or another name that `chordbench convert` writes. Both writers flush `out`,
 * so that they report a failure of their last write too. */
cb_status cb_write_graph(FILE *out, const cb_graph *graph, const char *format, cb_error *error);

/* One vertex to a line, as its label and its colour. */
cb_status cb_write_solution(FILE *out, const cb_graph *graph, const int32_t *colors, bool csv,
                            cb_error *error);

/* Fills `colors`, which has room for n; a vertex that the file leaves out gets 0. */
cb_status cb_read_solution(const char *path, const cb_graph *graph, int32_t *colors,
                           cb_error *error);

/* Generators */

struct cb_draft;

typedef struct {
    const char *name;
    const char *summary;
    const cb_param *const *params;
    cb_status (*build)(struct cb_draft *draft); /* for cb_generate alone */
} cb_family;

/* The families in turn, from index 0; NULL past the last. */
const cb_family *cb_family_at(size_t index);

/* NULL, with the nearest name in `error`, if there is no such family. */
const cb_family *cb_family_find(const char *name, cb_error *error);

/* The same parameters and seed give the same graph on every platform. Linear in its size. */
cb_status cb_generate(const cb_family *family, const cb_params *params, uint64_t seed,
                      cb_graph *graph, cb_error *error);

/* Algorithms */

typedef enum { CB_MSC, CB_MKCS } cb_problem;

typedef enum {
    CB_APPROXIMATION,
    CB_EXACT,
    CB_RELAXATION /* yields `lp_value` and `bound`, and no solution */
} cb_algorithm_kind;

typedef enum {
    CB_SOLVED,  /* finished: "ok" */
    CB_OPTIMAL, /* the objective meets a proved bound */
    CB_TIMEOUT  /* stopped by the time limit or by cb_solver_cancel, with or without a solution */
} cb_outcome;

/* Something else that a run has to say, such as the `branch` that it took. */
typedef struct {
    const char *name; /* static */
    const char *text; /* static; NULL if the detail is a number */
    double number;
} cb_detail;

#define CB_MAX_DETAILS 24

/* What rests on the word of a caller's own code. None of it is proved or measured. */
typedef struct {
    bool has_bound;
    int64_t bound;
    double guarantee, seconds; /* NaN for none */
} cb_claims;

typedef struct {
    cb_outcome outcome;
    int32_t *colors;   /* owned; one per vertex, 0 if left out; NULL if there is no solution */
    int64_t objective; /* of `colors` */
    bool has_bound;
    int64_t bound;       /* proved: at most the optimum for MSC, at least the optimum for MkCS */
    double lp_value;     /* in weight units like the two above, or NaN */
    double guarantee;    /* the proved worst ratio of this run, or NaN */
    bool in_expectation; /* the guarantee holds for the mean over seeds, not for each */
    double seconds;      /* wall time of the algorithm and its chordality test; not the checker */
    double cpu_seconds;  /* what all threads of the process used in that span */
    cb_claims claims;    /* of a run with the caller's oracle */
    size_t detail_count;
    cb_detail details[CB_MAX_DETAILS];
} cb_result;

struct cb_task;
struct cb_ordered_graph;
struct cb_model_export;

/* An algorithm's row: all that the rest of the program knows about it. Zero is the default of every
 * field. Lists of texts end with NULL. */
typedef struct {
    const char *name;
    const char *summary;     /* its line in `chordbench list` */
    const char *title;       /* its name in tables and figures */
    const char *description; /* follows the title in a paper's sentence; $...$ is mathematics */
    cb_problem problem;
    cb_algorithm_kind kind;
    const cb_param *const *params;
    const char *const *derived; /* the details that are settings, and not measurements */
    const char *guarantee_text;
    double (*guarantee)(const cb_params *params); /* NULL, or returns NaN, where there is none */

    /* The rest is for the library alone. */

    /* MkCS: the share of OPT_k that every run reaches with floor(gamma k) colours, at every k. If
     * NULL, `guarantee` is used, unless the algorithm uses its seed. */
    double (*oracle_ratio)(const cb_params *params, double gamma);
    /* The graphs that it is made for, as `hunt --class` names them; NULL for chordal graphs. */
    const char *graph_class;
    unsigned traits;
    int revision; /* rises, once in a release, when a change can alter a result; 0 counts as 1 */
    const char *const *calls; /* the algorithms whose revisions count too, apart from its oracle */
    /* Refuses parameters that contradict each other, before any run. */
    cb_status (*check_params)(const cb_params *params, cb_error *error);
    /* Fails as the run would, if that refuses the task's graph. It is asked before a sweep. */
    cb_status (*accepts)(const struct cb_task *task);
    /* MkCS: work that oracle calls on this graph and on its subgraphs can share. */
    cb_status (*prepare)(struct cb_ordered_graph *graph, cb_error *error);
    /* For chordal graphs, and for the others. Without the first, the second gets every graph. */
    cb_status (*run)(struct cb_task *task, cb_result *result);
    cb_status (*run_on_any_graph)(struct cb_task *task, cb_result *result);
    cb_status (*export_model)(const struct cb_model_export *request); /* for `chordbench model` */
} cb_algorithm;

/* How far a run has come. */
typedef struct {
    const char *phase; /* static; words for people, which may change between releases */
    double seconds;    /* since the run began */
    bool has_objective, has_bound;
    int64_t objective, bound; /* the best so far, as in cb_result but not yet checked */
    double cpu_seconds;       /* since the run began, as in cb_result */
} cb_progress;

typedef void (*cb_progress_handler)(void *context, const cb_progress *progress);

/* One call of an oracle. */
typedef struct {
    const cb_graph *graph; /* an induced subgraph, with its own weights; valid during the call */
    int32_t k;
    int32_t max_colors; /* floor(gamma k) */
    uint64_t seed;
    double time_limit; /* the seconds that the run has left; 0 for no limit */
} cb_oracle_request;

/* Colours vertices that weigh at least rho times the best that k colours can cover. `colors` comes
 * zeroed, and takes 1..max_colors. A failure ends the run; CB_ERR_TIMEOUT does so as a time-out. */
typedef cb_status (*cb_oracle)(void *context, const cb_oracle_request *request, int32_t *colors,
                               cb_error *error);

/* Zero is the default of every field. The cb_solver_set_* functions say more of each. */
typedef struct {
    uint64_t seed;
    double time_limit;    /* seconds; 0 for none */
    int threads;          /* 0 counts as 1 */
    int64_t memory_limit; /* bytes; 0 for all that is free */
    cb_progress_handler on_progress;
    void *progress_context;
    cb_oracle oracle; /* called if the parameter `oracle` has a space, and so names no algorithm */
    void *oracle_context;
    cb_progress_handler on_improvement; /* of the objective or bound; gets progress_context */
} cb_options;

/* The algorithms in turn, from index 0; NULL past the last. */
const cb_algorithm *cb_algorithm_at(size_t index);

/* NULL, with the nearest name in `error`, if there is no such algorithm. */
const cb_algorithm *cb_algorithm_find(const char *name, cb_error *error);

/* A number from 1 that rises whenever a release can change the algorithm's results, through its own
 * code or that of its oracle. `params` may be NULL for the defaults. */
int cb_algorithm_revision(const cb_algorithm *algorithm, const cb_params *params);

/* Runs an algorithm, then checks its solution, its bound and its guarantee. `params` (over
 * algorithm->params) and `options` may be NULL for the defaults. Release the result with
 * cb_result_free. */
cb_status cb_solve(const cb_algorithm *algorithm, const cb_graph *graph, const cb_params *params,
                   const cb_options *options, cb_result *result, cb_error *error);
void cb_result_free(cb_result *result);

/* "ok", "optimal" or "timeout". */
const char *cb_outcome_name(cb_outcome outcome);

/* The detail of that name, or NULL. */
const cb_detail *cb_result_detail(const cb_result *result, const char *name);

/* Checks a solution from the definitions alone and computes its objective. `k` counts only for
 * MkCS. Fails with CB_ERR_CHECK, naming the vertex or edge at fault. O(n + m). */
cb_status cb_verify(const cb_graph *graph, cb_problem problem, int64_t k, const int32_t *colors,
                    int64_t *objective, cb_error *error);

/* Solvers */

/* An algorithm with its parameters and options, which can be run many times and cancelled. */
typedef struct cb_solver cb_solver;

/* Starts with the default parameters, seed 0, no time limit and one thread. */
cb_status cb_solver_new(const char *algorithm, cb_solver **solver, cb_error *error);
void cb_solver_free(cb_solver *solver);

/* The solver's own parameters, for the cb_params_* functions. */
cb_params *cb_solver_params(cb_solver *solver);

/* As cb_params_set, but `text` need not outlive the call. */
cb_status cb_solver_set(cb_solver *solver, const char *name, const char *text, cb_error *error);
void cb_solver_set_seed(cb_solver *solver, uint64_t seed);

/* For each run; 0 for none. */
cb_status cb_solver_set_time_limit(cb_solver *solver, double seconds, cb_error *error);
cb_status cb_solver_set_threads(cb_solver *solver, int threads, cb_error *error);

/* The most resident memory that the whole process may hold during a run, in bytes. With 0, the
 * default and what cb_solve uses, a run may take what the machine, its control groups and ulimit
 * have free. A run that needs more fails with CB_ERR_MEMORY. */
cb_status cb_solver_set_memory_limit(cb_solver *solver, int64_t bytes, cb_error *error);

/* The handler, or none if NULL, is called as each phase begins and about ten times a second, on the
 * thread that runs the solver. It may cancel the solver, and must not call GLPK itself. */
void cb_solver_set_progress(cb_solver *solver, cb_progress_handler handler, void *context);

/* Makes a function the (rho, gamma) oracle of msc-concat or msc-lp, until the parameter `oracle` is
 * set again. rho is 0 for no ratio, which only msc-concat accepts. The function is called on the
 * thread that runs the solver, and may run solvers itself. Its answers are checked, but rho is
 * taken on trust. So the result has no guarantee, and no bound if the oracle was called; its
 * `claims` hold them. */
cb_status cb_solver_set_oracle(cb_solver *solver, cb_oracle oracle, void *context, double rho,
                               double gamma, cb_error *error);

/* As cb_solve. */
cb_status cb_solver_run(const cb_solver *solver, const cb_graph *graph, cb_result *result,
                        cb_error *error);

/* Ends the solver's runs as if their time limit had passed. It holds for later runs too, until it
 * is cleared, so a request that comes just before a run is not lost. These three may be called at
 * any time, from any thread or from a signal handler. */
void cb_solver_cancel(cb_solver *solver);
bool cb_solver_cancelled(const cb_solver *solver);
void cb_solver_clear_cancel(cb_solver *solver);

/* The figures of DeHaan and Friggstad */

/* The MSC ratio that a (rho, gamma) MkCS oracle gives with growth factor c; NaN unless
 * 1 < c < min(e^2, 1 / (1 - rho)). */
double cb_msc_ratio(double rho, double gamma, double c);

/* The c that minimises that ratio, for any gamma. At rho = 1 it is mu*: mu ln mu = mu + 1. */
double cb_msc_best_c(double rho);

/* The rho above which the best ratio is below mu*, the ratio known for perfect graphs. */
double cb_msc_break_even_rho(double gamma);

/* The k from which the PTAS rounds: 8 / eps^3. */
double cb_ptas_threshold(double eps);

/* The share of K-COLOR-LP that Algorithm 2 keeps, 1 - 2 / k^(1/3); NaN for k <= 8. */
double cb_rounding_bound(double k);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
