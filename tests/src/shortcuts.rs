//! Compares a parser with itself, with each of the engine's shortcuts turned off.

use lfg_runtime::{Grammar, LimitError, Limits, Parser, Shortcuts};

/// The two counts of a sentence; and its first analyses, one from the middle and the last, in order.
pub fn answer(parser: &mut Parser, sentence: &str) -> Result<Vec<String>, LimitError> {
    let parses = parser.parse(sentence)?;
    let count = parses.count();
    let mut lines = vec![format!("{count}+{}", parses.dispreferred())];
    for index in
        (0..count.min(4)).chain([count / 2, count.saturating_sub(1)].into_iter().filter(|&index| index >= 4))
    {
        lines.extend(parses.try_get(index)?.map(|analysis| format!("{index}: {analysis}")));
    }
    Ok(lines)
}

/// How often a sentence with analyses was compared, or else the first difference. Without a shortcut a
/// sentence may pass the limit of `work`, and is then left out.
pub fn agree(grammar: &Grammar, sentences: &[impl AsRef<str>], work: u64) -> Result<usize, String> {
    let mut limits = Limits::default();
    limits.work = work;
    let answers = |shortcuts: Shortcuts| {
        let mut parser = grammar.parser();
        parser.set_shortcuts(shortcuts);
        parser.set_limits(limits);
        sentences.iter().map(move |sentence| answer(&mut parser, sentence.as_ref()).ok())
    };
    let (usual, mut compared) = (answers(Shortcuts::all()).collect::<Vec<_>>(), 0);
    // Only without patience do short sentences get light witnesses, and they must work without factoring too.
    let unfactored =
        ("patience and factoring", Shortcuts::all() - Shortcuts::PATIENCE - Shortcuts::FACTORING);
    let more = [unfactored, ("any shortcut", Shortcuts::empty())].map(|(name, set)| (name.to_owned(), set));
    for (name, shortcuts) in Shortcuts::each_off().chain(more) {
        for ((sentence, usual), found) in sentences.iter().zip(&usual).zip(answers(shortcuts)) {
            let Some((usual, found)) = usual.as_ref().zip(found) else { continue };
            if *usual != found {
                let (one, other) =
                    usual.iter().zip(&found).find(|pair| pair.0 != pair.1).unwrap_or((&usual[0], &found[0]));
                return Err(format!("`{}` gives\n{one}\nand without {name}\n{other}", sentence.as_ref()));
            }
            compared += usize::from(found.len() > 1);
        }
    }
    Ok(compared)
}
