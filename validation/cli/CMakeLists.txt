target_sources(hb_validation PRIVATE arguments.c command.c commands.c progress.c
               run.c run_report.c)
