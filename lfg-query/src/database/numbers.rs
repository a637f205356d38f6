//! Numbers as spreadsheets write them.

use crate::Value;

/// Reads `cell` with `decimal` as its decimal mark. The other mark, a space or an apostrophe may group
/// the digits in threes. A code with a leading zero is no number, nor one too long to keep its digits.
pub(super) fn read(cell: &str, decimal: char) -> Option<Value> {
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
    pub sum_with_point: f64,
    pub sum_with_comma: f64,
}

impl Evidence {
    pub fn note(&mut self, cell: &str, line: u64) {
        if cell.is_empty() {
            return;
        }
        let with_point = read(cell, '.');
        let with_comma = if cell.contains(['.', ',']) { read(cell, ',') } else { with_point.clone() };
        let is_number = with_point.is_some() || with_comma.is_some();
        *if is_number { &mut self.numbers } else { &mut self.texts } += 1;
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
            Some((_, cell)) if self.numbers > self.texts && !cell.starts_with('0') => "",
            Some(_) => "TEXT",
        }
    }

    /// Whether the column holds numbers, with perhaps a few cells such as "n/a".
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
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
