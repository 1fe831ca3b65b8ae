/* How a change of the medium would drive the field, and the gradient that follows from it. */
#ifndef HB_SENSITIVITY_H
#define HB_SENSITIVITY_H

#include "plan.h"

struct sensitivity {
    const hb_plan *plan;
    void *values[SITES];  /* complex, on the whole box, in the plan's precision */
    double complex *rows; /* room for two */
};

/* False if memory ran out. Release it even then. */
bool hb_sensitivity_create(struct sensitivity *sensitivity, const hb_plan *plan);
void hb_sensitivity_release(struct sensitivity *sensitivity);

/* After the forward solve of these sources. */
void hb_sensitivity_record(struct sensitivity *sensitivity, const hb_source *sources, size_t count);

/* After the adjoint solve of the residuals. Until hb_gradient_finish, the gradient's arrays hold
 * sums that are not yet the derivatives. */
void hb_sensitivity_accumulate(struct sensitivity *sensitivity, const hb_gradient *gradient);
void hb_gradient_finish(const hb_problem *problem, const hb_gradient *gradient);

#endif
