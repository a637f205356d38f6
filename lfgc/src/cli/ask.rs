//! `lfgc ask`: answers questions from a database.

use crate::cli::new::{create_both, for_shell};
use crate::cli::options::{GrammarLimitArgs, SentenceLimits};
use crate::cli::output;
use crate::cli::status::Status;
use lfg_query::{Answer, Asker, DateOrder, Description, Draft, Limits, Reading, Refusal, Settings, Value};
use lfg_text::Lines;
use lfgc::Loader;
use rustyline::error::ReadlineError;
use serde_json::{Value as Json, json};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

const LIMITS: &str = "Limits";

#[derive(clap::Args)]
pub struct Args {
    /// A lexicon, in a file that exists or ends in .lfg [default: one guessed from the database], and then the
    /// questions [default: each line of standard input]
    #[arg(value_name = "GRAMMAR|QUESTION", value_hint = clap::ValueHint::FilePath)]
    arguments: Vec<String>,
    /// A SQLite file, a CSV file or a folder of CSV files. It is only read
    #[arg(long, value_name = "PATH")]
    db: PathBuf,
    /// The description of the database [default: the grammar's path, ending in .toml]
    #[arg(long, value_name = "FILE")]
    description: Option<PathBuf>,
    /// Write the guessed lexicon and description to NAME.lfg and NAME.toml, to be edited
    #[arg(long, value_name = "NAME", conflicts_with_all = ["arguments", "description"])]
    init: Option<PathBuf>,
    /// The order in a date such as 01/02/2024, where the data do not show it
    #[arg(long, value_name = "ORDER", value_parser = ["day-first", "month-first"])]
    dates: Option<String>,
    /// The decimal mark in a number such as 1.234, where the data do not show it
    #[arg(long, value_name = "MARK", value_parser = [".", ","])]
    decimal: Option<String>,
    /// Do not show the grammar's warnings
    #[arg(short, long)]
    quiet: bool,
    /// How to print the answers
    #[arg(short, long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Answer every reading, not only the best
    #[arg(long)]
    all: bool,
    /// Show the f-structure, the logic, the SQL and its plan
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    grammar_limits: GrammarLimitArgs,
    #[command(flatten)]
    sentence_limits: SentenceLimits,
    /// The most analyses of a question that are ranked
    #[arg(long, value_name = "N", help_heading = LIMITS, default_value_t = Limits::default().readings)]
    max_readings: u64,
    /// The most parts of a reading's logic
    #[arg(long, value_name = "N", help_heading = LIMITS, default_value_t = Limits::default().goals)]
    max_goals: u64,
    /// The most seconds for one SQL statement
    #[arg(long, value_name = "N", help_heading = LIMITS, default_value_t = Limits::default().seconds)]
    max_seconds: u64,
    /// The most rows in an answer
    #[arg(long, value_name = "N", help_heading = LIMITS, default_value_t = Limits::default().rows)]
    max_rows: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Aligned columns
    Table,
    /// One object a line, with "question" and either "rows" or "error", and "notes" if there are any
    Json,
}

impl Args {
    /// The grammar, if one is given, and the questions.
    fn grammar_and_questions(&self) -> (Option<&Path>, &[String]) {
        let is_grammar = |first: &Path| {
            first.is_file() || first.extension().is_some_and(|end| end == "lfg") || self.description.is_some()
        };
        let grammar = self.arguments.first().map(Path::new).filter(|first| is_grammar(first));
        (grammar, &self.arguments[usize::from(grammar.is_some())..])
    }

    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.readings, limits.goals) = (self.max_readings, self.max_goals);
        (limits.seconds, limits.rows) = (self.max_seconds, self.max_rows);
        limits
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        let order = |order| if order == "day-first" { DateOrder::DayFirst } else { DateOrder::MonthFirst };
        settings.dates = self.dates.as_deref().map(order);
        settings.decimal = self.decimal.as_deref().and_then(|mark| mark.chars().next());
        settings
    }

    fn draft(&self) -> Result<Draft, lfg_query::OpenError> {
        Draft::of(&self.db, self.settings(), self.limits())
    }
}

fn open(args: &Args, grammar: Option<&Path>) -> anyhow::Result<Asker> {
    let loader = Loader::new().limits(args.grammar_limits.limits());
    let (grammar, mut description) = match grammar {
        Some(path) => {
            let grammar = loader.load(path)?;
            output::few_warnings(if args.quiet { &[] } else { grammar.warnings() });
            (
                grammar,
                Description::load(args.description.clone().unwrap_or_else(|| path.with_extension("toml")))?,
            )
        }
        None if args.description.is_some() => {
            anyhow::bail!("a description needs its lexicon; name the .lfg file too")
        }
        None => {
            let draft = args.draft()?;
            (loader.from_text(&draft.lexicon)?, Description::from_text(&draft.description)?)
        }
    };
    description.set(args.settings());
    let mut parser = grammar.parser();
    parser.set_limits(args.sentence_limits.limits());
    Ok(Asker::open_with_limits(parser, description, &args.db, args.limits())?)
}

fn init(args: &Args, name: &Path) -> anyhow::Result<Status> {
    let stem = if name.extension().is_some_and(|end| end == "lfg") {
        name.with_extension("")
    } else {
        name.to_owned()
    };
    let (lexicon, description) = (stem.with_added_extension("lfg"), stem.with_added_extension("toml"));
    let draft = args.draft()?;
    create_both([(&lexicon, &draft.lexicon), (&description, &draft.description)])?;
    let [lexicon, description, database] = [&lexicon, &description, &args.db].map(|path| for_shell(path));
    let examples = draft
        .examples
        .iter()
        .map(|question| format!("  lfgc ask {lexicon} --db {database} \"{question}\"\n"));
    output::eprint(&format!("Wrote {lexicon} and {description}. Try:\n{}", examples.collect::<String>()));
    Ok(Status::Success)
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    if let Some(name) = &args.init {
        return init(&args, name);
    }
    let (grammar, questions) = args.grammar_and_questions();
    let mut asker = open(&args, grammar)?;
    asker.notes().iter().for_each(output::note);

    let mut status = Status::Success;
    if !questions.is_empty() {
        for question in questions {
            status = status.max(respond(&mut asker, &args, question, questions.len() > 1));
        }
    } else if io::stdin().is_terminal() {
        converse(&mut asker, &args)?;
    } else {
        let mut lines = Lines::new(io::stdin()).with_limit(args.sentence_limits.line);
        while let Some(question) = lines.next_line()? {
            if !question.trim().is_empty() {
                status = status.max(respond(&mut asker, &args, question.trim(), true));
            }
        }
        lines.note().iter().for_each(output::note);
    }
    if grammar.is_none() && status == Status::Failure && args.format == Format::Table {
        output::note(
            "the words are guessed from the tables; --init NAME writes them down, for you to add to",
        );
    }
    Ok(status)
}

fn converse(asker: &mut Asker, args: &Args) -> anyhow::Result<()> {
    let mut editor = rustyline::DefaultEditor::new()?;
    output::note("type a question; Ctrl-D ends");
    loop {
        match editor.readline("? ") {
            Ok(line) if line.trim().is_empty() => {}
            Ok(line) => {
                editor.add_history_entry(&line)?;
                respond(asker, args, line.trim(), false);
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error.into()),
        }
    }
}

/// Prints the answer or the refusal. A table is headed by its question if it is `one_of_several`.
fn respond(asker: &mut Asker, args: &Args, question: &str, one_of_several: bool) -> Status {
    let is_headed = one_of_several && args.format == Format::Table;
    if is_headed {
        output::print(&format!("{}\n", output::styled(output::BOLD, output::abridged(question))));
    }
    let readings =
        if args.all { asker.readings(question) } else { asker.reading(question).map(|best| vec![best]) };
    let shown = readings.and_then(|readings| {
        let mut numbered = readings.iter().zip(1..);
        numbered
            .try_for_each(|(reading, number)| show(asker, args, question, reading, (number, readings.len())))
    });
    if let Err(refusal) = &shown {
        output::remember_failure();
        if args.format == Format::Json {
            output::print(&object(&[("question", json!(question)), ("error", json!(refusal.to_string()))]));
        }
        match refusal {
            Refusal::NotParsed(explanation) if args.explain => output::error(explanation),
            _ => output::error(refusal),
        }
    }
    output::print(if is_headed { "\n" } else { "" });
    match shown {
        Ok(()) => Status::Success,
        Err(Refusal::NotParsed(_) | Refusal::NotTranslated(_)) => Status::Failure,
        Err(_) => Status::Error,
    }
}

fn show(
    asker: &Asker,
    args: &Args,
    question: &str,
    reading: &Reading,
    (number, of): (usize, usize),
) -> Result<(), Refusal> {
    let mut steps = Vec::new();
    if args.explain {
        steps.push(("f-structure", json!(reading.analysis().fstructure().to_string())));
    }
    if args.explain || args.all {
        steps.push(("logic", json!(reading.logic())));
    }
    if args.explain {
        steps.push(("sql", json!(reading.sql())));
        steps.push(("parameters", reading.parameters().iter().map(to_json).collect()));
        steps.push(("plan", json!(asker.plan(reading)?)));
    }
    if args.format == Format::Table {
        if args.all {
            output::print(&format!("{}reading {number} of {of}\n", if number > 1 { "\n" } else { "" }));
        }
        for (name, step) in &steps {
            let text = step.as_str().map_or_else(|| step.to_string(), |text| text.replace('\n', "\n  "));
            output::print(&format!(
                "{}\n  {text}\n\n",
                output::styled(output::BOLD, format_args!("{name}:"))
            ));
        }
    }
    let mut answer = asker.answer(reading)?;
    answer.sort();
    if args.format == Format::Table {
        output::print(&table(&answer));
        answer.notes.iter().for_each(output::note);
        return Ok(());
    }
    let rows = answer.rows.iter().map(|row| row.iter().map(to_json).collect::<Json>()).collect();
    let mut fields = vec![("question", json!(question)), ("rows", rows)];
    let notes: Vec<&String> = asker.notes().iter().chain(&answer.notes).collect();
    fields.extend((!notes.is_empty()).then(|| ("notes", json!(notes))));
    fields.extend(args.all.then(|| ("reading", json!(number))));
    fields.append(&mut steps);
    output::print(&object(&fields));
    Ok(())
}

/// A line of JSON with its fields in this order.
fn object(fields: &[(&str, Json)]) -> String {
    let fields: Vec<String> = fields.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    format!("{{{}}}\n", fields.join(","))
}

fn to_json(value: &Value) -> Json {
    match value {
        Value::Null => Json::Null,
        Value::Boolean(truth) => json!(truth),
        Value::Integer(number) => json!(number),
        Value::Real(number) => json!(number),
        other => json!(other.to_string()),
    }
}

fn table(answer: &Answer) -> String {
    match answer.truth() {
        Some(truth) => return if truth { "yes\n" } else { "no\n" }.to_owned(),
        None if answer.rows.is_empty() => return "none\n".to_owned(),
        None => {}
    }
    let cell = |value: &Value| match value {
        Value::Real(number) if number.abs() >= 1.0 && number.fract() != 0.0 => format!("{number:.2}"),
        _ => value.to_string().replace(char::is_control, " "),
    };
    let mut lines = vec![answer.columns.clone()];
    lines.extend(answer.rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>()));
    let width = |column: usize| lines.iter().map(|line| console::measure_text_width(&line[column])).max();
    let widths: Vec<usize> = (0..answer.columns.len()).filter_map(width).collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let pad = |(column, cell): (usize, &String)| {
        let is_numeric = answer.rows[0][column].as_number().is_some();
        let alignment = if is_numeric { console::Alignment::Right } else { console::Alignment::Left };
        console::pad_str(cell, widths[column], alignment, None).into_owned()
    };
    let line = |cells: &Vec<String>| cells.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ");
    lines.iter().map(|cells| format!("{}\n", line(cells).trim_end())).collect()
}
