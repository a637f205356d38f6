//! The row of totals that a spreadsheet often has at its foot.

use super::numbers::{self, Evidence};
use csv::StringRecord;

/// Among fewer numbers, one is too often the sum of the others by chance, as in 1, 2, 3.
const FEWEST_ADDENDS: u64 = 3;
/// Figures are often rounded after they are added.
const ROUNDING: f64 = 0.005;

/// What the last row of a table is.
pub(super) enum Foot {
    Data,
    /// It is called a total, and it adds up.
    Totals,
    /// Only one of the two is so; this says which.
    Doubtful(&'static str),
}

/// `evidence` is of all the rows, `last` included. `is_total` knows the words for a total.
pub(super) fn judge(
    last: &StringRecord,
    evidence: &[Evidence],
    is_total: &mut dyn FnMut(&str) -> bool,
) -> Foot {
    let (mut figures, mut sums, mut telling) = (0, 0, 0);
    for (cell, column) in last.iter().map(str::trim).zip(evidence) {
        let read = |mark| numbers::read(cell, mark).and_then(|number| number.as_number());
        let values = [(read('.'), column.sum_with_point), (read(','), column.sum_with_comma)];
        let misses = |value: Option<f64>, all: f64| Some((all / value.filter(|&n| n != 0.0)? - 2.0).abs());
        let miss = values.iter().filter_map(|&(value, all)| misses(value, all)).fold(f64::MAX, f64::min);
        figures += usize::from(values.iter().any(|(value, _)| value.is_some()));
        sums += usize::from(miss <= ROUNDING);
        telling += usize::from(miss < 1e-9 && column.numbers > FEWEST_ADDENDS);
    }
    let label = last.iter().find(|cell| cell.contains(char::is_alphabetic)).unwrap_or_default();
    let mut words = label.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    match words.any(|word| is_total(&word.to_lowercase())) {
        true if sums > 0 => Foot::Totals,
        true => Foot::Doubtful("is named like a total but is not the sum of the rows above"),
        false if telling > 0 && telling == figures => Foot::Doubtful("is the sum of the rows above"),
        false => Foot::Data,
    }
}
