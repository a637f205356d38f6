//! The requests of the page. `src/protocol.ts` has their types on the other side.

use lfgc::Grammar;
use lfgc::editor::{self, Position, Workspace};
use lfgc::render::{self, Report, View};
use lfgc::runtime::generate::Options;
use lfgc::runtime::{Generator, LimitError, Parser, Parses};
use lfgc::suite::{Count, split_category};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;

/// The most sentences that are generated.
const GENERATED: usize = 100;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Request {
    Write { path: PathBuf },
    Remove { path: PathBuf },
    Main { path: PathBuf },
    Survey { paths: Vec<PathBuf> },
    Check,
    Highlight { path: PathBuf },
    Complete { path: PathBuf, position: Position },
    Hover { path: PathBuf, position: Position },
    Define { path: PathBuf, position: Position },
    Frame,
    Draw(Draw),
    Generate { sentence: String, index: String, varied: Vec<String> },
    Test { paths: Vec<PathBuf> },
}

#[derive(Deserialize)]
pub struct Draw {
    sentence: String,
    /// From 0. It is text, since JavaScript's numbers are too small.
    first: String,
    length: usize,
    format: Format,
    annotations: bool,
    correspondence: bool,
    predicates: bool,
    hidden: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    Html,
    Svg,
    Latex,
}

#[derive(Default)]
pub struct Session {
    workspace: Workspace,
    main: PathBuf,
    /// Kept from one sentence to the next, until a file changes.
    parser: Option<Parser>,
}

impl Session {
    pub fn answer(&mut self, request: Request, bytes: &[u8]) -> Result<Value, String> {
        if matches!(request, Request::Write { .. } | Request::Remove { .. } | Request::Main { .. }) {
            self.parser = None;
        }
        let workspace = &mut self.workspace;
        Ok(match request {
            Request::Write { path } => json!(workspace.set(&path, Some(bytes))),
            Request::Remove { path } => json!(workspace.set(&path, None)),
            Request::Main { path } => {
                workspace.choose_main(&path);
                self.main = path;
                Value::Null
            }
            Request::Survey { paths } => {
                // The main file comes first, for it may declare the encoding of the others.
                let main = workspace.likeliest_main(paths.clone());
                json!({ "main": main, "texts": paths.iter().map(|path| workspace.text(path)).collect::<Vec<_>>() })
            }
            Request::Check => {
                json!({ "findings": workspace.findings(&self.main), "isXle": workspace.is_xle(&self.main) })
            }
            Request::Highlight { path } => {
                let tokens = workspace.highlight(&path).into_iter();
                let each =
                    tokens.map(|(at, role)| (at.start.line, at.start.character, at.end.character, role));
                json!(each.collect::<Vec<_>>())
            }
            Request::Complete { path, position } => json!(workspace.completions(&path, position)),
            Request::Hover { path, position } => json!(workspace.hover(&path, position)),
            Request::Define { path, position } => json!(workspace.definitions(&path, position)),
            Request::Frame => json!(render::html::head() + &render::html::foot()),
            Request::Draw(draw) => self.draw(draw)?,
            Request::Generate { sentence, index, varied } => self.generate(&sentence, &index, &varied)?,
            Request::Test { mut paths } => {
                paths.retain(|path| workspace.is_suite(path) && workspace.main_of(path) == self.main);
                let texts: Vec<_> =
                    paths.iter().map(|path| workspace.text(path).unwrap_or_default()).collect();
                let grammar = self.grammar()?;
                let run = |(path, text): (&PathBuf, &String)| json!({ "path": path, "verdicts": editor::verdicts(&grammar, path, text).collect::<Vec<_>>() });
                paths.iter().zip(&texts).map(run).collect()
            }
        })
    }

    fn grammar(&mut self) -> Result<Grammar, String> {
        self.workspace.grammar(&self.main).ok_or_else(|| "the grammar has errors".into())
    }

    /// The parser, set to the category that the text may start with, and the words to parse.
    fn parser_for<'t>(&mut self, text: &'t str) -> Result<(&mut Parser, &'t str), String> {
        let grammar = self.grammar()?;
        let parser = self.parser.get_or_insert_with(|| grammar.parser());
        let (start, words) = split_category(parser, text, false).unwrap_or((grammar.runtime().start(), text));
        parser.set_start(start).map_err(|error| error.to_string())?;
        Ok((parser, &text[text.len() - words.len()..]))
    }

    /// From the f-structure of one analysis, with any values for the attributes that are varied.
    fn generate(&mut self, sentence: &str, index: &str, varied: &[String]) -> Result<Value, String> {
        let (parser, words) = self.parser_for(sentence)?;
        let parses = parser.parse(words).map_err(refusal)?;
        let analysis =
            analyses(&parses, index.parse().unwrap_or(0)).next().ok_or("the sentence has no analysis")?;
        let options = varied.iter().fold(Options::new(), |options, name| options.drop(name).add(name));
        let mut generator = Generator::new(self.parser.take().expect("it has just parsed"));
        let found = generator.generate_with(analysis.fstructure(), &options).up_to(GENERATED);
        let obstacle = found.sentences.is_empty().then(|| match found.limit {
            Some(limit) => refusal(limit),
            None => generator.explain(analysis.fstructure(), &options).to_string(),
        });
        Ok(json!({ "sentences": found.sentences, "complete": found.complete, "obstacle": obstacle }))
    }

    fn draw(&mut self, draw: Draw) -> Result<Value, String> {
        let (parser, words) = self.parser_for(&draw.sentence)?;
        let parses = parser.parse(words).map_err(refusal)?;
        let total = parses.count().saturating_add(parses.dispreferred());
        let first = draw.first.parse().ok().filter(|&first| first < total).unwrap_or(0);
        let count = Count::of(&parses).map_or(format!("at least {}", parses.count()), |it| it.to_string());
        let mut view = View::default();
        (view.annotations, view.correspondence) = (draw.annotations, draw.correspondence);
        (view.predicates_only, view.hidden) = (draw.predicates, draw.hidden);
        let mut report = Report::new(words, &count, analyses(&parses, first).take(draw.length).collect());
        if total == 0 {
            report = report.explained(parser.explain(words));
        }
        let report = report.viewed(view).numbered_from(first + 1);
        let text = match draw.format {
            Format::Html => render::html::section(&report),
            Format::Svg => render::svg(&[report]),
            Format::Latex => {
                render::latex::head() + &render::latex::section(&report) + &render::latex::foot()
            }
        };
        Ok(json!({ "count": count, "total": total.to_string(), "first": first.to_string(), "text": text }))
    }
}

/// The analyses from one of them on: the optimal ones, and then the others.
fn analyses(parses: &Parses, first: u128) -> impl Iterator<Item = lfgc::runtime::Analysis> {
    let optimal = (first..parses.count()).filter_map(|index| parses.get(index));
    let passed = usize::try_from(first.max(parses.count())).unwrap_or(usize::MAX);
    optimal.chain(parses.iter_all().skip(passed).take(if parses.dispreferred() > 0 { usize::MAX } else { 0 }))
}

fn refusal(error: LimitError) -> String {
    let (name, value) = (error.limit.name(), error.value);
    format!(
        "the sentence passes the {name} limit of {value}; the lfgc command can raise it, with --max-{name}"
    )
}
