add_library(helmborn status.c fftw_lock.c
  problem/check.c problem/problem.c problem/region.c problem/survey.c
  medium/filter.c medium/kernel.c medium/paint.c medium/sample.c medium/strips.c)
target_include_directories(helmborn PUBLIC include PRIVATE .)
target_compile_definitions(helmborn PRIVATE HB_VERSION="${PROJECT_VERSION}")
target_link_libraries(helmborn PRIVATE PkgConfig::FFTW OpenMP::OpenMP_C Threads::Threads m)

# status.h, for the other folders of this project. It is not installed.
add_library(hb_status INTERFACE)
target_include_directories(hb_status INTERFACE .)
