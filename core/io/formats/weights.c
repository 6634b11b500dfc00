#include "core/io/formats/weights.h"

static cb_status too_large(Input *input, int decimals) {
    return REJECT(input, "the weights overflow: their sum is past the limit of 2^63 - 1%s",
                  decimals > 0 ? " units of the last decimal place; round them with "
                                 "--weight-decimals N"
                               : "");
}

static bool rescale(Weights *weights, int decimals) {
    for (; weights->decimals < decimals; weights->decimals++) {
        if (__builtin_mul_overflow(weights->total, 10, &weights->total))
            return false;
        for (size_t v = 0; v < weights->count; v++)
            weights->units[v] *= weights->units[v] > 0 ? 10 : 1;
    }
    return true;
}

static cb_status read_units(Input *input, Weights *weights, Decimal number, const char *text,
                            int64_t *units) {
    if (number.digits < 0)
        return EXPECTED(input, text, "a non-negative weight");
    int places = decimal_places(number);
    if (places > weights->decimals && cb_params_has(&input->options, "weight_decimals")) {
        int most = (int)cb_params_int(&input->options, "weight_decimals");
        places = places < most ? places : most;
    }
    if (places > MAX_WEIGHT_DECIMALS)
        return EXPECTED(input, text, "at most %d decimals (--weight-decimals N rounds weights)",
                        MAX_WEIGHT_DECIMALS);
    if (!rescale(weights, places))
        return too_large(input, places);
    return decimal_to_units(number, weights->decimals, units) ? CB_OK
                                                              : too_large(input, weights->decimals);
}

cb_status weights_set(Input *input, Weights *weights, int32_t v, const char *text) {
    Decimal number;
    TRY(input_number(input, text, "a weight", &number));
    return weights_set_number(input, weights, v, number, text);
}

cb_status weights_set_number(Input *input, Weights *weights, int32_t v, Decimal number,
                             const char *text) {
    int64_t units = 0;
    TRY(read_units(input, weights, number, text, &units));
    if (!array_reserve(&weights->units, &weights->capacity, (size_t)v + 1, sizeof units))
        return out_of_memory(input->error);
    while (weights->count <= (size_t)v)
        weights->units[weights->count++] = -1;
    char earlier[CB_NUMBER_SIZE];
    if (weights->units[v] == units)
        return CB_OK;
    if (weights->units[v] >= 0)
        return EXPECTED(input, text, "the weight that this vertex was given before, %s",
                        cb_format_weight(weights->units[v], weights->decimals, earlier));
    if (__builtin_add_overflow(weights->total, units, &weights->total))
        return too_large(input, weights->decimals);
    weights->units[v] = units;
    weights->given++;
    return CB_OK;
}

cb_status weights_apply(Input *input, const Weights *weights, cb_graph *graph) {
    int64_t one = 1, total = 0;
    decimal_to_units((Decimal){1, 0}, weights->decimals, &one);
    graph->weight_decimals = weights->decimals;
    for (int32_t v = 0; v < graph->n; v++)
        graph->weights[v] = weights_has(weights, v) ? weights->units[v] : one;
    if (cb_graph_total_weight(graph, &total, NULL) != CB_OK)
        return too_large(input, weights->decimals);
    return CB_OK;
}

void warn_of_missing_weights(Input *input, const Weights *weights, int32_t n) {
    if (weights->given < n)
        input_warn(input, 0, "no weight for %d of the %d vertices; each of them weighs 1",
                   n - weights->given, n);
}

void weights_free(Weights *weights) {
    free(weights->units);
    *weights = (Weights){0};
}

bool has_unit_weights(const cb_graph *graph) {
    int64_t one = 1;
    decimal_to_units((Decimal){1, 0}, graph->weight_decimals, &one);
    for (int32_t v = 0; v < graph->n; v++)
        if (graph->weights[v] != one)
            return false;
    return true;
}
