//! What the command line needs beyond the public API. It names types of the internal crates, so it
//! exists only with the feature `internal`, and may change in any release.
#![allow(missing_docs)]

use cmk_driver::{Plan, Session, Subject};
use cmk_interp::{Interp, TargetId, TargetKind};
use cmk_usage::Consumer;
use serde_json::json;

use crate::{Diagnostic, Flags, Package, Query, Report, Text, choice, consumer, gather, query};

#[doc(hidden)]
impl Report {
    pub fn of(session: &Session) -> Self {
        gather::report(session)
    }

    pub fn outline(session: &Session) -> Self {
        gather::outline(session)
    }

    pub fn json(&self) -> serde_json::Value {
        crate::json::report(self)
    }
}

#[doc(hidden)]
impl Diagnostic {
    pub fn of(reported: &cmk_interp::Diagnostic) -> Option<Self> {
        gather::diagnostic(reported)
    }
}

#[doc(hidden)]
impl Query {
    pub fn subject(&self) -> Subject {
        query::subject(self)
    }

    pub fn adjust(&self, plan: &mut Plan) {
        query::adjust(self, plan);
    }

    pub fn package<'a>(&self, report: &'a Report) -> Option<&'a Package> {
        query::package(self, report)
    }

    pub fn consumer(&self, session: &Session, or_all: bool) -> cmk_usage::Result<Consumer> {
        query::program(self, session, or_all)
    }

    pub fn flags(&self, session: &Session) -> cmk_usage::Result<Flags> {
        query::flags(self, session)
    }
}

#[doc(hidden)]
impl Flags {
    /// What a user of one of the project's own targets needs, if it can be linked.
    pub fn to_use(interp: &Interp, id: TargetId) -> cmk_usage::Result<Option<Self>> {
        let target = interp.target(id);
        let language = if interp.get("CMAKE_CXX_COMPILER_ID").is_some() { "CXX" } else { "C" };
        let consumer =
            Consumer { link_items: vec![target.name.clone()], ..consumer::plain(interp, language) };
        choice::is_linkable(target).then(|| Self::for_consumer(interp, &consumer)).transpose()
    }

    /// What it is built with, if it is compiled: as C++ if any of it is.
    pub fn to_build(interp: &Interp, id: TargetId) -> cmk_usage::Result<Option<Self>> {
        let config = interp.value("CMAKE_BUILD_TYPE");
        let language = cmk_usage::features::link_language(interp, id, &config);
        let is_compiled =
            !matches!(interp.target(id).kind, TargetKind::InterfaceLibrary | TargetKind::Utility);
        let usage =
            language.filter(|_| is_compiled).map(|it| cmk_usage::build(interp, id, &config, &it));
        Ok(usage.transpose()?.as_ref().map(Self::of))
    }

    pub fn json(&self) -> serde_json::Value {
        let strings = |all: &[Text]| all.iter().map(Text::to_string).collect::<Vec<_>>();
        let includes = self
            .include_dirs
            .iter()
            .map(|it| json!({"path": it.path.to_string_lossy(), "system": it.system}));
        json!({
            "targets": strings(&self.targets),
            "cflags": strings(self.cflags()),
            "libs": strings(self.libs()),
            "definitions": strings(&self.definitions),
            "include_dirs": includes.collect::<Vec<_>>(),
            "compile_options": strings(&self.compile_options),
            "sources": self.sources.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>(),
        })
    }
}
