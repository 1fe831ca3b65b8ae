/* Recognising a problem that hb_manufactured_add has filled. */
#ifndef HB_ANALYTIC_MANUFACTURED_H
#define HB_ANALYTIC_MANUFACTURED_H

#include "term.h"

#include <stdbool.h>

bool hb_is_manufactured(const hb_problem *problem);
hb_status hb_manufactured_term(const hb_problem *problem, size_t source_index, hb_term *term,
                               hb_error *error);

#endif
