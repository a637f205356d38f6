//! Random designators.

use super::dice::*;
use super::grammar::*;

impl Dice {
    fn attribute(&mut self, kind: &[Name]) -> Step {
        let any = ["SUBJ", "OBJ", "NUM", "ADJ", "PRED"];
        Step::Attribute(if self.uses(Device::Misuse, 15) { self.pick(&any) } else { self.pick(kind) })
    }

    pub fn base(&mut self) -> Base {
        if self.uses(Device::Sharing, 15) {
            Base::Local(self.pick(&["x", "x", "y"]))
        } else if self.has_down && self.chance(50) {
            Base::Down
        } else {
            Base::Up
        }
    }

    /// A designator for an f-structure.
    pub fn structure(&mut self) -> Designator {
        Designator {
            base: self.base(),
            path: self.some(&[0, 0, 0, 0, 1, 1, 1, 2], |dice| dice.attribute(&FUNCTIONS)),
        }
    }

    pub fn under(&mut self, structure: Designator, kind: &[Name]) -> Designator {
        structure.then(self.attribute(kind))
    }

    /// A designator that ends in an attribute of this kind.
    pub fn ending(&mut self, kind: &[Name]) -> Designator {
        let structure = self.structure();
        self.under(structure, kind)
    }

    /// The same, but it may be uncertain, or have a step that a value names.
    pub fn loose(&mut self, kind: &[Name]) -> Designator {
        let base = self.base();
        let start = if self.uses(Device::Uncertainty, 30) {
            self.outside_in(base)
        } else if self.uses(Device::InsideOut, 25) {
            self.inside_out(base)
        } else if self.uses(Device::Names, 15) {
            base.at(&[]).then(Step::Named(self.base().at(&["CASE"])))
        } else if self.uses(Device::Coordination, 10) {
            base.at(&[self.pick(&SETS)])
        } else {
            return self.ending(kind);
        };
        self.under(start, kind)
    }

    /// An uncertain designator for an f-structure. Another step must follow it.
    pub fn outside_in(&mut self, base: Base) -> Designator {
        let (start, functions) = (base.at(&[]), self.several(&FUNCTIONS, 30));
        match self.pick(&[0, 0, 0, 0, 1, 2, 2, 3, 4, 5]) {
            1 => start.then(Step::Plus(self.arcs(&functions))),
            2 => start.then(Step::Either(self.arcs(&["SUBJ", "OBJ"]))),
            3 => self.under(start, &FUNCTIONS).then(Step::Star(self.arcs(&functions))),
            4 if self.has(Device::Sets) => self.under(start, &SETS).then(Step::Either(self.arcs(&[MEMBER]))),
            5 if self.has(Device::Sets) => start.then(Step::Star(self.arcs(&["COMP", "ADJ", MEMBER]))),
            _ => start.then(Step::Star(self.arcs(&functions))),
        }
    }

    /// A designator for an f-structure around that of `base`.
    pub fn inside_out(&mut self, base: Base) -> Designator {
        let mut functions = self.several(&FUNCTIONS, 60);
        let path = match self.pick(&[0, 1, 1, 2, 2, 3, 3, 4, 5]) {
            0 => vec![self.attribute(&FUNCTIONS)],
            1 => vec![Step::Star(self.arcs(&["COMP"])), Step::Either(self.arcs(&["SUBJ", "OBJ"]))],
            4 if self.has(Device::Sets) => vec![self.attribute(&SETS), Step::Attribute(MEMBER)],
            repetition @ (2 | 3) => {
                let members = [(Device::Sets, "ADJ"), (Device::Coordination, MEMBER)];
                if members.iter().any(|&(device, _)| self.uses(device, 70)) {
                    functions.extend(members.map(|(_, attribute)| attribute));
                }
                vec![if repetition == 2 { Step::Star } else { Step::Plus }(self.arcs(&functions))]
            }
            _ => vec![Step::Either(self.arcs(&functions))],
        };
        Base::Outer(path, Box::new(base.at(&[]))).at(&[])
    }

    pub fn arcs(&mut self, attributes: &[Name]) -> Vec<Arc> {
        let arc = |&attribute| {
            let off_path = self.uses(Device::OffPath, 40).then(|| self.off_path());
            Arc { attribute, off_path: Vec::from_iter(off_path) }
        };
        attributes.iter().map(arc).collect()
    }

    fn off_path(&mut self) -> Schema {
        let end = if self.chance(50) { Base::Owner } else { Base::Value };
        let test = if self.chance(40) {
            Schema::Exists(end.at(&[self.pick(&["NUM", "CASE", "SUBJ", "PRED"])]))
        } else {
            let feature = end.at(&[self.pick(&FEATURES)]);
            let atom = self.atom(&feature);
            define(feature, atom)
        };
        if self.chance(65) { Schema::Not(vec![test]) } else { test }
    }

    /// A value for `feature`. Two of the atoms are functions too, for the steps that a value names.
    pub fn atom(&mut self, feature: &Designator) -> Designator {
        let is_case = feature.path.last() == Some(&Step::Attribute("CASE"));
        let name = self.pick(if is_case { &["OBJ", "OBJ", "COMP"] } else { &["SG", "SG", "PL"] });
        if self.uses(Device::Instances, 40) { Base::Instance(name) } else { Base::Atom(name) }.at(&[])
    }
}
