//! What the dump learns from a run's events, beside its report.

use cmk_driver::{CacheStep, Request};
use cmk_explain::pkg_config::PkgConfigLog;
use cmk_report::run::{Author, Event, Observer, Position};
use cmk_values::{Map, Set, Value};

#[derive(Default)]
pub struct Notes {
    pub pkg_config: PkgConfigLog,
    /// The default of each option and cache entry that the project declares.
    pub defaults: Map<Value, Value>,
    /// The names that `-D` options give.
    pub given: Set<Value>,
}

impl Notes {
    pub fn for_request(request: &Request) -> Self {
        let name = |step: &CacheStep| match step {
            CacheStep::Define(entry) => {
                entry.split(|byte| b":=".contains(byte)).next().map(Value::from)
            }
            _ => None,
        };
        Self { given: request.cache_steps.iter().filter_map(name).collect(), ..Self::default() }
    }
}

impl Observer for Notes {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        self.pkg_config.event(event, at);
        if let Event::Default { name, value } = *event
            && *at.author() == Author::Project
        {
            self.defaults.entry(name.into()).or_insert(value.into());
        }
    }
}
