target_sources(hb_validation PRIVATE
               figure_plane.c figures.c focus.c libraries.c metric_tables.c metrics.c profiles.c
               publish.c samples.c sublattice.c summary.c)
target_link_libraries(hb_validation PUBLIC hb_report PRIVATE PkgConfig::FFTW PkgConfig::GSL)
