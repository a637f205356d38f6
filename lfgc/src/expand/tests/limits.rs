use super::{Input, load_with};
use crate::{Error, GrammarLimits};

/// The errors of a grammar, which is read and dropped on a small stack.
fn errors(text: String, limits: GrammarLimits) -> String {
    let read = move || {
        Error::new(load_with(Input::Text { text: &text, folder: "".as_ref() }, &limits).1).to_string()
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(read).unwrap().join().unwrap()
}

#[track_caller]
fn refused(text: String, limit: &str) {
    let limits = GrammarLimits { expansion: 20_000, ..GrammarLimits::default() };
    let found = errors(text, limits);
    assert!(found.contains(limit) && found.len() < 20_000, "{found}");
}

/// Each way of nesting, `depth` deep.
fn nests(depth: usize) -> Vec<String> {
    let around = |open: &str, inner: &str, close: &str| open.repeat(depth) + inner + &close.repeat(depth);
    let rights = [("(", ")"), ("[B ", "]"), ("{B|", "}"), ("~", ""), ("", "*"), ("", " & A"), ("", " / B")];
    let schemata =
        [("¬", ""), ("{", "}"), ("[", "]"), ("(↑ ", ")"), ("(↑ A: ", ")"), ("s::", ""), ("", "\\A")];
    let rights = rights.map(|(open, close)| format!("S → {}.", around(open, "A", close)));
    rights
        .into_iter()
        .chain(schemata.map(|(open, close)| format!("x: A, {}=↑.", around(open, "↑", close))))
        .collect()
}

#[test]
fn deep_nesting_is_refused() {
    nests(3_000).into_iter().for_each(|text| refused(text, "nesting limit of 100"));
    refused(format!("S → {}A.", "[".repeat(100_000)), "nesting limit of 100");
    let chain: String = (0..200).map(|n| format!("T{n} = @T{}. ", n + 1)).collect();
    refused(format!("{chain} T200 = (↑ A)=b. x: A, @T0."), "nesting limit of 100");
}

#[test]
fn nesting_within_a_raised_limit_does_not_overflow() {
    let limits = GrammarLimits { nesting: u64::MAX, ..GrammarLimits::default() };
    for text in nests(400) {
        assert!(!errors(text.clone(), limits).contains("limit"), "{}", &text[..20]);
    }
    assert!(errors(format!("S → {}A.", "(".repeat(100_000)), limits).contains("highest nesting limit"));
}

#[test]
fn a_mistake_deep_inside_takes_no_exponential_time() {
    let opens = ["(A: ", "(↑ A: ", "(↑ A: ↑ → ", "(↑ A: ↑=c ", "(A: ↑=↓, ", "@(T ", "{A: ", "(↑ A: ↑=↑, "];
    for (open, head) in opens.into_iter().flat_map(|open| [(open, "S → "), (open, "S → A: "), (open, "T = ")])
    {
        let text = format!(
            "{head}{}§{}.",
            open.repeat(60),
            if open.starts_with('{') { "}" } else { ")" }.repeat(60)
        );
        assert!(errors(text, GrammarLimits::default()).contains("error"), "{head}{open}");
    }
}

#[test]
fn a_long_lexicon_is_not_an_expansion() {
    let limits = GrammarLimits { expansion: 100, ..GrammarLimits::default() };
    let entries: String = (0..1_000).map(|n| format!("w{n}: N, @T (↑ B)=b. ")).collect();
    assert_eq!(errors(format!("T = (↑ A)=a. {entries}"), limits), "");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let (_, found) = super::load(&"S → A. . ".repeat(3_000));
    assert_eq!((found.len(), &found[1_000].message()[..16]), (1_001, "2000 more errors"));
}

#[test]
fn large_counts_and_expansions_are_refused() {
    refused("S → W#4000000000.".into(), "repetition limit of 1000");
    refused("S → W#1#99999999999999999999999.".into(), "repetition limit of 1000");
    refused(
        "A = @B. B = (↑ X)=y @A. x: N, @A.".into(),
        "`A` calls itself, so it would pass the nesting limit",
    );
    refused("M = A M. S → M.".into(), "`M` calls itself");
    let doubling = |body: &str| {
        (0..25)
            .map(|n| format!("T{n}(X) = {}. ", body.replace("T", &format!("T{}", n + 1))))
            .collect::<String>()
    };
    for (body, last, used) in [
        ("@(T X) @(T X)", "(↑ X)=+", "x: N, @(T0 a)"),
        ("@(T X) @(T X)", "", "x: N, @(T0 a)"),
        ("@(T [X X])", "X", "S → @(T0 A)"),
        ("@(T [X X])", "(↑ X)=+", "x: N, @(T0 a)"),
    ] {
        refused(format!("{} T25(X) = {last}. {used}.", doubling(body)), "expansion limit of 20000");
    }
    refused("M(X) = Y[X]. S → Y[a]. Y[_a] → @(M Y[_a]).".into(), "expansion limit of 20000");
    let rewrites: String = (0..60).map(|n| format!("{{ (↑ A{n}) → NULL }}")).collect();
    refused(format!("x: V, (↑ PRED)='x<(↑ A1)>' {rewrites}."), "expansion limit of 20000");
}

#[test]
fn one_entry_has_an_eighth_of_the_expansion_limit() {
    let templates = format!("T = {}. U = {}.", "(↑ A)=b ".repeat(100), "@T ".repeat(10));
    let entries = |count| (0..count).map(|n| format!("w{n}: N{n}, @U. ")).collect::<String>();
    let limits = GrammarLimits { expansion: 20_000, ..GrammarLimits::default() };
    assert_eq!(errors(format!("{templates} {}", entries(15)), limits), "");
    refused(format!("{templates} {}", entries(25)), "the grammar, once written out, passes");
    refused(format!("{templates} w: N, @U @U @U."), "an eighth");
    // Entries that share their schemata count for less, but still count.
    assert_eq!(errors(format!("{templates} {}", "w: N, @U. ".repeat(25)), limits), "");
    refused(format!("{templates} {}", "w: N, @U. ".repeat(100)), "expansion limit of 20000");
}

#[test]
fn inherited_subentries_count_for_little() {
    let schemata: String = (0..100).map(|n| format!("(^ A{n})=x ")).collect();
    let grammar = |words| {
        let entries: String = (0..words).map(|n| format!("w{n} +V *; ETC.\n")).collect();
        format!("A X LEXICON (1.0)\n-unknown N * {schemata}.\n{entries}----")
    };
    assert_eq!(errors(grammar(300), GrammarLimits { expansion: 20_000, ..GrammarLimits::default() }), "");
    refused(grammar(3_000), "expansion limit of 20000");
}
