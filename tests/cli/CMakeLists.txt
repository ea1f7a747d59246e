find_program(PYTHON python3)
if(NOT PYTHON)
  message(STATUS "python3 not found: the command-line tests are not run")
  return()
endif()

file(GLOB tests CONFIGURE_DEPENDS test_*.py)
foreach(source ${tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli/${name} COMMAND ${PYTHON} -B ${source})
  set_tests_properties(cli/${name} PROPERTIES
    LABELS cli SKIP_RETURN_CODE 77 TIMEOUT 400 ENVIRONMENT "DVFSIM=$<TARGET_FILE:dvfsim>")
endforeach()
