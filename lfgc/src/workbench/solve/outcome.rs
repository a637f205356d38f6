//! What came of each description in a text.

use super::Solution;
use lfg_runtime::{Fault, FaultKind};
use std::fmt;
use std::ops::Range;

/// The solutions of a text's descriptions, and the faults of those that have none.
#[derive(Clone, Debug)]
pub struct Outcome {
    name: String,
    solutions: Vec<Solution>,
    verdicts: Vec<Verdict>,
}

#[derive(Clone, Debug)]
enum Verdict {
    Solved { built: Range<usize>, count: u128, is_saturated: bool },
    Failed(Vec<Fault>),
}

impl Outcome {
    pub(super) fn new(name: &str) -> Outcome {
        Outcome { name: name.into(), solutions: Vec::new(), verdicts: Vec::new() }
    }

    pub(super) fn solved(
        &mut self,
        solutions: impl Iterator<Item = Solution>,
        count: u128,
        is_saturated: bool,
    ) {
        let start = self.solutions.len();
        self.solutions.extend(solutions);
        self.verdicts.push(Verdict::Solved { built: start..self.solutions.len(), count, is_saturated });
    }

    /// Restates the faults of the stand-in grammar in terms of the text.
    pub(super) fn failed(&mut self, mut faults: Vec<Fault>, lines_before: usize) {
        for fault in &mut faults {
            fault.word.clear();
            fault.value = None;
            fault.schemata.retain(|culprit| !culprit.schema.starts_with("(↑"));
            for culprit in &mut fault.schemata {
                culprit.schema = culprit.schema.replace("`%", "\0").replace('%', "").replace('\0', "`%");
                culprit.location.file.clone_from(&self.name);
                culprit.location.line += lines_before as u32;
                (culprit.word, culprit.category) = (None, String::new());
            }
        }
        self.verdicts.push(Verdict::Failed(faults));
    }

    /// Whether every description has a solution.
    pub fn is_solved(&self) -> bool {
        self.verdicts.iter().all(|verdict| matches!(verdict, Verdict::Solved { .. }))
    }

    /// The solutions, in order; at most 100 of each description. Only a disjunction or an uncertain path
    /// gives a description more than one.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// The clashes and unmet constraints of the descriptions that have no solution.
    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.verdicts.iter().flat_map(|verdict| match verdict {
            Verdict::Failed(faults) => faults.as_slice(),
            Verdict::Solved { .. } => &[],
        })
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut paragraphs = Vec::new();
        for (verdict, number) in self.verdicts.iter().zip(1..) {
            paragraphs.extend((self.verdicts.len() > 1).then(|| format!("description {number}")));
            match verdict {
                Verdict::Failed(faults) => {
                    paragraphs
                        .push(faults.iter().map(describe).fold("no solution".into(), |all, one| all + &one));
                }
                Verdict::Solved { built, count: 1, .. } => {
                    paragraphs.push(self.solutions[built.start].to_string())
                }
                Verdict::Solved { built, count, is_saturated } => {
                    let bound = if *is_saturated { "at least " } else { "" };
                    let each = self.solutions[built.clone()].iter().zip(1..);
                    paragraphs.extend(
                        each.map(|(one, number)| format!("solution {number} of {bound}{count}\n{one}")),
                    );
                }
            }
        }
        f.write_str(&paragraphs.join("\n\n"))
    }
}

fn describe(fault: &Fault) -> String {
    let heading = match &fault.kind {
        FaultKind::Unmet => "\n  unmet constraint".into(),
        _ => format!("\n  {fault}"),
    };
    fault
        .schemata
        .iter()
        .fold(heading, |all, culprit| all + &format!("\n    {}: {}", culprit.location, culprit.schema))
}
