//! The times of all rounds, as a page of tables.

use std::collections::HashMap;

use super::measurement::Measurement;
use super::probe::Probe;
use super::rows::{Section, SpeedRow};
use crate::machine;
use crate::markdown::Markdown;

/// Each list holds one time for each round, in nanoseconds.
#[derive(Default)]
pub(super) struct RoundTimes {
    pub baseline: Vec<f64>,
    pub this_build: HashMap<Probe, Vec<f64>>,
    pub other_build: HashMap<Probe, Vec<f64>>,
}

impl RoundTimes {
    pub fn page(&self, sections: &[Section]) -> Markdown {
        let mut page = Markdown::default();
        let (processor, rounds) = (machine::processor(), self.baseline.len());
        let baseline = time(&self.baseline);
        page.paragraph(format!("{processor}; rounds: {rounds}. The baseline Y takes {baseline}."));
        for Section { title, rows } in sections {
            let is_compared =
                rows.iter().any(|row| !times_of(&self.other_build, row.probes[0]).is_empty());
            let mut columns = vec!["Work"];
            for probe in &rows[0].probes {
                columns.push(probe.heading());
                columns.extend(is_compared.then_some("Speed-up"));
            }
            columns.push("In Y");
            page.heading(3, title);
            page.table(&columns, rows.iter().map(|row| self.cells(row, is_compared)));
        }
        page
    }

    fn cells(&self, row: &SpeedRow, is_compared: bool) -> Vec<String> {
        let mut cells = vec![row.work.clone()];
        for &probe in &row.probes {
            let this_build = times_of(&self.this_build, probe);
            cells.push(time(this_build));
            cells
                .extend(is_compared.then(|| ratio(times_of(&self.other_build, probe), this_build)));
        }
        cells.push(ratio(times_of(&self.this_build, row.probes[0]), &self.baseline));
        cells
    }
}

fn times_of(times: &HashMap<Probe, Vec<f64>>, probe: Probe) -> &[f64] {
    times.get(&probe).map_or(&[], Vec::as_slice)
}

fn time(rounds: &[f64]) -> String {
    Measurement::of(rounds.iter().copied()).map_or_else(String::new, Measurement::as_time)
}

/// Ratios are taken round by round, so that a slow spell of the machine affects both times alike.
fn ratio(numerators: &[f64], denominators: &[f64]) -> String {
    let ratios = numerators.iter().zip(denominators).map(|(a, b)| a / b);
    Measurement::of(ratios).map_or_else(String::new, |ratio| ratio.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_round_leaves_the_speed_up_alone() {
        let [shared, new] = [1, 2].map(|threads| Probe::RewardStep { threads });
        let times = RoundTimes {
            baseline: vec![10.0, 20.0, 10.0],
            this_build: [(shared, vec![100.0, 200.0, 100.0]), (new, vec![50.0; 3])].into(),
            other_build: [(shared, vec![250.0, 500.0, 250.0])].into(),
        };
        let cells = |probe| {
            times
                .cells(&SpeedRow { work: "a".into(), probes: vec![probe], is_compared: true }, true)
        };
        assert_eq!(cells(shared), ["a", "100 ± 30 ns", "2.50 ± 0.01", "10.0 ± 0.1"]);
        assert_eq!(cells(new)[2], "");
    }
}
