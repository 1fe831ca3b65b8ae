# What find_package reads, and the Debian package.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/helmborn)
write_basic_package_version_file(helmbornConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT helmborn NAMESPACE helmborn:: FILE helmbornTargets.cmake
        DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/helmbornConfig.cmake
              ${PROJECT_BINARY_DIR}/helmbornConfigVersion.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The helmborn project")
  set(CPACK_PACKAGE_DESCRIPTION
      "The solver, its C libraries and headers, and the suite of cases that verifies it.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfftw3-dev, libgsl-dev") # to link statically
  if(MPI_C_FOUND)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS mpi-default-bin)
  endif()
  include(CPack)
endif()
