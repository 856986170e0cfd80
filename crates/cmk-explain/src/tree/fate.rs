//! What a frame leaves behind, and what ends with it.

use cmk_values::{Map, Set, Value};

use super::Builder;
use crate::recording::{FrameId, FrameKind, Reach, What};

/// Names: first those that a listfile wrote, then those that a command wrote on its own.
#[derive(Debug, Clone, Default)]
pub struct Fate {
    /// Normal variables that its caller sees changed.
    pub survived: Vec<String>,
    pub cached: Vec<String>,
    pub targets: Vec<String>,
    /// Variables of its own scope.
    pub dropped: Vec<String>,
    /// Variables that `find_package` set for the package's files, and put back.
    pub restored: Vec<String>,
}

impl Fate {
    pub(super) fn is_empty(&self) -> bool {
        [&self.survived, &self.cached, &self.targets, &self.dropped]
            .iter()
            .all(|names| names.is_empty())
    }
}

/// What a frame did to one variable.
struct Change<'a> {
    before: &'a Option<Value>,
    after: &'a Option<Value>,
    by_listfile: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    OwnScope,
    OuterScope,
    Cache,
}

impl Builder<'_> {
    pub(super) fn fate(&self, id: FrameId) -> Fate {
        let (run, frame) = (self.run, &self.run.frames[id]);
        let outer_scope = run.frames[frame.parent].scope;
        let (mut changes, mut restored, mut targets) =
            (Map::<_, Change<'_>>::default(), Set::default(), Vec::new());
        for (index, entry) in run.between(frame.inside()) {
            match &entry.what {
                What::Write(write) if self.shows(&write.name) => {
                    let home = match write.scope {
                        _ if write.is_cache() => Home::Cache,
                        scope if scope == id => Home::OwnScope,
                        scope if scope <= outer_scope => Home::OuterScope,
                        _ => continue,
                    };
                    let change = Change { before: &write.before, after: &None, by_listfile: false };
                    let change = changes.entry((&write.name, home)).or_insert(change);
                    change.after = &write.value;
                    change.by_listfile |= !matches!(
                        run.frames[entry.frame].kind,
                        FrameKind::Package(_) | FrameKind::Private
                    ) && !run.is_preamble(index);
                    restored.extend(
                        (write.reach == Reach::Restored && entry.frame == id)
                            .then_some(&write.name),
                    );
                }
                What::Target { name, .. } | What::Alias { name, .. }
                    if self.selection.variables.is_empty() =>
                {
                    targets.push(run.text(name))
                }
                _ => {}
            }
        }
        changes.retain(|_, change| change.before != change.after);
        changes.sort_by_cached_key(|(name, _), change| {
            (!change.by_listfile, !name.ends_with(b"_FOUND") && !change.by_listfile)
        });
        let names = |wanted: Home| {
            let is_handed_up =
                |name| wanted == Home::OwnScope && changes.contains_key(&(name, Home::OuterScope));
            let own = changes.iter().filter(|((name, home), change)| {
                *home == wanted
                    && !is_handed_up(*name)
                    && (wanted != Home::OwnScope || change.after.is_some())
            });
            own.map(|((name, _), _)| run.text(name)).collect()
        };
        // The variables of a dependency's call are the same story again.
        restored.retain(|_| self.unfolds_everything() || run.call_around(frame.parent).is_none());
        restored.sort_by_cached_key(|name| name.starts_with(b"CMAKE_"));
        let restored = restored.iter().map(|name| run.text(name)).collect();
        Fate {
            survived: names(Home::OuterScope),
            cached: names(Home::Cache),
            targets,
            dropped: names(Home::OwnScope),
            restored,
        }
    }
}
