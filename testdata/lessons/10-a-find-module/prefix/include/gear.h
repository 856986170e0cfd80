#define GEAR_VERSION "2.4"
