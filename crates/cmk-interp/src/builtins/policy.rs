//! `cmake_minimum_required` and `cmake_policy`.

use bstr::ByteSlice;
use cmk_values::Value;
use cmk_values::version::Version;

use crate::policy::unset_notice;
use crate::{Code, Event, Feature, Interp, Outcome, Policy, PolicyStatus, Severity, Stop};

/// Splits `min[...max]`.
fn bounds(text: &Value) -> Outcome<(Value, Option<Value>)> {
    match text.split_once_str("...") {
        Some((b"", _) | (_, b"")) => {
            bail!("the range {text} needs a version on each side of `...`")
        }
        Some((least, most)) => Ok((least.into(), Some(most.into()))),
        None => Ok((text.clone(), None)),
    }
}

fn version(text: &Value) -> Outcome<Version> {
    Version::parse(text)
        .ok_or_else(|| Stop::error(format!("`{text}` is not a version such as 3.25")))
}

pub fn cmake_minimum_required(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    keywords! {
        struct Options {
            version: Option<Value> = "VERSION",
            _ignored: bool = "FATAL_ERROR",
        }
    }
    let (options, rest) = Options::parse(arguments);
    rest.refuse_missing()?;
    let Some(text) = options.version.filter(|text| !text.is_empty()) else {
        return rest.refuse_unknown();
    };
    let (least, most) = bounds(&text)?;
    interp.set("CMAKE_MINIMUM_REQUIRED_VERSION", &least);
    let running = interp.settings().dialect.0;
    if version(&least)? > running {
        return Err(Stop::fatal(format!(
            "this needs CMake {least}, and is being evaluated as CMake {running}"
        ))
        .with_help("name the data folder of a newer CMake with --cmake-root"));
    }
    // A range that reaches into the future may come with that future's arguments.
    if most.as_ref().and_then(|most| Version::parse(most)).is_none_or(|most| most < running) {
        rest.refuse_unknown()?;
    }
    if version(&least)? < Version::new(2, 4, 0) && !interp.has(Feature::RefusesBefore3_5) {
        interp.warn_author("versions below 2.4 are not supported, so 2.4 is used");
        return interp.set_policy_version(&"2.4".into(), most.as_ref());
    }
    interp.set_policy_version(&least, most.as_ref())
}

impl Interp {
    /// Makes the policies of a release NEW and unsets the later ones, as `cmake_policy(VERSION)`.
    pub fn set_policy_version(&mut self, least: &Value, most: Option<&Value>) -> Outcome {
        let running = self.settings().dialect.0;
        let mut chosen = version(least)?;
        if chosen < Version::new(2, 4, 0) && !self.has(Feature::RefusesBefore3_5) {
            bail!("policy versions below 2.4 are not supported");
        }
        if chosen > running {
            bail!("CMake {running} does not know the policies of {least}");
        }
        if let Some(most) = most {
            if version(most)? < chosen {
                bail!("the range {least}...{most} ends before it starts");
            }
            chosen = version(most)?;
        }
        if self.has(Feature::RefusesBefore3_5)
            && let Some(floor) = self.non_empty("CMAKE_POLICY_VERSION_MINIMUM")
        {
            let invalid = || {
                Stop::error(format!(
                    "CMAKE_POLICY_VERSION_MINIMUM is `{floor}`, which is not a version"
                ))
            };
            chosen = chosen.max(Version::parse(floor).ok_or_else(invalid)?);
        }
        if !self.is_old_export_file(chosen) {
            self.check_age(chosen)?;
        } else if self.has(Feature::RefusesBefore3_5) {
            chosen = Version::new(3, 5, 0);
        }

        let mut policies = *self.policies();
        let new = Policy::count(chosen);
        for policy in Policy::known_to(running) {
            policies.set(
                policy,
                if policy.0 < new { PolicyStatus::New } else { self.default_status(policy)? },
            );
        }
        self.policies.change(|current| *current = policies);
        self.emit(|it| Event::Policies { policies: it.policies() });
        if self.knows_policy(Policy::LISTFILE_HAS_NO_PARENT) {
            self.set_parent_of_directory_file();
        }
        Ok(())
    }

    /// Files that `install(EXPORT)` wrote before 3.18 push a scope and ask for 2.6, and are excused.
    fn is_old_export_file(&self, chosen: Version) -> bool {
        let command = self.stack.invocation().map(|invocation| &invocation.name);
        chosen == Version::new(2, 6, 0)
            && self.policies.can_pop()
            && command.is_some_and(|name| name.eq_ignore_ascii_case(b"cmake_policy"))
    }

    fn check_age(&mut self, chosen: Version) -> Outcome {
        if chosen < Version::new(3, 5, 0) && self.has(Feature::RefusesBefore3_5) {
            return Err(Stop::fatal(format!("CMake 4 refuses policy versions below 3.5, and this asks for {chosen}"))
                .with_help("raise the version or give a range such as 3.0...3.25; -DCMAKE_POLICY_VERSION_MINIMUM=3.5 overrides it"));
        }
        let oldest = match () {
            () if self.has(Feature::DeprecatesBefore3_10) => Version::new(3, 10, 0),
            () if self.has(Feature::DeprecatesBefore3_5) => Version::new(3, 5, 0),
            () => Version::new(2, 8, 12),
        };
        if chosen < oldest {
            self.warn_deprecated(format!("a later CMake will refuse policy versions below {oldest}, and this asks for {chosen}"));
        }
        Ok(())
    }

    fn default_status(&self, policy: Policy) -> Outcome<PolicyStatus> {
        let mut name = *b"CMAKE_POLICY_DEFAULT_CMP0000";
        name[25..].copy_from_slice(
            &[policy.0 / 100, policy.0 / 10 % 10, policy.0 % 10].map(|digit| b'0' + digit),
        );
        match self.get(name).map_or(&b""[..], Value::bytes) {
            b"" => Ok(PolicyStatus::Unset),
            b"NEW" => Ok(PolicyStatus::New),
            b"OLD" => Ok(PolicyStatus::Old),
            _ => bail!("CMAKE_POLICY_DEFAULT_{policy} must be NEW, OLD or empty"),
        }
    }

    fn named_policy(&self, name: &Value) -> Outcome<Policy> {
        let unknown =
            || Stop::error(format!("CMake {} has no policy {name}", self.settings().dialect.0));
        Policy::parse(name).filter(|&policy| self.knows_policy(policy)).ok_or_else(unknown)
    }
}

pub fn cmake_policy(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((action, rest)) = arguments.split_first() else {
        bail!("cmake_policy() needs a sub-command")
    };
    match (action.word(), rest) {
        ("VERSION", [text]) => {
            let (least, most) = bounds(text)?;
            interp.set_policy_version(&least, most.as_ref())?;
        }
        ("SET", [name, status]) => set(interp, name, status)?,
        ("GET", [name, result]) => get(interp, name, result, *interp.policies())?,
        ("GET", [name, result, scope]) if *scope == "PARENT_SCOPE" => {
            get(interp, name, result, interp.policies.of_includer())?;
        }
        ("GET_WARNING", [name, result]) => {
            interp.set(result, unset_notice(interp.named_policy(name)?))
        }
        ("ISSUE_WARNING", [name, words @ ..]) => {
            interp.use_feature(Feature::IssueWarning)?;
            let detail = words.iter().filter(|word| !matches!(word.word(), "PRE" | "POST"));
            let detail = cmk_values::list::join_with(detail, b" ");
            let policy = interp.named_policy(name)?;
            let message = format!("{} {detail}", unset_notice(policy));
            interp.diagnose(Severity::AuthorWarning, Code::PolicyNotSet(policy), message);
        }
        ("PUSH", []) => {
            interp.policies.push();
            interp.emit(|_| Event::PolicyScope { pushed: true });
        }
        ("POP", []) if interp.policies.pop() => {
            interp.set_actions(interp.policies.last_actions);
            interp.emit(|_| Event::PolicyScope { pushed: false })
        }
        ("POP", []) => bail!("this POP has no PUSH before it in the same file, function or macro"),
        ("VERSION" | "SET" | "GET" | "GET_WARNING" | "PUSH" | "POP", _) => {
            bail!("cmake_policy({action}) does not take {} more arguments", rest.len());
        }
        _ => bail!("cmake_policy() has no sub-command `{action}`"),
    }
    Ok(())
}

fn set(interp: &mut Interp, name: &Value, status: &Value) -> Outcome {
    let status = match status.word() {
        "NEW" => PolicyStatus::New,
        "OLD" => PolicyStatus::Old,
        _ => bail!("a policy is set to NEW or OLD, not `{status}`"),
    };
    let policy = interp.named_policy(name)?;
    if status == PolicyStatus::Old {
        if policy <= Policy::LAST_REMOVED && interp.has(Feature::RefusesBefore3_5) {
            bail!("CMake 4 no longer has the OLD behaviour of {policy}");
        }
        if policy <= interp.settings().dialect.last_deprecated_policy()
            && !interp.settings().in_try_compile
        {
            interp
                .warn_deprecated(format!("a later CMake will drop the OLD behaviour of {policy}"));
        }
    }
    interp.set_policy(policy, status);
    if policy == Policy::LISTFILE_HAS_NO_PARENT {
        interp.set_parent_of_directory_file();
    }
    Ok(())
}

fn get(interp: &mut Interp, name: &Value, result: &Value, policies: crate::Policies) -> Outcome {
    let status = match policies.status(interp.named_policy(name)?) {
        PolicyStatus::Unset => "",
        PolicyStatus::Old => "OLD",
        PolicyStatus::New => "NEW",
    };
    interp.set(result, status);
    Ok(())
}
