#define BELL_VERSION "2.4"
