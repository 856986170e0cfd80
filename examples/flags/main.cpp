#include <spdlog/spdlog.h>

int main() { spdlog::info("linked on {} flags", "printed"); }
