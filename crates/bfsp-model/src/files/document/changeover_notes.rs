//! Says where the changeovers and the jobs' families do not match.

use std::collections::{BTreeSet, HashSet};

use super::unused_changeovers::{ANY, Subjects, UnusedChangeovers};
use super::wildcards::Wildcards;
use crate::files::message::{Report, listed, quoted};
use crate::files::values::Spelling;
use crate::{Instance, JobId};

pub fn report(shop: &Instance, unused: &UnusedChangeovers, report: &Report) {
    note_unused_names(shop, unused, report);
    if Wildcards::new(unused, shop, shop.state(), 1).is_some_and(|any| any.cover_all()) {
        return;
    }
    note_unnamed_jobs(shop, unused, report);
    note_unlisted_pairs(shop, report);
}

/// So many unused names are compared with each family, to find one that is mistyped.
const MOST_COMPARED: usize = 200;

fn note_unused_names(shop: &Instance, unused: &UnusedChangeovers, report: &Report) {
    if unused.is_empty() {
        return;
    }
    let (subjects, mut seen) = (Subjects::new(shop, shop.state()), HashSet::new());
    let names = unused.rows(&subjects, false).flat_map(|row| row.from.into_iter().chain([row.to]));
    let names: Vec<_> =
        names.filter(|&it| it != ANY && seen.insert(it) && subjects.find(it).is_none()).collect();
    if names.is_empty() {
        return;
    }
    let all = listed(names.iter().map(|name| quoted(name)), 12);
    report.note(format!("changeovers are skipped, as no job has them: {all}"));

    // A family that no changeover names has a warning of its own.
    let named: HashSet<_> = named(shop, unused).collect();
    let families = shop.job_ids().filter_map(|job| shop.family(job));
    let families: BTreeSet<_> = families.filter(|family| named.contains(family)).collect();
    let families: Vec<_> = families.into_iter().map(|it| (it, Spelling::new(it))).collect();
    for name in names.into_iter().take(MOST_COMPARED) {
        let spelling = Spelling::new(name);
        let lacks_pair = |family| {
            let mut unlisted = shop.unlisted_changeovers().iter();
            unlisted.any(|&(from, to)| [from, to].iter().any(|&it| subject(shop, it) == family))
        };
        if let Some((family, _)) = families
            .iter()
            .find(|it| it.1.resembles(&spelling) && (unused.has_wildcards() || lacks_pair(it.0)))
        {
            let (name, family) = (quoted(name), quoted(family));
            let doubt =
                format!("the changeovers of {name} are skipped, though it may stand for {family}");
            report.warn_plainly(doubt, "if it does, mend it");
        }
    }
}

/// Every name in the changeovers, as often as it stands there.
fn named<'a>(shop: &'a Instance, unused: &'a UnusedChangeovers) -> impl Iterator<Item = &'a str> {
    shop.changeovers().flat_map(|row| row.from.into_iter().chain([row.to])).chain(unused.names())
}

/// A family that is mistyped among the jobs shows only here.
fn note_unnamed_jobs(shop: &Instance, unused: &UnusedChangeovers, report: &Report) {
    if shop.changeovers().len() == 0 && unused.is_empty() {
        return;
    }
    let mut unnamed: HashSet<_> = shop.job_ids().map(|job| subject(shop, job)).collect();
    let (mut names, mut named_jobs) = (named(shop, unused), HashSet::new());
    while let Some(name) = names.next().filter(|_| !unnamed.is_empty()) {
        if !unnamed.remove(name) {
            named_jobs.insert(name);
        }
    }
    let jobs = shop.job_ids().filter(|&job| !named_jobs.contains(shop.job_name(job)));
    let (with_family, without): (Vec<_>, Vec<_>) = jobs
        .filter(|&job| unnamed.remove(subject(shop, job)))
        .partition(|&it| shop.family(it).is_some());
    let names = |jobs: &[JobId]| listed(jobs.iter().map(|&job| quoted(subject(shop, job))), 12);
    if !with_family.is_empty() {
        report.warn_plainly(
            format!(
                "no changeover names {}, so changing to or from that takes no time",
                names(&with_family)
            ),
            "mend the family, or give it a changeover, even of 0",
        );
    }
    if !without.is_empty() {
        report.note(format!("no changeover names {}", names(&without)));
    }
}

/// A job's family, or else its name.
fn subject(shop: &Instance, job: JobId) -> &str {
    shop.family(job).unwrap_or(shop.job_name(job))
}

fn note_unlisted_pairs(shop: &Instance, report: &Report) {
    let name = |job| quoted(subject(shop, job));
    let first = shop.unlisted_changeovers().iter().take(4);
    let first = Vec::from_iter(first.map(|&(from, to)| format!("{} to {}", name(from), name(to))));
    let pairs = match shop.unlisted_changeover_count() - first.len() as u64 {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    };
    if !pairs.is_empty() {
        report.note(format!("changeovers that are not listed take no time: {pairs}"));
    }
}
