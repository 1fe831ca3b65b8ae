target_sources(hb_validation PRIVATE analytic.c born.c kwave.c method.c pstd.c steering.c)
