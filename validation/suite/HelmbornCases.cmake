# helmborn_add_cases(CASE... [PREFIX name] [LABELS label...] [OPTIONS option...] [PROGRAM path])
#
# Registers each case file as the CTest test PREFIX.STEM, which runs `helmborn validate` on it and
# leaves its report in reports/PREFIX.STEM of the current build folder. PREFIX is "case" by default.
# A test's labels are "case", its tier, the name of its file's folder, and LABELS. Tests of the full
# tier run only under `ctest -C full`. A case whose data is absent counts as skipped.
#
# PROGRAM is by default the helmborn that was installed with this file, or else the one on the PATH.

function(helmborn_add_cases)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "PREFIX;PROGRAM" "LABELS;OPTIONS")
  if(NOT arg_PREFIX)
    set(arg_PREFIX case)
  endif()
  if(NOT arg_PROGRAM)
    # This file lies in lib/cmake/helmborn, or one folder deeper on a multiarch system.
    find_program(HELMBORN_PROGRAM helmborn REQUIRED
                 HINTS "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../../bin"
                       "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../../../bin")
    set(arg_PROGRAM "${HELMBORN_PROGRAM}")
  endif()

  foreach(case_file IN LISTS arg_UNPARSED_ARGUMENTS)
    cmake_path(ABSOLUTE_PATH case_file NORMALIZE)
    cmake_path(GET case_file STEM LAST_ONLY stem)
    cmake_path(GET case_file PARENT_PATH folder)
    cmake_path(GET folder FILENAME topic)
    set(name "${arg_PREFIX}.${stem}")

    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${case_file}")
    file(STRINGS "${case_file}" full_tier REGEX "^tier: *[\"']?[Ff][Uu][Ll][Ll]")
    set(tier quick)
    set(only "")
    if(full_tier)
      set(tier full)
      set(only CONFIGURATIONS full)
    endif()

    add_test(NAME "${name}" ${only}
             COMMAND "${arg_PROGRAM}" validate "${case_file}"
                     --out "${CMAKE_CURRENT_BINARY_DIR}/reports/${name}" ${arg_OPTIONS})
    set_tests_properties("${name}" PROPERTIES
                         LABELS "case;${tier};${topic};${arg_LABELS}"
                         SKIP_REGULAR_EXPRESSION "\nSKIPPED: ")
    if(full_tier)
      set_tests_properties("${name}" PROPERTIES TIMEOUT 0 RUN_SERIAL ON)
    endif()
  endforeach()
endfunction()
