#include "plots/charts/arrangement.h"

#include <math.h>
#include <string.h>

#include "core/util/names.h"
#include "plots/charts/text_width.h"
#include "plots/charts/ticks.h"
#include "results/tables/wrap.h"

const Page USUAL_PAGE = {
    .column_width = 245, .text_width = 504, .text_height = 640, .boundless = true};

enum {
    EDGE = 3,            /* the blank margin of the picture */
    TICK_ROOM = 6,       /* between an axis and its labels */
    KEY_SAMPLE = 22,     /* the line or marker before an entry of the legend */
    KEY_GAP = 9,         /* between the legend's columns */
    PANEL_GAP = 9,       /* at the least */
    COLOR_BAR_ROOM = 18, /* the bar and its gaps, without its labels */
    NOTE_LINE = 9,
    BOX_ROOM = 13,     /* of a distribution's box, below its label */
    HEATMAP_ROW = 18,  /* as long as the grid is no higher than TALL_PANEL */
    USUAL_MARGIN = 45, /* what the y axis takes of the width */
    LONG_LEGEND = 12   /* a figure with more keys takes the width of the page */
};

/* The sides of a panel. One row is worth narrow panels; several rows get comfortable ones. */
enum {
    SMALLEST_PANEL = 28,
    NARROW_PANEL = 56,
    SHORT_PANEL = 80,
    COMFORTABLE_PANEL = 95,
    USUAL_PANEL = 130,
    TALL_PANEL = 190
};

static const double STRIP_SHARE = 0.33; /* of a panel's height, at the most */

/* In points. */
static const double USUAL_SIZE = 7.5, USUAL_TEX_SIZE = 8;

/* Widths of faces, over that of the one that text_width measures. */
static const double TEX_FACE = 0.9, FIXED_PITCH_FACE = 1.15;

typedef struct {
    Canvas *canvas;
    const cb_params *params;
    Arena *arena;
    Arrangement *result;
    int rows;
    double left, right, gap; /* beside and between the panels */
    double title_room;       /* above each panel */
    double y;                /* how far down the picture is filled */
    TextLines y_label;
} Arranger;

static void add_label(Arranger *arranger, const char *text, Position at, LabelRole role) {
    Arrangement *result = arranger->result;
    Label *label = arena_alloc(arranger->arena, 1, sizeof *label);
    *label = (Label){text, at.x, at.y, role};
    *(result->last_label ? &result->last_label->next : &result->labels) = label;
    result->last_label = label;
}

/* One below another, from `at` down. Returns their height. */
static double add_lines(Arranger *arranger, TextLines lines, Position at, LabelRole role) {
    double pitch = role == LABEL_NOTE ? NOTE_LINE : LINE_HEIGHT;
    for (int i = 0; i < lines.count; i++)
        add_label(arranger, lines.items[i], (Position){at.x, at.y + (i + 0.5) * pitch}, role);
    return lines.count * pitch;
}

static void choose_type(Arrangement *result, const cb_params *params, const Page *page) {
    bool given = cb_params_has(params, "font_size");
    double size = given ? cb_params_real(params, "font_size") : USUAL_SIZE;
    result->font = cb_params_text(params, "font");
    result->tex_size = given ? size : USUAL_TEX_SIZE;
    bool fixed_pitch = strstr(result->font, "Mono") || strstr(result->font, "Courier");
    result->font_size = page->typeset ? fmax(LEAST_FONT_SIZE, TEX_FACE * result->tex_size) : size;
    result->note_size = fmax(LEAST_FONT_SIZE, result->font_size * LEAST_FONT_SIZE / USUAL_SIZE);
    result->unit = result->font_size / USUAL_SIZE * (fixed_pitch ? FIXED_PITCH_FACE : 1);
}

/* A length that was asked for, in the points of a PDF, which are a little larger than TeX's. */
static double big_points(const char *length) {
    return length_in_points(length) * 72 / 72.27;
}

/* In whole points, as a PDF's page is. */
static double choose_width(const Canvas *canvas, const cb_params *params, const Page *page) {
    const char *given = cb_params_text(params, "width");
    int columns = (int)cb_params_int(params, "panel_columns");
    bool wide = (canvas->panel_count > 1 && columns != 1) || canvas->key_count > LONG_LEGEND;
    given = given ? given : wide ? "page" : "column";
    double width = names_match(given, "page")     ? page->text_width
                   : names_match(given, "column") ? page->column_width
                                                  : big_points(given);
    return floor((page->boundless ? width : fmin(width, page->text_width)) + 1e-6);
}

static int choose_columns(const Arranger *arranger) {
    const Canvas *canvas = arranger->canvas;
    int count = canvas->panel_count;
    if (cb_params_has(arranger->params, "panel_columns"))
        return (int)fmin(count, (double)cb_params_int(arranger->params, "panel_columns"));
    double room = arranger->result->width - USUAL_MARGIN + PANEL_GAP;
    bool wordy = canvas->kind == PLOT_DISTRIBUTION || canvas->kind == PLOT_HEATMAP;
    double narrow = (wordy ? COMFORTABLE_PANEL : NARROW_PANEL) + PANEL_GAP;
    if (canvas->panel_period > 1 && canvas->panel_period * narrow <= room)
        return canvas->panel_period;
    if (count <= 4 && count * narrow <= room)
        return count;
    int most = (int)fmax(1, room / ((wordy ? USUAL_PANEL : COMFORTABLE_PANEL) + PANEL_GAP));
    int rows = (count + most - 1) / most;
    return (count + rows - 1) / rows;
}

/* Where each column of the legend starts, if it has so many rows. Returns the whole width. */
static double place_key_columns(const Canvas *canvas, int rows, double *starts) {
    double x = 0;
    for (int first = 0; first < canvas->key_count; first += rows) {
        double widest = 0;
        for (int i = first; i < first + rows && i < canvas->key_count; i++)
            widest = fmax(widest, text_width(canvas->keys[i].label));
        starts[first / rows] = x;
        x += KEY_SAMPLE + widest + KEY_GAP;
    }
    return x - KEY_GAP;
}

/* gnuplot's own key is laid out differently by each terminal. This one reads down its columns and
 * has as few rows as fit. A name too long for a single column wraps. */
static void add_legend(Arranger *arranger) {
    const Canvas *canvas = arranger->canvas;
    int count = canvas->key_count, rows = 1;
    double room = arranger->result->width - 2 * EDGE;
    double *starts = arena_alloc(arranger->arena, count, sizeof *starts), width = 0;
    while ((width = place_key_columns(canvas, rows, starts)) > room && rows < count)
        rows++;
    double left = EDGE + fmax(0, fmin((room - width + USUAL_MARGIN / 2.0) / 2, room - width));
    double top = arranger->y, y = top;
    arranger->result->keys = arena_alloc(arranger->arena, count, sizeof(Position));
    for (int i = 0; i < count; i++) {
        double x = left + starts[i / rows];
        y = i % rows == 0 ? top : y;
        arranger->result->keys[i] = (Position){x, y + LINE_HEIGHT / 2.0};
        TextLines lines = text_wrapped(arranger->arena, canvas->keys[i].label, room - KEY_SAMPLE);
        y += fmax(LINE_HEIGHT,
                  add_lines(arranger, lines, (Position){x + KEY_SAMPLE, y}, LABEL_LEFT));
        arranger->y = fmax(arranger->y, y + 1);
    }
}

static int most_lines(const Arranger *arranger, const char *const *texts, int count, double width) {
    int most = 0;
    for (int i = 0; i < count; i++)
        most = (int)fmax(most, text_wrapped(arranger->arena, texts[i], width).count);
    return most;
}

static double box_label_width(const Arranger *arranger) {
    return arranger->result->panel_width - 2 * EDGE;
}

static double boxes_height(const Arranger *arranger) {
    const Canvas *canvas = arranger->canvas;
    int lines = most_lines(arranger, canvas->box_labels, canvas->panel_count * canvas->series_count,
                           box_label_width(arranger));
    return canvas->series_count * (BOX_ROOM + lines * LINE_HEIGHT) + EDGE;
}

static double natural_panel_height(const Arranger *arranger) {
    const Canvas *canvas = arranger->canvas;
    double width = arranger->result->panel_width;
    switch (canvas->kind) {
    case PLOT_DISTRIBUTION:
        return boxes_height(arranger);
    case PLOT_HEATMAP:
        return fmax(fmin(HEATMAP_ROW * canvas->y.wanted_count, TALL_PANEL), SHORT_PANEL);
    case PLOT_SCATTER:
        return fmin(width, TALL_PANEL);
    default:
        return fmax(fmin(0.7 * width, fmax(USUAL_PANEL, width / 3)), SHORT_PANEL) +
               canvas->line.strip_height / 2;
    }
}

static TextLines footnote_lines(const Arranger *arranger) {
    const Arrangement *result = arranger->result;
    return text_wrapped(arranger->arena, arranger->canvas->footnote,
                        (result->width - 2 * EDGE) * result->font_size / result->note_size);
}

/* Centred below the panels, and so as wide as the nearer edge of the picture allows. */
static TextLines x_label_lines(const Arranger *arranger) {
    double room = arranger->result->width - fabs(arranger->left - arranger->right) - 2 * EDGE;
    return text_wrapped(arranger->arena, arranger->canvas->x_label, room);
}

static double row_gap(const Arranger *arranger) {
    return arranger->title_room + TICK_ROOM;
}

/* The height of each panel that makes the picture's `height` points. */
static double panel_height_within(const Arranger *arranger, double height) {
    double rest = arranger->y + arranger->rows * row_gap(arranger) - EDGE +
                  ticks_depth(&arranger->canvas->x) + x_label_lines(arranger).count * LINE_HEIGHT +
                  EDGE + footnote_lines(arranger).count * NOTE_LINE +
                  (arranger->canvas->footnote ? EDGE : 0);
    return (floor(height + 1e-6) / arranger->result->unit - rest) / arranger->rows;
}

static double grid_height(const Arranger *arranger) {
    return arranger->rows * (arranger->result->panel_height + row_gap(arranger)) -
           row_gap(arranger);
}

/* At the guarantees themselves if each has room for its label, and else at round numbers. */
static void choose_strip_ticks(Arranger *arranger) {
    Canvas *canvas = arranger->canvas;
    Axis *strip = &canvas->line.strip;
    bool above = canvas->line.strip_above, labelled = strip->wanted_count > 0;
    double height = arranger->result->strip_height;
    strip->blank[!above] = 0;
    choose_ticks(arranger->arena, strip, height, true);
    for (int i = 0; i < strip->tick_count; i++)
        labelled &= *strip->ticks[i].label != '\0';
    if (labelled)
        return;
    /* None at the break, and none that the main axis has too. */
    double shared =
        above ? axis_share(strip, canvas->y.high) : 1 - axis_share(strip, canvas->y.low);
    strip->blank[!above] = fmax(EDGE / height, shared);
    strip->wanted_count = 0;
    choose_ticks(arranger->arena, strip, height, true);
}

static void choose_vertical_ticks(Arranger *arranger) {
    Canvas *canvas = arranger->canvas;
    Arrangement *result = arranger->result;
    double main = result->panel_height;
    result->strip_height = fmin(canvas->line.strip_height, STRIP_SHARE * main);
    if (result->strip_height > 0) {
        bool above = canvas->line.strip_above;
        main -= result->strip_height + BREAK_GAP;
        canvas->y.blank[above] = EDGE / main;
        choose_strip_ticks(arranger);
    }
    if (canvas->kind != PLOT_DISTRIBUTION)
        choose_ticks(arranger->arena, &canvas->y, main, true);
    if (canvas->kind == PLOT_HEATMAP)
        choose_ticks(arranger->arena, &canvas->heatmap.colors, grid_height(arranger), true);
}

/* Returns whether any margin had to grow for the ticks and labels as they are. */
static bool widen_margins(Arranger *arranger) {
    const Canvas *canvas = arranger->canvas;
    double width = arranger->result->panel_width;
    double before = ticks_overhang(&canvas->x, width, 0),
           after = ticks_overhang(&canvas->x, width, 1);
    double y_ticks = fmax(ticks_width(&canvas->y), ticks_width(&canvas->line.strip));
    double label = arranger->y_label.count * LINE_HEIGHT;
    double bar =
        canvas->kind == PLOT_HEATMAP ? ticks_width(&canvas->heatmap.colors) + COLOR_BAR_ROOM : 0;
    double *margins[] = {&arranger->left, &arranger->right, &arranger->gap};
    double needed[] = {EDGE + fmax(before, label + (y_ticks > 0 ? y_ticks + TICK_ROOM + 1 : 0)),
                       EDGE + fmax(after, bar),
                       canvas->x.slanted ? PANEL_GAP : before + after + TICK_ROOM};
    bool grew = false;
    for (size_t i = 0; i < COUNT_OF(margins); i++) {
        grew |= needed[i] > *margins[i];
        *margins[i] = fmax(*margins[i], ceil(needed[i]));
    }
    return grew;
}

static cb_status fit_height(Arranger *arranger, const Page *page, cb_error *error) {
    const char *given = cb_params_text(arranger->params, "height");
    double least =
        arranger->canvas->kind == PLOT_DISTRIBUTION ? boxes_height(arranger) : NARROW_PANEL;
    double height = panel_height_within(arranger, given ? big_points(given) : page->text_height);
    if (!given)
        height = fmin(natural_panel_height(arranger), fmax(height, least));
    least = arranger->canvas->kind == PLOT_DISTRIBUTION ? least : SMALLEST_PANEL;
    arranger->result->panel_height = height;
    if (height >= least || !given)
        return CB_OK;
    double missing = (least - height) * arranger->rows * arranger->result->unit;
    return FAIL(error, CB_ERR_INPUT,
                "a height of %s leaves no room beside the figure's text; give at least %.1fin, a "
                "greater width, or notes = caption",
                given, ceil((big_points(given) + missing + 1) / 7.2) / 10);
}

/* Ticks depend on the panels' size, and that on the room for the ticks. The margins only grow, and
 * by whole units, so the two settle. */
static cb_status fit_panels(Arranger *arranger, const Page *page, cb_error *error) {
    Canvas *canvas = arranger->canvas;
    Arrangement *result = arranger->result;
    do {
        double room = result->width - arranger->left - arranger->right + arranger->gap;
        result->panel_width = room / result->columns - arranger->gap;
        if (result->panel_width < SMALLEST_PANEL)
            return FAIL(error, CB_ERR_INPUT,
                        "a width of %.2fin leaves no room beside the figure's text; give a greater "
                        "width%s",
                        canvas->width / 72, result->columns > 1 ? " or fewer panel_columns" : "");
        choose_ticks(arranger->arena, &canvas->x, result->panel_width, false);
        arranger->title_room = LINE_HEIGHT * most_lines(arranger, canvas->panel_titles,
                                                        canvas->panel_count, result->panel_width);
        cb_status status = fit_height(arranger, page, error);
        if (status != CB_OK)
            return status;
        choose_vertical_ticks(arranger);
        arranger->y_label =
            text_wrapped(arranger->arena, canvas->y_label, grid_height(arranger) + 2 * EDGE);
    } while (widen_margins(arranger));
    return CB_OK;
}

/* Each ends just above its box, and is left out if the panel to the left says the same. */
static void add_box_labels(Arranger *arranger, int panel) {
    const Canvas *canvas = arranger->canvas;
    Position corner = arranger->result->panels[panel];
    double pitch = arranger->result->panel_height / canvas->series_count;
    int count = canvas->series_count;
    const char *const *labels = canvas->box_labels + (int64_t)panel * count;
    for (int s = 0; s < count; s++) {
        const char *left = panel % arranger->result->columns > 0 ? labels[s - count] : NULL;
        if (left && labels[s] && strcmp(left, labels[s]) == 0)
            continue;
        TextLines lines = text_wrapped(arranger->arena, labels[s], box_label_width(arranger));
        double top = corner.y + (s + 1) * pitch - BOX_ROOM - lines.count * LINE_HEIGHT;
        add_lines(arranger, lines, (Position){corner.x + EDGE, top}, LABEL_LEFT);
    }
}

static void add_panels(Arranger *arranger) {
    const Canvas *canvas = arranger->canvas;
    Arrangement *result = arranger->result;
    double top = arranger->y + arranger->title_room + EDGE;
    result->panels = arena_alloc(arranger->arena, canvas->panel_count, sizeof(Position));
    for (int p = 0; p < canvas->panel_count; p++) {
        int row = p / result->columns, column = p % result->columns;
        Position corner = {arranger->left + column * (result->panel_width + arranger->gap),
                           top + row * (result->panel_height + row_gap(arranger))};
        result->panels[p] = corner;
        TextLines title =
            text_wrapped(arranger->arena, canvas->panel_titles[p], result->panel_width);
        add_lines(arranger, title,
                  (Position){corner.x + result->panel_width / 2,
                             corner.y - title.count * LINE_HEIGHT - 1},
                  LABEL_CENTER);
        if (canvas->box_labels)
            add_box_labels(arranger, p);
    }
    for (int i = 0; i < arranger->y_label.count; i++)
        add_label(arranger, arranger->y_label.items[i],
                  (Position){EDGE + (i + 0.4) * LINE_HEIGHT, top + grid_height(arranger) / 2},
                  LABEL_UPRIGHT);
    arranger->y = top + grid_height(arranger) + ticks_depth(&canvas->x);
}

static void add_bottom(Arranger *arranger) {
    Arrangement *result = arranger->result;
    Position middle = {(arranger->left + result->width - arranger->right) / 2, arranger->y};
    arranger->y += add_lines(arranger, x_label_lines(arranger), middle, LABEL_CENTER) + EDGE;
    if (arranger->canvas->footnote)
        result->notes_height = EDGE + add_lines(arranger, footnote_lines(arranger),
                                                (Position){EDGE, arranger->y}, LABEL_NOTE);
    result->height = arranger->y + result->notes_height;
}

cb_status arrange(Canvas *canvas, const cb_params *params, const Page *page,
                  const Arrangement **arrangement, cb_error *error) {
    Arrangement *result = arena_alloc(canvas->arena, 1, sizeof *result);
    Arranger arranger = {canvas, params, canvas->arena, result, .gap = PANEL_GAP, .y = EDGE};
    choose_type(result, params, page);
    canvas->width = choose_width(canvas, params, page);
    result->width = canvas->width / result->unit;
    result->columns = choose_columns(&arranger);
    arranger.rows = (canvas->panel_count + result->columns - 1) / result->columns;
    TextLines title = text_wrapped(canvas->arena, canvas->title, result->width - 2 * EDGE);
    arranger.y += add_lines(&arranger, title, (Position){result->width / 2, EDGE}, LABEL_CENTER);
    add_legend(&arranger);
    cb_status status = fit_panels(&arranger, page, error);
    if (status != CB_OK)
        return status;
    add_panels(&arranger);
    add_bottom(&arranger);
    result->cell_labels =
        result->panel_width >= (canvas->heatmap.label_width + 1) * canvas->x.wanted_count &&
        result->panel_height >= NOTE_LINE * canvas->y.wanted_count;
    *arrangement = result;
    return CB_OK;
}
