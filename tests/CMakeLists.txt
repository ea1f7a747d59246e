add_subdirectory(unit)

# test_install.py builds this against an installed copy. The target is for clang-tidy.
add_executable(released_positional EXCLUDE_FROM_ALL released/positional.c)
target_link_libraries(released_positional PRIVATE dvfsched)

# By hand: speeds 1/2, 1/2, 1/2 and 1/4 make 4 + 6.75 + 1 + 0.125, and speed 1 makes 49.
add_executable(shortest_first ${PROJECT_SOURCE_DIR}/examples/shortest_first.c)
target_compile_options(shortest_first PRIVATE ${DVFSIM_WARNINGS})
target_link_libraries(shortest_first PRIVATE dvfsched)
add_test(NAME examples/shortest_first COMMAND shortest_first)
set_tests_properties(examples/shortest_first PROPERTIES
  LABELS unit PASS_REGULAR_EXPRESSION "^shortest first: energy 11.875\neasy: energy 49\n$")

if(DVFSIM_PROGRAM)
  add_subdirectory(cli)

  add_executable(simgrid_floor bench/simgrid_floor.c)
  target_link_libraries(simgrid_floor PRIVATE dvfsim_core)

  # Only clang links this one; tests/fuzz/run builds it.
  add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz/fuzz_readers.c)
  target_link_libraries(fuzz_readers PRIVATE dvfsim_core)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()
