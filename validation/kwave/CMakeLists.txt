target_sources(hb_validation PRIVATE
               datasets.c export.c input_file.c medium.c output_file.c plan.c signal.c stability.c)

# k-Wave gets the time-domain solver's box, and its sources as that solver spreads them.
target_include_directories(hb_validation PUBLIC ${PROJECT_SOURCE_DIR}/reference)
target_link_libraries(hb_validation PUBLIC PkgConfig::FFTW PkgConfig::GSL)
