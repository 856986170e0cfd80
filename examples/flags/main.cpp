#include <fmt/format.h>

int main() { fmt::print("linked with fmt {}\n", FMT_VERSION); }
