# Compiled once, for the library and for the tests that call its hidden functions.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(dvfsched_objects OBJECT ${sources})
target_include_directories(dvfsched_objects PRIVATE include ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(dvfsched_objects PRIVATE ${DVFSIM_WARNINGS})
set_target_properties(dvfsched_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
# Lets the shared build inline its own public calls.
target_compile_options(dvfsched_objects PRIVATE
  $<$<C_COMPILER_ID:GNU,Clang>:-fno-semantic-interposition>)

# amd and ldl are SuiteSparse's ordering and factorisation, for retiming. glpk solves the linear
# programs of migration.
set(DVFSCHED_DEPENDENCIES amd ldl glpk pthread m)
set(DVFSCHED_DEPENDENCIES ${DVFSCHED_DEPENDENCIES} PARENT_SCOPE)

add_library(dvfsched $<TARGET_OBJECTS:dvfsched_objects>)
add_library(dvfsched::dvfsched ALIAS dvfsched)
target_include_directories(dvfsched
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(dvfsched PUBLIC m PRIVATE ${DVFSCHED_DEPENDENCIES})
# A minor release may append fields to the public structs, so each has a soname of its own.
set_target_properties(dvfsched PROPERTIES LINKER_LANGUAGE C
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

add_library(dvfsched_internal STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:dvfsched_objects>)
target_include_directories(dvfsched_internal PUBLIC include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(dvfsched_internal PUBLIC ${DVFSCHED_DEPENDENCIES})
set_target_properties(dvfsched_internal PROPERTIES LINKER_LANGUAGE C)
