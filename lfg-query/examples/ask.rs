//! A program with a compiled grammar inside it, which answers its arguments from the world database.
//!
//! `cargo run -p lfg-query --example ask -- "Which countries border the Baltic?"`

use lfg_query::{Asker, Description, OpenError};

lfg_macros::lfg_grammar!(mod world, file = "../grammars/world/world.lfg");

fn open() -> Result<Asker, OpenError> {
    let description = Description::from_text(include_str!("../../grammars/world/world.toml"))?;
    let database = concat!(env!("CARGO_MANIFEST_DIR"), "/../grammars/world/db");
    Asker::open(world::parser(), description, database)
}

fn main() -> Result<(), OpenError> {
    let mut asker = open()?;
    for question in std::env::args().skip(1) {
        match asker.ask(&question) {
            Ok(answer) => {
                for row in answer.rows {
                    println!("{}", row.iter().map(ToString::to_string).collect::<Vec<_>>().join("\t"));
                }
            }
            Err(refusal) => eprintln!("{refusal}"),
        }
    }
    Ok(())
}

#[test]
fn answers() {
    let answer = open().unwrap().ask("What is Peru's capital?").unwrap();
    assert_eq!(answer.rows, [[lfg_query::Value::Text("Lima".to_owned())]]);
}
