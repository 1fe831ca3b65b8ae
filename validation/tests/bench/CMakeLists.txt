hb_add_unit_test(bench SOURCES test_bench.c LIBRARIES hb_program_support)
