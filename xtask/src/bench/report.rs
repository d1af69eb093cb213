//! The scores of one run.

use std::fmt;
use std::fs::File;
use std::time::Duration;

use anyhow::Result;
use serde::Serialize;

use super::outcome::Outcome;
use super::sets::Set;
use crate::benchmarks::Case;
use crate::cells;
use crate::table::Table;

/// A list of instances names at most this many.
const MAX_NAMED: usize = 120;

/// One instance, and what the solvers made of it.
struct Entry<'a> {
    case: &'a Case,
    /// The algorithm that is scored comes first.
    outcomes: &'a [Outcome],
}

impl Entry<'_> {
    fn ours(&self) -> &Outcome {
        &self.outcomes[0]
    }

    fn best_known(&self) -> Option<u64> {
        self.case.known.as_ref().map(|known| *known.end())
    }

    fn reaches_best_known(&self, outcome: &Outcome) -> bool {
        outcome.is_packed() && self.best_known().is_some_and(|best| outcome.bins <= best)
    }

    fn is_beaten_by(&self, other: &Outcome) -> bool {
        other.is_packed() && other.objective() < self.ours().objective()
    }

    fn fault(&self) -> Option<String> {
        let ours = self.ours();
        let claimed = if ours.proved { ours.objective() } else { ours.objective_bound() };
        let found = self.outcomes.iter().filter(|other| other.is_packed()).map(Outcome::objective);
        let best = found.chain(self.best_known().map(u128::from)).min().unwrap_or(claimed);
        let cause = match (&ours.failure, &self.case.known) {
            (Some(failure), _) => failure.clone(),
            _ if claimed > best => {
                format!("a false bound of {claimed}, above a packing with {best}")
            }
            (_, Some(known)) if ours.bins < *known.start() => {
                format!("{} bins, below the known bound of {}", ours.bins, known.start())
            }
            _ => return None,
        };
        Some(format!("{}: {cause}", self.case.name))
    }
}

pub(super) struct Report<'a> {
    set: &'a Set,
    entries: Vec<Entry<'a>>,
    time_limit: Option<Duration>,
}

fn sum(entries: &[Entry], figure: impl Fn(&Outcome) -> u64) -> u64 {
    entries.iter().map(|entry| figure(entry.ours())).sum()
}

impl<'a> Report<'a> {
    pub(super) fn new(
        set: &'a Set,
        outcomes: &'a [Vec<Outcome>],
        time_limit: Option<Duration>,
    ) -> Self {
        let entries =
            set.cases.iter().zip(outcomes).map(|(case, outcomes)| Entry { case, outcomes });
        Self { set, entries: entries.collect(), time_limit }
    }

    fn groups(&self) -> impl Iterator<Item = (&str, &[Entry<'a>])> {
        let groups = self.entries.chunk_by(|a, b| a.case.group == b.case.group);
        groups.map(|entries| (entries[0].case.group.as_str(), entries))
    }

    fn best_known_total(&self, (name, entries): (&str, &[Entry])) -> Option<u64> {
        let listed = self.set.totals.iter().find(|(group, _)| group == name);
        listed.map(|&(_, total)| total).or_else(|| entries.iter().map(Entry::best_known).sum())
    }

    /// Refusals, and claims that a known packing or bound contradicts.
    pub(super) fn faults(&self) -> Vec<String> {
        let of_groups = self.groups().filter_map(|group| {
            let (bound, best) = (sum(group.1, |ours| ours.bound), self.best_known_total(group)?);
            (bound > best).then(|| format!("{}: bounds add up to {bound}, above {best}", group.0))
        });
        self.entries.iter().filter_map(Entry::fault).chain(of_groups).collect()
    }

    fn by_group(&self) -> Table {
        let header =
            ["group", "instances", "bins", "best known", "above", "bound", "proved", "seconds"];
        let mut table = Table::new(header);
        let rows = self.groups().map(|group| (group, self.best_known_total(group)));
        let all = self.groups().map(|group| self.best_known_total(group)).sum();
        for ((name, entries), best) in rows.chain([(("all", &self.entries[..]), all)]) {
            let bins = sum(entries, |ours| ours.bins);
            let above = best.filter(|&best| best != bins).map(|best| bins as i64 - best as i64);
            table.row(cells![
                name,
                entries.len(),
                bins,
                or_blank(best),
                or_blank(above.map(|above| format!("{above:+}"))),
                sum(entries, |ours| ours.bound),
                sum(entries, |ours| ours.proved.into()),
                format!("{:.3}", entries.iter().map(|entry| entry.ours().seconds).sum::<f64>()),
            ]);
        }
        table
    }

    /// A column for each solver, without the rows that do not apply to this set.
    fn by_solver(&self) -> Table {
        let mut solvers: Vec<&str> = Vec::new();
        for outcome in self.entries.iter().flat_map(|entry| entry.outcomes) {
            if !solvers.contains(&outcome.solver.as_str()) {
                solvers.push(&outcome.solver);
            }
        }
        let columns: Vec<_> = solvers.iter().map(|solver| self.scores(solver)).collect();
        let mut table = Table::new([""].iter().chain(&solvers));
        for (row, (name, _)) in columns[0].iter().enumerate() {
            if columns.iter().any(|column| column[row].1.is_some()) {
                let cells = columns.iter().map(|column| or_blank(column[row].1.as_ref()));
                table.row(cells![name].into_iter().chain(cells));
            }
        }
        table
    }

    fn scores(&self, solver: &str) -> Vec<(&'static str, Option<String>)> {
        let find =
            |entry: &Entry<'a>| entry.outcomes.iter().find(|outcome| outcome.solver == solver);
        let runs: Vec<_> =
            self.entries.iter().filter_map(|entry| Some((entry, find(entry)?))).collect();
        let packed = || runs.iter().filter(|(_, run)| run.is_packed());
        let count = |applies: bool, test: fn(&Entry, &Outcome) -> bool| {
            applies.then(|| packed().filter(|(entry, run)| test(entry, run)).count().to_string())
        };
        let total = |figure: fn(&Outcome) -> Option<f64>, decimals: usize| {
            let sum = packed().map(|(_, run)| figure(run)).reduce(|a, b| Some(a? + b?))??;
            Some(format!("{sum:.decimals$}"))
        };
        let cost_gap =
            packed().map(|(entry, run)| Some(run.cost? as f64 / entry.ours().cost_bound? as f64));
        let cost_gap = cost_gap.reduce(|a, b| Some(a? + b?)).flatten();
        let cost_gap = cost_gap.map(|sum| 100.0 * (sum / packed().count() as f64 - 1.0));
        let seconds = || runs.iter().map(|(_, run)| run.seconds);
        let longest = seconds().fold(0.0, f64::max);
        let limit = self.time_limit.map(|limit| limit.as_secs_f64());
        let late = limit.map(|limit| seconds().filter(|&taken| taken > 1.1 * limit + 0.05).count());
        let is_other = solver != self.entries[0].ours().solver;
        vec![
            ("packed", Some(format!("{} of {}", packed().count(), runs.len()))),
            ("bins", total(|run| Some(run.bins as f64), 0)),
            (
                "at the best known",
                count(self.entries[0].best_known().is_some(), |entry, run| {
                    entry.reaches_best_known(run)
                }),
            ),
            ("proved", count(true, |_, run| run.proved)),
            ("cost", total(|run| Some(run.cost? as f64), 0)),
            ("mean cost above our bound", cost_gap.map(|gap| format!("{gap:.3}%"))),
            ("signed distance", total(|run| run.signed_distance, 0)),
            ("centre offset", total(|run| run.centre_offset, 1)),
            ("better than ours", count(is_other, |entry, run| entry.is_beaten_by(run))),
            (
                "worse than ours",
                count(is_other, |entry, run| run.objective() > entry.ours().objective()),
            ),
            ("seconds in all", Some(format!("{:.3}", seconds().sum::<f64>()))),
            ("longest run", Some(format!("{longest:.3}"))),
            ("worst overrun", limit.map(|limit| format!("{:.3}", (longest - limit).max(0.0)))),
            ("over by 10% + 50 ms", late.map(|late| late.to_string())),
        ]
    }

    fn name_those(
        &self,
        f: &mut fmt::Formatter<'_>,
        what: &str,
        test: impl Fn(&Entry) -> bool,
    ) -> fmt::Result {
        let those = self.entries.iter().filter(|entry| entry.ours().is_packed() && test(entry));
        let names: Vec<&str> = those.map(|entry| entry.case.name.as_str()).collect();
        if names.is_empty() {
            return Ok(());
        }
        let (shown, more) =
            (names.len().min(MAX_NAMED), if names.len() > MAX_NAMED { " ..." } else { "" });
        writeln!(f, "{what} ({}): {}{more}", names.len(), names[..shown].join(" "))
    }

    pub(super) fn write_csv(&self, mut csv: csv::Writer<File>) -> Result<()> {
        #[derive(Serialize)]
        struct Key<'a> {
            group: &'a str,
            name: &'a str,
            best_known: Option<u64>,
        }
        for entry @ Entry { case, outcomes } in &self.entries {
            let key = Key { group: &case.group, name: &case.name, best_known: entry.best_known() };
            outcomes.iter().try_for_each(|outcome| csv.serialize((&key, outcome)))?;
        }
        Ok(csv.flush()?)
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n{}", self.by_group(), self.by_solver())?;
        let misses =
            |entry: &Entry| entry.best_known().is_some_and(|best| entry.ours().bins > best);
        self.name_those(f, "Above the best known", misses)?;
        self.name_those(f, "At the best known, not proved", |entry| {
            entry.reaches_best_known(entry.ours()) && !entry.ours().proved
        })?;
        self.name_those(f, "Beaten in this run", |entry| {
            entry.outcomes.iter().any(|other| entry.is_beaten_by(other))
        })?;
        if let Some(megabytes) = peak_megabytes() {
            writeln!(f, "Peak memory, instances included: {megabytes} MB")?;
        }
        let faults = self.faults();
        writeln!(f, "False bounds and refusals: {}", faults.len())?;
        faults.iter().take(MAX_NAMED).try_for_each(|fault| writeln!(f, "  {fault}"))
    }
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

/// Known on Linux only.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kibibytes.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024 / 1_000_000)
}
