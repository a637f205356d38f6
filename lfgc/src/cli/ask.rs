//! `lfgc ask`: answers questions from a database.

use crate::cli::options::{GrammarArgs, SentenceLimits};
use crate::cli::output;
use crate::cli::status::Status;
use lfg_query::{Answer, Asker, Description, Limits, Reading, Refusal, Value};
use lfg_text::Lines;
use rustyline::error::ReadlineError;
use serde_json::{Value as Json, json};
use std::cmp::Ordering;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

const LIMITS: &str = "Limits";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The questions [default: each line of standard input]
    #[arg(value_name = "QUESTION")]
    questions: Vec<String>,
    /// A SQLite file, which is only read, or a folder of CSV files
    #[arg(long, value_name = "PATH")]
    db: PathBuf,
    /// The description of the database [default: the grammar's path, ending in .toml]
    #[arg(long, value_name = "FILE")]
    description: Option<PathBuf>,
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
    /// One object a line, with "question" and either "rows" or "error"
    Json,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let mut parser = args.grammar.load()?.parser();
    parser.set_limits(args.sentence_limits.limits());
    let mut limits = Limits::default();
    (limits.readings, limits.goals) = (args.max_readings, args.max_goals);
    (limits.seconds, limits.rows) = (args.max_seconds, args.max_rows);
    let description = args.description.clone().unwrap_or_else(|| args.grammar.path.with_extension("toml"));
    let mut asker = Asker::open_with_limits(parser, Description::load(description)?, &args.db, limits)?;
    asker.notes().iter().for_each(output::note);

    let mut status = Status::Success;
    if !args.questions.is_empty() {
        for question in &args.questions {
            status = status.max(respond(&mut asker, &args, question, args.questions.len() > 1));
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
    answer
        .rows
        .sort_by(|a, b| a.iter().zip(b).map(order).find(|order| order.is_ne()).unwrap_or(Ordering::Equal));
    if args.format == Format::Table {
        output::print(&table(&answer));
        return Ok(());
    }
    let rows = answer.rows.iter().map(|row| row.iter().map(to_json).collect::<Json>()).collect();
    let mut fields = vec![("question", json!(question)), ("rows", rows)];
    fields.extend(args.all.then(|| ("reading", json!(number))));
    fields.append(&mut steps);
    output::print(&object(&fields));
    Ok(())
}

/// Numbers by size, and then all else.
fn order((a, b): (&Value, &Value)) -> Ordering {
    match (a.as_number(), b.as_number()) {
        (Some(a), Some(b)) => a.total_cmp(&b),
        (None, None) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
        (a, b) => a.is_none().cmp(&b.is_none()),
    }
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
