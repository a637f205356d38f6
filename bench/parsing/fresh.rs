//! Text that the parser has not seen, against a Prolog DCG.

use crate::peers;
use crate::timing::{medians, show, time};
use crate::workload::Workload;
use anyhow::Result;
use lfg_runtime::Grammar;
use std::hint::black_box;
use std::time::Duration;

#[cfg(fresh)]
const GENERATED: Option<fn() -> &'static Grammar> = {
    mod fresh {
        include!(concat!(env!("OUT_DIR"), "/fresh.rs"));
    }
    Some(fresh::grammar)
};

#[cfg(not(fresh))]
const GENERATED: Option<fn() -> &'static Grammar> = None;

pub fn run() -> Result<()> {
    let Some(folder) = lfg_skip::corpora().map(|corpora| corpora.join("fresh")) else { return Ok(()) };
    let Some(generated) = GENERATED else {
        lfg_skip::skip("the feature `fresh` is off");
        return Ok(());
    };
    let workload = Workload::new(generated, &folder.join("fresh.lfg"), &folder.join("fresh.suite"))?;
    let building = |grammar: &Grammar| {
        time(|| {
            let mut parser = grammar.parser();
            for parses in workload.sentences.iter().filter_map(|sentence| parser.parse(sentence).ok()) {
                parses.iter().for_each(|analysis| drop(black_box(analysis)));
            }
        })
    };
    let mut prolog = Ok(Duration::ZERO);
    let [peer, built, interpreted, counted] = medians([
        &mut || {
            prolog = peers::prolog(&folder.join("fresh.pl"), &workload.sentences);
            *prolog.as_ref().unwrap_or(&Duration::ZERO)
        },
        &mut || building(workload.generated),
        &mut || building(&workload.interpreted),
        &mut || workload.pass(&mut workload.generated.parser()),
    ]);
    prolog?;
    let each = |seconds: f64| show(seconds / workload.sentences.len() as f64);
    println!("  Prolog: {} a sentence", each(peer));
    for (name, own) in [
        ("generated, building", built),
        ("interpreted, building", interpreted),
        ("generated, counting", counted),
    ] {
        println!("  {name}: {} a sentence, {:.1} times as fast as Prolog", each(own), peer / own);
    }
    println!("  generated against interpreted, building: {:.2} times", interpreted / built);
    Ok(())
}
