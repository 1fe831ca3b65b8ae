hb_add_unit_test(run_command SOURCES test_run.c LIBRARIES hb_program_support)
