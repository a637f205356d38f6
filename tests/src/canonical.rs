//! One text for all the f-structures that are the same but for the numbers of their values.

use std::collections::BTreeMap;

/// The f-structures of an analysis.
#[derive(Clone, Default)]
pub struct Graph {
    /// The value of each category of the tree, in preorder.
    pub nodes: Vec<usize>,
    pub values: BTreeMap<usize, Value>,
}

#[derive(Clone)]
pub enum Value {
    Atom(String),
    /// The name with the number of thematic arguments, and all the arguments. One that is reached
    /// through a set has no single value.
    Form(String, Vec<Option<usize>>),
    /// Attributes and members.
    Structure(BTreeMap<String, usize>, Vec<usize>),
}

impl From<&lfg_runtime::Analysis> for Graph {
    fn from(analysis: &lfg_runtime::Analysis) -> Self {
        let value = |value: lfg_runtime::Value| match (value.atom(), value.form()) {
            (Some(atom), _) => Value::Atom(atom.to_owned()),
            (_, Some(form)) => Value::Form(
                format!("{}/{}", form.name(), form.arguments().count()),
                form.arguments().chain(form.nonthematic()).map(|argument| Some(argument?.id())).collect(),
            ),
            _ => Value::Structure(
                value.attributes().map(|(name, value)| (name.to_owned(), value.id())).collect(),
                value.members().map(|member| member.id()).collect(),
            ),
        };
        Graph {
            nodes: analysis
                .tree()
                .nodes()
                .filter_map(|node| analysis.phi(node))
                .map(|value| value.id())
                .collect(),
            values: analysis.fstructure().values().map(|each| (each.id(), value(each))).collect(),
        }
    }
}

impl Graph {
    pub fn has_all_arguments(&self) -> bool {
        !self
            .values
            .values()
            .any(|value| matches!(value, Value::Form(_, arguments) if arguments.contains(&None)))
    }

    /// Values are numbered from the tree's nodes outward, so sharing and the projection show too.
    pub fn canonical(&self, with_arguments: bool) -> String {
        let mut writer = Writer { graph: self, with_arguments, order: Vec::new() };
        self.nodes.iter().for_each(|&node| writer.number(node));
        let mut index = 0;
        while let Some(value) = writer.order.get(index) {
            if let Value::Structure(_, members) = &self.values[value] {
                let mut members = members.clone();
                members.sort_by_cached_key(|&member| writer.show(member, 4));
                members.into_iter().for_each(|member| writer.number(member));
            }
            index += 1;
        }
        let nodes: Vec<_> = self.nodes.iter().map(|&node| writer.show(node, 0)).collect();
        let values = writer
            .order
            .iter()
            .enumerate()
            .map(|(number, &id)| format!("#{number}={}", writer.content(id, 0)));
        format!("{}: {}", nodes.join(" "), values.collect::<Vec<_>>().join(" "))
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    with_arguments: bool,
    order: Vec<usize>,
}

impl Writer<'_> {
    /// Numbers the value and all that its attributes lead to. Members have no order, and come later.
    fn number(&mut self, id: usize) {
        let value = &self.graph.values[&id];
        if !matches!(value, Value::Atom(_)) && !self.order.contains(&id) {
            self.order.push(id);
            if let Value::Structure(attributes, _) = value {
                attributes.values().for_each(|&value| self.number(value));
            }
        }
    }

    /// The value's number or, if it has none yet, its content to this depth.
    fn show(&self, id: usize, depth: usize) -> String {
        match (self.order.iter().position(|&other| other == id), &self.graph.values[&id]) {
            (Some(number), _) => format!("#{number}"),
            (None, Value::Atom(atom)) => atom.clone(),
            (None, _) if depth == 0 => "…".to_owned(),
            (None, _) => {
                let holds =
                    |value: &&Value| matches!(value, Value::Structure(_, members) if members.contains(&id));
                format!(
                    "{}∈{}",
                    self.content(id, depth - 1),
                    self.graph.values.values().filter(holds).count()
                )
            }
        }
    }

    fn content(&self, id: usize, depth: usize) -> String {
        match &self.graph.values[&id] {
            Value::Atom(atom) => atom.clone(),
            Value::Form(name, arguments) => {
                let shown = arguments.iter().flatten().filter(|_| self.with_arguments);
                format!(
                    "'{name}{}'",
                    shown.map(|&argument| format!(" {}", self.show(argument, 0))).collect::<String>()
                )
            }
            Value::Structure(attributes, members) => {
                let mut members: Vec<_> =
                    members.iter().map(|&member| format!("∋{}", self.show(member, depth))).collect();
                members.sort();
                let attributes =
                    attributes.iter().map(|(name, &value)| format!("{name} {}", self.show(value, depth)));
                format!("[{}]", attributes.chain(members).collect::<Vec<_>>().join(", "))
            }
        }
    }
}
