foreach(area IN ITEMS checks outside baselines)
  hb_add_unit_test(validate_${area} SOURCES test_${area}.c harness.c LIBRARIES hb_scratch)
endforeach()
if(TARGET test_validate_outside)
  add_dependencies(test_validate_outside helmborn_program)
  target_compile_definitions(test_validate_outside PRIVATE
                             PROGRAM="$<TARGET_FILE:helmborn_program>")
endif()
