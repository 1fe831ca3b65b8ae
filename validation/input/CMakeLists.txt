target_sources(hb_validation PRIVATE case.c case_arrays.c case_grid.c
               case_materials.c case_receivers.c case_regions.c case_solver.c case_sources.c document.c hdf5_file.c
               node.c override.c reader.c text.c units.c volume.c volume_hdf5.c volume_matlab.c
               words.c yaml_emit.c yaml_parse.c)
