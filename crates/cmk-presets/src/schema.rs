//! What a presets file may hold, in each version of its format.

use cmk_values::version::Version;

use self::Shape::{Bool, Condition, Dictionary, Either, Integer, List, Null, Object, Text, Word};
use crate::Fault;
use crate::json::{Json, Node};

/// The release of CMake that brought each version, from 1 on.
#[rustfmt::skip]
const RELEASES: [(u32, u32); 13] = [
    (3, 19), (3, 20), (3, 21), (3, 23), (3, 24), (3, 25), (3, 27), (3, 28), (3, 30), (3, 31),
    (4, 3), (4, 4), (4, 5),
];
const NEWEST: u8 = RELEASES.len() as u8;

#[derive(Clone, Copy)]
enum Shape {
    Null,
    Bool,
    Integer,
    Text,
    Word(&'static [&'static str]),
    List(&'static Shape),
    /// An object with any names.
    Dictionary(&'static Shape),
    /// An object with the fields of these tables.
    Object(&'static [&'static [Field]]),
    /// An object that is some other tool's affair.
    Vendor,
    /// An object whose `type` decides on its fields.
    Condition,
    Either(&'static [Shape]),
}

/// Fields of one shape.
#[derive(Clone, Copy)]
struct Field {
    /// With spaces between them.
    names: &'static str,
    shape: Shape,
    since: u8,
    until: u8,
    is_required: bool,
}

const fn field(names: &'static str, shape: Shape) -> Field {
    Field { names, shape, since: 1, until: NEWEST, is_required: false }
}

impl Field {
    const fn since(self, since: u8) -> Self {
        Self { since, ..self }
    }

    const fn until(self, until: u8) -> Self {
        Self { until, ..self }
    }

    const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }
}

const TEXTS: Shape = List(&Text);
const ONE_OR_MORE: Shape = Either(&[Text, TEXTS]);
const COMMENT: Field = field("$comment", ONE_OR_MORE).since(10);

const ROOT: Shape = Object(&[&[
    field("version", Integer).required(),
    field("$schema", Text).since(8),
    field("cmakeMinimumRequired", Object(&[&[field("major minor patch", Integer)]])),
    field("vendor", Shape::Vendor),
    field("include", TEXTS).since(4),
    field("configurePresets", List(&Object(&[NAMED, INHERITING, CONFIGURE]))),
    field("buildPresets", List(&Object(&[NAMED, INHERITING, FOLLOWING, BUILD]))).since(2),
    field("testPresets", List(&Object(&[NAMED, INHERITING, FOLLOWING, TEST]))).since(2),
    field("packagePresets", List(&Object(&[NAMED, INHERITING, FOLLOWING, PACKAGE]))).since(6),
    field("workflowPresets", List(&Object(&[NAMED, WORKFLOW]))).since(6),
]]);

const NAMED: &[Field] = &[
    field("name", Text).required(),
    field("displayName description", Text),
    field("vendor", Shape::Vendor),
];

const INHERITING: &[Field] = &[
    field("hidden", Bool),
    field("inherits", ONE_OR_MORE),
    field("condition", Either(&[Null, Bool, Condition])).since(3),
    field("environment", Dictionary(&Either(&[Null, Text]))),
];

/// Of the presets that follow a configure preset.
const FOLLOWING: &[Field] =
    &[field("configurePreset", Text), field("inheritConfigureEnvironment", Bool)];

const CONFIGURE: &[Field] = &[
    field("generator binaryDir cmakeExecutable", Text),
    field("architecture toolset", Either(&[Text, Object(&[STRATEGY])])),
    field("toolchainFile installDir", Text).since(3),
    field("graphviz", Text).since(10),
    field("cacheVariables", Dictionary(&Either(&[Null, Bool, Text, Object(&[VARIABLE])]))),
    field("warnings", Object(&[CATEGORIES, &[field("uninitialized unusedCli systemVars", Bool)]])),
    field("errors", Object(&[CATEGORIES, &[field("uninitialized unusedCli", Bool).since(12)]])),
    field("debug", Object(&[&[field("output tryCompile find", Bool)]])),
    field("trace", Object(&[TRACE])).since(7),
];

const STRATEGY: &[Field] = &[field("value", Text), field("strategy", Word(&["set", "external"]))];

const VARIABLE: &[Field] = &[field("type", Text), field("value", Either(&[Text, Bool])).required()];

const CATEGORIES: &[Field] = &[
    field("dev", Bool).until(11),
    field("deprecated", Bool),
    field("author experimental installAbsoluteDestination policy", Bool).since(12),
    field("strict nonTargetDirective", Bool).since(13),
];

const TRACE: &[Field] = &[
    field("mode", Word(&["on", "off", "expand"])),
    field("format", Word(&["human", "json-v1"])),
    field("source", ONE_OR_MORE),
    field("redirect", Text),
];

const BUILD: &[Field] = &[
    field("jobs", Integer),
    field("targets", ONE_OR_MORE),
    field("configuration", Text),
    field("cleanFirst verbose", Bool),
    field("resolvePackageReferences", Word(&["on", "off", "only"])),
    field("nativeToolOptions", TEXTS),
];

const TEST: &[Field] = &[
    field("configuration", Text),
    field("overwriteConfigurationFile", TEXTS),
    field("output", Object(&[TEST_OUTPUT])),
    field("filter", Object(&[TEST_FILTER])),
    field("execution", Object(&[TEST_EXECUTION])),
];

const TEST_OUTPUT: &[Field] = &[
    field("shortProgress debug outputOnFailure quiet labelSummary subprojectSummary", Bool),
    field("verbosity", Word(&["default", "verbose", "extra"])),
    field("outputLogFile", Text),
    field("outputJUnitFile", Text).since(6),
    field("maxPassedTestOutputSize maxFailedTestOutputSize maxTestNameWidth", Integer),
    field("testOutputTruncation", Word(&["tail", "middle", "head"])).since(5),
];

const TEST_FILTER: &[Field] = &[
    field("include", Object(&[TEST_NAMES, &[field("useUnion", Bool), field("index", INDEX)]])),
    field("exclude", Object(&[TEST_NAMES, &[field("fixtures", FIXTURES)]])),
];

const TEST_NAMES: &[Field] = &[field("name label", Text)];
const FIXTURES: Shape = Object(&[&[field("any setup cleanup", Text)]]);
const INDEX: Shape = Either(&[
    Text,
    Object(&[&[field("start end stride", Integer), field("specificTests", List(&Integer))]]),
]);

const TEST_EXECUTION: &[Field] = &[
    field("stopOnFailure enableFailover interactiveDebugging scheduleRandom", Bool),
    field("jobs", Either(&[Integer, Word(&[""])])),
    field("testLoad timeout", Integer),
    field("resourceSpecFile", Text),
    field("showOnly", Word(&["human", "json-v1", "json-v1-raw"])),
    field("repeat", Object(&[REPEAT])),
    field("noTestsAction", Word(&["default", "error", "ignore"])),
    field("testPassthroughArguments", TEXTS).since(12),
];

const REPEAT: &[Field] = &[
    field("mode", Word(&["until-fail", "until-pass", "after-timeout"])).required(),
    field("count", Integer).required(),
];

const PACKAGE: &[Field] = &[
    field("generators configurations", TEXTS),
    field("variables", Dictionary(&Text)),
    field("configFile packageName packageVersion packageDirectory vendorName", Text),
    field("output", Object(&[&[field("debug verbose", Bool)]])),
];

const WORKFLOW: &[Field] = &[field("steps", List(&Object(&[STEP]))).required()];

const STEP: &[Field] = &[
    field("type", Word(&["configure", "build", "test", "package"])).required(),
    field("name", Text).required(),
];

const INNER_CONDITION: Shape = Either(&[Bool, Condition]);

/// The types of condition, with the fields that each must have.
const CONDITIONS: [(&str, &[Field]); 6] = [
    ("const", &[field("value", Bool)]),
    ("equals notEquals", &[field("lhs rhs", Text)]),
    ("inList notInList", &[field("string", Text), field("list", TEXTS)]),
    ("matches notMatches", &[field("string regex", Text)]),
    ("anyOf allOf", &[field("conditions", List(&INNER_CONDITION))]),
    ("not", &[field("condition", INNER_CONDITION)]),
];

/// Checks a whole file. Gives its version, and the first release that reads it.
pub fn check(root: &Node) -> Result<(u8, Version), Fault> {
    let Some(stated) = root.get("version") else {
        return Err(root.fault("a presets file is an object with a \"version\""));
    };
    let number = root.integer("version").and_then(|number| u8::try_from(number).ok());
    let Some(version @ 1..=NEWEST) = number else {
        return Err(stated.fault(format!("\"version\" must be a number from 1 to {NEWEST}")));
    };
    ROOT.check(root, "the file", version)?;

    let (major, minor) = RELEASES[usize::from(version) - 1];
    Ok((version, Version::new(major, minor, 0)))
}

impl Shape {
    /// Whether a value is of this kind, whatever it holds.
    fn admits(self, json: &Json) -> bool {
        match (self, json) {
            (Null, Json::Null) | (Bool, Json::Bool(_)) | (Integer, Json::Integer(_)) => true,
            (Text, Json::Text(_)) | (List(_), Json::List(_)) => true,
            (Word(words), Json::Text(text)) => words.contains(&text.word()),
            (Dictionary(_) | Object(_) | Self::Vendor | Condition, Json::Object(_)) => true,
            (Either(shapes), _) => shapes.iter().any(|shape| shape.admits(json)),
            _ => false,
        }
    }

    fn description(self) -> String {
        let any_of = |choices: Vec<String>| choices.join(" or ");
        match self {
            Null => "null".into(),
            Bool => "a boolean".into(),
            Integer => "a whole number".into(),
            Text => "a string".into(),
            List(_) => "an array".into(),
            Dictionary(_) | Object(_) | Self::Vendor | Condition => "an object".into(),
            Word(words) => any_of(words.iter().map(|word| format!("\"{word}\"")).collect()),
            Either(shapes) => any_of(shapes.iter().map(|shape| shape.description()).collect()),
        }
    }

    /// `what` names the value in a message.
    fn check(self, node: &Node, what: &str, version: u8) -> Result<(), Fault> {
        if !self.admits(&node.json) {
            return Err(node.fault(format!("{what} must be {}", self.description())));
        }
        match (self, &node.json) {
            (Either(shapes), json) => {
                let fitting = shapes.iter().find(|shape| shape.admits(json));
                fitting.map_or(Ok(()), |shape| shape.check(node, what, version))
            }
            (List(shape), Json::List(items)) => {
                let what = format!("an item of {what}");
                items.iter().try_for_each(|item| shape.check(item, &what, version))
            }
            (Dictionary(shape), Json::Object(members)) => {
                members.iter().try_for_each(|(name, member)| match name.word() {
                    "" => Err(member.fault(format!("a name in {what} is empty"))),
                    "$comment" if version >= COMMENT.since => Ok(()),
                    _ => shape.check(member, &format!("\"{name}\""), version),
                })
            }
            (Object(tables), _) => check_fields(node, &tables.concat(), what, version),
            (Condition, _) => check_condition(node, what, version),
            _ => Ok(()),
        }
    }
}

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

fn check_fields(node: &Node, fields: &[Field], what: &str, version: u8) -> Result<(), Fault> {
    let Json::Object(members) = &node.json else { return Ok(()) };
    for (name, member) in members {
        let mut known = fields.iter().chain([&COMMENT]);
        let complaint = match known.find(|field| lists(field.names, name.word())) {
            None => format!("\"{name}\" is not a field of {what}"),
            Some(Field { since, .. }) if version < *since => {
                format!("\"{name}\" needs a \"version\" of {since} or more, and it is {version}")
            }
            Some(Field { until, .. }) if version > *until => {
                format!("\"{name}\" exists only up to \"version\" {until}, and it is {version}")
            }
            Some(field) => {
                field.shape.check(member, &format!("\"{name}\""), version)?;
                continue;
            }
        };
        return Err(member.fault(complaint));
    }

    let mut required = fields.iter().filter(|it| it.is_required).flat_map(|it| it.names.split(' '));
    match required.find(|name| node.get(name).is_none()) {
        Some(name) => Err(node.fault(format!("{what} needs a \"{name}\""))),
        None => Ok(()),
    }
}

fn check_condition(node: &Node, what: &str, version: u8) -> Result<(), Fault> {
    let kind = node.text_of("type").map_or("", |kind| kind.word());
    let Some((_, own)) = CONDITIONS.iter().find(|(kinds, _)| lists(kinds, kind)) else {
        let kinds = CONDITIONS.map(|(kinds, _)| kinds).join(" ").replace(' ', ", ");
        return Err(node.fault(format!("a condition needs a \"type\", one of {kinds}")));
    };
    let mut fields: Vec<_> = own.iter().map(|field| field.required()).collect();
    fields.push(field("type", Text));
    check_fields(node, &fields, what, version)
}
