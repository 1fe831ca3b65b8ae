/* Questions about the medium on whole planes of the lattice, asked without smoothing. */
#ifndef HB_SURVEY_H
#define HB_SURVEY_H

#include "lattice.h"

/* Whether every point of the box holds `material`, to the precision of single-precision maps. If
 * not, `where` is the position of one that differs. */
bool hb_box_is_uniform(const hb_problem *problem, const struct box *box,
                       const hb_material *material, double where[3]);

/* The material at the box's first point. */
hb_material hb_box_material(const hb_problem *problem, const struct box *box);

/* The root mean square of the sound speed over the box. */
double hb_box_sound_speed(const hb_problem *problem, const struct box *box);

/* A lower bound on the sound speed anywhere; a function region counts as the background. */
double hb_slowest_sound_speed(const hb_problem *problem);

#endif
