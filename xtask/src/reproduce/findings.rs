//! Which of the paper's findings recur, judged from the tables alone.

use bfsp_bench::{Metric, RpdRow, RpdTable, Scenario};
use bfsp_bnb::Initial;

use super::paper::{self, FPD, label};
use super::rpd::scenario_name;

/// Whether a finding recurs, and the evidence. `None` if the experiment cannot tell.
type Verdict = Option<(bool, String)>;

pub(super) fn findings(nodes: &RpdTable, seconds: &RpdTable) -> Vec<String> {
    let mut findings = vec![
        ("FPD has the best average node count".to_owned(), wins(nodes, nodes.average(), FPD)),
        ("FPD saves the most nodes in scenario 2".to_owned(), fpd_gains_most_in_two(nodes)),
    ];
    for scenario in Scenario::ALL {
        let winner = paper::PublishedRow::of(Metric::Nodes, Some(scenario)).winner();
        let claim = format!("{} creates the fewest nodes in scenario {scenario}", label(winner));
        findings.push((claim, row(nodes, scenario).and_then(|row| wins(nodes, row, winner))));
    }
    let of_time = [
        ("FPD has the best average CPU time", wins(seconds, seconds.average(), FPD)),
        ("FPD is the fastest in scenario 2, and only there", fpd_is_fastest_in_two(seconds)),
        ("The fewest nodes do not always take the least time", winners_differ(nodes, seconds)),
    ];
    findings.extend(of_time.map(|(claim, verdict)| (claim.to_owned(), verdict)));
    let sentence = |(claim, verdict)| match verdict {
        Some((true, evidence)) => format!("Recurs: {claim} ({evidence})."),
        Some((false, evidence)) => format!("Does not recur: {claim} ({evidence})."),
        None => format!("Not tested by these settings: {claim}."),
    };
    findings.into_iter().map(sentence).collect()
}

fn row(table: &RpdTable, scenario: Scenario) -> Option<&RpdRow> {
    table.scenarios().find(|&(own, _)| own == Some(scenario)).map(|(_, row)| row)
}

/// The variant's column, if it has a rival.
fn column(table: &RpdTable, variant: Initial) -> Option<usize> {
    table.variants().iter().position(|&own| own == variant).filter(|_| table.variants().len() > 1)
}

fn percent(row: &RpdRow, column: usize) -> f64 {
    row.cells()[column].percent.unwrap_or(f64::INFINITY)
}

fn wins(table: &RpdTable, row: &RpdRow, variant: Initial) -> Verdict {
    let own = column(table, variant)?;
    let rivals = (0..row.cells().len()).filter(|&column| column != own);
    let rival =
        rivals.min_by(|&left, &right| percent(row, left).total_cmp(&percent(row, right)))?;
    let name = label(table.variants()[rival]);
    if percent(row, own) == percent(row, rival) {
        return Some((false, format!("it ties with {name}")));
    }
    let has_won = percent(row, own) < percent(row, rival);
    let lead = (percent(row, own) - percent(row, rival)).abs();
    let margin = if lead.is_finite() { format!(" by {lead:.4} points") } else { String::new() };
    let loser = row.cells()[if has_won { rival } else { own }];
    let certainty = match (loser.is_significant, loser.interval) {
        (true, _) => "beyond noise",
        (false, Some(_)) => "within noise",
        (false, None) => "no interval",
    };
    let relation = if has_won { "ahead of" } else { "behind" };
    Some((has_won, format!("{relation} {name}{margin}, {certainty}")))
}

fn fpd_gains_most_in_two(nodes: &RpdTable) -> Verdict {
    let (with, without) = (column(nodes, FPD)?, column(nodes, Initial::None)?);
    let savings = Scenario::ALL.into_iter().map(|scenario| {
        let row = row(nodes, scenario)?;
        let share = (100.0 + percent(row, with)) / (100.0 + percent(row, without));
        share.is_finite().then_some(100.0 * (1.0 - share))
    });
    let savings: Vec<f64> = savings.collect::<Option<_>>()?;
    let is_largest = [0, 2, 3].iter().all(|&other| savings[other] < savings[1]);
    let listed: Vec<String> = savings.iter().map(|saving| format!("{saving:.2}%")).collect();
    Some((is_largest, format!("against no start it saves {}", listed.join(", "))))
}

fn fpd_is_fastest_in_two(seconds: &RpdTable) -> Verdict {
    column(seconds, FPD)?;
    let winner = |scenario| Some(seconds.variants()[row(seconds, scenario)?.best()]);
    let winners: Vec<Initial> = Scenario::ALL.into_iter().map(winner).collect::<Option<_>>()?;
    let recurs = winners.iter().map(|&winner| winner == FPD).eq([false, true, false, false]);
    let names: Vec<&str> = winners.into_iter().map(label).collect();
    Some((recurs, format!("the fastest are {}", names.join(", "))))
}

fn winners_differ(nodes: &RpdTable, seconds: &RpdTable) -> Verdict {
    let pairs = nodes.scenarios().zip(seconds.scenarios());
    let differing = pairs.filter_map(|((scenario, by_nodes), (_, by_time))| {
        let is_beyond_noise = by_time.cells()[by_nodes.best()].is_significant;
        let remark = if is_beyond_noise { " beyond noise" } else { "" };
        (percent(by_nodes, by_time.best()) > 0.0).then(|| scenario_name(scenario) + remark)
    });
    let differing = differing.collect::<Vec<_>>().join(", ");
    (nodes.variants().len() > 1).then(|| match differing.as_str() {
        "" => (false, "the fastest variant has the fewest nodes in each scenario".to_owned()),
        _ => (true, format!("the winners differ in scenario {differing}")),
    })
}
