file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(dvfsched ${sources})
add_library(dvfsched::dvfsched ALIAS dvfsched)
target_include_directories(dvfsched
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(dvfsched PRIVATE ${DVFSIM_WARNINGS})
# amd and ldl are SuiteSparse's ordering and factorisation, for retiming.
target_link_libraries(dvfsched PUBLIC m PRIVATE amd ldl)
set_target_properties(dvfsched PROPERTIES POSITION_INDEPENDENT_CODE ON)
