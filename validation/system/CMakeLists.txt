target_sources(hb_validation PRIVATE paths.c)
