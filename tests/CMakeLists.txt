add_subdirectory(unit)

# test_install.py builds this against an installed copy. The target is for clang-tidy.
add_executable(released_positional EXCLUDE_FROM_ALL released/positional.c)
target_link_libraries(released_positional PRIVATE dvfsched)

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
