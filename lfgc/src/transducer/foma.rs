//! What foma's `save stack` writes, once unpacked: for each network its alphabet and its arcs, in lines.

use super::builder::Builder;
use crate::GrammarLimits;
use lfg_runtime::strings::Strings;
use lfg_runtime::words::{Symbol, Transducer};
use rustc_hash::FxHashMap;

struct Lines<'b> {
    rest: &'b [u8],
    number: usize,
}

/// As in `flookup`, the networks of a stack are composed, and the last reads the text.
pub(super) fn read(
    bytes: &[u8],
    names: &mut Strings,
    limits: &GrammarLimits,
) -> Result<Vec<Transducer>, String> {
    let (mut lines, mut stack) = (Lines { rest: bytes, number: 0 }, Vec::new());
    while !lines.rest.trim_ascii().is_empty() {
        stack.push(network(&mut lines, Builder::new(names, limits))?);
    }
    stack.reverse();
    Ok(stack)
}

fn network(lines: &mut Lines, mut builder: Builder) -> Result<Transducer, String> {
    lines.expect("##foma-net 1.0##")?;
    lines.expect("##props##")?;
    // Its arity, and then how many arcs it has.
    let declared = lines.next()?.split(|&byte| byte == b' ').nth(1).and_then(number);
    while lines.next()? != b"##sigma##" {}
    let symbols = alphabet(lines, &mut builder)?;
    let (mut from, mut arcs) = (builder.numbered_state(0)?, 0);
    loop {
        let (mut fields, mut count) = ([0; 5], 0);
        for field in lines.next()?.split(|&byte| byte == b' ') {
            *fields.get_mut(count).ok_or_else(|| lines.wrong("an arc"))? =
                number(field).ok_or_else(|| lines.wrong("an arc"))?;
            count += 1;
        }
        // The first line of a state names it and says whether it is final. Equal sides are written once.
        let (state, upper, lower, to) = match fields[..count] {
            [-1, -1, -1, -1, -1] => break,
            [both, to] => (None, both, both, to),
            [upper, lower, to] => (None, upper, lower, to),
            [state @ (0..), both, to, is_final] => (Some((state, is_final)), both, both, to),
            [state @ (0..), upper, lower, to, is_final] => (Some((state, is_final)), upper, lower, to),
            _ => return Err(lines.wrong("an arc")),
        };
        if let Some((state, is_final)) = state {
            from = builder.numbered_state(state as u64)?;
            if is_final == 1 {
                builder.set_final(from);
            }
        }
        if to >= 0 {
            let (Some(&upper), Some(&lower)) = (symbols.get(&upper), symbols.get(&lower)) else {
                return Err(lines.wrong("an arc with symbols of the alphabet"));
            };
            let to = builder.numbered_state(to as u64)?;
            builder.arc(from, to, upper, lower)?;
            arcs += 1;
        }
    }
    if let Some(declared) = declared.filter(|&declared| declared != arcs) {
        return Err(format!("a network has {arcs} arcs, but its header says {declared}"));
    }
    // A confusion matrix, for foma's approximate matching, may come first.
    while lines.next()? != b"##end##" {}
    Ok(builder.finish())
}

fn alphabet(lines: &mut Lines, builder: &mut Builder) -> Result<FxHashMap<i64, Symbol>, String> {
    let mut symbols =
        FxHashMap::from_iter([(0, Symbol::EPSILON), (1, Symbol::UNKNOWN), (2, Symbol::IDENTITY)]);
    loop {
        let line = lines.next()?;
        if line == b"##states##" {
            return Ok(symbols);
        }
        let space = line.iter().position(|&byte| byte == b' ');
        let Some((id, name)) = space.and_then(|at| Some((number(&line[..at])?, &line[at + 1..]))) else {
            return Err(lines.wrong("a symbol"));
        };
        let name = match str::from_utf8(name) {
            _ if (0..=2).contains(&id) => continue,
            // A line feed is written as it stands.
            Ok("") => lines.next().map(|_| "\n".to_owned())?,
            Ok(name) => name.to_owned(),
            Err(_) => name.iter().copied().map(char::from).collect(),
        };
        let symbol = builder.symbol(&name)?;
        builder.declare(symbol);
        symbols.insert(id, symbol);
    }
}

fn number(field: &[u8]) -> Option<i64> {
    str::from_utf8(field).ok()?.parse().ok()
}

impl<'b> Lines<'b> {
    fn next(&mut self) -> Result<&'b [u8], String> {
        let end = self.rest.iter().position(|&byte| byte == b'\n').ok_or("it ends too soon")?;
        let line = &self.rest[..end];
        (self.rest, self.number) = (&self.rest[end + 1..], self.number + 1);
        Ok(line)
    }

    fn expect(&mut self, line: &str) -> Result<(), String> {
        if self.next()? == line.as_bytes() { Ok(()) } else { Err(self.wrong(&format!("`{line}`"))) }
    }

    fn wrong(&self, expected: &str) -> String {
        format!("unpacked, its line {} should be {expected}", self.number)
    }
}
