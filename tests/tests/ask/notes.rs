//! Data that could make an answer wrong: it is right, or a note or a refusal says why it may not be.

use crate::support::*;
use lfg_query::{Asker, Description};
use std::sync::LazyLock;

const LEXICON: &str = r#"
type entity > invoice customer city river.
"-invoice": NAME, @(NAMES invoice).  "-customer": NAME, @(NAMES customer).  "-city": NAME, @(NAMES city).
"-river": NAME, @(NAMES river).
invoice: NOUN, @(KIND invoice).  customer: NOUN, @(KIND customer).  city: NOUN, @(KIND city).  river: NOUN, @(KIND river).
amount: NOUN, @(ATTRIBUTE amount invoice quantity).  length: NOUN, @(ATTRIBUTE length river quantity).
long: ADJECTIVE, @(MORE length river).  home: NOUN, @(ATTRIBUTE home customer city).
issued: A, @(PREPOSITIONAL issued invoice in quantity).
spend: VERB, @(TRANSITIVE spent customer quantity).
in: P, @(RELATION have entity entity).
"#;

const INVOICES: &str = "[types]\ninvoice = 'invoices(id)'\ncustomer = 'invoices(customer)'
[predicates]\nissued = 'invoices(id, date)'\namount = 'invoices(id, amount)'\n";

/// Each case is a question, its rows or "!" and a part of its refusal, and a part of its notes or "" for none.
fn check_files(files: &[(&str, &str)], description: &str, cases: &[(&str, &str, &str)]) {
    static GRAMMAR: LazyLock<lfgc::Grammar> =
        LazyLock::new(|| lfgc::Grammar::from_text(&format!("include \"lfgc:questions\".{LEXICON}")).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let mut database = folder.path().to_owned();
    for (name, text) in files {
        if name.ends_with(".db") {
            database.push(name);
            rusqlite::Connection::open(&database).unwrap().execute_batch(text).unwrap();
        } else {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
    }
    let mut asker =
        Asker::open(GRAMMAR.parser(), Description::from_text(description).unwrap(), database).unwrap();
    for (question, rows, note) in cases {
        match asker.ask(question) {
            Ok(mut answer) => {
                answer.sort();
                let found: Vec<String> = answer.rows.concat().iter().map(ToString::to_string).collect();
                let notes = answer.notes.join("\n");
                assert_eq!(found.join(" "), *rows, "{question}");
                assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{question}: {notes}");
            }
            Err(refusal) => {
                let part = rows.strip_prefix("! ");
                assert!(part.is_some_and(|part| refusal.to_string().contains(part)), "{question}: {refusal}");
            }
        }
    }
}

#[test]
fn repeats_and_spellings_are_one_thing() {
    check_files(
        &[("rivers.csv", "name,length,city\nRed,100,York\nRED,100,Bath\nYork,10,YORK \nGreen,40,york\n")],
        "[types]\ncity = 'rivers(city)'\nriver = 'rivers(name)'
         [predicates]\nhave.river.city = 'rivers(name, city)'\nlength = 'rivers(name, length)'",
        &[
            ("What is the total length of the rivers?", "150", "several rows for Red"),
            ("What is the average length of the rivers?", "50", "counts once"),
            ("How many rivers does each city have?", "Bath 1 York 3", ""),
            ("What is the length of the York river?", "10", ""),
            ("Which rivers are in York and Bath?", "Red", ""),
            ("List the 5 rivers", "Green Red York", "there are 3, not 5"),
            ("What does York have?", "Green Red York", "\"York\" is taken as the city, not the river"),
        ],
    );
}

#[test]
fn a_verb_may_sum() {
    let invoices = [(
        "invoices.csv",
        "id,customer,date,amount\n1,Ann,2022,$30.00\n2,Ann,2023,$30.00\n3,Bob,2022,$40.50\n",
    )];
    for (rows, note) in
        [("sum of invoices(customer, amount)", ""), ("invoices(customer, amount)", "taken as the total")]
    {
        check_files(
            &invoices,
            &format!("{INVOICES}spent = '{rows}'"),
            &[
                ("How much did Ann spend?", "60", note),
                ("Which customer spent the most?", "Ann", note),
                ("Which customers spent less than 50?", "Bob", note),
                ("What is the total amount of the invoices?", "100.5", ""),
                ("Which invoices were issued in March 2022?", "! only a number", ""),
            ],
        );
    }
}

#[test]
fn dates_are_dates() {
    let csv = "id,customer,date,amount\n1,Ann,2022-03-31 18:00,1\n2,Ann,9 May 2023,1\n3,Bob,30/11/2022,1\n4,Bob,soon,1\n";
    let stray = "\"soon\" is no date";
    check_files(
        &[("invoices.csv", csv)],
        INVOICES,
        &[
            ("Which invoices were issued in 2022?", "1 3", stray),
            ("Which invoices were issued in March 2022?", "1", stray),
            ("Which invoices were issued after 2022?", "2", stray),
            ("Which invoices were issued before May 9, 2023?", "1 3", stray),
            ("Which invoices were issued between April 2022 and 2023?", "2 3", stray),
            ("Which invoices were issued on 2022-03-31?", "1", stray),
            ("When was the latest invoice issued?", "2023-05-09", stray),
            ("Which invoices were issued in 22?", "! neither a year nor a date", ""),
        ],
    );
    let unclear = [("invoices.csv", "id,customer,date,amount\n1,Ann,01/02/2022,1\n")];
    let question = "When was invoice 1 issued?";
    check_files(
        &unclear,
        INVOICES,
        &[
            (question, "! \"01/02/2022\", which may start with the day", ""),
            ("Is there an invoice?", "true", ""),
        ],
    );
    check_files(
        &unclear,
        &format!("{INVOICES}[csv]\ndates = 'month-first'"),
        &[(question, "2022-01-02", "")],
    );
}

#[test]
fn text_and_blanks_are_no_numbers() {
    let script = "CREATE TABLE raw (id INT, name TEXT, km INT, note TEXT);
        INSERT INTO raw VALUES (1, 'Big', '1200', 'far'), (2, 'Small', 90, 'near'), (3, 'Blank', '', ''), (4, 'Odd', 'lots', '');
        CREATE VIEW rivers AS SELECT id, name, trim(km) AS km, note FROM raw";
    for table in ["raw", "rivers"] {
        let description =
            format!("[types]\nriver = '{table}(id, name)'\n[predicates]\nlength = '{table}(id, km)'");
        let stray = "\"lots\" is no number; such cells are left out, 1 in all";
        let cases =
            [("Which is the longest river?", "Big", stray), ("average length of the rivers", "645", stray)];
        check_files(&[("x.db", script)], &description, &cases);
        let cases = [("Which is the longest river?", "! but text such as \"far\"", "")];
        check_files(&[("x.db", script)], &description.replace("km", "note"), &cases);
    }
}

#[test]
fn a_large_file_is_tidied_when_it_is_asked() {
    let script = "CREATE TABLE padding AS SELECT zeroblob(17000000);
        CREATE TABLE rivers (name TEXT, length, city TEXT);
        INSERT INTO rivers VALUES ('Red', '1,200', 'YORK'), ('red', 1200, 'Bath'), ('Wye', 90, 'York'), ('Ure', '', '')";
    check_files(
        &[("x.db", script)],
        "[types]\ncity = 'rivers(city)'\nriver = 'rivers(name)'
         [predicates]\nhave.river.city = 'rivers(name, city)'\nlength = 'rivers(name, length)'",
        &[
            ("How many rivers are in york?", "2", ""),
            ("How many cities are there?", "2", ""),
            ("longest river", "Red", ""),
        ],
    );
}

#[test]
fn shared_names_and_keys_with_no_row() {
    check_files(
        &[
            ("rivers.csv", "id,name,length\n1,Avon,10\n2,AVON,90\n3,Wye,50\n4,Nile,99\n"),
            ("customers.csv", "name,town,land\nAnn,York,UK\nBob,Bath,US\n"),
            ("cities.csv", "name,land\nYork,UK\nYork,US\n"),
            ("villages.csv", "name,land\nAsh,UK\n"),
        ],
        "[types]\nriver = 'rivers(id, name)'\ncustomer = 'customers(name)'
         city = ['cities((name, land), name)', 'villages((name, land), name)']
         [predicates]\nlength = 'rivers(id, length)'\nhome = 'customers(name, (town, land))'",
        &[
            ("Is the Wye longer than the Avon?", "! depends on which is meant", ""),
            ("Is the Nile longer than the Avon?", "true", "2 things of type river are called \"Avon\""),
            ("How long is the Avon?", "10 90", "2 things"),
            ("How long is river 7?", "", "there is no river 7"),
            ("How many cities are there?", "3", ""),
            (
                "What are the homes of the customers?",
                "Ann York Bob Bath, US",
                "keys such as Bath, US, for which there is no city",
            ),
        ],
    );
}

#[test]
fn faults_are_told_in_the_words_of_the_user() {
    for (description, advice) in [
        (
            "[types]\nriver = rivers(name)",
            "description:2: the value needs double quotes: river = \"rivers(name)\"",
        ),
        (
            "[predicates]\nsize = 'a(b, c)'\nsize.river = 'a(b, c)'",
            "description:3: `size` is described twice",
        ),
        ("[types]\n[types]", "the section [types] is there twice"),
        ("[types]\nbig river = 'a(b)'", "`big river` must be words joined by dots"),
        ("[types]\nriver = \"a(b)", "is not closed"),
        ("[types]\n// rivers", "a comment starts with #"),
    ] {
        let error = Description::from_text(description).unwrap_err().to_string();
        assert!(error.contains(advice), "{error}");
    }
    let mut asker = world(&grammars("world/db"));
    for question in [
        "Which countries does Peru border Chile?",
        "Which countries are large?",
        "Name three countries",
        "Where is?",
    ] {
        let refusal = answer(&mut asker, question).unwrap_err();
        assert!(
            ["controll", "↑", "QUANT", "OBJ", "SUBJ"].iter().all(|word| !refusal.contains(word)),
            "{refusal}"
        );
    }
}
