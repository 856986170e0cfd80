include(CMakeFindDependencyMacro)
find_dependency(Threads)

get_filename_component(Greeter_INCLUDE_DIR "${CMAKE_CURRENT_LIST_DIR}/../../include" ABSOLUTE)
if(NOT TARGET Greeter::greeter)
  add_library(Greeter::greeter INTERFACE IMPORTED)
  set_target_properties(Greeter::greeter PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${Greeter_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES Threads::Threads)
endif()
