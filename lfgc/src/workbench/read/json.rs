//! F-structures in JSON: alone, in an analysis, or in all that `lfgc parse` prints for a sentence.

use lfg_runtime::FStructure;
use lfg_runtime::generate::{Builder, Part};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value};

/// What may stand around an f-structure. The trees, which may be very deep, are skipped.
#[derive(Deserialize)]
struct Wrapping {
    analyses: Option<Vec<Analysis>>,
    fstructure: Option<Value>,
    bracketing: Option<IgnoredAny>,
    sentence: Option<IgnoredAny>,
    error: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Analysis {
    fstructure: Value,
}

/// An error comes with its line.
pub(super) fn read(text: &str) -> Result<Vec<FStructure>, (usize, String)> {
    let located = |error: serde_json::Error| {
        let message = error.to_string();
        (
            error.line(),
            format!("bad JSON: {}", message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0)),
        )
    };
    let roots = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text).map_err(located)?,
        false => match serde_json::from_str(text).map_err(located)? {
            Wrapping { analyses: Some(all), .. } => {
                all.into_iter().map(|analysis| analysis.fstructure).collect()
            }
            Wrapping { fstructure: Some(root), bracketing, .. }
                if bracketing.is_some() || root.is_object() =>
            {
                vec![root]
            }
            Wrapping { sentence: Some(_), error: Some(_), .. } => Vec::new(),
            _ => vec![serde_json::from_str(text).map_err(located)?],
        },
    };
    roots.iter().map(|root| fstructure(root).map_err(|message| (1, message))).collect()
}

fn fstructure(root: &Value) -> Result<FStructure, String> {
    let mut parts = Parts::default();
    let root = parts.value(root)?;
    if let Some(id) = parts.ids.iter().filter(|(_, (_, is_written))| !is_written).map(|(id, _)| id).min() {
        return Err(format!("there is a \"$ref\" to {id}, but no such \"$id\""));
    }
    for (holder, form, text) in std::mem::take(&mut parts.forms) {
        parts.all[form] = parts.written_form(holder, &text)?;
    }
    Ok(Builder::from_parts(parts.all, root).build())
}

#[derive(Default)]
struct Parts {
    all: Vec<Part>,
    /// The part of each `$id`, and whether it has been written out.
    ids: FxHashMap<String, (usize, bool)>,
    /// The forms that are given as text, each with its holder and its part.
    forms: Vec<(usize, usize, String)>,
}

impl Parts {
    fn add(&mut self, part: Part) -> usize {
        self.all.push(part);
        self.all.len() - 1
    }

    fn value(&mut self, value: &Value) -> Result<usize, String> {
        let object = match value {
            Value::Object(object) => object,
            Value::String(atom) => return Ok(self.add(Part::Atom(atom.clone()))),
            Value::Number(number) => return Ok(self.add(Part::Atom(number.to_string()))),
            Value::Array(_) => {
                let members = self.values(Some(value))?;
                return Ok(self.add(Part::Structure { attributes: Vec::new(), members }));
            }
            _ => return Err(format!("{value} is no value of an f-structure; an atom is a string")),
        };
        let Some(id) = object.get("$id").or(object.get("$ref")) else {
            let part = self.add(Part::default());
            return self.fill(part, object);
        };
        let next = self.all.len();
        let (part, is_written) = self.ids.entry(id.to_string()).or_insert((next, false));
        let (part, was_written) = (*part, *is_written);
        *is_written |= object.contains_key("$id");
        self.all.resize(next.max(part + 1), Part::default());
        match object.contains_key("$id") {
            true if was_written => Err(format!("two values have the \"$id\" {id}")),
            false if object.len() > 1 => Err(format!("the \"$ref\" to {id} must stand alone")),
            true => self.fill(part, object),
            false => Ok(part),
        }
    }

    fn values(&mut self, list: Option<&Value>) -> Result<Vec<usize>, String> {
        items(list)?.iter().map(|item| self.value(item)).collect()
    }

    fn fill(&mut self, part: usize, object: &Map<String, Value>) -> Result<usize, String> {
        let (mut attributes, members) = (Vec::new(), self.values(object.get("$members"))?);
        self.values(object.get("$others"))?;
        for (key, value) in object {
            let name = match (key.strip_prefix('$'), object.contains_key("$form")) {
                (Some("id" | "others"), _)
                | (Some("members"), false)
                | (Some("form" | "arguments" | "nonthematic"), true) => continue,
                (None, false) => key,
                (Some(name), false) if name.starts_with('$') => name,
                (_, true) => return Err(format!("a semantic form has no key \"{key}\"")),
                (_, false) => return Err(format!("a structure has no key \"{key}\"")),
            };
            let inner = self.value(value)?;
            // What `lfgc parse` writes has ids, and there a string is always an atom.
            if let (Value::String(text), "PRED", false) =
                (value, name, object.contains_key("$id") && !is_form(value))
            {
                self.forms.push((part, inner, text.clone()));
            }
            attributes.push((name.to_owned(), inner));
        }
        let mut slots = |key| -> Result<Vec<Option<usize>>, String> {
            items(object.get(key))?
                .iter()
                .map(|slot| (!slot.is_null()).then(|| self.value(slot)).transpose())
                .collect()
        };
        self.all[part] = match object.get("$form") {
            Some(Value::String(name)) => Part::Form {
                name: name.clone(),
                thematic: slots("$arguments")?,
                nonthematic: slots("$nonthematic")?,
            },
            Some(other) => return Err(format!("\"$form\" takes a name, not {other}")),
            None => Part::Structure { attributes, members },
        };
        Ok(part)
    }

    /// A form as a matrix shows it: `SEEM<XCOMP>SUBJ`, `PUT<SUBJ, OBJ, OBL OBJ>`.
    fn written_form(&mut self, holder: usize, text: &str) -> Result<Part, String> {
        let text = text.strip_prefix('\'').and_then(|text| text.strip_suffix('\'')).unwrap_or(text);
        let (name, rest) = text.split_once(['<', '⟨']).unwrap_or((text, ">"));
        let (inside, outside) =
            rest.split_once(['>', '⟩']).ok_or_else(|| format!("the form {text} lacks a `>`"))?;
        let [thematic, nonthematic] = [inside, outside].map(|list| {
            let paths =
                list.split([',', ')']).map(|path| path.trim().trim_start_matches(['(', '↑', '^']).trim());
            paths
                .filter(|path| !path.is_empty())
                .map(|path| (path != "NULL").then(|| self.follow(holder, path)))
                .collect()
        });
        Ok(Part::Form { name: name.trim().to_owned(), thematic, nonthematic })
    }

    fn follow(&mut self, holder: usize, path: &str) -> usize {
        path.split_whitespace().fold(holder, |holder, step| {
            let (next, attributes) = (self.all.len(), self.all[holder].open().0);
            let known = attributes.iter().find(|pair| pair.0 == step).map(|pair| pair.1);
            attributes.extend(known.is_none().then(|| (step.to_owned(), next)));
            known.unwrap_or_else(|| self.add(Part::default()))
        })
    }
}

fn is_form(value: &Value) -> bool {
    value.as_str().is_some_and(|text| text.starts_with('\'') || text.contains(['<', '⟨']))
}

fn items(list: Option<&Value>) -> Result<&[Value], String> {
    list.map_or(Ok(&[]), |list| {
        list.as_array().map(Vec::as_slice).ok_or_else(|| format!("{list} should be a list"))
    })
}
