use std::process::Command;

#[test]
fn the_first_command_of_the_readme_gives_an_analysis() {
    let command = include_str!("../../../README.md").lines().find(|line| line.starts_with("cargo ")).unwrap();
    let sentence = command.strip_prefix("cargo run -p english -- \"").unwrap().split('"').next().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_english")).arg(sentence).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && text.contains("(V wondered)") && text.contains("PRED"), "{text}");
}
