//! Runs a program without rustc: one function stands in for those of all the categories.

use lfg_runtime::codegen::{self, AnyShape, Blocks, Call, Chart, Code};
use lfg_runtime::program::{Program, Wanted};

pub(crate) fn interpreted(program: Program) -> lfg_runtime::Grammar {
    codegen::grammar(program, Code { function: |_| any_category, blocks: Blocks::NONE })
}

fn any_category(chart: &mut Chart, call: Call) {
    while let Some(edge) = &chart.next_edge::<AnyShape>(call) {
        let (state, mut next) = (edge.state() as usize, 0);
        while let Some(&Wanted { category, controllers, left_recursive }) =
            chart.program().states[state].wanted.get(next)
        {
            next += 1;
            if !chart.sees(edge, category) {
                continue;
            }
            if chart.program().categories[category as usize].has_entries {
                chart.word(edge, category);
            }
            if left_recursive {
                chart.left_corner(edge, category, controllers, any_category);
            } else if chart.program().categories[category as usize].start.is_some() {
                chart.phrase(edge, category, controllers, any_category);
            }
        }
        if chart.sees(edge, chart.program().categories.len() as u32) {
            chart.any_literal(edge);
        }
        if chart.program().states[state].empty {
            chart.empty(edge);
        }
    }
}
