#include "quadrature.h"

#include <gsl/gsl_integration.h>
#include <math.h>

void hb_gauss_rule_init(hb_gauss_rule *rule)
{
    /* GSL keeps this order as a constant table, so nothing is allocated and nothing can fail. */
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(HB_GAUSS_POINTS);
    for (size_t i = 0; i < HB_GAUSS_POINTS; i++) {
        gsl_integration_glfixed_point(0, 1, i, &rule->node[i], &rule->weight[i], table);
    }
    gsl_integration_glfixed_table_free(table);
}

bool hb_panels_next(hb_panels *panels)
{
    if (panels->remaining == 0) {
        panels->start += panels->length;
        const double left = panels->end - panels->start;
        if (!(left > 1e-15 * fabs(panels->end))) {
            return false;
        }
        /* Either bound keeps the singularity outside the ellipse of convergence to rounding. */
        const double graded = fmax(1.5 * panels->clearance, 2 * panels->start);
        panels->length = fmin(left, fmin(graded, HB_PANEL_PHASE / panels->rate));
        panels->remaining = HB_GAUSS_POINTS;
    }
    const int index = HB_GAUSS_POINTS - panels->remaining--;
    panels->node = panels->start + panels->length * panels->rule->node[index];
    panels->weight = panels->length * panels->rule->weight[index];
    return true;
}
