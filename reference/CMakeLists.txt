add_subdirectory(analytic)
add_subdirectory(pstd)
