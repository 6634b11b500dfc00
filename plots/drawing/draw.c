#include "plots/drawing/draw.h"

#include <math.h>
#include <string.h>

#include "core/util/output.h"
#include "core/util/sort.h"
#include "plots/drawing/scene.h"
#include "plots/gnuplot/gnuplot.h"
#include "results/tables/wrap.h"

/* In pixels: the two sizes of type, and the room for a caption. */
enum { SMALL_TYPE = 10, CAPTION_TYPE = 12, CAPTION_ROOM = 26 };

typedef struct {
    Scene scene;
    const cb_graph *graph;
    bool weighted;
} Picture;

enum { NAME_WIDTH = 46 }; /* in text_width's points; a longer label is shortened */

/* Light enough for black text. The first have a hue each; the rest step round the hues by the
 * golden angle, in two strengths. The number is always shown too. */
static uint32_t fill_of(int32_t color) {
    static const uint32_t fills[] = {0x56b4e9, 0xe69f00, 0x2fbf95, 0xf0e442, 0xe58fc0, 0xf2654f,
                                     0xb0b0b0, 0xa98be8, 0xb5e061, 0xb98a5e, 0xbff2f0, 0xfbdcc8};
    static const double GOLDEN_ANGLE = 2.39996;
    if (color <= (int32_t)COUNT_OF(fills))
        return color > 0 ? fills[color - 1] : 0xffffff;
    double middle = color % 2 ? 215 : 180;
    uint32_t fill = 0;
    for (int channel = 0; channel < 3; channel++)
        fill = fill << 8 | (uint32_t)(middle + (255 - middle) * cos(color * GOLDEN_ANGLE +
                                                                    channel * 2 * M_PI / 3));
    return fill;
}

static double pixels_of(const char *text, double type) {
    return text_width(text) * type / 7.5;
}

static void picture_text(Picture *picture, Position at, double type, const char *text) {
    scene_add(&picture->scene, (Shape){SHAPE_TEXT, at, {type}, .text = text});
}

/* Adds the disc or box of a vertex, with its fill and tooltip. */
static void picture_vertex(Picture *picture, Shape shape, int32_t v, int32_t color) {
    char label[CB_NUMBER_SIZE], weight[CB_NUMBER_SIZE];
    const cb_graph *graph = picture->graph;
    Arena *arena = picture->scene.arena;
    shape.color = fill_of(color);
    shape.text = arena_printf(arena, "%s: weight %s, %s", cb_graph_label(graph, v, label),
                              cb_format_weight(graph->weights[v], graph->weight_decimals, weight),
                              color > 0 ? arena_printf(arena, "colour %d", color) : "left out");
    scene_add(&picture->scene, shape);
}

/* "v7" for the label 7, which alone would pass for a weight or a colour. */
static const char *vertex_name(const Picture *picture, int32_t v) {
    char buffer[CB_NUMBER_SIZE];
    const char *label = cb_graph_label(picture->graph, v, buffer);
    bool number = label[strspn(label, "0123456789.-")] == '\0';
    return arena_printf(picture->scene.arena, "%s%s", number ? "v" : "",
                        *shorten_labels(picture->scene.arena, &label, 1, NAME_WIDTH, text_width));
}

static const char *vertex_weight(const Picture *picture, int32_t v) {
    char weight[CB_NUMBER_SIZE];
    const cb_graph *graph = picture->graph;
    return arena_printf(picture->scene.arena, "w=%s",
                        cb_format_weight(graph->weights[v], graph->weight_decimals, weight));
}

/* A coloured graph, as discs and lines. */

/* In pixels. */
enum { LEAST_RADIUS = 12, LINE_PITCH = 11, TAG_HEIGHT = 12, MARGIN = 16 };

static const double RADII_TO_AN_EDGE = 3.9;
static const uint32_t EDGE_COLOR = 0x8a8a8a;

/* Every disc has room for the longest name and weight, so that no text lies on an edge. */
static double disc_radius(const Picture *picture) {
    double widest = 0;
    for (int32_t v = 0; v < picture->graph->n; v++) {
        widest = fmax(widest, pixels_of(vertex_name(picture, v), SMALL_TYPE));
        if (picture->weighted)
            widest = fmax(widest, pixels_of(vertex_weight(picture, v), SMALL_TYPE));
    }
    return fmax(LEAST_RADIUS, hypot(widest / 2, picture->weighted ? LINE_PITCH - 2 : 4) + 1.5);
}

/* The colour's number, on the rim of its disc. */
static void add_tag(Picture *picture, Position center, double radius, int32_t color) {
    const char *number = arena_printf(picture->scene.arena, "%d", color);
    double width = fmax(TAG_HEIGHT, pixels_of(number, SMALL_TYPE) + 4);
    Position middle = {center.x, center.y - radius - 2.5};
    scene_add(&picture->scene, (Shape){SHAPE_BOX,
                                       {middle.x - width / 2, middle.y - TAG_HEIGHT / 2.0},
                                       {width, TAG_HEIGHT},
                                       0xffffff});
    picture_text(picture, middle, SMALL_TYPE, number);
}

static void draw_network(Picture *picture, const Position *places, double radius,
                         const int32_t *colors) {
    const cb_graph *graph = picture->graph;
    for (int32_t v = 0; v < graph->n; v++)
        for (int64_t e = graph->first[v]; e < graph->first[v + 1]; e++) {
            Position from = places[v], to = places[graph->neighbors[e]];
            if (graph->neighbors[e] > v)
                scene_add(&picture->scene,
                          (Shape){SHAPE_LINE, from, {to.x - from.x, to.y - from.y}, EDGE_COLOR});
        }
    for (int32_t v = 0; v < graph->n; v++)
        picture_vertex(picture, (Shape){SHAPE_DISC, places[v], {radius}}, v, colors[v]);
    for (int32_t v = 0; v < graph->n; v++) {
        Position at = places[v];
        double rise = picture->weighted ? LINE_PITCH / 2.0 : 0;
        if (colors[v] > 0)
            add_tag(picture, at, radius, colors[v]);
        picture_text(picture, (Position){at.x, at.y - rise}, SMALL_TYPE, vertex_name(picture, v));
        if (picture->weighted)
            picture_text(picture, (Position){at.x, at.y + rise}, SMALL_TYPE,
                         vertex_weight(picture, v));
    }
}

/* The solutions stand side by side, in one layout. */
static void draw_networks(Picture *picture, const DrawnSolution *solutions, int count) {
    Scene *scene = &picture->scene;
    bool partial = false;
    for (int32_t i = 0; i < count * picture->graph->n; i++)
        partial |= solutions[i % count].colors[i / count] == 0;
    const char *key = arena_printf(scene->arena, "Boxed: the colour.%s%s",
                                   picture->weighted ? " w: the weight." : "",
                                   partial ? " White: left out." : "");
    Position extent, *places = lay_out_graph(scene->arena, picture->graph, &extent);
    double radius = disc_radius(picture), edge = RADII_TO_AN_EDGE * radius;
    double width = fmax(extent.x * edge + 2 * radius, pixels_of(key, SMALL_TYPE) / count);
    for (int i = 0; i < count; i++)
        width = fmax(width, pixels_of(solutions[i].caption, CAPTION_TYPE));
    width += 2 * MARGIN;
    double top = CAPTION_ROOM + TAG_HEIGHT + radius;
    for (int32_t v = 0; v < picture->graph->n; v++)
        places[v] =
            (Position){(places[v].x - extent.x / 2) * edge + width / 2, places[v].y * edge + top};
    scene->size = (Position){count * width, top + extent.y * edge + radius + CAPTION_ROOM};
    for (int i = 0; i < count; i++) {
        scene->shift = i * width;
        draw_network(picture, places, radius, solutions[i].colors);
        picture_text(picture, (Position){width / 2, CAPTION_ROOM / 2.0}, CAPTION_TYPE,
                     solutions[i].caption);
    }
    scene->shift = 0;
    picture_text(picture, (Position){scene->size.x / 2, scene->size.y - SMALL_TYPE}, SMALL_TYPE,
                 key);
}

/* Coloured intervals, as a schedule with a row for each colour. */

/* In pixels. The whole is 7 inches wide, or 10 for more intervals than those would name. */
enum { ROW_LABELS = 70, TIME_MARGIN = 26, PAGE_WIDTH = 672, WIDE_WIDTH = 960, FEW_INTERVALS = 80 };

static const double PADDING = 0.005; /* at each end of the time axis */
static const uint32_t GRID_COLOR = 0xdddddd;

/* Tracks, such as chromosomes, lie end to end on one axis. */
static cb_span *spans_in_line(const Picture *picture, Axis *time, bool *one_track) {
    const cb_graph *graph = picture->graph;
    cb_span *spans =
        arena_grow(picture->scene.arena, graph->spans, graph->n, graph->n, sizeof *spans);
    Ranked *order = arena_alloc(picture->scene.arena, graph->n, sizeof *order);
    for (int32_t v = 0; v < graph->n; v++)
        order[v] = (Ranked){-spans[v].track, v};
    sort_ranked(order, (size_t)graph->n);
    *time = axis_empty();
    *one_track = true;
    for (int32_t first = 0, end = 0; first < graph->n; first = end) {
        double start = INFINITY;
        for (; end < graph->n && order[end].key == order[first].key; end++)
            start = fmin(start, spans[order[end].id].start);
        double shift = first > 0 ? axis_value_at(time, 1.02) - start : 0;
        *one_track = first == 0;
        for (int32_t i = first; i < end; i++) {
            axis_include(time, spans[order[i].id].start += shift);
            axis_include(time, spans[order[i].id].end += shift);
        }
    }
    axis_pad(time, PADDING);
    return spans;
}

/* A row for each colour in use, and below them as few as hold what is left out. */
static int32_t assign_rows(const Picture *picture, const cb_span *spans, const int32_t *colors,
                           int32_t *rows) {
    int32_t n = picture->graph->n, count = 0;
    Ranked *order = arena_alloc(picture->scene.arena, n, sizeof *order);
    for (int32_t v = 0; v < n; v++)
        order[v] = (Ranked){-colors[v], v};
    sort_ranked(order, (size_t)n);
    for (int32_t i = 0; i < n; i++) {
        count += order[i].key < 0 && (i == 0 || order[i].key != order[i - 1].key);
        rows[order[i].id] = count - 1;
    }
    for (int32_t v = 0; v < n; v++)
        order[v] = (Ranked){-spans[v].start, v};
    sort_ranked(order, (size_t)n);
    double *busy_until = arena_alloc(picture->scene.arena, n, sizeof *busy_until);
    for (int32_t i = 0, colored = count; i < n; i++) {
        int32_t v = order[i].id, row = colored;
        if (colors[v] > 0)
            continue;
        while (row < count && busy_until[row] > spans[v].start)
            row++;
        count += row == count;
        busy_until[row] = spans[v].end;
        rows[v] = row;
    }
    return count;
}

static double time_width(const Picture *picture) {
    return picture->scene.size.x - ROW_LABELS - TIME_MARGIN;
}

static double time_x(const Picture *picture, const Axis *time, double value) {
    return ROW_LABELS + time_width(picture) * axis_share(time, value);
}

/* With as much of its name and weight as fits. */
static void draw_bar(Picture *picture, int32_t v, int32_t color, Position corner, Position size) {
    picture_vertex(picture, (Shape){SHAPE_BOX, corner, size}, v, color);
    const char *name = vertex_name(picture, v), *note = name;
    if (picture->weighted)
        note = arena_printf(picture->scene.arena, "%s, %s", name, vertex_weight(picture, v));
    if (pixels_of(note, SMALL_TYPE) + 2 > size.x)
        note = name;
    if (pixels_of(note, SMALL_TYPE) + 2 <= size.x && size.y > SMALL_TYPE)
        picture_text(picture, (Position){corner.x + size.x / 2, corner.y + size.y / 2}, SMALL_TYPE,
                     note);
}

static void draw_time_axis(Picture *picture, const Axis *time, double top, double bottom) {
    for (int i = 0; i < time->tick_count; i++) {
        double x = time_x(picture, time, time->ticks[i].value);
        scene_add(&picture->scene,
                  (Shape){SHAPE_LINE, {x, top - 2}, {0, bottom - top + 5}, GRID_COLOR});
        picture_text(picture, (Position){x, bottom + SMALL_TYPE + 1}, SMALL_TYPE,
                     time->ticks[i].label);
    }
}

static void draw_schedule(Picture *picture, const cb_span *spans, const Axis *time,
                          const DrawnSolution *solution) {
    Scene *scene = &picture->scene;
    int32_t n = picture->graph->n, *rows = arena_alloc(scene->arena, n, sizeof *rows);
    int32_t count = assign_rows(picture, spans, solution->colors, rows), colored = 0;
    double pitch = fmax(4, fmin(22, 900.0 / (count + 1))), top = scene->size.y + CAPTION_ROOM + 4;
    double bottom = top + count * pitch + 2;
    draw_time_axis(picture, time, top, bottom);
    picture_text(picture,
                 (Position){ROW_LABELS + time_width(picture) / 2, top - CAPTION_ROOM / 2.0},
                 CAPTION_TYPE, solution->caption);
    int32_t *row_colors = arena_alloc(scene->arena, count, sizeof *row_colors);
    for (int32_t v = 0; v < n; v++) {
        double left = time_x(picture, time, spans[v].start),
               width = fmax(0.5, time_x(picture, time, spans[v].end) - left);
        draw_bar(picture, v, solution->colors[v], (Position){left, top + rows[v] * pitch},
                 (Position){width, 0.82 * pitch});
        colored += row_colors[rows[v]] == 0 && solution->colors[v] > 0;
        row_colors[rows[v]] = solution->colors[v];
    }
    for (int32_t row = 0, stride = (int32_t)ceil(11 / pitch); row <= colored && row < count; row++)
        if (row == colored || (row % stride == 0 && (row + stride <= colored || colored == count)))
            scene_add(scene, (Shape){SHAPE_TEXT_ENDING,
                                     {ROW_LABELS - 6, top + (row + 0.41) * pitch},
                                     {SMALL_TYPE},
                                     .text = row < colored ? arena_printf(scene->arena, "colour %d",
                                                                          row_colors[row])
                                                           : "left out"});
    scene->size.y = bottom + CAPTION_ROOM;
}

/* Dates are huge numbers of seconds, so those are counted from the first start. */
static void add_time_ticks(Picture *picture, Axis *time) {
    Arena *arena = picture->scene.arena;
    double length = time->high - time->low;
    double origin = fabs(time->low) > fmax(1e6, 10 * length)
                        ? axis_value_at(time, PADDING / (1 + 2 * PADDING))
                        : 0;
    Axis shifted = {.low = time->low - origin, .high = time->high - origin};
    choose_ticks(arena, &shifted, time_width(picture) * 7.5 / SMALL_TYPE, false);
    for (const Tick *tick = shifted.ticks; tick < shifted.ticks + shifted.tick_count; tick++)
        time->ticks[time->tick_count++] = (Tick){
            tick->value + origin, arena_printf(arena, "%s%s", origin != 0 ? "+" : "", tick->label)};
}

/* The solutions stand one above another. */
static void draw_schedules(Picture *picture, const DrawnSolution *solutions, int count) {
    Axis time;
    bool one_track = true;
    const cb_span *spans = spans_in_line(picture, &time, &one_track);
    picture->scene.size.x = picture->graph->n > FEW_INTERVALS ? WIDE_WIDTH : PAGE_WIDTH;
    if (one_track)
        add_time_ticks(picture, &time);
    for (int i = 0; i < count; i++)
        draw_schedule(picture, spans, &time, &solutions[i]);
}

static cb_status write_scene(const Scene *scene, const char *format, const char *path,
                             cb_error *error) {
    static const char name[] = "drawing";
    if (strcmp(format, "svg") != 0)
        return script_export(scene_as_script(scene, name), name, format, path, error);
    SCOPED(text_free) Text svg = {0};
    scene_as_svg(scene, &svg);
    return output_write_text(path, &svg, error);
}

cb_status draw_solutions(const cb_graph *graph, const DrawnSolution *solutions, int count,
                         DrawStyle style, const char *format, const char *path, cb_error *error) {
    bool schedule = style == DRAW_SCHEDULE || (style == DRAW_AUTO && graph->spans);
    if (schedule && !graph->spans)
        return FAIL(error, CB_ERR_INPUT, "a schedule needs a file of intervals");
    int32_t limit = schedule ? MAX_DRAWN_INTERVALS : MAX_DRAWN_VERTICES;
    if (graph->n > limit)
        return FAIL(error, CB_ERR_INPUT, "a drawing holds at most %d %s, and this graph has %d",
                    limit, schedule ? "intervals" : "vertices", graph->n);
    SCOPED(arena_free) Arena arena = {0};
    Picture picture = {{&arena}, graph};
    for (int32_t v = 0; v < graph->n; v++)
        picture.weighted |= graph->weights[v] != 1 || graph->weight_decimals > 0;
    (schedule ? draw_schedules : draw_networks)(&picture, solutions, count);
    return write_scene(&picture.scene, format, path, error);
}
