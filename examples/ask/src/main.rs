//! A program with a compiled grammar inside it, which answers its arguments from the world database.
//!
//! `cargo run -p ask -- "Which countries border the Baltic?"`

use lfg_query::{Asker, Description};

lfg_macros::lfg_grammar!(mod world, file = "../../grammars/world/world.lfg");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let description = Description::from_text(include_str!("../../../grammars/world/world.toml"))?;
    let database = concat!(env!("CARGO_MANIFEST_DIR"), "/../../grammars/world/db");
    let mut asker = Asker::open(world::parser(), description, database)?;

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
