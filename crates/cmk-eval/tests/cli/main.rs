//! Tests of the command line, a topic a module.

mod dump;
mod support;
