//! `get_property`.

use cmk_interp::{DirectoryId, Interp, Outcome, bail};
use cmk_usage::property::{Owner, directory_property, from_above, global_property, is_inherited};
use cmk_values::Value;

use super::owner::{self, Elsewhere};
use crate::project::sources;

#[derive(Clone, Copy, PartialEq, Default)]
enum Question {
    #[default]
    Value,
    IsSet,
    IsDefined,
    BriefDocs,
    FullDocs,
}

#[derive(Default)]
struct Request<'a> {
    subject: Option<&'a Value>,
    name: Option<&'a Value>,
    question: Question,
    elsewhere: Elsewhere,
}

impl<'a> Request<'a> {
    fn parse(owner: Owner, words: &'a [Value]) -> Outcome<Self> {
        let mut request = Self::default();
        // What the next plain word is; at first, the subject.
        let mut keyword: Option<&[u8]> = Some(b"");
        for (at, word) in words.iter().enumerate() {
            let mut ask = |question| {
                request.question = question;
                None
            };
            keyword = match (word.bytes(), keyword) {
                (b"PROPERTY", _) => Some(word),
                (b"SET", _) => ask(Question::IsSet),
                (b"DEFINED", _) => ask(Question::IsDefined),
                (b"BRIEF_DOCS", _) => ask(Question::BriefDocs),
                (b"FULL_DOCS", _) => ask(Question::FullDocs),
                (_, Some(b"")) if at == 0 => {
                    request.subject = Some(word);
                    None
                }
                (b"DIRECTORY", None) if matches!(owner, Owner::Source | Owner::Test) => {
                    request.elsewhere.folders = Some(Vec::new());
                    Some(word)
                }
                (b"TARGET_DIRECTORY", None) if owner == Owner::Source => {
                    request.elsewhere.targets = Some(Vec::new());
                    Some(word)
                }
                (_, Some(keyword)) => {
                    match keyword {
                        b"PROPERTY" => request.name = Some(word),
                        b"DIRECTORY" => request.elsewhere.folders = Some(vec![word.clone()]),
                        _ => request.elsewhere.targets = Some(vec![word.clone()]),
                    }
                    None
                }
                _ => bail!("`{word}` is not an argument that this command takes here"),
            };
        }
        Ok(request)
    }
}

pub fn get_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [variable, scope, words @ ..] = arguments else {
        bail!("get_property() takes a variable, a scope and a PROPERTY");
    };
    let owner = owner::parse(scope)?;
    let request = Request::parse(owner, words)?;
    let Some(name) = request.name.filter(|name| !name.is_empty()) else {
        bail!("no property is named: give one after PROPERTY");
    };
    let digit = |on: bool| Some(Value::number(u8::from(on)));
    let answer = match request.question {
        Question::Value => read(interp, owner, &request, name)?,
        Question::IsSet => digit(read(interp, owner, &request, name)?.is_some()),
        Question::IsDefined => {
            digit(cmk_usage::property::definition(interp, owner, name).is_some())
        }
        question => {
            let definition = cmk_usage::property::definition(interp, owner, name);
            let text = definition
                .map(|it| if question == Question::BriefDocs { &it.brief } else { &it.full });
            Some(text.filter(|it| !it.is_empty()).cloned().unwrap_or("NOTFOUND".into()))
        }
    };
    interp.assign(variable, answer);
    Ok(())
}

/// What `get_property` gives for a scope such as `TEST`.
pub fn property_of(
    interp: &mut Interp,
    scope: &Value,
    subject: &Value,
    name: &Value,
) -> Outcome<Option<Value>> {
    read(
        interp,
        owner::parse(scope)?,
        &Request { subject: Some(subject), ..Request::default() },
        name,
    )
}

fn read(
    interp: &mut Interp,
    owner: Owner,
    request: &Request<'_>,
    name: &Value,
) -> Outcome<Option<Value>> {
    Ok(match (owner, request.subject.filter(|subject| !subject.is_empty())) {
        (Owner::Global, None) => global_property(interp, name),
        (Owner::Variable, None) => interp.get(name).cloned(),
        (Owner::Global | Owner::Variable, Some(subject)) => {
            bail!("this scope takes no name, but is given `{subject}`")
        }
        (Owner::Directory, None) => directory_property(interp, interp.directory_id(), name),
        (Owner::Directory, Some(folder)) => {
            directory_property(interp, owner::directory(interp, folder)?, name)
        }
        (_, None) => bail!("this scope needs the name of what has the property"),
        (Owner::Target, Some(target)) => super::target::read(interp, target, name)?,
        (Owner::Source, Some(file)) => {
            let id = request.elsewhere.directories(interp)?[0];
            let file = request.elsewhere.file(interp, file);
            sources::declare(interp, id, &file);
            sources::property(interp, id, &file, name)
        }
        (Owner::Test, Some(test)) => {
            let id = request.elsewhere.directories(interp)?[0];
            if !interp.directory(id).tests.contains_key(test) {
                bail!("there is no test named {test}");
            }
            test_property(interp, id, test, name)
        }
        (Owner::Cache, Some(entry)) => interp.cache_entry(entry).and_then(|it| match name.word() {
            "TYPE" => Some(Value::literal(it.kind.name())),
            "VALUE" => Some(it.value.clone()),
            _ => it.properties.get(name).cloned(),
        }),
        (Owner::Install, Some(file)) => {
            interp.state.project.installed_files.get(file).and_then(|all| all.get(name).cloned())
        }
    })
}

pub fn test_property(
    interp: &Interp,
    id: DirectoryId,
    test: &Value,
    name: &Value,
) -> Option<Value> {
    interp.directory(id).tests.get(test)?.get(name).cloned().or_else(|| {
        is_inherited(interp, Owner::Test, name).then(|| from_above(interp, Some(id), name))?
    })
}
