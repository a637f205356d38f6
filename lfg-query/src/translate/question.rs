//! The question as a whole: what it asks for, and the columns of its answer.

use super::place::{Place, Role};
use super::reader::{Reader, atom};
use super::store::Stored;
use super::translation::{Layout, Options, Translation};
use super::translator::{Result, Translator};
use crate::domain::{Domain, Names, Sort};
use crate::logic::{Formula, Logic, Quantifier, Var};
use crate::{Limits, Refusal};
use lfg_runtime::{FStructure, Value as Fs};

/// Whether the answer is yes or no.
pub(crate) fn is_polar(fstructure: &FStructure) -> bool {
    let asks = |fs: Fs<'_>| {
        matches!(atom(fs, "QUANT"), Some("WH" | "COUNT" | "SHARE")) || atom(fs, "DEGREE") == Some("WH")
    };
    atom(fstructure.root(), "OP") != Some("LIST") && !fstructure.values().any(asks)
}

pub(crate) fn translate(
    fstructure: &FStructure,
    domain: &Domain,
    names: &Names,
    limits: &Limits,
    options: Options,
) -> Result<Translation> {
    let root = fstructure.root();
    let mut translator = Translator::new(domain, names, limits, Reader::new(fstructure), options);
    translator.is_polar = is_polar(fstructure);
    translator.is_totalled = !translator.is_polar && translator.reader.has(root, "COMBINED");
    let (formula, columns, layout) = translator.question(root)?;
    translator.reader.check_all_read(root)?;
    if let Some(number) = translator.notes.iter().find_map(|notes| notes.top) {
        return Err(Refusal::because(format!("the question does not say which {number} are meant")));
    }
    let Translator { variables, absurdity, checks, .. } = translator;
    match absurdity {
        Some(reason) if !columns.is_empty() => Err(Refusal::because(reason)),
        absurdity => {
            Ok(Translation { logic: Logic { formula, variables, columns }, absurdity, layout, checks })
        }
    }
}

impl Translator<'_> {
    fn question(&mut self, root: Fs<'_>) -> Result<(Formula, Vec<Var>, Layout)> {
        let mut raised = Vec::new();
        let mut body = match self.listed(root) {
            Some(listed) => {
                let mut store = Vec::new();
                self.phrase(listed, &Place::new(Role::Answer), &mut store)?;
                self.close(store, Formula::TRUE, None, &mut raised)?
            }
            None => self.clause(root, None, Role::Argument, &mut raised)?,
        };
        // What indexes the answer stands outside what is asked, and a count inside both.
        let rank = |item: &Stored| match item.quantifier() {
            Some(Quantifier::Wh) => 1,
            Some(Quantifier::Count(_) | Quantifier::Percentage(_)) => 2,
            _ => 0,
        };
        raised.sort_by_key(rank);
        if raised.iter().filter(|item| rank(item) == 2).count() > 1 {
            return Err(Refusal::because("the question asks for two counts at once"));
        }
        if !self.is_polar && !raised.iter().any(|item| rank(item) == 1) {
            return Err(Refusal::because("the question asks for nothing that can be listed"));
        }
        if self.is_totalled {
            body = self.total(&mut raised, body)?;
        }
        let mut columns = Vec::new();
        for item in raised.iter_mut().filter(|_| !self.is_polar) {
            if let Stored::Bind { quantifier, var, .. } = item {
                if *quantifier == Quantifier::Each {
                    *quantifier = Quantifier::Index;
                }
                columns.extend(matches!(quantifier, Quantifier::Wh | Quantifier::Index).then_some(*var));
            }
        }
        // What is added for the layout stands outside a count, like the other columns.
        let layout = self.layout(root, &mut columns, &mut raised, &body)?;
        raised.sort_by_key(|item| rank(item) == 2);
        Ok((self.wrap(raised, body, None)?, columns, layout))
    }

    /// The noun phrase whose referents are the answer: that of a request, or one equated with a bare wh-pronoun.
    fn listed<'f>(&mut self, root: Fs<'f>) -> Option<Fs<'f>> {
        let lacks = |fs: Fs<'_>, attributes: &[&str]| attributes.iter().all(|name| fs.get(name).is_none());
        let is_bare = |subject: &Fs<'_>| {
            atom(*subject, "QUANT") == Some("WH")
                && !lacks(*subject, &["PRONOUN"])
                && lacks(*subject, &["ADJ", "AMONG"])
        };
        let object = root.get("OBJ")?;
        let subject = root.get("SUBJ").filter(is_bare).filter(|_| lacks(root, &["NEG", "ADJ"]));
        match (atom(root, "OP")?, subject) {
            ("LIST", _) => {}
            // A pronoun with a type of its own, such as one for numbers, must fit.
            ("SAME", Some(subject)) if Sort::of(subject.get("TYPE")).meets(&Sort::of(object.get("TYPE"))) => {
                self.reader.take_all(subject, &["PRED", "QUANT", "PRONOUN"]);
            }
            _ => return None,
        }
        self.reader.take_all(root, &["PRED", "OP", "SUBJ", "OBJ"]);
        Some(object)
    }
}
