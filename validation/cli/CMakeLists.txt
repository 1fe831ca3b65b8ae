target_sources(hb_validation PRIVATE commands.c)
