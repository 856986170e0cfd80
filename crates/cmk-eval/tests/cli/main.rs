//! Tests of the command line, a topic a module.

mod check;
mod doc;
mod dump;
mod effects;
mod explain;
mod files;
mod limits;
mod page;
mod find;
mod packaging;
mod support;
mod test;
mod tools;
mod trace;
mod why;
mod usage;
