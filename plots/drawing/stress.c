/* Placing the vertices of a small graph in the plane. */
#include <math.h>

#include "core/util/random.h"
#include "plots/drawing/scene.h"

enum {
    ROUNDS = 120,          /* of stress majorisation from each random start */
    MAX_STARTS = 24,       /* small graphs get many, as stress has local minima */
    START_BUDGET = 100000, /* pairs of vertices over all starts, so that large graphs get few */
    SPREAD_ROUNDS = 60     /* of pushing apart what overlaps */
};

/* The last rounds only separate vertices, since two that overlap are worse than one on an edge. */
enum { VERTEX_ONLY_ROUNDS = 10 };

/* The room from a vertex to another and to an edge, in edge lengths: over two radii, and over one.
 */
static const double CLEARANCE = 0.72, EDGE_CLEARANCE = 0.33;

/* Row by row. Vertices of different components get a distance somewhat over half the
 * diameter, which sets the components side by side. */
static double *hop_distances(Arena *arena, const cb_graph *graph) {
    int32_t n = graph->n, *queue = arena_alloc(arena, n, sizeof *queue);
    double *distances = arena_alloc(arena, n * n, sizeof *distances), longest = 1;
    for (int32_t source = 0; source < n; source++) {
        double *row = distances + source * n;
        queue[0] = source;
        for (int32_t head = 0, tail = 1; head < tail; head++)
            for (int64_t e = graph->first[queue[head]]; e < graph->first[queue[head] + 1]; e++) {
                int32_t v = graph->neighbors[e];
                if (v != source && row[v] == 0) {
                    row[v] = row[queue[head]] + 1;
                    longest = fmax(longest, row[v]);
                    queue[tail++] = v;
                }
            }
    }
    for (int32_t i = 0; i < n * n; i++)
        distances[i] = distances[i] > 0 ? distances[i] : 0.6 * longest + 1;
    return distances;
}

static double distance(Position a, Position b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) + 1e-9;
}

/* One round of stress majorisation: moves each vertex to the weighted mean of the places that
 * its wanted distances from the others suggest. Returns the stress. */
static double majorise(Position *places, const double *wanted, int32_t n) {
    double stress = 0;
    for (int32_t v = 0; v < n && n > 1; v++) {
        Position sum = {0, 0};
        double total = 0;
        for (int32_t u = 0; u < n; u++) {
            double goal = wanted[v * n + u], apart = distance(places[v], places[u]);
            double weight = u == v ? 0 : 1 / (goal * goal);
            sum.x += weight * (places[u].x + goal * (places[v].x - places[u].x) / apart);
            sum.y += weight * (places[u].y + goal * (places[v].y - places[u].y) / apart);
            stress += weight * (apart - goal) * (apart - goal);
            total += weight;
        }
        places[v] = (Position){sum.x / total, sum.y / total};
    }
    return stress;
}

static void push_from(Position *place, Position obstacle, double clearance) {
    double apart = distance(*place, obstacle), push = 0.5 * (clearance - apart) / apart;
    if (push > 0)
        *place = (Position){place->x + push * (place->x - obstacle.x) + 1e-4,
                            place->y + push * (place->y - obstacle.y) + 2e-4};
}

/* An edge that passes behind a third vertex looks like two edges. */
static void step_off_edges(const cb_graph *graph, Position *places, int32_t v) {
    for (int32_t a = 0; a < graph->n; a++)
        for (int64_t e = graph->first[a]; e < graph->first[a + 1]; e++) {
            int32_t b = graph->neighbors[e];
            double dx = places[b].x - places[a].x, dy = places[b].y - places[a].y;
            double along = ((places[v].x - places[a].x) * dx + (places[v].y - places[a].y) * dy) /
                           (dx * dx + dy * dy);
            if (a < b && v != a && v != b && along > 0 && along < 1)
                push_from(&places[v],
                          (Position){places[a].x + along * dx, places[a].y + along * dy},
                          EDGE_CLEARANCE);
        }
}

static void spread(const cb_graph *graph, Position *places) {
    for (int round = 0; round < SPREAD_ROUNDS; round++)
        for (int32_t v = 0; v < graph->n; v++) {
            if (round < SPREAD_ROUNDS - VERTEX_ONLY_ROUNDS && graph->m * graph->n < START_BUDGET)
                step_off_edges(graph, places, v);
            for (int32_t u = 0; u < graph->n; u++)
                if (u != v)
                    push_from(&places[v], places[u], CLEARANCE);
        }
}

/* Turns the longest axis upright, so that two panels fit side by side. */
static Position straighten(Position *places, int32_t n) {
    Position mean = {0, 0}, least = {0, 0}, greatest = {0, 0};
    double xx = 0, xy = 0, yy = 0;
    for (int32_t v = 0; v < n; v++)
        mean = (Position){mean.x + places[v].x / n, mean.y + places[v].y / n};
    for (int32_t v = 0; v < n; v++) {
        places[v] = (Position){places[v].x - mean.x, places[v].y - mean.y};
        xx += places[v].x * places[v].x;
        xy += places[v].x * places[v].y;
        yy += places[v].y * places[v].y;
    }
    double angle = atan2(2 * xy, xx - yy) / 2, c = cos(angle), s = sin(angle);
    for (int32_t v = 0; v < n; v++) {
        places[v] =
            (Position){c * places[v].y - s * places[v].x, c * places[v].x + s * places[v].y};
        least = (Position){fmin(least.x, places[v].x), fmin(least.y, places[v].y)};
        greatest = (Position){fmax(greatest.x, places[v].x), fmax(greatest.y, places[v].y)};
    }
    for (int32_t v = 0; v < n; v++)
        places[v] = (Position){places[v].x - least.x, places[v].y - least.y};
    return (Position){greatest.x - least.x, greatest.y - least.y};
}

Position *lay_out_graph(Arena *arena, const cb_graph *graph, Position *extent) {
    int32_t n = graph->n;
    double *wanted = hop_distances(arena, graph), least = INFINITY;
    /* A dense graph needs longer edges, or its vertices would have no room. */
    double stretch = fmax(1, sqrt(2.0 * (double)graph->m / (n + 1)) / 1.7);
    for (int32_t i = 0; i < n * n; i++)
        wanted[i] *= stretch;
    Position *best = NULL;
    Rng rng = rng_seeded(1);
    for (int start = 0; !best || (start < MAX_STARTS && start * n * n < START_BUDGET); start++) {
        Position *places = arena_alloc(arena, n, sizeof *places);
        for (int32_t v = 0; v < n; v++) {
            places[v].x = rng_unit(&rng);
            places[v].y = rng_unit(&rng);
        }
        double stress = 0;
        for (int round = 0; round < ROUNDS; round++)
            stress = majorise(places, wanted, n);
        if (!best || stress < least) {
            best = places;
            least = stress;
        }
    }
    spread(graph, best);
    *extent = straighten(best, n);
    return best;
}
