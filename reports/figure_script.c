/* What the scripts of maps and plots share. */
#include "figure.h"
#include "text.h"

#include <stdlib.h>

static bool close_streams(hb_figure *figure)
{
    bool whole = true;
    FILE *streams[] = {figure->script, figure->data};
    for (size_t i = 0; i < 2; i++) {
        whole &= streams[i] && !ferror(streams[i]);
        whole &= streams[i] && fclose(streams[i]) == 0;
    }
    return whole;
}

bool hb_figure_begin(hb_report_case *entry, hb_figure *figure, int height, const char *title,
                     const char *const axis_labels[2])
{
    if (!entry) {
        return false;
    }
    *figure = (hb_figure){0};
    snprintf(figure->stem, sizeof figure->stem, "case-%03zu-%02zu", entry->number,
             json_array_size(json_object_get(entry->tree, "figures")) + 1);
    figure->script = open_memstream(&figure->script_text, &figure->script_bytes);
    figure->data = open_memstream(&figure->data_text, &figure->data_bytes);
    if (!figure->script || !figure->data) {
        hb_figure_end(entry, figure, NULL, NULL);
        return false;
    }
    FILE *script = figure->script;
    fprintf(script,
            "# Run `gnuplot %1$s.gp`, from any folder, to draw %1$s.svg beside this file.\n"
            "reset\n"
            "folder = ARG0[1:strlen(ARG0) - strlen('%1$s.gp')]\n"
            "data = folder . '%1$s.dat'\n"
            "set encoding utf8\n"
            "set terminal svg size %2$d,%3$d font 'sans-serif,12' noenhanced background 'white'\n"
            "set output folder . '%1$s.svg'\n"
            "set tics out nomirror scale 0.5\n"
            "set border linecolor rgb '#57606a'\n"
            "set tics textcolor rgb '#24292f'\n"
            "set label 1 at screen 0.5, screen 1 offset 0, -0.8 center font ',13' ",
            figure->stem, HB_FIGURE_WIDTH, height);
    hb_put_gnuplot(script, title, 60);
    fputs("\nset xlabel offset 0, 1.1 ", script);
    hb_put_gnuplot(script, axis_labels[0], 60);
    fputs("\nset ylabel offset 1, 0 ", script);
    hb_put_gnuplot(script, axis_labels[1], 40);
    fputs("\nset xtics offset 0, 0.4\nset ytics offset 0.4, 0\n", script);
    return true;
}

void hb_figure_end(hb_report_case *entry, hb_figure *figure, const char *title, const char *caption)
{
    hb_report *report = entry->report;
    if (figure->script) {
        fputs("unset output\n", figure->script);
    }
    if (close_streams(figure)) {
        const char *stem = figure->stem;
        hb_model_append(report, report->drawings,
                        json_pack("{ss ss ss}", "stem", stem, "script", figure->script_text, "data",
                                  figure->data_text));
        hb_model_append(report, json_object_get(entry->tree, "figures"),
                        json_pack("{so so ss++ ss++ ss++}", "title", hb_model_text(title),
                                  "caption", hb_model_text(caption), "image", "figures/", stem,
                                  ".svg", "script", "figures/", stem, ".gp", "data", "figures/",
                                  stem, ".dat"));
    } else {
        report->exhausted = true;
    }
    free(figure->script_text);
    free(figure->data_text);
}

double hb_tick_step(double range, double parts)
{
    const double least = range / fmax(parts, 1), power = pow(10, floor(log10(least)));
    return power * (least > 5 * power ? 10 : least > 2 * power ? 5 : least > power ? 2 : 1);
}
