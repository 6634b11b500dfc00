unset grid
plot data index block(1):block(series_count) using 1:2:($1 - 0.38):($1 + 0.38):2:3:(color(series_here(column(-2)))) with boxxyerror fs solid border lc rgb "#333333" lw 0.4 fc rgb variable
