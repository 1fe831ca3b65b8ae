# Every YAML file below this folder is a case, a test, and part of the installed suite.

option(HB_REQUIRE_DATA "Fail, rather than skip, a case whose outside data is absent" OFF)

install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DATADIR}/helmborn/cases
        FILES_MATCHING PATTERN *.yaml PATTERN *.baseline PATTERN *.csv)

if(BUILD_TESTING)
  include(${PROJECT_SOURCE_DIR}/validation/suite/HelmbornCases.cmake)
  file(GLOB_RECURSE case_files CONFIGURE_DEPENDS *.yaml)
  if(HB_REQUIRE_DATA)
    set(case_options --require-data)
  endif()
  helmborn_add_cases(${case_files} PROGRAM $<TARGET_FILE:helmborn_program> OPTIONS ${case_options})
  get_directory_property(case_tests TESTS)
  set_tests_properties(${case_tests} PROPERTIES
                       ENVIRONMENT "XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache")
endif()
