find_library(FFTW_OMP_SINGLE fftw3f_omp HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
target_sources(hb_validation PRIVATE
               accuracy.c bench.c contenders.c machine.c rates.c reference.c request.c scaling.c
               side_by_side.c timing.c)
target_link_libraries(hb_validation PUBLIC ${FFTW_OMP_SINGLE} PkgConfig::FFTW PkgConfig::GSL)
