//! What there is to show of one sentence.

use super::View;
use lfg_runtime::{Analysis, Explanation, Fault, LimitError};
use std::fmt::Display;
use unicode_width::UnicodeWidthStr;

/// A sentence with the analyses to show, or with the reason why it has none.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) sentence: String,
    pub(super) count: String,
    pub(super) analyses: Vec<Analysis>,
    pub(super) view: View,
    /// The number of the first analysis.
    pub(super) first: u128,
    explanation: Option<Explanation>,
    refusal: Option<LimitError>,
}

/// An analysis to draw, or a near miss with its faults.
pub(super) struct Figure<'a> {
    pub caption: String,
    pub analysis: &'a Analysis,
    pub faults: &'a [Fault],
}

impl Report {
    /// `count` is the number of all the sentence's analyses, such as `5` or `2+3`; `analyses` may be fewer.
    pub fn new(sentence: &str, count: impl Display, analyses: Vec<Analysis>) -> Report {
        Report {
            sentence: sentence.into(),
            count: count.to_string(),
            analyses,
            view: View::default(),
            first: 1,
            explanation: None,
            refusal: None,
        }
    }

    /// Adds the reason why there is no analysis.
    pub fn explained(self, explanation: Explanation) -> Report {
        Report { explanation: Some(explanation), ..self }
    }

    /// Chooses what the pictures show.
    pub fn viewed(self, view: View) -> Report {
        Report { view, ..self }
    }

    /// Numbers the analyses from `first`, for a report on a later stretch of them.
    pub fn numbered_from(self, first: u128) -> Report {
        Report { first, ..self }
    }

    /// A sentence that passed a limit.
    pub fn refused(sentence: &str, limit: LimitError) -> Report {
        Report { refusal: Some(limit), ..Report::new(sentence, "", Vec::new()) }
    }

    pub(super) fn has_failed(&self) -> bool {
        self.refusal.is_some() || self.count == "0"
    }

    /// One line: how many analyses there are.
    pub(super) fn summary(&self) -> String {
        match (self.refusal, self.count.as_str()) {
            (Some(limit), _) => limit.to_string(),
            (_, "0") => "no analysis".into(),
            (_, "1") => "1 analysis".into(),
            (_, count) if count == self.analyses.len().to_string() => format!("{count} analyses"),
            (_, count) => format!("{count} analyses, {} shown", self.analyses.len()),
        }
    }

    /// The lines of an explanation that has no near misses to draw.
    pub(super) fn reason(&self) -> Vec<String> {
        match &self.explanation {
            None | Some(Explanation::Grammatical | Explanation::NoFStructure(_)) => Vec::new(),
            Some(explanation) => explanation.to_string().lines().map(|line| line.trim().into()).collect(),
        }
    }

    pub(super) fn figures(&self) -> Vec<Figure<'_>> {
        let analyses = self.analyses.iter().zip(0..).map(|(analysis, place)| {
            let mut caption = format!("analysis {}", self.first.saturating_add(place));
            if !analysis.is_optimal() {
                caption += ", dispreferred";
            }
            if analysis.is_ungrammatical() {
                caption += ", marked ungrammatical";
            }
            if analysis.marks().len() > 0 {
                caption += &format!(" (marks: {})", analysis.marks().collect::<Vec<_>>().join(" "));
            }
            Figure { caption, analysis, faults: &[] }
        });
        let misses = match &self.explanation {
            Some(Explanation::NoFStructure(misses)) => misses.as_slice(),
            _ => &[],
        };
        let misses = misses.iter().zip(1..).map(|(miss, number)| Figure {
            caption: format!("near miss {number}"),
            analysis: &miss.analysis,
            faults: &miss.faults,
        });
        analyses.chain(misses).collect()
    }

    /// An only analysis goes without saying.
    pub(super) fn needs_caption(&self, figure: &Figure) -> bool {
        self.count != "1" || figure.analysis.marks().len() > 0
    }

    /// The lines above a figure in a format that draws each by itself.
    pub(super) fn legend(&self, figure: Option<&Figure>) -> Vec<String> {
        let Some(figure) = figure else { return [vec![self.summary()], self.reason()].concat() };
        let mut lines = Vec::new();
        if self.needs_caption(figure) {
            lines.push(format!("{}: {}", self.summary(), figure.caption));
        }
        for fault in figure.faults {
            lines.push(fault.to_string());
            lines.extend(fault.schemata.iter().map(|culprit| format!("– {culprit}")));
        }
        lines
    }

    /// The sentence and the legend, broken into lines for a page that is by default `columns` wide.
    pub(super) fn heading(&self, figure: Option<&Figure>, columns: usize) -> (Vec<String>, Vec<String>) {
        let columns = self.view.width.unwrap_or(columns);
        let legend = self.legend(figure).iter().flat_map(|line| wrapped(line, columns)).collect();
        (wrapped(&self.sentence, columns), legend)
    }
}

fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < columns => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

impl Figure<'_> {
    /// Whether a fault lies at the value with this number.
    pub fn blames(&self, value: usize) -> bool {
        self.faults.iter().any(|fault| fault.value == Some(value))
    }
}
