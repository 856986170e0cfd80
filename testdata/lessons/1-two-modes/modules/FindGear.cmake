# A Find module is written by the consumer, and must guess where the files are.
find_path(Gear_INCLUDE_DIR gear.h)
set(Gear_SOURCE "the module")
if(Gear_INCLUDE_DIR)
  set(Gear_FOUND TRUE)
endif()
