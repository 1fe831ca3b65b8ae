target_sources(hb_validation PRIVATE
               compare.c compare_inputs.c compare_output.c compare_regions.c export.c
               export_itrusst.c export_nifti.c foreign.c itrusst.c only_array.c)
