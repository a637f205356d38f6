//! Compiles the grammars that the tests run as generated code.

#[allow(dead_code, unused_imports)]
#[path = "src/random/mod.rs"]
mod random;
#[path = "build/sample.rs"]
mod sample;
#[path = "build/suites.rs"]
mod suites;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    suites::compile()?;
    sample::compile()
}
