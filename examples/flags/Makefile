CXXFLAGS += $(shell cmk-eval find fmt --cflags)
LDLIBS += $(shell cmk-eval find fmt --libs)

main: main.cpp
