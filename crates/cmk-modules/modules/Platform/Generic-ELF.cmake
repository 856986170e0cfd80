# A machine without an operating system, whose programs are named *.elf.

include(Platform/Generic)
set(CMAKE_EXECUTABLE_SUFFIX .elf)
