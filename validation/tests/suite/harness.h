/* Runs `validate` on small cases, and reads its results.json. */
#ifndef HB_TESTS_SUITE_HARNESS_H
#define HB_TESTS_SUITE_HARNESS_H

#include "input/reader.h"
#include "scratch.h"

#include <jansson.h>

/* The end of a check's record, for where its limit is not the point. */
#define WITHIN(limit) "metric: l2, limit: " limit ", reason: a test"

/* Writes a 1D case of 41 points, 0.25 mm apart from zero, whose exact field is
 * 750 Pa exp(-ik|x - 1 mm|) with a wavelength of 3 mm. `rest` follows from line 6. */
void write_case(const char *path, const char *rest);

/* The same as case.yaml, with one check, on line 7. */
void write_check(const char *record);

/* Returns the exit code. The report goes to the folder `out`. */
int validate_words(const char *const words[]);
#define validate(...) validate_words(HB_WORDS(__VA_ARGS__))

/* The text of the last results.json, and a member of one check in it. */
const char *results(void);
const json_t *check_member(size_t case_index, size_t check_index, const char *key);
double first_value(void);

/* A tear-down. */
int forget_results(void **state);

#endif
