hb_add_unit_test(metrics SOURCES test_metrics.c LIBRARIES hb_validation)
