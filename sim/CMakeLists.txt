find_package(PkgConfig REQUIRED)
pkg_check_modules(SIM_DEPS REQUIRED IMPORTED_TARGET glib-2.0>=2.68 yaml-0.1 jansson zlib libpng
                  libarchive)
find_library(CSV_LIBRARY csv REQUIRED)
pkg_check_modules(SIMGRID REQUIRED IMPORTED_TARGET simgrid>=3.32)

# Everything but main(), so that tests and fuzzers can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(dvfsim_core STATIC ${sources})
target_include_directories(dvfsim_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(dvfsim_core PUBLIC _GNU_SOURCE DVFSIM_VERSION="${PROJECT_VERSION}")
target_compile_options(dvfsim_core PRIVATE ${DVFSIM_WARNINGS})
target_link_libraries(dvfsim_core PUBLIC dvfsched PkgConfig::SIM_DEPS ${CSV_LIBRARY}
                                         PkgConfig::SIMGRID)

include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
file(GLOB assets CONFIGURE_DEPENDS output/report/assets/*)
embed_files(dvfsim_core ${assets})

add_executable(dvfsim cli/main.c)
target_compile_options(dvfsim PRIVATE ${DVFSIM_WARNINGS})
target_link_libraries(dvfsim PRIVATE dvfsim_core)
# Once installed, it still finds a SimGrid that lies under a prefix of its own.
set_target_properties(dvfsim PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)

# The program finds its data beside itself in the build tree, and under the prefix once installed.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/platforms ${PROJECT_BINARY_DIR}/platforms SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python ${PROJECT_BINARY_DIR}/python SYMBOLIC)
file(RELATIVE_PATH data_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/dvfsim)
target_compile_definitions(dvfsim_core PRIVATE DVFSIM_DATA_FROM_BIN="${data_from_bin}")
