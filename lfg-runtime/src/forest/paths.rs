//! Chooses the uncertain paths of an analysis, on its whole f-structure. At each fork the solutions
//! behind each move are counted, so no move is ever taken back.

use crate::solver::{Mode, Outcome, Purpose, Solver};
use crate::steps::Steps;

/// How many more faults than it has so far a near miss may be given, so that its paths lead somewhere.
const MORE_FAULTS: u8 = 4;

/// Finishes the walks of the solver's description as the solution with this index does.
pub(super) fn choose_paths(steps: &mut Steps, mut index: u128) -> Outcome {
    let (mode, mut counting) = (steps.solver().mode, None);
    while let Some((task, moves)) = steps.solver().next_fork()? {
        let mut chosen = moves[0];
        if moves.len() > 1 {
            let solver = steps.solver();
            let (saved, trace, faults) = (solver.save(), solver.trace.take(), solver.faults);
            let load = |solver: &mut Solver| -> Outcome {
                solver.restore(&saved);
                Ok(())
            };
            solver.purpose = Purpose::Summarise;
            for tolerance in
                (faults..=faults.saturating_add(MORE_FAULTS)).filter(|_| mode != Mode::Tolerate(0))
            {
                if counting.is_none() {
                    steps.flush();
                    steps.solver().mode = Mode::Tolerate(tolerance.max(1));
                    counting = (steps.count_solutions(load)? > 0).then_some(steps.solver().mode);
                }
            }
            if let Some(counting) = counting.or((mode == Mode::Tolerate(0)).then_some(mode)) {
                steps.solver().mode = counting;
                for &next in &moves[1..] {
                    let count = steps.count_solutions(|solver| {
                        load(solver).and_then(|()| solver.take_fork(task, chosen))
                    })?;
                    let Some(rest) = index.checked_sub(count) else { break };
                    (index, chosen) = (rest, next);
                }
            }
            let solver = steps.solver();
            solver.restore(&saved);
            (solver.trace, solver.mode, solver.purpose) = (trace, mode, Purpose::Build);
        }
        steps.solver().take_fork(task, chosen)?;
    }
    Ok(())
}
