# The options of GNU's linker, and of those that imitate it, for groups and for kinds of library.

foreach(_cmk_kind EXE SHARED_LIBRARY SHARED_MODULE)
  set(CMAKE_${_cmk_kind}_LINK_STATIC_C_FLAGS -Wl,-Bstatic)
  set(CMAKE_${_cmk_kind}_LINK_DYNAMIC_C_FLAGS -Wl,-Bdynamic)
endforeach()
unset(_cmk_kind)
set(CMAKE_LINK_GROUP_USING_RESCAN LINKER:--start-group LINKER:--end-group)
set(CMAKE_LINK_GROUP_USING_RESCAN_SUPPORTED TRUE)
_cmk_link_feature(WHOLE_ARCHIVE STATIC LINKER:--push-state,--whole-archive <LINK_ITEM> LINKER:--pop-state)
