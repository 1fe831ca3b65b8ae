# status.h, for the other folders of this project too. It is not installed.
add_library(hb_status INTERFACE)
target_include_directories(hb_status INTERFACE . include)

add_library(helmborn
  status.c fftw_lock.c
  problem/check.c problem/numerics.c problem/problem.c problem/region.c problem/survey.c
  medium/filter.c medium/kernel.c medium/paint.c medium/sample.c medium/strips.c
  medium/subgrid.c
  sources/incident.c sources/surface.c sources/terms.c
  born/circle.c born/domain.c born/fields.c born/layer.c born/monitor.c born/plan.c
  born/probes.c born/solve.c)
target_include_directories(helmborn PUBLIC include PRIVATE .)
target_compile_definitions(helmborn PRIVATE HB_VERSION="${PROJECT_VERSION}")
target_link_libraries(helmborn PRIVATE PkgConfig::FFTW OpenMP::OpenMP_C Threads::Threads m)

foreach(precision single double)
  add_library(hb_engine_${precision} OBJECT
    engine/axes.c engine/derivative.c engine/engine.c engine/kernels.c engine/medium.c
    engine/propagate.c engine/readout.c engine/scalar.c engine/sources.c engine/split.c
    engine/sweeps.c)
  target_link_libraries(hb_engine_${precision} PRIVATE hb_status PkgConfig::FFTW OpenMP::OpenMP_C)
  target_sources(helmborn PRIVATE $<TARGET_OBJECTS:hb_engine_${precision}>)
endforeach()
target_compile_definitions(hb_engine_double PRIVATE HB_USE_DOUBLE)

# Sums may be reordered in the kernels, which vectorising them needs. NaNs stay NaNs.
set_property(SOURCE engine/kernels.c PROPERTY COMPILE_OPTIONS
             -fassociative-math -fno-signed-zeros -fno-trapping-math)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_property(SOURCE engine/kernels.c APPEND PROPERTY COMPILE_OPTIONS -mprefer-vector-width=512)
endif()

foreach(test fields medium plan)
  hb_add_unit_test(solver_${test} SOURCES tests/test_${test}.c tests/fixtures.c LIBRARIES helmborn)
endforeach()
hb_add_unit_test(solver_circle SOURCES tests/test_circle.c born/circle.c LIBRARIES hb_status)

install(TARGETS helmborn)
install(FILES include/helmborn.h TYPE INCLUDE)
