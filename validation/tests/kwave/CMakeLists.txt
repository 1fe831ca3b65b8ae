hb_add_unit_test(kwave SOURCES test_kwave.c mock.c LIBRARIES hb_program_support)
