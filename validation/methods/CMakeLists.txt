target_sources(hb_validation PRIVATE analytic.c born.c method.c pstd.c)
