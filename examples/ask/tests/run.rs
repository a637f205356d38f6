//! Runs the example.

#[test]
fn answers_its_arguments() {
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_ask")).arg("What is Peru's capital?").output();
    assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap().trim(), "Lima");
}
