find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka not found: the unit tests are not built")
  return()
endif()

# Each FOLDER/test_*.c is a test program; the folder's other files are linked into each.
function(add_unit_tests folder library)
  file(GLOB tests CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB support CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER support EXCLUDE REGEX "/test_[^/]*$")
  foreach(source ${tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${folder}_${name} ${source} ${support})
    target_include_directories(${folder}_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
    target_link_libraries(${folder}_${name} PRIVATE ${library} ${CMOCKA_LIBRARY})
    add_test(NAME ${folder}/${name} COMMAND ${folder}_${name})
    set_tests_properties(${folder}/${name} PROPERTIES
      LABELS unit SKIP_RETURN_CODE 77 TIMEOUT 300
      ENVIRONMENT "DVFSIM_SHARED=${PROJECT_SOURCE_DIR}/../shared")
  endforeach()
endfunction()

add_unit_tests(library dvfsched)
target_link_options(library_test_memory PRIVATE LINKER:--wrap=calloc,--wrap=realloc)
if(DVFSIM_PROGRAM)
  add_unit_tests(sim dvfsim_core)
endif()
