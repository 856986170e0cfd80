//! Evaluates CMake projects and packages without CMake.
