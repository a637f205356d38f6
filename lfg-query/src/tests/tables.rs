//! Random facts, and tables that state them as untidily as people do.

use super::evaluator::Facts;
use crate::Value;
use fastrand::Rng;
use std::path::{Path, PathBuf};

/// Its name, its columns and its rows, in which `None` is null.
pub type Table = (&'static str, &'static [&'static str], Vec<Vec<Option<String>>>);

const STATES: [&str; 3] = ["Norland", "East Mark", "Sud"];
const RIVERS: [&str; 4] = ["Long Water", "Red", "Ouse", "Émile"];
const TOWNS: [&str; 5] = ["Ash", "Elm End", "Ash", "Oak", "Yew"];
const NUMBERS: [u32; 4] = [9, 90, 1200, 25_000];
const DATES: [(u32, u32, u32); 4] = [(2020, 12, 31), (2021, 3, 15), (2021, 4, 13), (2022, 1, 20)];

fn name(name: &str, random: &mut Rng) -> Option<String> {
    Some(match random.u8(..6) {
        0 => name.to_uppercase(),
        1 => name.to_lowercase(),
        2 => format!(" {} ", name.replace(' ', "  ")),
        _ => name.to_owned(),
    })
}

fn missing(random: &mut Rng) -> Option<String> {
    [None, Some(""), Some(" "), Some("n/a")][random.usize(..4)].map(str::to_owned)
}

fn number(number: u32, random: &mut Rng) -> Option<String> {
    let grouped =
        if number < 1000 { number.to_string() } else { format!("{},{:03}", number / 1000, number % 1000) };
    Some(
        [number.to_string(), format!("{number}.0"), format!("${grouped}.00"), format!(" {number}")]
            [random.usize(..4)]
        .clone(),
    )
}

fn date((year, month, day): (u32, u32, u32), random: &mut Rng) -> Option<String> {
    let word = ["Jan", "", "March", "apr", "", "", "", "", "", "", "", "December"][month as usize - 1];
    let spellings = [
        format!("{year}-{month:02}-{day:02}"),
        format!("{day}/{month}/{year}"),
        format!("{word} {day}, {year}"),
    ];
    Some(spellings[random.usize(..3)].clone())
}

pub fn random(random: &mut Rng) -> (Facts, Vec<Table>) {
    let mut facts = Facts::default();
    let thing = |sort: &str, number: usize| Value::Text(format!("{sort} {number}"));
    for (sort, names) in [("state", &STATES[..]), ("river", &RIVERS), ("town", &TOWNS)] {
        facts.rows.extend((0..names.len()).map(|number| (sort, vec![thing(sort, number)])));
        facts
            .names
            .extend(names.iter().enumerate().map(|(number, name)| (thing(sort, number), (*name).to_owned())));
    }
    let mut states: Vec<_> =
        [0, 1, 2, random.usize(..3)].map(|state| vec![name(STATES[state], random)]).into();
    states.push(vec![missing(random)]);
    let place = |own: Value, facts: &mut Facts, random: &mut Rng| {
        let Some(state) = Some(random.usize(..4)).filter(|state| *state < STATES.len()) else {
            return missing(random);
        };
        facts.rows.extend([
            ("have", vec![own.clone(), thing("state", state)]),
            ("have", vec![thing("state", state), own]),
        ]);
        name(STATES[state], random)
    };
    let (mut rivers, mut towns) = (Vec::new(), Vec::new());
    for (river, called) in RIVERS.into_iter().enumerate() {
        let length = NUMBERS.get(random.usize(..if river == 0 { 4 } else { 5 }));
        facts.rows.extend(
            length.map(|&length| ("length", vec![thing("river", river), Value::Real(length.into())])),
        );
        for _ in 0..random.usize(1..4) {
            let length = length.map_or(missing(random), |&length| number(length, random));
            rivers.push(vec![name(called, random), length, place(thing("river", river), &mut facts, random)]);
        }
    }
    for (town, called) in TOWNS.into_iter().enumerate() {
        let choices = if town == 0 { 4 } else { 5 };
        let (budget, founded) = (NUMBERS.get(random.usize(..choices)), DATES.get(random.usize(..choices)));
        facts
            .rows
            .extend(budget.map(|&budget| ("budget", vec![thing("town", town), Value::Real(budget.into())])));
        let iso = |(year, month, day): &(u32, u32, u32)| Value::Text(format!("{year}-{month:02}-{day:02}"));
        facts.rows.extend(founded.map(|founded| ("founded", vec![thing("town", town), iso(founded)])));
        let state = place(thing("town", town), &mut facts, random);
        for _ in 0..random.usize(1..3) {
            let budget = budget.map_or(missing(random), |&budget| number(budget, random));
            let founded = founded.map_or(missing(random), |&founded| date(founded, random));
            towns.push(vec![Some(town.to_string()), name(called, random), state.clone(), budget, founded]);
        }
    }
    random.shuffle(&mut rivers);
    let tables: [Table; 3] = [
        ("states", &["name"], states),
        ("rivers", &["name", "length", "state"], rivers),
        ("towns", &["id", "name", "state", "budget", "founded"], towns),
    ];
    (facts, tables.into())
}

pub fn as_csv(tables: &[Table], folder: &Path) -> PathBuf {
    for (name, columns, rows) in tables {
        let mut file = csv::Writer::from_path(folder.join(format!("{name}.csv"))).unwrap();
        file.write_record(*columns).unwrap();
        rows.iter()
            .for_each(|row| file.write_record(row.iter().map(|cell| cell.as_deref().unwrap_or(""))).unwrap());
    }
    folder.to_owned()
}

/// Each column gets any type, and a table may stand behind a view.
pub fn as_sqlite(tables: &[Table], folder: &Path, random: &mut Rng) -> PathBuf {
    let path = folder.join("tables.db");
    let connection = rusqlite::Connection::open(&path).unwrap();
    connection.execute_batch("BEGIN").unwrap();
    for (name, columns, rows) in tables {
        let stored = if random.bool() { format!("raw_{name}") } else { (*name).to_owned() };
        let declare = |column: &&str| {
            format!("{column} {}", ["TEXT", "INTEGER", "REAL", "", "TEXT COLLATE NOCASE"][random.usize(..5)])
        };
        let declared: Vec<String> = columns.iter().map(declare).collect();
        connection.execute_batch(&format!("CREATE TABLE {stored} ({})", declared.join(", "))).unwrap();
        let computed: Vec<String> =
            columns.iter().map(|column| format!("coalesce({column}, NULL) AS {column}")).collect();
        connection
            .execute_batch(&format!(
                "CREATE VIEW IF NOT EXISTS {name} AS SELECT {} FROM {stored}",
                computed.join(", ")
            ))
            .unwrap();
        let insert = format!("INSERT INTO {stored} VALUES ({})", vec!["?"; columns.len()].join(", "));
        rows.iter().for_each(|row| _ = connection.execute(&insert, rusqlite::params_from_iter(row)).unwrap());
    }
    connection.execute_batch("COMMIT").unwrap();
    path
}
