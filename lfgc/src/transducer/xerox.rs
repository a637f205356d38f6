//! Xerox's plain binary files. The layout has no public description; docs/words.md gives what is known.

use super::builder::Builder;
use super::formats::{Format, Refusal};
use lfg_runtime::words::{Symbol, Transducer};

const VERSIONS: [u8; 2] = [0x08, 0x13];
const START_IS_FINAL: u32 = 0x100;

/// The types of value.
const STRING: u8 = 2;
const LIST: u8 = 5;
/// Strings that follow the name of their package.
const KEYWORDS: u8 = 0x43;

/// The bits of a number's or an arc's first byte.
const MORE: u8 = 0x80;
const ARC: u8 = 0x40;
const LAST: u8 = 0x20;
const TO_FINAL: u8 = 0x10;

/// Lists in the properties nest no deeper.
const DEEPEST: u32 = 16;

type Read<T> = Result<T, Refusal>;

fn damaged<T>(what: &str) -> Read<T> {
    Err(Refusal::Damaged(what.into()))
}

struct Bytes<'b>(&'b [u8]);

pub(super) fn read(file: &[u8], builder: Builder) -> Read<Transducer> {
    let fixed = |at: usize, size| {
        let bytes = file.get(at..at + size)?;
        Some(bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte)))
    };
    if let Some(length) = fixed(0, 4).filter(|&length| length != file.len()) {
        return damaged(&format!("it has {} bytes, but its header says {length}", file.len()));
    }
    // Later versions give the start of the body once more.
    let header = fixed(11, 2).unwrap_or(0);
    let start = if fixed(header, 4) == Some(header + 4) { header + 4 } else { header };
    match body(file.get(start..).unwrap_or_default(), builder) {
        Err(Refusal::Damaged(_)) if !VERSIONS.contains(&file[4]) => {
            Err(Refusal::Unsupported(Format::OtherXerox))
        }
        result => result,
    }
}

fn body(body: &[u8], mut builder: Builder) -> Read<Transducer> {
    let mut bytes = Bytes(body);
    let (states, arcs, flags) = (bytes.number()?, bytes.number()?, bytes.number()?);
    for _ in 0..bytes.number()? {
        bytes.string()?;
        let kind = bytes.byte()?;
        bytes.skip_value(kind, 0)?;
    }
    let symbols = symbols(&mut bytes, &mut builder)?;
    let labels = labels(&mut bytes, &symbols, &mut builder)?;
    let found = network(&mut bytes, &labels, arcs > 0, flags & START_IS_FINAL != 0, &mut builder)?;
    if found != (states, arcs) {
        let (found_states, found_arcs) = found;
        return damaged(&format!(
            "it has {found_states} states and {found_arcs} arcs, but its header says {states} and {arcs}"
        ));
    }
    if bytes.number()? as usize != body.len() || !bytes.0.is_empty() {
        return damaged("it does not end where its arcs do");
    }
    Ok(builder.finish())
}

fn symbols(bytes: &mut Bytes, builder: &mut Builder) -> Read<Vec<Symbol>> {
    let (count, mut symbols) = (bytes.number()?, vec![Symbol::EPSILON, Symbol::UNKNOWN]);
    match bytes.byte()? {
        STRING => {}
        KEYWORDS => drop(bytes.string()?),
        _ => return Err(Refusal::Unsupported(Format::OtherXerox)),
    }
    for _ in 0..count {
        let symbol = builder.symbol(&bytes.string()?).map_err(Refusal::Damaged)?;
        builder.declare(symbol);
        symbols.push(symbol);
    }
    Ok(symbols)
}

fn labels(bytes: &mut Bytes, symbols: &[Symbol], builder: &mut Builder) -> Read<Vec<u32>> {
    let count = bytes.number()?;
    if bytes.byte()? != 2 {
        return Err(Refusal::Unsupported(Format::OtherXerox));
    }
    let label = |_| {
        let (upper, lower) =
            match [bytes.number()?, bytes.number()?].map(|it| symbols.get(it as usize).copied()) {
                [Some(Symbol::UNKNOWN), Some(Symbol::UNKNOWN)] => (Symbol::IDENTITY, Symbol::IDENTITY),
                [Some(upper), Some(lower)] => (upper, lower),
                _ => return damaged("a label has a symbol that is not in the alphabet"),
            };
        builder.label(upper, lower).map_err(Refusal::Damaged)
    };
    (0..count).map(label).collect()
}

/// Reads the arcs, which stand depth first, and gives the numbers of states and arcs.
fn network(
    bytes: &mut Bytes,
    labels: &[u32],
    has_arcs: bool,
    start_is_final: bool,
    builder: &mut Builder,
) -> Read<(u32, u32)> {
    let new_state = |builder: &mut Builder, is_final| {
        let state = builder.new_state().map_err(Refusal::Damaged)?;
        if is_final {
            builder.set_final(state);
        }
        Ok(state)
    };
    let start = new_state(builder, start_is_final)?;
    // The states that have arcs still to come.
    let (mut open, mut states, mut arcs) = (Vec::from_iter(has_arcs.then_some(start)), 1, 0);
    while let Some(&from) = open.last() {
        let first = bytes.byte()?;
        let label = bytes.rest_of_number(first, 0x0f)?;
        let Some(&label) = labels.get(label as usize).filter(|_| first & ARC != 0) else {
            return damaged("an arc has no label");
        };
        if first & LAST != 0 {
            open.pop();
        }
        let (is_final, arcs_follow) =
            (first & TO_FINAL != 0, bytes.0.first().is_some_and(|next| next & ARC != 0));
        let to = if arcs_follow { states } else { bytes.number()? };
        if to == states {
            states = new_state(builder, is_final)? + 1;
            open.extend(arcs_follow.then_some(to));
        } else if to > states {
            return damaged("an arc leads to a state that is not there");
        } else if builder.is_final(to) != is_final {
            return damaged("its arcs disagree on whether a state is final");
        }
        builder.labelled_arc(from, to, label);
        arcs += 1;
    }
    Ok((states, arcs))
}

impl Bytes<'_> {
    #[inline]
    fn byte(&mut self) -> Read<u8> {
        self.0.split_off_first().map_or_else(|| damaged("it ends too soon"), |&byte| Ok(byte))
    }

    #[inline]
    fn number(&mut self) -> Read<u32> {
        match self.byte()? {
            first if first & ARC == 0 => self.rest_of_number(first, 0x3f),
            _ => damaged("an arc stands where a number should"),
        }
    }

    /// `bits` are those of the first byte that belong to the number.
    #[inline]
    fn rest_of_number(&mut self, mut byte: u8, bits: u8) -> Read<u32> {
        let mut value = u32::from(byte & bits);
        while byte & MORE != 0 {
            byte = self.byte()?;
            let Some(shifted) = value.checked_mul(0x80) else { return damaged("a number is too large") };
            value = shifted | u32::from(byte & !MORE);
        }
        Ok(value)
    }

    fn string(&mut self) -> Read<String> {
        let length = (self.number()? as usize).saturating_mul(2);
        let Some(units) = self.0.split_off(..length) else { return damaged("it ends too soon") };
        let units: Vec<_> = units.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect();
        Ok(String::from_utf16_lossy(&units))
    }

    fn skip_value(&mut self, kind: u8, depth: u32) -> Read<()> {
        match kind {
            STRING => self.string().map(drop),
            LIST if depth < DEEPEST => {
                let (count, kind) = (self.number()?, self.byte()?);
                (0..count).try_for_each(|_| self.skip_value(kind, depth + 1))
            }
            _ => Err(Refusal::Unsupported(Format::OtherXerox)),
        }
    }
}
