//! A shop or a plan as one text from which every output can be written again, as for a pickle.
//!
//! Unlike the JSON formats, it counts in ticks and also holds how the shop was read.

use std::sync::Arc;

use bfsp_bnb::Solution;
use bfsp_bnb::internal::RunRecord;
use bfsp_model::files::Document;
use bfsp_model::files::internal::ShopRecord;
use bfsp_model::{Instance, JobId, Objective, Operation, Sequence, Time, TimedJob};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Cause, Error};
use crate::plan::{Baseline, EarlierPlan, Plan};
use crate::settings::{TextValue, Then};

/// A snapshot is the JSON array `[version, contents]`. Version 2 is written only for a state, rules or
/// an objective that version 1 lacks, version 3 only for modes or waits, and version 4 only for a hybrid line.
const VERSION: u64 = 4;

#[derive(Serialize, Deserialize)]
struct PlanRecord {
    shop: ShopRecord,
    objective: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    then: Option<String>,
    sequence: Vec<JobId>,
    /// On a hybrid line, for each job of the sequence its machines, each with its turn, start, end and departure.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    operations: Vec<Vec<(usize, usize, [Time; 3])>>,
    run: Option<RunRecord>,
    baselines: Vec<Baseline>,
    earlier: Option<EarlierPlan>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    former_jobs: Vec<String>,
}

/// What [`restore_shop`] reads.
pub fn shop_snapshot(document: &Document) -> Result<String, Error> {
    let shop = document.instance();
    Ok(text(shop, shop.has_state_or_rules(), &document.to_record()?))
}

/// The shop of a [`shop_snapshot`].
pub fn restore_shop(snapshot: &str) -> Result<Arc<Document>, Cause> {
    Ok(Document::from_record(contents(snapshot)?)?.into())
}

/// What [`restore_plan`] reads.
pub fn plan_snapshot(plan: &Plan) -> Result<String, Error> {
    let stays = |job: &TimedJob| {
        job.operations(plan.shop())
            .map(|it| (it.machine, it.turn, [it.start, it.end, it.departure]))
            .collect()
    };
    Ok(text(
        plan.shop(),
        plan.needs_newest_formats(),
        &PlanRecord {
            shop: plan.document.to_record()?,
            objective: plan.objective.name().to_owned(),
            then: plan.then.and_then(|then| then.to_json().as_str().map(str::to_owned)),
            sequence: plan.schedule().jobs().iter().map(|job| job.job()).collect(),
            operations: plan
                .schedule()
                .jobs()
                .iter()
                .take_while(|_| plan.shop().is_hybrid())
                .map(stays)
                .collect(),
            run: plan.solution().map(Solution::to_record),
            baselines: plan.baselines.clone(),
            earlier: plan.earlier.as_deref().cloned(),
            former_jobs: plan.former_jobs.clone(),
        },
    ))
}

/// The plan of a [`plan_snapshot`]. Its order is timed anew, or its operations are checked.
pub fn restore_plan(snapshot: &str) -> Result<Plan, Cause> {
    let PlanRecord {
        shop,
        objective,
        then,
        sequence,
        operations,
        run,
        baselines,
        earlier,
        former_jobs,
    } = contents(snapshot)?;
    let then = then.as_deref().map(Then::parse).transpose()?;
    let (document, objective) =
        (Arc::new(Document::from_record(shop)?), Objective::parse(&objective)?);
    let stay = |(machine, turn, [start, end, departure]): (usize, usize, [Time; 3])| {
        let mut stay = Operation::new(None, start, end, departure).on(machine);
        stay.turn = turn;
        stay
    };
    let rows = sequence
        .clone()
        .into_iter()
        .zip(operations.into_iter().map(|row| row.into_iter().map(stay).collect()));
    let sequence =
        Sequence::new(document.instance(), sequence)?.with_operations(document.instance(), rows);
    let plan = match run {
        Some(run) => {
            let solution = Solution::from_record(document.instance(), objective, sequence, run);
            Plan::solved(&document, solution.ok_or("its run does not fit its order")?)
        }
        None => Plan::timed(&document, objective, &sequence),
    };
    Ok(Plan { then, baselines, earlier: earlier.map(Arc::new), former_jobs, ..plan })
}

fn text(shop: &Instance, is_past_first: bool, contents: &impl Serialize) -> String {
    let version = match shop.has_stage_rules() {
        _ if shop.has_choices_or_stage_names() => VERSION,
        true => 3,
        false => 1 + u64::from(is_past_first),
    };
    serde_json::to_string(&(version, contents)).expect("a record has no map")
}

fn contents<T: DeserializeOwned>(snapshot: &str) -> Result<T, Cause> {
    match serde_json::from_str::<(u64, &serde_json::value::RawValue)>(snapshot)? {
        (1..=VERSION, contents) => Ok(serde_json::from_str(contents.get())?),
        (other, _) => {
            Err(format!("version {other} is unknown; this release reads up to {VERSION}").into())
        }
    }
}
