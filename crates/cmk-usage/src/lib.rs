//! Generator expressions, transitive usage requirements and export files.
//!
//! Internal to cmk-eval: this API may change in any release.
