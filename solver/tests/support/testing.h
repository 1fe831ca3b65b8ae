/* cmocka, with the assertions that numerical tests need. Every folder's unit tests include it. */
#ifndef HB_TESTING_H
#define HB_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Fails unless value < limit, so a NaN fails. */
#define assert_below(value, limit) check_below((value), (limit), #value, __FILE__, __LINE__)

static inline void check_below(double value, double limit, const char *text, const char *file,
                               int line)
{
    if (!(value < limit)) {
        print_error("%s = %.6g is not below %.6g\n", text, value, limit);
        _fail(file, line);
    }
}

#endif
