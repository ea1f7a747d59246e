add_subdirectory(unit)
if(DVFSIM_PROGRAM)
  add_subdirectory(cli)

  add_executable(simgrid_floor bench/simgrid_floor.c)
  target_link_libraries(simgrid_floor PRIVATE dvfsim_core)

  file(GLOB stronger_bound CONFIGURE_DEPENDS bench/stronger_bound.c)
  if(stronger_bound)
    add_executable(stronger_bound bench/stronger_bound.c)
    target_link_libraries(stronger_bound PRIVATE dvfsched_internal)
  endif()

  # Only clang links this one; tests/fuzz/run builds it.
  add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz/fuzz_readers.c)
  target_link_libraries(fuzz_readers PRIVATE dvfsim_core)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()
