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

# hb_add_unit_test(NAME SOURCES file... LIBRARIES target... [LABELS label...])
#
# Builds one cmocka program and registers it as unit.NAME with the label "unit". A program that
# exits with 77 counts as skipped.
function(hb_add_unit_test name)
  if(NOT CMOCKA_FOUND)
    return()
  endif()
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES;LABELS" ${ARGN})
  add_executable(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE ${arg_LIBRARIES} PkgConfig::CMOCKA m)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/solver/tests/support)
  set_target_properties(test_${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME unit.${name} COMMAND test_${name})
  set_tests_properties(unit.${name} PROPERTIES
                       LABELS "unit;${arg_LABELS}" SKIP_RETURN_CODE 77
                       ENVIRONMENT "XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache")
endfunction()
