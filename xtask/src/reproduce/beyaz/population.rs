//! Tables 4.1 to 4.3: the genetic algorithm alone on instance 245, at 100 settings.

use anyhow::{Context, Result};
use serde::Deserialize;

use super::methods::Method;
use crate::parallel;
use crate::reproduce::frame::{Lab, Section, Verdict, published_csv, solve};
use crate::table::Table;

const INSTANCE: usize = 244;

#[derive(Deserialize)]
struct Setting {
    population: usize,
    generations: u64,
    ga: f64,
    uts: f64,
    lgfi: f64,
}

pub(super) fn grid(lab: &Lab, section: &mut Section) -> Result<()> {
    let settings: Vec<Setting> = published_csv("beyaz/population.csv")?;
    let case = lab.benchmarks()?.classes()?.into_iter().nth(INSTANCE).context("no instance 245")?;
    let options = Method::named("MHO-SOMA")?.options().with_setting("repackings", 0);
    let ours = parallel::map("population", &settings, |setting| {
        let options = options
            .clone()
            .with_setting("population", setting.population)
            .with_setting("generations", setting.generations);
        let bins = |seed| anyhow::Ok(solve(&case.instance, &options, seed, None)?.bins());
        Ok((bins(0)? + bins(1)?) as f64 / 2.0)
    })?;

    section.text(format!(
        "Bins of the oriented genetic algorithm on instance 245 (`{}`), the mean of two runs, as \
         ours / published. Rows are populations and columns generations.",
        case.name
    ));
    let columns =
        settings.iter().take_while(|setting| setting.population == settings[0].population);
    let header: Vec<String> = columns.map(|setting| setting.generations.to_string()).collect();
    let mut table = Table::new([&["population".to_owned()], &header[..]].concat());
    for (row, ours) in settings.chunks(header.len()).zip(ours.chunks(header.len())) {
        let cells = row.iter().zip(ours).map(|(setting, ours)| format!("{ours} / {}", setting.ga));
        table.row(std::iter::once(row[0].population.to_string()).chain(cells));
    }
    section.table(&table);

    let mean = |value: fn(&Setting) -> f64| {
        settings.iter().map(value).sum::<f64>() / settings.len() as f64
    };
    let (theirs, ours) = (mean(|setting| setting.ga), ours.iter().sum::<f64>() / ours.len() as f64);
    let verdict =
        if (ours - theirs).abs() <= 0.25 { Verdict::Reproduced } else { Verdict::of(theirs, ours) };
    let alone = |name| anyhow::Ok(Method::named(name)?.run(std::slice::from_ref(&case))?[0].bins);
    section.verdict(
        verdict,
        format!(
            "The mean over all settings is {ours:.2} against {theirs:.2}; a quarter of a bin is \
             allowed. Our rows hardly change with the generations, because the elite converges \
             early; the thesis does not give its size. It also hands each best list to UTS and \
             LGFi, for means of {:.2} and {:.2}. On the instance as given, ours need {} and {}.",
            mean(|setting| setting.uts),
            mean(|setting| setting.lgfi),
            alone("UTS")?,
            alone("LGFi")?,
        ),
    );
    Ok(())
}
