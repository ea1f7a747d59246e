cmake_minimum_required(VERSION 3.18)
project(dvfsim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Simulator of speed-scaled multiprocessors: energy against deadlines")

# A project that fetches this one gets the library alone, and needs no SimGrid.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(DVFSIM_PROGRAM "Build the dvfsim program, which needs SimGrid" ${is_top_level})
option(DVFSIM_TESTS "Build the tests" ${is_top_level})
option(DVFSIM_WERROR "Treat warnings in the source as errors" OFF)
option(DVFSIM_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

# Fused multiply-adds would make results differ between processors.
add_compile_options(-ffp-contract=off)
if(DVFSIM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -g -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()
set(DVFSIM_WARNINGS -Wall -Wextra -Wconversion -Wshadow $<$<BOOL:${DVFSIM_WERROR}>:-Werror>)

add_subdirectory(src)
if(DVFSIM_PROGRAM)
  add_subdirectory(sim)
endif()
if(DVFSIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
