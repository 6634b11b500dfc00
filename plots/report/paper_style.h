/* The kinds of paper that can be asked for. */
#ifndef PLOTS_REPORT_PAPER_STYLE_H
#define PLOTS_REPORT_PAPER_STYLE_H

typedef enum { PAPER_ARTICLE, PAPER_IEEE, PAPER_LNCS, PAPER_NONE } PaperStyle;

/* By PaperStyle; NULL-terminated. */
extern const char *const PAPER_STYLES[];

typedef struct {
    PaperStyle style;
    double column_width, text_width; /* in TeX's points; 0 for those of the style */
} PaperRequest;

#endif
