/* The sources that include this file are compiled once in each precision. */
#ifndef HB_PSTD_REAL_H
#define HB_PSTD_REAL_H

#include <complex.h>
#include <float.h>

#include <fftw3.h>

#if HB_PSTD_BITS == 32
typedef float real;
#define FFTW(name) fftwf_##name
#define PRECISE(name) name##_single
#define PRECISION_NAME "single"
#define REAL_EPSILON FLT_EPSILON
#else
typedef double real;
#define FFTW(name) fftw_##name
#define PRECISE(name) name##_double
#define PRECISION_NAME "double"
#define REAL_EPSILON DBL_EPSILON
#endif

/* Compiles a kernel for wide vectors too, to be chosen when the program is loaded. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

#endif
