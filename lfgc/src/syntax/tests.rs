use super::build::Builder;
use super::{Kind, plain};
use crate::GrammarLimits;
use crate::diagnostic::Span;
use lfg_runtime::strings::Strings;

/// Statements that the shortcut takes, cut where they may be tampered with.
const SAMPLES: [(&str, Kind, bool); 6] = [
    (
        "x·:· ·A·,· ·{· ·(·↑· ·A·)·=c· ·b· ·¬·(·↑· ·B·)·|·↑·∈·(·↑· ·C·)· ·{·@·(·T· ·+·)·}· ·}· ·~·^·~=·d·",
        Kind::Entry,
        false,
    ),
    ("S· ·-->· ·\"·to be·\"·:· ·(·^· ·A·)·≠·'·b·'· ·!·$·^·;· ·A·", Kind::Rule, false),
    ("S· ·→· ·NP·:· ·(·↑· ·SUBJ·)·=·↓· ·(·↓· ·A-B·)·=·%x·;· ·V·;· ·é·:· ·@·T", Kind::Rule, false),
    ("\"a\"·:· ·V·,· ·(·^· ·P·)·=·'·go·<·(·^· ·S·)·>·(·^· ·O·)·'· ·(·^· ·F·)·=·+·;· ·N", Kind::Entry, false),
    ("go·:· ·V· ·@·(·T· ·a· ·b·)· ·!·=·cat· ·^·=·-·wh", Kind::Entry, false),
    ("go· ·!·V· ·XLE· ·(·^· ·P·)·=·'·%stem·'·;· ·N· ·*· ·@·U·;· ·ETC", Kind::Entry, true),
];

const INTRUDERS: [&str; 35] = [
    "|", "}", "~", "$", "’", "", " ", "c", "w ", "-", "+", "'", "*", "!", "^", "%", "=", ",", ";", ":", "<",
    ">", "(", ")", "[a]", "_", "`", "\\", "”", "ˆ", "²", "\u{301}", "ETC", "XLE", "\"",
];

#[test]
fn the_shortcut_builds_what_pest_builds() {
    let (limits, mut taken) = (GrammarLimits::default(), 0);
    for (sample, kind, xle) in SAMPLES {
        let parts: Vec<&str> = sample.split('·').collect();
        for (at, intruder, kept) in (0..parts.len())
            .flat_map(|at| INTRUDERS.iter().flat_map(move |it| [(at, it, at), (at, it, at + 1)]))
        {
            let text = [&parts[..at].concat(), *intruder, &parts[kept..].concat()].concat();
            let (text, mut names) = (text.trim(), Strings::default());
            let mut builder = Builder::new(text, Span::new(0, 0..text.len()), &mut names, &limits, xle);
            if let Some(quick) = plain::statement(&mut builder, kind) {
                let full = builder.statement(kind, None).map_err(|problem| problem.message);
                assert_eq!(format!("{:?}", Ok::<_, String>(quick)), format!("{full:?}"), "{text}");
                taken += 1;
            }
        }
    }
    assert!(taken > 500, "{taken}");
}
