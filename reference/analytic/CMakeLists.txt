add_library(hb_analytic OBJECT
  analytic.c bessel.c emitter.c free_field.c hankel_contour.c hankel_transform.c harmonics.c
  image.c layers.c manufactured.c quadrature.c radial.c rayleigh.c sampling.c series.c
  series_field.c series_surface.c strata.c)
target_include_directories(hb_analytic PRIVATE ../include)
target_link_libraries(hb_analytic PRIVATE hb_status PkgConfig::GSL OpenMP::OpenMP_C)

hb_add_public_library(helmborn_analytic
                      DESCRIPTION "Exact solutions of helmborn's problems"
                      HEADER ../include/helmborn_analytic.h
                      OBJECTS hb_analytic
                      BASE helmborn
                      TARGETS PkgConfig::GSL OpenMP::OpenMP_C m
                      FLAGS ${GSL_LDFLAGS} ${HB_OPENMP_FLAGS} -lm)

add_subdirectory(../tests/analytic tests)
