/* Runs the program as a user would, within the scratch folder. */
#ifndef HB_TESTS_PROGRAM_H
#define HB_TESTS_PROGRAM_H

#include "input/reader.h"
#include "scratch.h"

#include <sys/types.h>

/* What the last run wrote to standard output and to standard error. */
extern char *printed, *complaints;

/* Returns the exit code. */
#define helmborn(...) run_program(HB_WORDS("helmborn", __VA_ARGS__))
int run_program(const char *const words[]);

/* The same for any program, whose path is the first word; and in two steps. */
const char *program_path(void);
int run_other(const char *const words[]);
pid_t start_program(const char *const words[]);
int finish_program(pid_t child);

/* Standard output must be one JSON object. Follows a path such as cases.0.seconds to a number, or
 * to null, which gives NaN. */
double printed_number(const char *path);

#endif
