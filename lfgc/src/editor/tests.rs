use super::*;
use std::path::{Path, PathBuf};

const MAIN: &str = "include \"words/nouns.lfg\". // the lexicon
S → NP: (↑ SUBJ)=↓; V (OBJECT).
NP → N.
OBJECT = NP: (↑ OBJ)=↓.
NOUN(_p _n) = (↑ PRED)='_p' @(NUMBER _n).
NUMBER(_n) = (↑ NUM)=_n.
sees: V, (↑ PRED)='SEE<(↑ SUBJ)(↑ OBJ)>' (↑ SUBJ NUM)=SG (↑ TENSE)=PRES.
";
const NOUNS: &str = "dog: N, @(NOUN DOG SG).\n𐌰e\u{301}犬: N, @(NOUN HOUND PL) (↑ NUM)=PL.\n";

const CONFIG: &str = "A B CONFIG (1.0)
ROOTCAT S. FILES lex.lfg. RULES (A B). TEMPLATES (A B). LEXENTRIES (A B). GOVERNABLERELATIONS SUBJ.
----
A B RULES (1.0)
S --> N: (^ SUBJ)=!; \"the verb\" @(MAYBE V).
MAYBE(_x) = (_x).
----
A B TEMPLATES (1.0)
N(_p) = (^ PRED)='_p'.
----";
const LEXICON: &str = "A B LEXICON (1.0)\ndogs N * @(N dog); ETC.\nbark V * (^ PRED)='bark<(^ SUBJ)>'.\n----";

struct Editor {
    folder: tempfile::TempDir,
    workspace: Workspace,
}

impl Editor {
    fn new(files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor { folder: tempfile::tempdir().unwrap(), workspace: Workspace::default() };
        files.iter().for_each(|(name, text)| editor.set(name, text));
        editor
    }

    fn native() -> Editor {
        Editor::new(&[("main.lfg", MAIN), ("words/nouns.lfg", NOUNS)])
    }

    fn xle() -> Editor {
        Editor::new(&[("main.lfg", CONFIG), ("lex.lfg", LEXICON)])
    }

    fn path(&self, name: &str) -> PathBuf {
        Workspace::identity(&self.folder.path().join(name))
    }

    fn set(&mut self, name: &str, text: &str) {
        self.workspace.set(&self.path(name), Some(text.as_bytes()));
    }

    /// The position of the `|` in some of a file's text.
    fn at(&self, name: &str, marked: &str) -> (PathBuf, Position) {
        let text = position::Text::new(&self.workspace.text(&self.path(name)).unwrap());
        let offset = text.text.find(&marked.replace('|', "")).unwrap() + marked.find('|').unwrap();
        (self.path(name), text.position(offset))
    }

    fn text(&self, path: &Path, range: Range) -> String {
        let text = position::Text::new(&self.workspace.text(path).unwrap());
        text.text[text.offset(range.start)..text.offset(range.end)].into()
    }

    fn with_role(&mut self, name: &str, role: Role) -> String {
        let tokens = self.workspace.highlight(&self.path(name));
        let texts = tokens.iter().filter(|it| it.1 == role).map(|it| self.text(&self.path(name), it.0));
        texts.collect::<Vec<_>>().join(" ")
    }

    fn definitions(&mut self, name: &str, marked: &str) -> String {
        let (path, position) = self.at(name, marked);
        shown(self.workspace.definitions(&path, position))
    }

    fn references(&mut self, name: &str, marked: &str) -> String {
        let (path, position) = self.at(name, marked);
        shown(self.workspace.references(&path, position, false))
    }

    fn hover(&mut self, name: &str, marked: &str) -> Vec<String> {
        let (path, position) = self.at(name, marked);
        self.workspace.hover(&path, position).unwrap().1
    }

    /// What is offered at the end of one more, unfinished, statement.
    fn offered(&mut self, typed: &str) -> String {
        self.set("main.lfg", &format!("{MAIN}{typed}"));
        let found = self.workspace.completions(&self.path("main.lfg"), Position { line: 7, character: 999 });
        found.names.into_iter().map(|it| it.0).collect::<Vec<_>>().join(" ")
    }
}

fn shown(places: Vec<Place>) -> String {
    let each = places.iter().map(|Place { path, range: Range { start, .. } }| {
        format!("{}:{}:{}", path.file_stem().unwrap().display(), start.line, start.character)
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn words_get_their_roles() {
    let mut editor = Editor::native();
    assert_eq!(editor.with_role("main.lfg", Role::Category), "S NP V OBJECT NP N NP V");
    assert_eq!(editor.with_role("main.lfg", Role::Template), "OBJECT NOUN @ NUMBER NUMBER");
    assert_eq!(
        editor.with_role("main.lfg", Role::Attribute),
        "SUBJ OBJ PRED NUM PRED SUBJ OBJ SUBJ NUM TENSE"
    );
    assert_eq!(editor.with_role("main.lfg", Role::Parameter), "_p _n _p _n _n _n");
    assert_eq!(editor.with_role("main.lfg", Role::Value), "SG PRES");
    assert_eq!(editor.with_role("main.lfg", Role::Comment), "// the lexicon");
    assert_eq!(editor.with_role("words/nouns.lfg", Role::Headword), "dog 𐌰e\u{301}犬");

    editor.set("main.lfg", "S －－＞ N：（↑ NUM）=_c SG。 /* a\n b */ 犬：N。");
    assert_eq!(editor.with_role("main.lfg", Role::Comment), "/* a b */");
    assert_eq!(editor.with_role("main.lfg", Role::Attribute), "NUM");
    assert_eq!(editor.with_role("main.lfg", Role::Value), "SG");
    assert_eq!(editor.with_role("main.lfg", Role::Headword), "犬");

    let mut editor = Editor::xle();
    assert_eq!(editor.with_role("main.lfg", Role::Comment), "\"the verb\"");
    assert_eq!(editor.with_role("main.lfg", Role::Category), "S S N V");
    assert_eq!(editor.with_role("lex.lfg", Role::Category), "N V");
    assert_eq!(editor.with_role("lex.lfg", Role::Keyword), "A B LEXICON (1.0) ETC");
}

#[test]
fn names_lead_across_files() {
    let mut editor = Editor::native();
    assert_eq!(editor.definitions("words/nouns.lfg", "@(N|OUN HOUND"), "main:4:0");
    assert_eq!(editor.definitions("words/nouns.lfg", "|@(NOUN HOUND"), "main:4:0");
    assert_eq!(editor.definitions("main.lfg", "NP|: (↑ SUBJ"), "main:2:0");
    assert_eq!(editor.definitions("main.lfg", "(|OBJECT)"), "main:3:0");
    assert_eq!(editor.definitions("main.lfg", "→ |N."), "nouns:0:5 nouns:1:7");
    assert_eq!(editor.definitions("main.lfg", "=|_n."), "main:5:7");
    assert_eq!(editor.definitions("main.lfg", "words/|nouns"), "nouns:0:0");
    assert_eq!(editor.references("main.lfg", "|NOUN(_p"), "nouns:0:10 nouns:1:12");
    assert_eq!(editor.references("main.lfg", "|OBJECT ="), "main:1:23");
}

#[test]
fn a_template_is_not_the_category_of_its_name() {
    let mut editor = Editor::xle();
    assert_eq!(editor.definitions("lex.lfg", "@(|N dog"), "main:8:0");
    assert_eq!(editor.definitions("main.lfg", "--> |N"), "lex:1:5");
    assert_eq!(editor.references("main.lfg", "|N(_p)"), "lex:1:11");
    assert_eq!(editor.references("lex.lfg", "dogs |N"), "main:4:6");
}

#[test]
fn hover_writes_out() {
    let mut editor = Editor::native();
    assert_eq!(editor.hover("words/nouns.lfg", "@(|NOUN HOUND")[0], "(↑ PRED)='HOUND'\n(↑ NUM)=PL");
    assert_eq!(editor.hover("words/nouns.lfg", "d|og"), ["dog: N, (↑ PRED)='DOG' (↑ NUM)=SG."]);
    assert!(editor.hover("words/nouns.lfg", "|犬")[0].contains("'HOUND'"));
    assert_eq!(
        editor.hover("main.lfg", "@(|NUMBER"),
        ["(↑ NUM)=SG", "(↑ NUM)=PL", "NUMBER(_n) = (↑ NUM)=_n."]
    );
    assert_eq!(editor.hover("main.lfg", "→ |NP"), ["NP → N."]);
    assert_eq!(Editor::xle().hover("main.lfg", "@(|MAYBE")[0], "MAYBE → (V).");
}

#[test]
fn built_in_templates_are_shown_but_not_opened() {
    let mut editor = Editor::native();
    editor.set("main.lfg", "include \"lfgc:questions\". go: V, @BASE.");
    assert!(editor.hover("main.lfg", "@|BASE").last().unwrap().starts_with("BASE"));
    assert_eq!(editor.definitions("main.lfg", "@|BASE"), "");
}

#[test]
fn completion_fits_the_place() {
    let mut editor = Editor::native();
    assert_eq!(editor.offered("cat: N, @N"), "NOUN NUMBER");
    assert_eq!(editor.offered("cat: N, (↑ NUM)="), "PL SG");
    assert_eq!(editor.offered("cat: N, (↑ s"), "SUBJ");
    assert_eq!(editor.offered("VP → V "), "N NP OBJECT S V VP");
    assert_eq!(editor.offered("gov"), "governable");
    assert_eq!(editor.offered("// N"), "");
}

#[test]
fn findings_are_placed_in_the_text_as_it_is() {
    let mut editor = Editor::native();
    editor.set(
        "words/nouns.lfg",
        &format!("\u{feff}{}", NOUNS.replace("NOUN HOUND", "NOUM HOUND").replace('\n', "\r\n")),
    );
    let main = editor.workspace.main_of(&editor.path("words/nouns.lfg"));
    let found = editor.workspace.findings(&main);
    assert_eq!(found.len(), 1, "{found:?}");
    assert_eq!(found[0].place.range.start, Position { line: 1, character: 10 });
    assert_eq!(editor.text(&found[0].place.path, found[0].place.range), "@(NOUM HOUND PL)");
}

#[test]
fn the_outline_has_sections() {
    let mut editor = Editor::xle();
    let outline = editor.workspace.outline(&editor.path("main.lfg"));
    let names = |symbols: &[Symbol]| symbols.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
    assert_eq!(names(&outline), ["A B CONFIG", "A B RULES", "A B TEMPLATES"]);
    assert_eq!(names(&outline[1].children), ["S", "MAYBE"]);
}

#[test]
fn suites_find_their_grammars() {
    let mut editor = Editor::xle();
    let text = "dogs bark (1 0.0 5)\n\nbark dogs (1 0.0 5)\n# include more\n";
    for name in ["tests.lfg", "tests/all.lfg.new", "main.suite"] {
        editor.set(name, text);
        assert!(editor.workspace.is_suite(&editor.path(name)), "{name}");
        assert_eq!(editor.workspace.main_of(&editor.path(name)), editor.path("main.lfg"));
    }
    assert!(!editor.workspace.is_suite(&editor.path("lex.lfg")));
    let grammar = editor.workspace.grammar(&editor.path("main.lfg")).unwrap();
    let passed = verdicts(&grammar, "tests.lfg".as_ref(), text).map(|it| (it.line, it.failure.is_none()));
    assert_eq!(passed.collect::<Vec<_>>(), [(0, true), (2, false)]);
}

#[test]
fn damaged_text_has_answers_everywhere() {
    let mut random = fastrand::Rng::with_seed(1);
    let strays: Vec<char> =
        "\"'`“”()[]{}@%:;.|=*/\\\n\r\0 -+é\u{301}𐌰↑→⇓≡σ（）＝：。－＞_\u{a0}\u{feff}".chars().collect();
    for round in 0..300 {
        let mut text: Vec<char> = [MAIN, CONFIG, LEXICON][round % 3].chars().collect();
        for _ in 0..6 {
            text.insert(random.usize(..text.len()), strays[random.usize(..strays.len())]);
        }
        text.truncate(random.usize(..text.len() * 2));
        let name = if round % 10 == 0 { "main.suite" } else { "main.lfg" };
        let mut editor = Editor::new(&[(name, &text.iter().collect::<String>())]);
        let (path, workspace) = (editor.path(name), &mut editor.workspace);
        let tokens = workspace.highlight(&path);
        let order = |at: Position| (at.line, at.character);
        assert!(tokens.windows(2).all(|pair| order(pair[0].0.end) <= order(pair[1].0.start)));
        assert!(tokens.iter().all(|(range, _)| range.start.line == range.end.line));
        let position = Position { line: random.u32(..10), character: random.u32(..30) };
        _ = (workspace.findings(&path), workspace.outline(&path), workspace.hover(&path, position));
        _ = (workspace.completions(&path, position), workspace.references(&path, position, true));
        _ = workspace.definitions(&path, position);
    }
}
