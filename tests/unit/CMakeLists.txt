find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka not found: the unit tests are not built")
  return()
endif()

set(shared_folder "$ENV{DVFSIM_SHARED}")
if(NOT shared_folder)
  set(shared_folder ${PROJECT_SOURCE_DIR}/../shared)
endif()

# Each FOLDER/test_*.c is a test program. The folder's other files support them all.
function(add_unit_tests folder)
  file(GLOB tests CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB support CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER support EXCLUDE REGEX "/test_[^/]*$")
  if(support)
    add_library(${folder}_support STATIC ${support})
    target_include_directories(${folder}_support PRIVATE
      $<TARGET_PROPERTY:dvfsched_internal,INTERFACE_INCLUDE_DIRECTORIES>)
    set(support ${folder}_support)
  endif()
  foreach(source ${tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${folder}_${name} ${source})
    target_link_libraries(${folder}_${name} PRIVATE ${support} ${ARGN} ${CMOCKA_LIBRARY})
    add_test(NAME ${folder}/${name} COMMAND ${folder}_${name})
    set_tests_properties(${folder}/${name} PROPERTIES
      LABELS unit SKIP_RETURN_CODE 77 TIMEOUT 300 ENVIRONMENT "DVFSIM_SHARED=${shared_folder}")
  endforeach()
endfunction()

# Public calls come from the library as it is installed, shared or static, and hidden ones from the
# archive of the same objects.
add_unit_tests(library dvfsched dvfsched_internal)

# The linker can redirect allocations only in code that it links statically.
set_target_properties(library_test_memory PROPERTIES
  LINK_LIBRARIES "library_support;dvfsched_internal;${CMOCKA_LIBRARY}")
target_link_options(library_test_memory PRIVATE LINKER:--wrap=calloc,--wrap=realloc)

# The tests that start threads, which CI also runs under ThreadSanitizer.
add_custom_target(threaded_tests DEPENDS library_test_threads library_test_tight)
set_property(TEST library/test_threads library/test_tight APPEND PROPERTY LABELS threads)

if(DVFSIM_PROGRAM)
  add_unit_tests(sim dvfsim_core)
endif()
