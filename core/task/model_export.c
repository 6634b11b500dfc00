#include "core/task/model_export.h"

#include "core/graph/cliques.h"
#include "core/lp/palette_model.h"
#include "core/util/invariant.h"

typedef struct {
    const ModelExport *request;
    char letter;
    const int64_t *first;
} Naming;

static void name_column(const void *context, int32_t column, char *name, size_t size) {
    const Naming *naming = context;
    const OrderedGraph *ordered = naming->request->ordered;
    int32_t v = naming->first ? 0 : column;
    for (int32_t end = naming->request->graph->n; naming->first && v + 1 < end;) {
        int32_t middle = v + (end - v) / 2;
        *(naming->first[middle] <= column ? &v : &end) = middle;
    }
    int32_t number = 1 + (ordered ? ordered->origin[v] : v);
    if (naming->first)
        snprintf(name, size, "%c_%d_%d", naming->letter, number,
                 (int)(column - naming->first[v]) + 1);
    else
        snprintf(name, size, "%c_%d", naming->letter, number);
}

cb_status model_export_write(const ModelExport *request, const Model *model, int64_t constant,
                             char letter, const int64_t *first) {
    Naming naming = {request, letter, first};
    ExportOptions options = request->options;
    options.constant = constant;
    options.namer = name_column;
    options.context = &naming;
    return glpk_export(model, &options, request->path, request->error);
}

cb_status model_export_assignment(const ModelExport *request) {
    Sets palettes =
        palettes_by_degree(request->graph, request->problem == CB_MKCS ? request->k : INT32_MAX);
    PaletteProblem problem = {
        request->problem, request->graph->weights, &request->cliques, &palettes, NULL, true};
    cb_status status = palette_model_check(&problem, true, request->error);
    Model model = status == CB_OK ? palette_model(&problem) : (Model){0};
    if (status == CB_OK)
        status = model_export_write(request, &model, 0, 'x', palettes.first);
    model_free(&model);
    sets_free(&palettes);
    return status;
}

static cb_status export_with_cliques(const cb_algorithm *algorithm, ModelExport *request) {
    request->cliques = request->ordered ? ordered_cliques_above(request->ordered, 1)
                                        : clique_cover(request->graph, INFINITY);
    cb_status status = algorithm->export_model(request);
    sets_free(&request->cliques);
    return status;
}

cb_status model_export(const cb_algorithm *algorithm, const cb_graph *graph, int32_t k, bool mps,
                       const char *path, cb_error *error) {
    assert(algorithm->export_model);
    ModelExport request = {algorithm->problem, graph, .k = k, .path = path, .error = error};
    request.options = (ExportOptions){
        .binary = algorithm->kind == CB_EXACT, .mps = mps, .decimals = graph->weight_decimals};
    cb_recognition recognition = {0};
    OrderedGraph ordered = {0};
    cb_graph renumbered = {0};
    cb_status status = task_check_weights(graph, algorithm->problem, error);
    if (status == CB_OK)
        status = cb_recognize(graph, &recognition, error);
    if (status == CB_OK && recognition.chordal) {
        status = ordered_build(graph, recognition.order, &ordered, error);
        if (status == CB_OK)
            status = ordered_expand(&ordered, &renumbered, error);
        request.ordered = &ordered;
        request.graph = &renumbered;
    } else if (status == CB_OK && !algorithm->run_on_any_graph) {
        status = FAIL(error, CB_ERR_NOT_CHORDAL, "the graph is not chordal");
    }
    if (status == CB_OK)
        status = export_with_cliques(algorithm, &request);
    cb_graph_free(&renumbered);
    ordered_free(&ordered);
    cb_recognition_free(&recognition);
    return status;
}
