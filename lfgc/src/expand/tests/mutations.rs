//! Damaged grammars must get errors that can be shown, or else load; nothing may panic.

use crate::Grammar;

const SEEDS: [&str; 6] = [
    "start S. governable SUBJ OBL-?+. ranking A NOGOOD (B C) +D. type a > b c. /* note */\n\
     S → NP: (↑ SUBJ)=↓ ↓=⇓[NP in S']; [[S']]: ⇑=⇓; (\"to\": (↑ TO)=b) {A | e}#0#2 , B* / C & ?* - \\A < B.\n\
     M(_c) = _c+: ↓∈↑ B ∈ o::*. V[_f ∈ {x y}] → @(M V[_f]) e: _f=x. S' → V[x]: ↑\\A=↓\\A ↑ << ↓ ↑ <h ↓.",
    "T(P F) = F { (↑ PRED)=‘P〈(↑ SUBJ) NULL〉(↑ OBJ)’ | (↑ OBJ) → (↑ SUBJ) }. S → N. // note\n\
     “it’s”: N, @(T %stem [(↑ A: ¬(-> B); {C | D}* $)=c +_]) @(CAT (OBJ ↑) {S}); V, (↑ (↑ A)) ∈ {a b} s::↑=%x.",
    "\"c\" A X CONFIG (1.0) ROOTCAT S. RULES (A X). FEATURES (all all). MORPHOLOGY (A X). EPSILON e.\n----\n\
     A X RULES (1.0) S --> N: (^ A)=! @T; M. M = {V | e}. METARULEMACRO(C B R) = R.\n----\n\
     A X TEMPLATES (1.0) T = @(CONCAT a `# (^ B)).\n----\nA X FEATURES (1.0) A: -> $ {a}. +A: -> << [B].\n----\n\
     A X MORPHOLOGY (1.0)\n# é\nANALYZE USEALL:\nP!no.fst\n----\n\
     A X LEXICON (1.0) . N * (^ PRED)='%stem'; +V XLE; ETC. a` b N*. -unknown N * @T.\n----",
    "conventions textbook. discourse topic. GF ≡ {subj | OBL_{to}}. C ≡ {a, b}.\n\
     S → (N: (↑ topic)=↓ ((↑ GF* [GF − subj])=↓)) (N*: ↓∈(↑ topic) ↑ <f ↓), (e).\n\
     x: N, (↑ pred)='x⟨subj, obj⟩' ¬((↑ A)=C) ⇒ (↑σ B)=(GF-subj ↑)_σ (↑ A) ⊆ (↑ B) (↑ D) =_c ∅.",
    "S → N：（↑ A）＝↓； N。\n张： N，（↑ PRED）＝'张＜A＞' （↑ F）＝｛a、b｝ ¬(a ∈ (↑ F))。\nT(_p) = (↑ PRED)='_p'. U = (↑ A).\n\
     a: N, @(T a) @U.\nb: N, @(T b) @U.",
    "(1) a. S →  NP′     (VP)\n   (↑ SUBJ)=↓   ↑=↓\n  ↓∈（↑ é）.\n=ne: K. é N (↑ A)=b. V → V: ↑|_{A, é} = ↓|A|B.",
];

#[test]
fn damaged_grammars_never_panic() {
    let rounds = std::env::var("LFG_MUTATIONS").map_or(900, |rounds| rounds.parse().unwrap());
    let alphabet: Vec<char> = SEEDS.concat().chars().chain("\u{a0}\u{200b}\u{301}−„`\t".chars()).collect();
    let (mut random, mut loaded) = (fastrand::Rng::with_seed(7), 0);
    for round in 0..rounds {
        let mut text: Vec<char> = SEEDS[round % SEEDS.len()].chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = (at + random.usize(..6)).min(text.len());
            let from = random.usize(..alphabet.len() - 12);
            match random.u8(..8) {
                0 => text.truncate(at),
                1 | 2 => _ = text.drain(at..end),
                3 | 4 => _ = text.splice(at..end, alphabet[from..][..random.usize(..12)].iter().copied()),
                _ => text.insert(at, alphabet[random.usize(..alphabet.len())]),
            }
        }
        let text: String = text.into_iter().collect();
        let outcome = std::panic::catch_unwind(|| match Grammar::from_text(&text) {
            Ok(grammar) => {
                (true, crate::Error::new(grammar.check()).to_string() + &super::written(grammar.expanded()))
            }
            Err(error) => (false, error.to_string()),
        });
        let (is_loaded, shown) = outcome.unwrap_or_else(|_| panic!("{text}"));
        assert!(is_loaded || shown.contains("error") && shown.contains("<grammar>"), "{text}");
        loaded += usize::from(is_loaded);
    }
    assert!(loaded > rounds / 50, "only {loaded} grammars got as far as the later passes");
}
