//! What the grammar as a whole does with each attribute.

use super::Lowering;
use lfg_runtime::program::{Mark, Program, Symbol, attribute};
use rustc_hash::{FxHashMap, FxHashSet};

/// What lowering has seen of the schemata.
#[derive(Default)]
pub(super) struct Survey {
    /// The symbols that are steps of paths, with a count that is exact for `FN`; and whether each is ever an atom.
    steps: FxHashMap<Symbol, u32>,
    atoms: Vec<bool>,
    /// The attributes on the paths of arguments, and those that are governed from another structure.
    pub governed: FxHashSet<Symbol>,
    pub governed_from_outside: FxHashSet<Symbol>,
    /// Some attribute can become governed in a way that no form's arguments show.
    pub governs_indirectly: bool,
    pub inside_out: FxHashSet<Symbol>,
    pub internal: FxHashSet<Symbol>,
    pub followed: FxHashSet<(Symbol, Symbol)>,
    /// The atom of each constraint that compares a form's name with one.
    pub compared: Vec<Symbol>,
    pub instantiated: FxHashSet<Symbol>,
    /// Some attribute is named by a value.
    pub names_attributes: bool,
}

impl Survey {
    pub fn note_step(&mut self, symbol: Symbol) {
        *self.steps.entry(symbol).or_default() += 1;
    }

    pub fn note_atom(&mut self, symbol: Symbol) {
        if self.atoms.len() <= symbol as usize {
            self.atoms.resize(symbol as usize + 1, false);
        }
        self.atoms[symbol as usize] = true;
    }

    pub fn uses(&self, symbol: Symbol) -> u32 {
        self.steps.get(&symbol).copied().unwrap_or(0)
    }

    pub fn is_atom(&self, symbol: Symbol) -> bool {
        self.atoms.get(symbol as usize) == Some(&true)
    }
}

/// It goes by the name, so it may be asked before the attributes have their flags.
pub(super) fn is_projection(program: &Program, attribute: Symbol) -> bool {
    program.symbols.get(attribute).ends_with("::")
}

impl Lowering<'_> {
    /// Gives the symbols that are used as attributes.
    pub(super) fn attributes(&mut self) -> Vec<Symbol> {
        let (grammar, survey) = (self.grammar, &self.survey);
        let program = &mut self.program;
        let mut flags = vec![0; program.symbols.len()];
        let mut raise = |symbols: &mut dyn Iterator<Item = &Symbol>, flag: u8| {
            symbols.for_each(|&symbol| flags[symbol as usize] |= flag)
        };
        let governable: Vec<Symbol> =
            grammar.governable.clone().unwrap_or_else(|| survey.governed.iter().copied().collect());
        // A structure with a `PRED` may yet turn into a set that keeps it, and whose members govern its functions.
        let is_direct = !survey.governs_indirectly && !grammar.nondistributives.contains(&program.known.pred);
        let is_local = |symbol: &&Symbol| is_direct && !survey.governed_from_outside.contains(symbol);
        let used: Vec<Symbol> = survey.steps.keys().copied().collect();
        raise(&mut governable.iter(), attribute::GOVERNABLE);
        raise(&mut governable.iter().filter(is_local), attribute::LOCALLY_GOVERNED);
        raise(&mut grammar.nondistributives.iter(), attribute::NONDISTRIBUTIVE);
        raise(&mut survey.inside_out.iter(), attribute::INSIDE_OUT);
        raise(
            &mut used.iter().filter(|&&symbol| is_projection(program, symbol)),
            attribute::PROJECTION | attribute::NONDISTRIBUTIVE,
        );
        raise(
            &mut survey.internal.iter(),
            attribute::INTERNAL | attribute::PROJECTION | attribute::NONDISTRIBUTIVE,
        );
        raise(&mut survey.instantiated.iter(), attribute::INSTANTIATED);
        raise(&mut survey.compared.iter(), attribute::COMPARED);
        program.attributes = flags;
        program.devices.instances = !survey.instantiated.is_empty();

        let symbols = &program.symbols;
        let mentioned = |name: &str| symbols.find(name).filter(|&symbol| survey.uses(symbol) > 0);
        let known = &mut program.known;
        [known.mother, known.left_sister, known.right_sister, known.phi] =
            ["MOTHER", "LEFT_SISTER", "RIGHT_SISTER", "f::"].map(mentioned);
        let known = &program.known;
        let parts = known.thematic.iter().chain(&known.nonthematic);
        let is_read =
            |&part: &Symbol| survey.uses(part) > 0 || survey.names_attributes && survey.is_atom(part);
        program.devices.form_parts = parts.into_iter().any(is_read);
        program.devices.form_names = is_read(&known.name);
        program.devices.any_form_name = survey.uses(known.name) as usize > survey.compared.len()
            || survey.names_attributes && survey.is_atom(known.name);
        program.devices.complex_predicates = known.thematic.iter().any(is_read) && survey.governs_indirectly;
        // Coherence is checked even where no form could satisfy it.
        program.devices.forms |=
            governable.iter().any(|&symbol| survey.uses(symbol) > 0 || survey.names_attributes);
        program.devices.ranking = program.marks.iter().any(|mark| mark.rank.is_some());
        // What a word says within a projection is seldom of concern to another.
        let is_common = |pair: &(Symbol, Symbol)| !program.is(pair.0, attribute::PROJECTION);
        program.followed = survey.followed.iter().copied().filter(is_common).collect();
        program.followed.sort_unstable();
        let is_named = |&symbol: &Symbol| survey.names_attributes && survey.is_atom(symbol);
        let mut shown: Vec<Symbol> = governable.into_iter().filter(is_named).chain(used).collect();
        shown.retain(|&symbol| !program.is(symbol, attribute::INTERNAL));
        shown.sort_unstable();
        shown.dedup();
        shown
    }

    /// The index of an optimality mark.
    pub(super) fn mark(&mut self, name: Symbol) -> u32 {
        let marks = &mut self.program.marks;
        if let Some(index) = marks.iter().position(|mark| mark.name == name) {
            return index as u32;
        }
        let ranked = |ranking: &[crate::expanded::Rank], nogood: &[Symbol]| {
            let mark = Mark { name, nogood: nogood.contains(&name), ..Mark::default() };
            let place = (0..).zip(ranking).find_map(|(rank, equals)| {
                let ranked = equals.marks.iter().find(|ranked| ranked.name == name)?;
                Some(Mark {
                    rank: Some(rank),
                    preferred: ranked.preferred,
                    ungrammatical: ranked.ungrammatical,
                    pass: equals.pass,
                    ..mark
                })
            });
            place.unwrap_or(mark)
        };
        let grammar = self.grammar;
        marks.push(ranked(&grammar.ranking, &grammar.nogood));
        self.program.generation_marks.push(ranked(&grammar.generation.0, &grammar.generation.1));
        marks.len() as u32 - 1
    }
}
