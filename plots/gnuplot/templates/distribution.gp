# The box of series i lies at the foot of its row, under its label; y is in units from its middle.
unset ytics
n = series_count
level(i, y) = n - i + (7.5 + y) * n / panel_height
own(y) = level(series_here(column(-2)), y)
plot data index block(1):block(n) using 1:(own(0)):($5 - $1):(0) with vectors nohead lw 0.6 lc rgb "#333333", \
     data index block(1):block(n) using 3:(own(0)):2:4:(own(-4.5)):(own(4.5)):(color(series_here(column(-2)))) with boxxyerror fs solid 0.25 border lc rgb "#333333" lw 0.6 fc rgb variable, \
     data index block(n + 1) using 2:(level($1, 7 * $3)):(color($1)) with points pt 7 ps 0.35 * dot lw 0.3 lc rgb variable, \
     data index block(1):block(n) using 3:(own(-4.5)):(0):(own(4.5) - own(-4.5)) with vectors nohead lw 1.4 lc rgb "#000000"
