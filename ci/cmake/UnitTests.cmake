# Unit tests are built when cmocka is present, unless this is part of another project.

if(PROJECT_IS_TOP_LEVEL)
  include(CTest)
else()
  set(BUILD_TESTING OFF)
  set(CMOCKA_FOUND OFF)
endif()
if(BUILD_TESTING)
  pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
  if(NOT CMOCKA_FOUND)
    message(STATUS "cmocka was not found: the unit tests are left out")
  endif()
endif()

# hb_add_unit_test(NAME SOURCES file... LIBRARIES target... [LABELS label...] [LAUNCHER word...])
#
# Builds one cmocka program and registers it as unit.NAME with the label "unit". A program that
# exits with 77 counts as skipped.
function(hb_add_unit_test name)
  if(NOT CMOCKA_FOUND)
    return()
  endif()
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES;LABELS;LAUNCHER" ${ARGN})
  add_executable(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE ${arg_LIBRARIES} PkgConfig::CMOCKA m)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/solver/tests/support)
  set_target_properties(test_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME unit.${name} COMMAND ${arg_LAUNCHER} $<TARGET_FILE:test_${name}>)
  set_tests_properties(unit.${name} PROPERTIES
                       LABELS "unit;${arg_LABELS}" SKIP_RETURN_CODE 77
                       ENVIRONMENT "XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache")
  if("mpi" IN_LIST arg_LABELS)
    # On this machine alone, whoever the user is and however few its cores. Open MPI itself leaks.
    set_property(TEST unit.${name} APPEND PROPERTY ENVIRONMENT
                 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
                 OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
                 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
                 OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo
                 OMPI_MCA_odls_base_sigkill_timeout=0 ASAN_OPTIONS=detect_leaks=0)
    set_property(TEST unit.${name} PROPERTY TIMEOUT 600)
  endif()
endfunction()
