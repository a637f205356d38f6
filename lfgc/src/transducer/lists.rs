//! Lists of words: Xerox's spaced text, and XLE's lines such as `otters : /otter/ +N +Pl`.

use super::builder::Builder;
use super::lines::{Line, Report};
use lfg_runtime::words::Symbol;
use rustc_hash::FxHashMap;

/// An upper and a lower symbol.
type Pair = (Symbol, Symbol);

const ANALYSIS: &str = "expected a word, a colon between spaces, and its analysis: `otters : /otter/ +N +Pl`";

/// The characters of a line, each with whether `escape` protects it.
fn marked(line: &str, escape: char) -> Vec<(char, bool)> {
    let (mut marked, mut chars) = (Vec::with_capacity(line.len()), line.chars());
    while let Some(c) = chars.next() {
        marked.push(if c == escape { (chars.next().unwrap_or(c), true) } else { (c, false) });
    }
    marked
}

/// Cuts a line at the spaces that are not protected.
fn pieces(marked: &[(char, bool)]) -> impl Iterator<Item = &[(char, bool)]> {
    marked.split(|&(c, escaped)| c.is_whitespace() && !escaped).filter(|piece| !piece.is_empty())
}

fn text(piece: &[(char, bool)]) -> String {
    piece.iter().map(|&(c, _)| c).collect()
}

fn characters(text: &str) -> impl Iterator<Item = Symbol> {
    text.chars().map(Symbol::character)
}

fn paired(upper: &[Symbol], lower: &[Symbol]) -> Vec<Pair> {
    let at = |side: &[Symbol], index: usize| side.get(index).copied().unwrap_or(Symbol::EPSILON);
    (0..upper.len().max(lower.len())).map(|index| (at(upper, index), at(lower, index))).collect()
}

pub(super) fn is_analysis(line: &str) -> bool {
    line.split_whitespace().skip(1).any(|piece| piece == ":")
        && line.split_whitespace().any(|piece| piece.chars().count() > 1 && !piece.starts_with(['+', '%']))
}

pub(super) fn read_analyses<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    builder: &mut Builder,
    report: &mut Report,
) {
    let (mut paths, mut last) = (Vec::new(), None);
    for line in lines.filter(|line| !line.is_blank() && !line.text.starts_with('#')) {
        last = Some(line);
        if !report.check(line, analysis(line.text, builder).map(|path| paths.push(path))) {
            return;
        }
    }
    if let Some(line) = last {
        report.check(line, build(&paths, builder));
    }
}

fn analysis(line: &str, builder: &mut Builder) -> Result<Vec<Pair>, String> {
    let marked = marked(line, '`');
    let pieces: Vec<_> = pieces(&marked).collect();
    let colon = pieces.iter().skip(1).position(|piece| piece[..] == [(':', false)]).ok_or(ANALYSIS)? + 1;
    if colon + 1 == pieces.len() {
        return Err(ANALYSIS.to_owned());
    }
    let word = pieces[..colon].iter().map(|piece| text(piece)).collect::<Vec<_>>().join(" ");
    let (mut upper, mut rest, mut after_tag) = (Vec::new(), pieces[colon + 1..].iter().copied(), true);
    while let Some(piece) = rest.next() {
        let is_tag = piece.len() > 1 && piece[0] == ('+', false);
        if !is_tag && !after_tag {
            upper.push(Symbol::BREAK);
        }
        after_tag = is_tag;
        if piece[0] != ('/', false) {
            upper.push(builder.symbol(&text(piece))?);
            continue;
        }
        let mut stem = piece[1..].to_vec();
        while stem.last() != Some(&('/', false)) {
            stem.push((' ', true));
            stem.extend(rest.next().ok_or("the slash before this stem is never closed")?);
        }
        upper.extend(characters(&text(&stem[..stem.len() - 1])));
    }
    Ok(paired(&upper, &characters(&word).collect::<Vec<_>>()))
}

/// Each item is an upper line and a lower line, or one line for both, and ends at a blank line.
pub(super) fn read_spaced<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    builder: &mut Builder,
    report: &mut Report,
) {
    let lines: Vec<_> = lines.collect();
    let mut paths = Vec::new();
    for item in lines.split(Line::is_blank).filter(|item| !item.is_empty()) {
        let (line, path) = match *item {
            [upper] | [upper, _] => (upper, spaced_pair(upper.text, item[item.len() - 1].text, builder)),
            _ => {
                let message = "in spaced text a blank line must follow each pair of lines; if this is not \
                               spaced text, the file's first line is not in the AT&T, Prolog or analyser format";
                (item[2], Err(message.to_owned()))
            }
        };
        if !report.check(line, path.map(|path| paths.push(path))) {
            return;
        }
    }
    if let Some(&line) = lines.first() {
        report.check(line, build(&paths, builder));
    }
}

fn spaced_pair(upper: &str, lower: &str, builder: &mut Builder) -> Result<Vec<Pair>, String> {
    let mut side = |line| {
        let symbol = |piece: &[_]| match *piece {
            [('0', false)] => Ok(Symbol::EPSILON),
            [(c, _)] => Ok(Symbol::character(c)),
            _ => builder.symbol(&text(piece)),
        };
        pieces(&marked(line, '%')).map(symbol).collect::<Result<Vec<_>, _>>()
    };
    Ok(paired(&side(upper)?, &side(lower)?))
}

/// Makes the smallest automaton with these paths, so that a long list stays within the states limit.
fn build(paths: &[Vec<Pair>], builder: &mut Builder) -> Result<(), String> {
    let (mut trie, mut children) = (vec![(false, Vec::new())], FxHashMap::default());
    for path in paths {
        let end = path.iter().fold(0, |node: usize, &pair| {
            *children.entry((node, pair)).or_insert_with(|| {
                let child = trie.len();
                trie[node].1.push((pair, child));
                trie.push((false, Vec::new()));
                child
            })
        });
        trie[end].0 = true;
    }
    // A node comes after its parent, so going backwards each finds its children merged.
    let start = builder.new_state()?;
    let (mut states, mut merged) = (vec![start; trie.len()], FxHashMap::default());
    for (node, (is_final, arcs)) in trie.into_iter().enumerate().rev() {
        let mut arcs: Vec<_> = arcs.into_iter().map(|(pair, child)| (pair, states[child])).collect();
        arcs.sort_unstable();
        let shape = (is_final, arcs);
        if let Some(&state) = merged.get(&shape).filter(|_| node > 0) {
            states[node] = state;
            continue;
        }
        let state = if node == 0 { start } else { builder.new_state()? };
        if is_final {
            builder.set_final(state);
        }
        shape.1.iter().try_for_each(|&((upper, lower), to)| builder.arc(state, to, upper, lower))?;
        states[node] = state;
        merged.insert(shape, state);
    }
    Ok(())
}
