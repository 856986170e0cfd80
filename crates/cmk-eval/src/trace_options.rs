//! The `--trace` options.

use std::path::PathBuf;

use clap::Args;
use cmk_driver::Trace;

use crate::options::value;

#[derive(Args)]
#[command(next_help_heading = "Tracing")]
pub struct Tracing {
    /// Print each command as it runs
    #[arg(long)]
    trace: bool,
    /// Trace, with variables put in
    #[arg(long)]
    trace_expand: bool,
    /// Trace only this file; may be repeated
    #[arg(long, value_name = "FILE")]
    trace_source: Vec<PathBuf>,
    /// Trace into a file
    #[arg(long, value_name = "FILE")]
    trace_redirect: Option<PathBuf>,
    /// Trace in this format
    #[arg(long, value_name = "FORMAT", value_parser = ["human", "json-v1"])]
    trace_format: Option<String>,
}

impl Tracing {
    pub fn trace(&self) -> Option<Trace> {
        let implied = !self.trace_source.is_empty()
            || self.trace_redirect.is_some()
            || self.trace_format.is_some();
        (self.trace || self.trace_expand || implied).then(|| Trace {
            expand: self.trace_expand,
            json: self.trace_format.as_deref() == Some("json-v1"),
            sources: self.trace_source.iter().map(value).collect(),
            file: self.trace_redirect.as_ref().map(value),
        })
    }
}
