target_sources(hb_validation PRIVATE gradient.c gradient_file.c observed.c)
