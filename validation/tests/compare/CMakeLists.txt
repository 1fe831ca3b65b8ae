if(CMOCKA_FOUND)
  add_library(hb_program_support STATIC ../support/program.c)
  target_link_libraries(hb_program_support PUBLIC hb_scratch)
  target_compile_definitions(hb_program_support PRIVATE PROGRAM="$<TARGET_FILE:helmborn_program>")
  add_dependencies(hb_program_support helmborn_program)
endif()

hb_add_unit_test(compare SOURCES test_compare.c LIBRARIES hb_program_support)
hb_add_unit_test(stride SOURCES test_stride.c LIBRARIES hb_program_support)
