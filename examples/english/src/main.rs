//! Parses each argument with a parser that was generated while this program was compiled.

use std::process::ExitCode;

lfg_macros::lfg_grammar!(mod english, file = "../../grammars/english.lfg");

const SHOWN: usize = 3;

fn main() -> ExitCode {
    let (mut parser, mut status) = (english::parser(), ExitCode::SUCCESS);
    for sentence in std::env::args().skip(1) {
        match parser.parse(&sentence) {
            Ok(parses) if parses.count() > 0 => {
                println!("analyses: {}", parses.count());
                for analysis in parses.iter().take(SHOWN) {
                    println!("{}\n{}", analysis.tree(), analysis.fstructure());
                }
            }
            Ok(_) => {
                println!("{}", parser.explain(&sentence));
                status = ExitCode::FAILURE;
            }
            Err(limit) => {
                eprintln!("{limit}");
                return ExitCode::from(2);
            }
        }
    }
    status
}
