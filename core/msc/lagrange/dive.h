/* Rounding prices to a colouring, one colour after another. */
#ifndef CORE_MSC_LAGRANGE_DIVE_H
#define CORE_MSC_LAGRANGE_DIVE_H

#include "core/graph/ordered.h"
#include "core/msc/lagrange/smoother.h"
#include "core/task/task.h"

/* Starts from the smoother's prices and temperature, and leaves it unchanged. The time grows with
 * `effort`, which is 1 for an ordinary dive. Returns CB_ERR_TIMEOUT at the task's deadline. */
cb_status dive(const Task *task, const Smoother *from, double effort, Rng *rng, int32_t *colors);

/* Replaces `colors` by the cheapest proper colouring in which each vertex has its colour from
 * either of the two; ties go to `other`. False if out of memory, and `colors` is then unchanged. */
bool fuse_colorings(const OrderedGraph *graph, const int32_t *other, int32_t *colors);

#endif
