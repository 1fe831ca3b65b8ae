/* Steering arrays by time reversal, which takes a solve. */
#ifndef HB_METHODS_STEERING_H
#define HB_METHODS_STEERING_H

#include "methods/method.h"

bool hb_case_awaits_steering(const hb_case *loaded);

/* Sets the phases of every array that awaits it, and gives the case a new problem with them. Always
 * uses the Born solver. */
hb_status hb_case_steer(hb_case *loaded, const hb_run_settings *settings, hb_error *error);

#endif
