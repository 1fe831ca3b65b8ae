add_library(helmborn_analytic STATIC
  analytic.c bessel.c emitter.c free_field.c hankel_contour.c hankel_transform.c harmonics.c
  image.c layers.c manufactured.c quadrature.c radial.c rayleigh.c sampling.c series.c
  series_field.c series_surface.c strata.c)
target_include_directories(helmborn_analytic PUBLIC ../include)
target_link_libraries(helmborn_analytic PUBLIC helmborn
                      PRIVATE hb_status PkgConfig::GSL OpenMP::OpenMP_C m)

add_subdirectory(../tests/analytic tests)
