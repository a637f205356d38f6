//! Runs a program without rustc: one function stands in for those of all the categories.

use lfg_runtime::codegen::{self, Call, Chart, Code};
use lfg_runtime::program::Program;

pub(crate) fn interpreted(program: Program) -> lfg_runtime::Grammar {
    codegen::grammar(program, Code { function: |_| any_category, annotations: &[] })
}

fn any_category(chart: &mut Chart, call: Call) {
    while let Some(edge) = chart.next_edge(call) {
        let state = edge.state as usize;
        let mut next = 0;
        while let Some(&wanted) = chart.program().states[state].wanted.get(next) {
            next += 1;
            match chart.sees(&edge, wanted.category) {
                false => {}
                true if wanted.left_recursive => {
                    chart.left_corner(&edge, wanted.category, wanted.controllers, any_category)
                }
                true => chart.daughter(&edge, wanted.category, wanted.controllers, any_category),
            }
        }
        if chart.sees(&edge, chart.program().categories.len() as u32) {
            chart.any_literal(&edge);
        }
        if chart.program().states[state].empty {
            chart.empty(&edge);
        }
    }
}
