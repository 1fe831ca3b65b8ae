find_library(FFTW_OMP_DOUBLE fftw3_omp HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
find_library(FFTW_OMP_SINGLE fftw3f_omp HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
set(dependencies hb_status ${FFTW_OMP_DOUBLE} ${FFTW_OMP_SINGLE} PkgConfig::FFTW PkgConfig::GSL
                 OpenMP::OpenMP_C m)

add_library(helmborn_pstd STATIC domain.c drive.c solve.c spreading.c steady.c)
target_include_directories(helmborn_pstd PUBLIC ../include)
target_link_libraries(helmborn_pstd PUBLIC helmborn_static PRIVATE ${dependencies})

# These sources are compiled once for each precision: see real.h.
foreach(bits 32 64)
  add_library(hb_pstd_${bits} OBJECT harvest.c lines.c march.c scheme.c stability.c sweep.c)
  target_compile_definitions(hb_pstd_${bits} PRIVATE HB_PSTD_BITS=${bits})
  target_include_directories(hb_pstd_${bits} PRIVATE ../include)
  target_link_libraries(hb_pstd_${bits} PRIVATE ${dependencies})
  target_sources(helmborn_pstd PRIVATE $<TARGET_OBJECTS:hb_pstd_${bits}>)
endforeach()

add_subdirectory(../tests/pstd tests)
