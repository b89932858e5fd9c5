//! An operation's time from a setup, a run time, a base quantity or a rate.

use bfsp_model::files::{Format, ReadOptions, TimeUnit};

use crate::support::*;

fn per_unit() -> ReadOptions {
    options().per_unit(true)
}

/// Twenty pieces of one job on two machines, with a row for each.
fn operations(header: &str, [cut, weld]: [&str; 2]) -> String {
    format!("job,Qty,Machine,{header}\na,20,Cut,{cut}\na,20,Weld,{weld}")
}

#[test]
fn a_run_time_gives_its_unit_and_its_basis_in_any_usual_wording() {
    use TimeUnit::*;
    let cases = [
        ("Std seconds per unit", Seconds, "80 100"),
        ("Run time (sec/pc)", Seconds, "80 100"),
        ("Cycle time in seconds", Seconds, "80 100"),
        ("Cycle secs", Seconds, "80 100"),
        ("s/pc", Seconds, "80 100"),
        ("Zeit je Stück in Sekunden", Seconds, "80 100"),
        ("Stückzeit [min/Stk]", Minutes, "80 100"),
        ("RunMinutes", Minutes, "80 100"),
        ("run_minutes_per_unit", Minutes, "80 100"),
        ("time_in_mins", Minutes, "80 100"),
        ("Operation Time (In Minutes)", Minutes, "80 100"),
        ("Time per piece [min]", Minutes, "80 100"),
        ("Run time (std. minutes)", Minutes, "80 100"),
        ("Mins each", Minutes, "80 100"),
        ("Std. Minutes", Minutes, "80 100"),
        ("Hours/Unit", Hours, "80 100"),
        ("Machine hours", Hours, "80 100"),
        ("Standard hours per piece", Hours, "80 100"),
        ("Hours per 100", Hours, "0.8 1"),
        ("min/100 pcs", Minutes, "0.8 1"),
        ("\"Hours per 1,000 pieces\"", Hours, "0.08 0.1"),
        ("Time [min/order]", Minutes, "4 5"),
        ("Minutes per batch", Minutes, "4 5"),
        ("Units per hour", Hours, "5 4"),
        ("Rate [pcs/h]", Hours, "5 4"),
        ("Output per hour", Hours, "5 4"),
        ("Pieces an hour", Hours, "5 4"),
        ("UPH", Hours, "5 4"),
        ("Speed (bottles/min)", Minutes, "5 4"),
    ];
    for (header, unit, times) in cases {
        let document = reads_with(
            per_unit(),
            operations(header, ["4", "5"]),
            &format!("Cut Weld | a {times}"),
        );
        assert_eq!(document.units().unit(), Some(unit), "{header}");
        is_sure(&document);
    }
}

#[test]
fn a_machine_keeps_its_name_without_the_wording() {
    let cases = [
        ("Cut [min/pc],Weld (minutes per unit)", "80 100"),
        ("Cut sec/pc,weld_seconds_per_piece", "80 100"),
        ("Minutes per piece on Cut,Minutes per order on Weld", "80 5"),
        ("Cut (units per hour),Weld pcs/h", "5 4"),
        ("Cut per hour,Weld UPH", "5 4"),
        ("Cut (piezas/hora),Weld (Stück/Stunde)", "5 4"),
        ("Cut (min each),\"Weld (min, fixed)\"", "80 5"),
        ("machine:Cut [pcs/h],machine:Weld [h/pc]", "5 100"),
    ];
    for (header, times) in cases {
        let document = read_with(per_unit(), format!("job,Qty,{header}\na,20,4,5"));
        assert_eq!(outline(&document).to_lowercase(), format!("cut weld | a {times}"), "{header}");
        is_sure(&document);
    }
    let titled = "Times in minutes per 100 pieces\njob,Qty,Cut,Weld\na,20,4,5";
    is_sure(&reads_with(per_unit(), titled, "Cut Weld | a 0.8 1"));
    let others = "job,Qty,Cut / h,Weld / h,Price per unit,Cost per hour\na,20,4,5,9,9";
    is_sure(&reads_with(per_unit(), others, "Cut Weld | a 80 100"));
}

#[test]
fn an_operation_takes_its_setup_and_its_share_of_the_run_time() {
    let cases = [
        ("Setup time [min],Run time [min/pc]", ["10,2", "15,4"], "50 95"),
        ("Set-up [h],Run [min]", ["0.5,2", ",4"], "70 80"),
        ("Rüstzeit,Zeit,Basismenge", ["10,2,10", "15,4,1"], "14 95"),
        ("Setup,Teardown,Cycle time", ["10,1,2", "15,0,4"], "51 95"),
        ("Fixed time [min],Variable time [min]", ["10,2", "15,4"], "50 95"),
        ("Time,Base qty", ["30,100", "10,50"], "6 4"),
        ("Time,Per", ["30,100", "10,50"], "6 4"),
        ("Cycle time [s],Pieces per cycle", ["30,4", "10,1"], "150 200"),
        ("Time,Fixed time", ["2,No", "30,Yes"], "40 30"),
        ("time_in_mins,fixed_time", ["2,0", "30,1"], "40 30"),
        ("Time,Is fixed,Setup", ["2,,1", "30,x,2"], "41 32"),
        ("Time,Time basis", ["2,per piece", "30,fixed"], "40 30"),
        ("Time,Unit", ["2,MIN", "0.5,H"], "40 600"),
        ("Setup,Setup unit,Run time,Run unit", ["1,H,2,MIN", "5,MIN,30,S"], "6000 900"),
        ("Run time,Std format", ["2,Minutes/Piece", "10,Pieces/Hour"], "40 120"),
        ("Duration,UoM", ["2,min", "30,sec"], "2400 600"),
        ("Time,Per", ["2,piece", "30,batch"], "40 30"),
        ("Time [min],Shift", ["2,Day", "30,Day"], "40 600"),
        ("Setup Time (Min),Run Rate (Min/Unit)", ["10,2", "15,4"], "50 95"),
        ("Setup [min],Pieces per hour", ["10,60", "5,10"], "30 125"),
    ];
    for (header, rows, times) in cases {
        is_sure(&reads_with(
            per_unit(),
            operations(header, rows),
            &format!("Cut Weld | a {times}"),
        ));
    }
    // Without quantities, the run time is that of the whole job.
    is_sure(&reads(operations("Setup,Run time", ["10,2", "15,4"]), "Cut Weld | a 12 19"));
}

#[test]
fn with_a_row_a_job_a_setup_belongs_to_the_machine_that_it_names() {
    let headers = [
        "job,Qty,Cut setup,Cut,Weld setup,Weld",
        "job,Qty,Setup Cut [min],Cut run [min/pc],Setup Weld [min],Weld run [min/pc]",
        "job,Qty,Cut_setup_time,Cut_run_time,Weld_setup_time,Weld_run_time",
        "job,Qty,Cut S/U (min),Cut (min),Weld S/U (min),Weld (min)",
        ",,Cut,,Weld,\njob,Qty,Setup,Run,Setup,Run",
    ];
    for header in headers {
        is_sure(&reads_with(per_unit(), format!("{header}\na,20,10,2,15,4"), "Cut Weld | a 50 95"));
    }
    let foreign = "job,Qty,Asetus 1,Cut,Asetus 2,Weld\na,20,10,2,15,4";
    is_sure(&reads_with(
        per_unit().setup_columns(["Asetus 1", "Asetus 2"]),
        foreign,
        "Cut Weld | a 50 95",
    ));
    refuses_with(
        per_unit().setup_columns(["Asetus 1"]),
        foreign,
        &["Asetus 1", "names no one machine"],
    );
}

#[test]
fn a_setup_beside_changeovers_is_added_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("changeovers.csv");
    std::fs::write(&path, "from,to,time\na,b,1\nb,a,1").unwrap();
    let (given, table) = (|| options().changeovers(&path), "job,Cut,Cut setup\na,5,1\nb,2,3");
    warns(&reads_with(given(), table, "Cut | a 5 | b 2"), &["::setup_columns", "::ignore_columns"]);
    is_sure(&reads_with(given().setup_columns(["Cut setup"]), table, "Cut | a 6 | b 5"));
}

#[test]
fn times_that_do_not_divide_evenly_are_rounded_up_to_a_second_and_can_be_written() {
    let rates = [700_000, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97];
    let rows: String = rates.iter().map(|rate| format!("\nJ{rate},100,{rate}")).collect();
    for unit in [TimeUnit::Hours, TimeUnit::Minutes] {
        let document = read_with(per_unit().unit(unit), format!("job,Qty,Cut [pcs/h]{rows}"));
        assert_eq!(document.units().ticks_per_unit() * 1000, unit.milliseconds());
        for (job, rate) in rates.into_iter().enumerate() {
            assert_eq!(document.instance().times(job), [(360_000 + rate - 1) / rate]);
        }
        tells(&document, "rounded up to whole seconds");
        for format in [Format::Csv, Format::Json, Format::Xlsx] {
            assert_eq!(read(document.to_bytes(format).unwrap()).instance(), document.instance());
        }
    }
}

#[test]
fn what_leaves_a_time_open_is_refused_or_warned_of() {
    refuses(operations("Units per hour", ["4", "5"]), &["line 2", "a rate", "::per_unit"]);
    let refusals = [
        ("Time,Base qty", ["30,100", "10,"], "the base quantity is empty"),
        ("Time,Base qty", ["30,100", "10,0"], "the base quantity is empty or 0"),
        ("Setup,Time", ["1,2", "-1,2"], "negative"),
        ("Time,Fixed time", ["2,no", "3,sometimes"], "not yes or no"),
        ("Setup,Time", ["1,2", "tbd,2"], "not a time"),
        ("Time [min],Unit", ["1,MIN", "2,H"], "the header says minutes, but the row says hours"),
        ("Time,Unit", ["1,MIN", "2,"], "has no unit"),
    ];
    for (header, rows, cause) in refusals {
        refuses_with(per_unit(), operations(header, rows), &["line 3", cause]);
    }
    let doubts = [
        (operations("Setup,Run time [s/pc]", ["10,2", "15,4"]), "\"Setup\" has no unit"),
        (operations("Pieces per day", ["4", "5"]), "24 hours"),
        (operations("Time,Scales with qty", ["2,Y", "3,N"]), "grow with the quantity"),
        (operations("Time,Remarks", ["2,by hand", "3,per batch"]), "what the times are in, or for"),
        (operations("Time (min/tray)", ["2", "3"]), "have a scale"),
        (operations("Time [1/100 h]", ["2", "3"]), "have a scale"),
        (operations("Output (kg/h)", ["2", "3"]), "may count something else"),
        (operations("Time", ["2", "3"]).replace("Qty", "Qty (000s)"), "may count thousands"),
        (operations("Time,Unit", ["2,MIN", "3,shift"]), "\"Unit\" is left out"),
        ("job,Qty,Cut [min/pc],Oven [min]\na,20,4,5".into(), "\"Oven [min]\" is multiplied"),
    ];
    for (table, doubt) in doubts {
        warns(&read_with(per_unit(), table), &[doubt]);
    }
    warns(&read(operations("Time,Base qty", ["30,100", "10,50"])), &["\"Base qty\"", "::per_unit"]);
}
