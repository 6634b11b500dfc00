/* What the chordality test offers beyond cb_recognize. */
#ifndef CORE_GRAPH_CHORDALITY_H
#define CORE_GRAPH_CHORDALITY_H

#include "core/util/text.h"

/* Appends the cycle in the graph's labels, as "a - b - c - d - a"; a long one is cut short. */
void hole_describe(const cb_graph *graph, const cb_recognition *recognition, Text *out);

#endif
