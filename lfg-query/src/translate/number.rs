//! Numbers, in digits or in words, with their bounds and units.

use super::place::Measure;
use super::reader::{atom, unknown};
use super::translator::{Result, Translator};
use crate::logic::Relation;
use crate::{Refusal, Value};
use lfg_runtime::Value as Fs;

/// A decimal, so that 1.1 million is exactly 1,100,000.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    digits: i128,
    /// A power of ten.
    divisor: i128,
}

impl Decimal {
    const ONE: Decimal = Decimal { digits: 1, divisor: 1 };

    /// Commas must group the digits in threes, or else one might be a decimal comma.
    fn read(text: &str) -> Option<Decimal> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = format!("{}{fraction}", whole.replace(',', "")).parse().ok()?;
        let divisor = 10i128.checked_pow(fraction.len().try_into().ok()?)?;
        whole.split(',').skip(1).all(|group| group.len() == 3).then_some(Decimal { digits, divisor })
    }

    fn times(self, other: Decimal) -> Option<Decimal> {
        Some(Decimal {
            digits: self.digits.checked_mul(other.digits)?,
            divisor: self.divisor.checked_mul(other.divisor)?,
        })
    }

    fn plus(self, other: Decimal) -> Option<Decimal> {
        let digits =
            self.digits.checked_mul(other.divisor)?.checked_add(other.digits.checked_mul(self.divisor)?)?;
        Some(Decimal { digits, divisor: self.divisor.checked_mul(other.divisor)? })
    }

    fn real(self) -> f64 {
        self.digits as f64 / self.divisor as f64
    }

    pub fn value(self) -> Value {
        match i64::try_from(self.digits / self.divisor) {
            Ok(whole) if self.digits % self.divisor == 0 => Value::Integer(whole),
            _ => Value::Real(self.real()),
        }
    }
}

impl Translator<'_> {
    /// `VALUE` times `TIMES` plus `PLUS`.
    pub(super) fn number(&mut self, fs: Fs<'_>) -> Result<Decimal> {
        self.spend(1)?;
        let value = self.value(fs)?;
        let mut part =
            |name| self.reader.take(fs, name).map(|part| lfg_runtime::deep(|| self.number(part))).transpose();
        let (times, plus) = (part("TIMES")?.unwrap_or(Decimal::ONE), part("PLUS")?);
        let number = match plus {
            Some(plus) if !(0.0..value.real()).contains(&plus.real()) => None,
            Some(plus) => value.times(times).and_then(|product| product.plus(plus)),
            None => value.times(times),
        };
        number.ok_or_else(|| Refusal::because("a number is too large, or its parts are out of order"))
    }

    fn value(&mut self, fs: Fs<'_>) -> Result<Decimal> {
        let text = self.reader.need(fs, "VALUE")?.atom().ok_or_else(|| unknown(fs, "VALUE"))?;
        Decimal::read(text).ok_or_else(|| {
            Refusal::because(format!("\"{text}\" is too long, or not a number in the form 1,234.5"))
        })
    }

    /// What a `CARD` demands of a count, or of a value of `measure`.
    pub(super) fn tests(
        &mut self,
        card: Fs<'_>,
        measure: Option<&Measure>,
    ) -> Result<Vec<(Relation, Value)>> {
        let first = self.reader.need(card, "NUMBER")?;
        if [Some(first), card.get("UPTO")].into_iter().flatten().any(|end| atom(end, "DATE").is_some()) {
            return self.dates(card, first);
        }
        let mut low = self.number(first)?;
        let Some(last) = self.reader.take(card, "UPTO") else {
            return Ok(vec![(
                self.relation(card)?.unwrap_or(Relation::Equal),
                self.stored(low, first, measure)?,
            )]);
        };
        let high = self.number(last)?;
        // "Between 5 and 10 million" starts at 5 million, and "between 500 and 2 million" at 500.
        if first.get("TIMES").is_none() && last.get("TIMES").is_some() {
            low = low.times(self.value(last)?).filter(|scaled| scaled.real() <= high.real()).unwrap_or(low);
        }
        let low = self.stored(low, if first.get("UNIT").is_some() { first } else { last }, measure)?;
        let high = self.stored(high, if last.get("UNIT").is_some() { last } else { first }, measure)?;
        let (low, high) = if low.as_number() <= high.as_number() { (low, high) } else { (high, low) };
        Ok(vec![(Relation::AtLeast, low), (Relation::AtMost, high)])
    }

    /// As [`Translator::tests`], where there is a date. The other end of a range may be a year.
    fn dates(&mut self, card: Fs<'_>, first: Fs<'_>) -> Result<Vec<(Relation, Value)>> {
        let mut ends = Vec::new();
        for end in [Some(first), self.reader.take(card, "UPTO")].into_iter().flatten() {
            ends.push(match self.reader.take(end, "DATE").and_then(Fs::atom) {
                Some(date) => Value::Text(date.to_owned()),
                None => self.number(end)?.value(),
            });
        }
        let relations = match ends.len() {
            1 => vec![self.relation(card)?.unwrap_or(Relation::Equal)],
            _ => vec![Relation::AtLeast, Relation::AtMost],
        };
        Ok(relations.into_iter().zip(ends).collect())
    }

    /// The number in a `CARD` that is one whole number and no more.
    pub(super) fn exactly(&mut self, card: Fs<'_>) -> Result<i64> {
        match self.tests(card, None)?[..] {
            [(Relation::Equal, Value::Integer(number @ 1..))] => Ok(number),
            _ => Err(unknown(card, "NUMBER")),
        }
    }

    /// `number`, which has the unit of `fs`, as the database would store it.
    fn stored(&mut self, number: Decimal, fs: Fs<'_>, measure: Option<&Measure>) -> Result<Value> {
        let Some(unit) = self.reader.take(fs, "UNIT") else { return Ok(number.value()) };
        let unit = unit.form().ok_or_else(|| unknown(fs, "UNIT"))?.name();
        let factor = self.factor(unit, measure)?;
        Ok(if factor == 1.0 { number.value() } else { Value::Real(number.real() / factor) })
    }

    /// How many of `unit` a stored 1 of `measure` is.
    pub(super) fn factor(&self, unit: &str, measure: Option<&Measure>) -> Result<f64> {
        let Measure { predicate, bearer, .. } = measure
            .ok_or_else(|| Refusal::because(format!("nothing here is measured in the unit `{unit}`")))?;
        let factor = self
            .domain
            .unit(predicate, unit)
            .or_else(|| self.domain.unit(self.domain.scale(predicate, bearer).ok()?, unit));
        factor.ok_or_else(|| {
            Refusal::because(format!("the description does not give `{predicate}` the unit `{unit}`"))
        })
    }
}
