//! Xerox's Prolog networks: `network(n).`, `arc(n, 0, 1, "upper":"lower").`, `final(n, 1).`

use super::builder::Builder;
use super::lines::{Line, Report};
use crate::diagnostic::Problem;
use lfg_runtime::words::Symbol;

const CLAUSES: &str = "expected a clause such as `arc(net, 0, 1, \"a\":\"b\").` or `final(net, 1).`";

pub(super) fn begins(line: &str) -> bool {
    ["network(", "arc(", "symbol(", "final("].iter().any(|name| line.trim_start().starts_with(name))
}

pub(super) fn read<'a>(lines: impl Iterator<Item = Line<'a>>, builder: &mut Builder, report: &mut Report) {
    let lines = lines.filter(|line| !line.is_blank() && !line.text.trim_start().starts_with(['#', '%']));
    for (index, line) in lines.enumerate() {
        if index > 0 && line.text.trim_start().starts_with("network(") {
            let message = "this file has more than one transducer; only the first is used";
            return report.problems.push(Problem::warning(line.span, message));
        }
        // State 0 is the start, wherever it is first written.
        let result = builder.state("0").and_then(|_| clause(line.text.trim(), builder));
        if !report.check(line, result) {
            return;
        }
    }
}

fn clause(line: &str, builder: &mut Builder) -> Result<(), String> {
    let (name, arguments) = line.strip_suffix(").").and_then(|line| line.split_once('(')).ok_or(CLAUSES)?;
    let parts = |count| arguments.splitn(count, ',').map(str::trim).collect::<Vec<_>>();
    match name {
        "network" => Ok(()),
        "final" => {
            // HFST puts a weight after the state.
            let state = builder.state(parts(3).get(1).ok_or(CLAUSES)?)?;
            builder.set_final(state);
            Ok(())
        }
        "symbol" => {
            let symbol = symbol(quoted(parts(2).get(1).ok_or(CLAUSES)?)?.0, builder)?;
            builder.declare(symbol);
            Ok(())
        }
        "arc" => {
            let [_, from, to, labels] = parts(4)[..] else { return Err(CLAUSES.to_owned()) };
            let (from, to) = (builder.state(from)?, builder.state(to)?);
            let (upper, rest) = quoted(labels)?;
            let upper = symbol(upper, builder)?;
            let (upper, lower, rest) = match rest.strip_prefix(':') {
                Some(rest) => {
                    let (lower, rest) = quoted(rest.trim_start())?;
                    (upper, symbol(lower, builder)?, rest)
                }
                None if upper == Symbol::UNKNOWN => (Symbol::IDENTITY, Symbol::IDENTITY, rest),
                None => (upper, upper, rest),
            };
            let is_weight = |rest: &str| rest.trim().parse::<f64>().is_ok();
            if !rest.is_empty() && !rest.strip_prefix(',').is_some_and(is_weight) {
                return Err(format!("expected the end of the arc, or its weight, but found `{rest}`"));
            }
            builder.arc(from, to, upper, lower)
        }
        _ => Err(CLAUSES.to_owned()),
    }
}

/// What stands between the quotes at the start of `text`, and what follows them.
fn quoted(text: &str) -> Result<(&str, &str), String> {
    let inside = text.strip_prefix('"').ok_or("a symbol must stand in double quotes")?;
    // foma does not escape a lone backslash.
    if let Some(rest) = inside.strip_prefix("\\\"").filter(|rest| rest.is_empty() || rest.starts_with(":\""))
    {
        return Ok(("\\\\", rest));
    }
    let mut escaped = false;
    for (at, c) in inside.char_indices() {
        if c == '"' && !escaped {
            return Ok((&inside[..at], inside[at + 1..].trim_start()));
        }
        escaped = c == '\\' && !escaped;
    }
    Err("the quote around this symbol is never closed".to_owned())
}

fn symbol(quoted: &str, builder: &mut Builder) -> Result<Symbol, String> {
    match quoted {
        "0" => Ok(Symbol::EPSILON),
        "?" => Ok(Symbol::UNKNOWN),
        "%0" | "%?" | "%%" => builder.symbol(&quoted[1..]),
        _ => builder.symbol(&unescaped(quoted)?),
    }
}

fn unescaped(quoted: &str) -> Result<String, String> {
    let (mut name, mut chars) = (String::new(), quoted.chars());
    while let Some(c) = chars.next() {
        if c != '\\' {
            name.push(c);
            continue;
        }
        name.push(match chars.next().unwrap_or('\\') {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let digits: String = chars.by_ref().take(4).collect();
                let code = u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32);
                code.ok_or_else(|| format!("`\\u{digits}` is no character"))?
            }
            other => other,
        });
    }
    Ok(name)
}
