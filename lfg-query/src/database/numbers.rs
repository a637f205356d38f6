//! Numbers as spreadsheets write them.

use crate::Value;
use crate::spelling::is_missing;
use unicode_normalization::UnicodeNormalization;

/// What may stand before or after a number, and the sign that it is known by.
const SIGNS: [(&str, char); 12] = [
    ("US$", '$'),
    ("$", '$'),
    ("€", '€'),
    ("£", '£'),
    ("¥", '¥'),
    ("₹", '₹'),
    ("%", '%'),
    ("USD", '$'),
    ("EUR", '€'),
    ("GBP", '£'),
    ("JPY", '¥'),
    ("CHF", '₣'),
];

/// Reads a number that may be money or a percentage: `-$5`, `($5.00)`, `5,00 €`, `15%`, which is 15.
pub(super) fn read(cell: &str, decimal: char) -> Option<Value> {
    read_plain(cell, decimal)
        .or_else(|| cell.contains(char::is_numeric).then(|| read_plain(&unsigned(cell).0, decimal))?)
}

/// As [`read`], where the cell is known to be meant as a number, so that "007" is one.
pub(super) fn read_quantity(cell: &str, decimal: char) -> Option<Value> {
    read(cell, decimal).or_else(|| cell.parse().ok().map(Value::Integer))
}

/// The cell with no currency or percent sign, and with a minus for an accountant's brackets; and that sign.
fn unsigned(cell: &str) -> (String, Option<char>) {
    let cell: &str = &cell.nfkc().collect::<String>();
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negated = bracketed.or(cell.strip_prefix(['-', '−']));
    let rest = negated.unwrap_or(cell).trim();
    let found = SIGNS.iter().find_map(|&(text, sign)| {
        // "USD100" may be a code.
        let before = rest.strip_prefix(text).filter(|rest| text.ends_with(sign) || rest.starts_with(' '));
        Some((before.or(rest.strip_suffix(text))?.trim(), sign))
    });
    let minus = if negated.is_some() { "-" } else { "" };
    (format!("{minus}{}", found.map_or(rest, |found| found.0)), found.map(|found| found.1))
}

/// Reads `cell` with `decimal` as its decimal mark. The other mark, a space or an apostrophe may group
/// the digits in threes. A code with a leading zero is no number, nor one too long to keep its digits.
fn read_plain(cell: &str, decimal: char) -> Option<Value> {
    let unsigned = cell.strip_prefix(['-', '−', '+']).unwrap_or(cell);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let (mantissa, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’']);
    let first = groups.next()?;
    let is_grouped = first.len() < whole.len();
    let is_whole = mantissa.len() == whole.len();
    let well_formed = digits(first)
        && digits(fraction)
        && !(whole.len() > 1 && first.starts_with('0'))
        && (!is_grouped || (1..=3).contains(&first.len()))
        && groups.all(|group| group.len() == 3 && digits(group))
        // "12E3" is more often a code than a number; spreadsheets write "1.2E+04".
        && (exponent.is_empty() || !is_whole || exponent.contains(['+', '-']));
    if !well_formed {
        return None;
    }
    let sign = if cell.starts_with(['-', '−']) { "-" } else { "" };
    if is_whole && exponent.is_empty() && !is_grouped && cell.is_ascii() {
        return cell.parse().ok().map(Value::Integer);
    }
    let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
    if is_whole && exponent.is_empty() {
        return format!("{sign}{whole}").parse().ok().map(Value::Integer);
    }
    format!("{sign}{whole}.{fraction}{exponent}")
        .parse()
        .ok()
        .filter(|real: &f64| real.is_finite())
        .map(Value::Real)
}

/// What the cells of one column show about how it is written.
#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    pub numbers: u64,
    /// The first cell, with its line, of each kind.
    pub text: Option<(u64, String)>,
    pub only_with_point: Option<(u64, String)>,
    pub only_with_comma: Option<(u64, String)>,
    /// A number with either mark, but not the same one: `1.234`.
    pub ambiguous: Option<(u64, String)>,
    pub texts: u64,
    /// How many of those stand for a missing value.
    missing: u64,
    pub signs: Vec<char>,
    pub sum_with_point: f64,
    pub sum_with_comma: f64,
}

impl Evidence {
    pub fn note(&mut self, cell: &str, line: u64) {
        if cell.is_empty() {
            return;
        }
        let with_point = read(cell, '.');
        let with_comma =
            if cell.contains(['.', ',', '．', '，']) { read(cell, ',') } else { with_point.clone() };
        let is_number = with_point.is_some() || with_comma.is_some();
        *if is_number { &mut self.numbers } else { &mut self.texts } += 1;
        self.missing += u64::from(is_missing(cell));
        if is_number && !cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            self.signs.extend(unsigned(cell).1.filter(|sign| !self.signs.contains(sign)));
        }
        self.sum_with_point += with_point.as_ref().and_then(Value::as_number).unwrap_or(0.0);
        self.sum_with_comma += with_comma.as_ref().and_then(Value::as_number).unwrap_or(0.0);
        let kind = match (with_point, with_comma) {
            (None, None) => &mut self.text,
            (Some(_), None) => &mut self.only_with_point,
            (None, Some(_)) => &mut self.only_with_comma,
            (one, other) if one != other => &mut self.ambiguous,
            _ => return,
        };
        kind.get_or_insert_with(|| (line, cell.to_owned()));
    }

    /// The SQL type for a column that [is numeric](Evidence::is_numeric). With none, SQLite keeps each
    /// cell as it is given; codes and names that happen to be digits are best all text.
    pub fn declared_type(&self) -> &'static str {
        match &self.text {
            None => "NUMERIC",
            Some((_, cell)) if self.numbers + self.missing > self.texts && !cell.starts_with('0') => "",
            Some(_) => "TEXT",
        }
    }

    /// Whether the column holds numbers, with perhaps a few cells such as "n/a".
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers + self.missing >= self.texts
    }

    /// The decimal mark: as stated, or as the cells show, or as `all` the columns of the table do.
    /// Failing those it is a point only if that `is_usual`.
    pub fn decimal_mark(
        &self,
        all: &[Evidence],
        is_usual: bool,
        stated: Option<char>,
    ) -> Result<char, (u64, String)> {
        let numeric = || all.iter().filter(|other| other.is_numeric());
        let points = numeric().any(|other| other.only_with_point.is_some());
        let commas = numeric().any(|other| other.only_with_comma.is_some());
        let mark = match (stated, &self.only_with_point, &self.only_with_comma, &self.ambiguous) {
            (Some(mark), ..) => mark,
            (_, Some(_), ..) => '.',
            (_, _, Some(_), _) => ',',
            (.., Some(_)) if commas && !points => ',',
            (.., Some((line, cell))) if points == commas && !is_usual => {
                let message = format!(
                    "\"{cell}\" is one number with a decimal point and another with a decimal comma; \
                 say which with --decimal, or with decimal = \".\" or \",\" under [csv] in the description"
                );
                return Err((*line, message));
            }
            _ => '.',
        };
        match if mark == '.' { &self.only_with_comma } else { &self.only_with_point } {
            Some((line, cell)) => {
                Err((*line, format!("\"{cell}\" does not have the column's decimal mark, \"{mark}\"")))
            }
            None => Ok(mark),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_either_convention() {
        for (cell, decimal, value) in [
            ("-12", '.', Value::Integer(-12)),
            ("−12", '.', Value::Integer(-12)),
            ("1,234,567", '.', Value::Integer(1_234_567)),
            ("1.234", ',', Value::Integer(1234)),
            ("1.234", '.', Value::Real(1.234)),
            ("1\u{a0}234,5", ',', Value::Real(1234.5)),
            ("$1,030.50", '.', Value::Real(1030.5)),
            ("($5)", '.', Value::Integer(-5)),
            ("-£5", '.', Value::Integer(-5)),
            ("1.030,5\u{a0}€", ',', Value::Real(1030.5)),
            ("15 %", '.', Value::Integer(15)),
            ("0,5", ',', Value::Real(0.5)),
            ("1.8E+07", '.', Value::Real(18e6)),
        ] {
            assert_eq!(read(cell, decimal), Some(value), "{cell}");
        }
    }

    #[test]
    fn leaves_codes_alone() {
        for cell in
            ["007", "12E3", "1,23", "0,123", "1.2.3", "2020-01-02", "12345678901234567890", ".", "-", "inf"]
        {
            assert_eq!(read(cell, '.'), None, "{cell}");
        }
    }
}
