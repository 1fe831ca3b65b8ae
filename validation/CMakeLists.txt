# Case and field files, the studies built on them, and the command line. Each folder adds its files
# to the one library; headers are included by their path from here.

pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-serial hdf5)
find_library(HDF5_HL_LIBRARY NAMES hdf5_hl hdf5_serial_hl HINTS ${HDF5_LIBRARY_DIRS} REQUIRED)
pkg_check_modules(MATIO REQUIRED IMPORTED_TARGET matio)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
find_package(ZLIB REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

find_library(NIFTI_LIBRARY nifti2 REQUIRED)
find_path(NIFTI_INCLUDE_DIR nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
add_library(hb_nifti INTERFACE)
target_include_directories(hb_nifti SYSTEM INTERFACE ${NIFTI_INCLUDE_DIR})
target_link_libraries(hb_nifti INTERFACE ${NIFTI_LIBRARY} ZLIB::ZLIB)

add_library(hb_validation STATIC)
target_include_directories(hb_validation PUBLIC .)
target_link_libraries(hb_validation PUBLIC
                      helmborn_static helmborn_analytic_static helmborn_pstd hb_status
                      ${HDF5_HL_LIBRARY} PkgConfig::HDF5 PkgConfig::MATIO PkgConfig::YAML
                      PkgConfig::JANSSON hb_nifti ${CSV_LIBRARY} OpenMP::OpenMP_C m)

add_executable(helmborn_program cli/main.c)
set_target_properties(helmborn_program PROPERTIES OUTPUT_NAME helmborn EXPORT_NAME program)
target_link_libraries(helmborn_program PRIVATE hb_validation)
add_executable(helmborn::program ALIAS helmborn_program)
install(TARGETS helmborn_program EXPORT helmborn)

if(MPI_C_FOUND)
  add_executable(helmborn_twin cli/main_mpi.c)
  set_target_properties(helmborn_twin PROPERTIES OUTPUT_NAME helmborn-mpi)
  target_link_libraries(helmborn_twin PRIVATE hb_validation helmborn_mpi_static MPI::MPI_C)
  add_dependencies(helmborn_program helmborn_twin)
  install(TARGETS helmborn_twin)
endif()

add_subdirectory(system)
add_subdirectory(input)
add_subdirectory(fields)
add_subdirectory(methods)
add_subdirectory(metrics)
add_subdirectory(compare)
add_subdirectory(converge)
add_subdirectory(suite)
add_subdirectory(kwave)
add_subdirectory(bench)
add_subdirectory(gradient)
add_subdirectory(cli)

add_subdirectory(tests/support)
add_subdirectory(tests/system)
add_subdirectory(tests/input)
add_subdirectory(tests/fields)
add_subdirectory(tests/cli)
add_subdirectory(tests/compare)
add_subdirectory(tests/converge)
add_subdirectory(tests/metrics)
add_subdirectory(tests/suite)
add_subdirectory(tests/kwave)
add_subdirectory(tests/bench)
add_subdirectory(tests/gradient)
add_subdirectory(tests/ranks)
add_subdirectory(tests/fuzz)
