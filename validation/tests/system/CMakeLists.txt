hb_add_unit_test(system SOURCES test_system.c LIBRARIES hb_scratch)
