hb_add_unit_test(result_file SOURCES test_result_file.c LIBRARIES hb_scratch)
