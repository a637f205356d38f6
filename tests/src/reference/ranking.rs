//! Optimality marks.

use crate::random::{Name, Rank};

/// What the ranking makes of an analysis that it lets stand.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub is_optimal: bool,
    pub is_ungrammatical: bool,
}

#[derive(Default)]
struct Score {
    is_banned: bool,
    is_ungrammatical: bool,
    /// How many stop points must be passed to allow it.
    stops: usize,
    costs: Vec<isize>,
}

fn score(ranking: &[Rank], marks: &[Name]) -> Score {
    let mut score = Score::default();
    for (index, rank) in ranking.iter().enumerate() {
        let (names, weight) = match rank {
            Rank::Dispreferred(names) => (&names[..], 1),
            Rank::Ungrammatical(name) => (std::slice::from_ref(name), 1),
            Rank::Preferred(name) => (std::slice::from_ref(name), -1),
            Rank::Neutral | Rank::NoGood | Rank::StopPoint => continue,
        };
        let after = &ranking[index..];
        let keyword =
            after.iter().find(|rank| matches!(rank, Rank::Neutral | Rank::NoGood | Rank::StopPoint));
        let count =
            marks.iter().filter(|mark| names.contains(mark) && keyword != Some(&Rank::Neutral)).count();
        score.costs.push(weight * count as isize);
        if count > 0 {
            score.is_banned |= after.contains(&Rank::NoGood);
            score.is_ungrammatical |= matches!(rank, Rank::Ungrammatical(_));
            score.stops = score.stops.max(after.iter().filter(|&rank| *rank == Rank::StopPoint).count());
        }
    }
    score
}

/// The standing of the analysis with each list of marks; none for one that is in neither count.
pub fn standings<'a>(ranking: &[Rank], marks: impl Iterator<Item = &'a [Name]>) -> Vec<Option<Standing>> {
    let scores: Vec<Score> = marks.map(|marks| score(ranking, marks)).collect();
    let best = scores.iter().filter(|score| !score.is_banned).min_by_key(|score| (score.stops, &score.costs));
    let standing = |score: &Score| {
        let best = best.filter(|best| !score.is_banned && score.stops == best.stops)?;
        Some(Standing { is_optimal: score.costs == best.costs, is_ungrammatical: score.is_ungrammatical })
    };
    scores.iter().map(standing).collect()
}
