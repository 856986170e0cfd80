add_library(Gear::teeth INTERFACE IMPORTED)
