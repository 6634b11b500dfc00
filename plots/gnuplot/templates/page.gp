do for [format in formats] {
# TeX sets the notes itself. Each terminal has its own idea of a point.
tex = format eq "tex"
height = full_height - tex * notes_height
points_wide = floor(width * unit + 0.5) + 0.01
points_high = floor(height * unit + 0.5) + 0.01
if (format eq "svg") {
    set terminal svg size points_wide * 4 / 3, points_high * 4 / 3 dynamic noenhanced font font fontscale 1.334 linewidth unit * 4 / 3.0 background "#ffffff"
    dot = 0.72 * unit; dash = 1.3 * unit
}
if (format eq "pdf") {
    set terminal pdfcairo size points_wide / 72, points_high / 72 noenhanced font font fontscale 0.75 linewidth unit * 2
    dot = 0.5 * unit; dash = 1.8
}
if (format eq "png") {
    set terminal pngcairo size points_wide * 4, points_high * 4 noenhanced font font fontscale 3 linewidth unit * 4
    dot = 2 * unit; dash = 2
}
if (tex) {
    set terminal cairolatex pdf input color blacktext size points_wide / 72, points_high / 72 font sprintf(",%g", tex_size) fontscale 0.75 linewidth unit * 4
    dot = 0.5 * unit; dash = 1.8
}
set output name . (tex ? ".ink." : ".") . format
set dashtype 1 solid
set dashtype 2 (5 * dash, 3 * dash)
set dashtype 3 (1 * dash, 2 * dash)
set dashtype 4 (6 * dash, 2 * dash, 1 * dash, 2 * dash)
set dashtype 5 (2.5 * dash, 4.5 * dash)
set dashtype 6 (0.001, 8 * dash, 5 * dash, 3 * dash)
set multiplot

do for [piece = 0:panels_count * parts - 1] {
panel = piece / parts + 1
in_strip = piece % parts
left = panels[2 * panel - 1]; right = left + panel_width
top = panels[2 * panel]; bottom = top + panel_height
upper = parts == 1 || in_strip == strip_above
lower = parts == 1 || !upper
if (parts == 2) {
    edge = strip_above ? top + strip_height : bottom - strip_height - break_gap
    if (upper) { bottom = edge } else { top = edge + break_gap }
    cut = upper ? bottom : top
    set for [side = 0:1] arrow from screen across(left + side * panel_width - 2.2), down(cut + 1.1) to screen across(left + side * panel_width + 2.2), down(cut - 1.1) nohead lw 0.6 lc rgb "#333333" front
}
set lmargin at screen across(left)
set rmargin at screen across(right)
set tmargin at screen down(top)
set bmargin at screen down(bottom)
set border 2 + 8 + lower + 4 * upper lw 0.6 lc rgb "#333333"

# The ticks' labels are set apart from them, since gnuplot would read them as formats and cut them
# short. Only the outer panels have any.
set xtics ("" x_low - 1) scale 0.5 * lower
set for [i = 1:x_ticks_count] xtics add ("" x_ticks[3 * i])
do for [i = 1:x_ticks_count * (lower && panel + panel_columns > panels_count)] {
    if (x_slanted) {
        set label x_ticks[3 * i - 2 + tex] at first x_ticks[3 * i], screen down(bottom + 5.5) right rotate by 45
    } else {
        set label x_ticks[3 * i - 2 + tex] at first x_ticks[3 * i], screen down(bottom + 8) center
    }
}
tick(i, item) = in_strip ? strip_ticks[3 * i - 3 + item] : y_ticks[3 * i - 3 + item]
tick_count = in_strip ? strip_ticks_count : y_ticks_count
set yrange [(in_strip ? strip_low : y_low):(in_strip ? strip_high : y_high)]
set ytics ("" (in_strip ? strip_low : y_low) - 1)
set for [i = 1:tick_count] ytics add ("" tick(i, 3))
do for [i = 1:tick_count * ((panel - 1) % panel_columns == 0)] {
    set label tick(i, 1 + tex) at screen across(left - 5), first tick(i, 3) right
}

# The texts and the legend go with the last piece, so that no grid is drawn over them.
last = piece == panels_count * parts - 1
do for [i = 1:last * texts_count] {
    words = texts[5 * i - 4 + tex]; role = texts[5 * i - 2]
    tx = across(texts[5 * i - 1]); ty = down(texts[5 * i])
    if (role eq "left") { set label words at screen tx, ty front }
    if (role eq "center") { set label words at screen tx, ty center }
    if (role eq "upright") { set label words at screen tx, ty center rotate by 90 }
    if (role eq "note" && !tex) { set label words at screen tx, ty font note_font textcolor rgb "#333333" }
}

do for [i = 1:last * keys_count] {
    style = keys[3 * i - 2]; kx = keys[3 * i - 1]; ky = keys[3 * i]
    if (style eq "linespoints" || style eq "curve") {
        set arrow from screen across(kx), down(ky) to screen across(kx + 18), down(ky) nohead lw 1 lc rgb color(i) dt dashes(style eq "curve" ? i : 1)
    }
    if (style eq "frontier" || style eq "bound") {
        set arrow from screen across(kx), down(ky) to screen across(kx + 18), down(ky) nohead lw 0.7 lc rgb color(0) dt 1 + (style eq "bound")
    }
    if (style eq "linespoints" || style eq "curve" || style eq "points") {
        set for [j = 0:1] label "" at screen across(kx + 9), down(ky) point pt part_marker(i, j) ps part_size(i, j, 1) lw 0.8 lc rgb part_color(i, j) front
    }
    # The dashes take the colours of the lines that they stand for, in turn.
    if (style eq "guarantee") {
        owners = sum [j = 1:series_count] guaranteed(j)
        strokes = owners > 3 ? 4 : 3
        j = 0
        do for [stroke = 0:strokes - 1] {
            j = j % series_count + 1
            while (!guaranteed(j)) { j = j % series_count + 1 }
            set arrow from screen across(kx + stroke * 20.0 / strokes), down(ky) to screen across(kx + (stroke + 1) * 20.0 / strokes - 2), down(ky) nohead lw 1 lc rgb color(j)
        }
    }
    if (style eq "best_c") {
        set arrow from screen across(kx + 9), down(ky + 4.5) to screen across(kx + 9), down(ky - 4.5) nohead lw 0.9 lc rgb "#333333" dt 3
    }
    if (style eq "failed") {
        set label "" at screen across(kx + 9), down(ky) point pt 6 ps 2.1 * dot lw 0.6 lc rgb "#000000"
    }
    if (style eq "box") {
        set object rectangle from screen across(kx + 6), down(ky + 3) to screen across(kx + 18), down(ky - 3) fc rgb color(i) fs solid border lc rgb "#333333" lw 0.4
    }
}
