CXXFLAGS += $(shell cmk-eval find spdlog --cflags)
LDLIBS += $(shell cmk-eval find spdlog --libs)

main: main.cpp
