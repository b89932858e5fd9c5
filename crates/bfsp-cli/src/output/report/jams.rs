//! The report's section on the machines' shares and the buffers' use.

use bfsp_model::Time;
use bfsp_model::files::internal::{counted, printable};
use maud::{Markup, html};

use crate::plan::{BufferLoad, MachineLoad, Plan, percent};

pub fn section(plan: &Plan) -> Markup {
    let (loads, buffers) = (plan.loads(), plan.buffer_loads());
    html! {
        section.keep {
            h2 { "Where the line jams" }
            (findings(plan, &loads, &buffers))
            (machine_table(plan, &loads))
            @if !plan.shop().is_plain_line() { p.note { (plan.shares_summary()) } }
            @if !buffers.is_empty() { (buffer_table(plan, &buffers)) }
        }
    }
}

fn findings(plan: &Plan, loads: &[MachineLoad], buffers: &[BufferLoad]) -> Markup {
    let name = |machine: usize| html! { b { (printable(&plan.shop().machine_names()[machine])) } };
    let stage_behind =
        |stage: usize| html! { b { (printable(&plan.shop().stages()[stage + 1].name)) } };
    // A machine that is seldom open can be the bottleneck with little work.
    let open = |load: &MachineLoad| plan.length() - load.closed;
    let whole = if plan.shop().shares_calendar() { "the time" } else { "its open time" };
    let most = |part: fn(&MachineLoad) -> Time| {
        let shares = loads.iter().map(|load| (part(load), open(load))).enumerate().rev();
        let product = |one: Time, other: Time| i128::from(one) * i128::from(other);
        let (machine, (time, open)) = (shares.filter(|&(_, (time, _))| time > 0))
            .max_by(|(_, one), (_, other)| product(one.0, other.1).cmp(&product(other.0, one.1)))?;
        Some((machine, format!("{:.1}% of {whole}", percent(time, open))))
    };
    let longest_wait =
        buffers.iter().rev().max_by_key(|it| it.buffered).filter(|it| it.buffered > 0);
    html! {
        p {
            @if let Some((machine, share)) = most(|load| load.busy + load.changeover) {
                (name(machine)) " is the busiest machine: it works " (share)
                @if loads[machine].changeover > 0 { ", changeovers included" } ". "
            }
            // The last stage is never blocked, so there is always a next one.
            @if let Some((machine, share)) = most(|load| load.blocked) {
                (name(machine)) " is blocked most: " (share)
                " it holds a finished job that "
                @if plan.shop().is_hybrid() { "its next stage" } @else { (stage_behind(machine)) } " cannot take yet."
            } @else if plan.shop().shares_calendar() {
                "No machine is ever blocked."
            } @else {
                "No machine is blocked while it is open."
            }
            @if let Some((machine, share)) = most(|load| load.changeover) {
                " " (name(machine)) " spends most on changeovers: " (share) "."
            }
            @if let Some(buffer) = longest_wait {
                " Jobs wait longest before " (stage_behind(buffer.stage)) ": "
                (plan.duration_in_words(buffer.buffered)) " in all, with at most "
                (counted(buffer.peak, "job")) " at once."
            }
        }
    }
}

fn machine_table(plan: &Plan, loads: &[MachineLoad]) -> Markup {
    let parts = plan.brief_load_parts();
    html! {
        table #machines {
            thead { tr { th.text { "machine" } th {} @for part in &parts { th { (part) } } } }
            tbody {
                @for (name, load) in plan.shop().machine_names().iter().zip(loads) {
                    tr {
                        td.text { (printable(name)) }
                        td.shares { div {
                            @for (class, time) in load.parts(&parts) {
                                span class=(class) style={ "width:" (plan.share_text(time)) } {}
                            }
                        } }
                        @for (_, time) in load.parts(&parts) {
                            td title=(plan.units().duration_text(time)) { (plan.share_text(time)) }
                        }
                    }
                }
            }
        }
    }
}

fn buffer_table(plan: &Plan, buffers: &[BufferLoad]) -> Markup {
    let class = |column: usize| (column < 2).then_some("text");
    html! {
        table #buffers {
            thead { tr {
                @for (column, header) in plan.buffer_headers().iter().enumerate() {
                    th class=[class(column)] { (header) }
                }
            } }
            tbody {
                @for buffer in buffers {
                    tr {
                        @for (column, cell) in plan.buffer_cells(buffer).iter().enumerate() {
                            td class=[class(column)] { (cell.text(plan.units())) }
                        }
                    }
                }
            }
        }
    }
}
