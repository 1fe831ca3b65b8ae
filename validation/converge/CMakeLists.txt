target_sources(hb_validation PRIVATE
               converge.c convergence.c study_cases.c study_read.c study_report.c)
