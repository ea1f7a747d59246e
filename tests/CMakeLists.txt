add_subdirectory(unit)
if(DVFSIM_PROGRAM)
  add_subdirectory(cli)
endif()
