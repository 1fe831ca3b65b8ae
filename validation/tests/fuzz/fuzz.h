/* What the fuzzers share. Besides never crashing, a reader must explain each refusal. */
#ifndef HB_TESTS_FUZZ_H
#define HB_TESTS_FUZZ_H

#include <helmborn.h>

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static inline void require(bool condition)
{
    if (!condition) {
        abort();
    }
}

/* Whether the status is HB_OK. */
static inline bool accepted(hb_status status, const hb_error *error)
{
    require(status == HB_OK || error->message[0]);
    return status == HB_OK;
}

/* The path of a file in memory that holds the bytes, until the next call. */
static inline const char *as_file(const uint8_t *bytes, size_t length)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    require(ftruncate(descriptor, 0) == 0 &&
            pwrite(descriptor, bytes, length, 0) == (ssize_t)length);
    return path;
}

#endif
