/* A figure is a gnuplot script and its data, made when it is added and drawn with the report. */
#ifndef HB_REPORTS_FIGURE_H
#define HB_REPORTS_FIGURE_H

#include "model.h"

enum { HB_FIGURE_WIDTH = 440 };

typedef struct {
    char stem[48]; /* made of numbers alone, never of anyone's text */
    FILE *script, *data;
    char *script_text, *data_text;
    size_t script_bytes, data_bytes;
} hb_figure;

/* Starts the script, in which `data` then names the data file. False if there is nothing to end. */
bool hb_figure_begin(hb_report_case *entry, hb_figure *figure, int height, const char *title,
                     const char *const axis_labels[2]);
void hb_figure_end(hb_report_case *entry, hb_figure *figure, const char *title,
                   const char *caption);

/* 1, 2 or 5 times a power of ten, which divides the range into `parts` or fewer. */
double hb_tick_step(double range, double parts);

/* Runs gnuplot on every script in the folder `figures`. Says in `notice` what was not drawn. */
void hb_draw_figures(const hb_report *report, const char *figures, hb_error *notice);

/* The text of an SVG file in `folder`, from malloc; NULL if it is absent or unfinished. */
char *hb_read_svg(const char *folder, const char *name);

/* A copy, from malloc, without the half of gnuplot's SVG that changes nothing in the picture. */
char *hb_compact_svg(const char *svg);

#endif
