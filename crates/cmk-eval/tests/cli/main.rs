//! Tests of the command line, a topic a module.

mod build_folder;
mod check;
mod deps;
mod doc;
mod dump;
mod effects;
mod explain;
mod fetching;
mod files;
mod find;
mod formats;
mod layers;
mod life;
mod limits;
mod manual;
mod packaging;
mod page;
mod releases;
mod screen;
mod support;
mod test;
mod tools;
mod trace;
mod usage;
mod why;
