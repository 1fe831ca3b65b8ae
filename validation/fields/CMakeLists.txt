target_sources(hb_validation PRIVATE field.c result_read.c result_write.c writer.c)
