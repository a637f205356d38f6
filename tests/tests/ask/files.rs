//! CSV tables as people save them, and faults in a description.

use crate::support::*;
use lfg_query::{Asker, Description};

const LEXICON: &str = r#"type entity > lake. "-lake": NAME, @(NAMES lake).
lakes: N, @(KIND lake) @PL.  depths: N, @(ATTRIBUTE depth lake quantity) @PL."#;
const DESCRIPTION: &str = "[types]\nlake = 'lakes(name)'\n[predicates]\ndepth = 'lakes(name, max_depth)'\n";

const QUESTION: &str = "What are the depths of the lakes?";

fn open(csv: &[u8], description: &str) -> Result<Asker, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Lakes.CSV"), csv).unwrap();
    let asker = Description::from_text(description)
        .and_then(|text| Asker::open(parser_for(LEXICON), text, folder.path()));
    asker.map_err(|error| error.to_string())
}

fn depths(csv: &[u8], description: &str) -> Result<Vec<Vec<String>>, String> {
    answer(&mut open(csv, description)?, QUESTION)
}

#[test]
fn a_row_of_totals_is_left_out_or_named() {
    for (foot, rows, note) in [
        ("Total;1960,5\n;\n", 3, ":5: the last row holds totals"),
        ("\nGRAND TOTAL:;1961", 3, "the last row holds totals"),
        ("Total;12\n", 4, ":5: the last row is named like a total but is not the sum"),
        ("Gesamt;1960,5\n", 4, ":5: the last row is the sum of the rows above"),
        ("Garda;346\n", 4, ""),
    ] {
        let csv = format!("name;max_depth\nLéman;310,5\nBaikal;1642\nChad;8\n{foot}");
        let mut asker = open(csv.as_bytes(), DESCRIPTION).unwrap();
        let notes = asker.notes().concat();
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{foot}: {notes}");
        assert_eq!(answer(&mut asker, QUESTION).unwrap().len(), rows, "{foot}");
    }
}

#[test]
fn saved_forms_give_the_same_rows() {
    let expected =
        canonical([["Léman", "310.5"], ["Baikal", "1642"]].map(|row| row.map(str::to_owned).to_vec()));
    let plain = "name,max_depth\nLéman,310.5\nBaikal,1642\n";
    let wide: Vec<u8> = format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for csv in [
        plain.as_bytes(),
        &wide,
        b"name,max_depth\rL\xe9man,310.5\rBaikal,\"1,642\"",
        "Deep lakes;\r\n;\r\nNAME;Max Depth\r\nLe\u{301}man;310,5\r\n;\r\nBaikal;1.642\r\n".as_bytes(),
        "sep=\t\nname\tmax_depth\t\n Léman \t310.5\t\nBaikal\t1642\t\nTiticaca\tn/a\t\nChad\t\t\n".as_bytes(),
    ] {
        assert_eq!(depths(csv, DESCRIPTION).as_ref(), Ok(&expected), "{}", String::from_utf8_lossy(csv));
    }
}

#[test]
fn an_ambiguous_number_must_be_settled() {
    let csv = b"name;max_depth\nBaikal;1.642\n";
    assert!(
        depths(csv, DESCRIPTION)
            .unwrap_err()
            .contains("Lakes.CSV:2: \"1.642\" is one number with a decimal point")
    );
    assert_eq!(depths(csv, &format!("{DESCRIPTION}[csv]\ndecimal = ','")).unwrap()[0][1], "1642.0000");
}

#[test]
fn faults_are_named_with_their_lines() {
    let csv = "name,max_depth\nBaikal,1642\n";
    for (csv, description, message) in [
        ("name,max_depth\nBaikal,16,42\n", DESCRIPTION.to_owned(), ":2: the row has 3 cells"),
        (csv, DESCRIPTION.replace("max_depth", "deep"), ":4: `lakes` has no column `deep`"),
        (
            csv,
            DESCRIPTION.replace("lakes(name)", "ponds(name)"),
            ":2: the database's folder has no file ponds.csv",
        ),
        (csv, DESCRIPTION.replace("lake =", "pond ="), ":2: the grammar must declare the type `pond`"),
        (csv, DESCRIPTION.replace("depth =", "depth.pond ="), ":4: `pond` is neither"),
        (csv, format!("{DESCRIPTION}x = 'SELECT nothing_here FROM lakes'"), ":5: "),
    ] {
        let error = depths(csv.as_bytes(), &description).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
