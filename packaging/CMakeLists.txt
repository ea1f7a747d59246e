# `cmake --install` and `cpack`. What is installed finds the rest by relative paths, so it works
# under any prefix.
include(CMakePackageConfigHelpers)

set(cmake_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/dvfsched)
install(TARGETS dvfsched EXPORT dvfsched)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/src/include/ TYPE INCLUDE)
install(EXPORT dvfsched NAMESPACE dvfsched:: FILE dvfschedConfig.cmake
        DESTINATION ${cmake_package_dir})
write_basic_package_version_file(dvfschedConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dvfschedConfigVersion.cmake
        DESTINATION ${cmake_package_dir})

file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN DVFSCHED_DEPENDENCIES " -l" dependencies)
configure_file(dvfsched.pc.in dvfsched.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dvfsched.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT DVFSIM_PROGRAM)
  return()
endif()

if(BUILD_SHARED_LIBS)
  file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(dvfsim PROPERTIES INSTALL_RPATH $ORIGIN/${lib_from_bin})
endif()
install(TARGETS dvfsim)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/platforms ${PROJECT_SOURCE_DIR}/scenarios
        DESTINATION ${CMAKE_INSTALL_DATADIR}/dvfsim
        PATTERN run EXCLUDE) # scenarios/run builds the checkout
# dvfsim puts the first copy of the Python module on a scheduler's path, under any prefix. The
# second is where Debian's Python, and so an editor or a type checker, looks.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/python ${PROJECT_SOURCE_DIR}/examples
        DESTINATION ${CMAKE_INSTALL_DATADIR}/dvfsim PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/python/dvfsim
        DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
configure_file(dvfsim.1.in dvfsim.1 @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dvfsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES dvfsim.bash RENAME dvfsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT
    "Dvfsim maintainers <maintainers@users.noreply.dvfsim.example>"
    CACHE STRING "The maintainer that the .deb names")
set(CPACK_PACKAGE_DESCRIPTION
    "Plans rigid parallel jobs so that they meet their deadlines with little energy,
executes the plan in SimGrid, and reports energy, misses and a proved lower
bound. Includes libdvfsched, the scheduler as a C library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libsuitesparse-dev, libglpk-dev") # to link the static library
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, python3, slurm-client")
include(CPack)
