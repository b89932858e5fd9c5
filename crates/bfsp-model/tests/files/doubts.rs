//! What is read in one way with a warning, and what needs none.

use bfsp_model::files::Shape;

use crate::support::*;

/// Three jobs under these headers. Nothing in the numbers tells the columns apart.
fn under(header: &str) -> String {
    let row = |job: usize| {
        let cells =
            (1..header.split(',').count()).map(|at| (21 + (job * 7 + at * 5) % 17).to_string());
        format!("{},{}\n", ["frame", "door", "gate"][job], cells.collect::<Vec<_>>().join(","))
    };
    format!("{header}\n{}", (0..3).map(row).collect::<String>())
}

#[test]
fn a_column_that_is_unlike_the_machines_is_named_until_an_option_settles_it() {
    let cases = [
        ("job,Cut,Weld,due,Crates", "Crates", "due dates stand between"),
        ("job,Saha,Pora,due,Lavat", "Lavat", "due dates stand between"),
        ("job,Cut,Weld,due,2025", "2025", "due dates stand between"),
        ("job,Zone,due,Saha,Pora", "Zone", "due dates stand between"),
        ("job,Cut,Weld,due,Packaging", "Packaging", "due dates stand between"),
        ("job,Zone,Qty,Saha,Pora,due", "Zone", "stands apart"),
        ("job,Cut,Weld,Crates,due", "Crates", "header is unknown"),
        ("job,Zone,Cut,Weld", "Zone", "header is unknown"),
        ("job,Cut,Weld,Transit (days)", "Transit (days)", "header is unknown"),
        ("job,Cut,Foo (psi),Weld,due", "Foo (psi)", "no unit of time"),
        ("job,Saha,Voima (kp),Pora", "Voima (kp)", "no unit of time"),
        ("job,Cut,Press (psi),Weld", "Press (psi)", "no unit of time"),
        ("job,Cut,Oven [°F],Weld", "Oven [°F]", "no unit of time"),
        ("job,Cut (h),Press (kp),Weld (h)", "Press (kp)", "no unit of time"),
        ("job,due,Crates", "Crates", "no other machine"),
    ];
    for (header, column, doubt) in cases {
        let (table, label) = (under(header), format!("{column:?} is taken as a machine"));
        let document = read(&table);
        warns(&document, &[&label, doubt, &format!("::ignore_columns([{column:?}])")]);
        let line = document.instance().machine_names();
        is_sure(&read_with(options().machine_columns(line), &table));
        if line.len() > 1 {
            let without = read_with(options().ignore_columns([column]), &table);
            is_sure(&without);
            assert_eq!(without.instance().machine_count(), line.len() - 1);
        }
    }
}

#[test]
fn due_dates_under_an_unknown_header_are_suspected() {
    for table in
        ["job,Saha,Pora,Takaraja\na,5,3,20\nb,2,6,14", "job,Takaraja,Saha,Pora\na,20,5,3\nb,14,2,6"]
    {
        warns(&read(table), &["\"Takaraja\"", "as large as due dates"]);
        is_sure(&read_with(options().due_column("Takaraja"), table));
    }
}

#[test]
fn among_known_machines_an_unknown_one_is_judged_by_its_numbers() {
    warns(&read("job,Cut,Zone,Weld,due\na,50,2,30,90\nb,20,1,60,90"), &["\"Zone\"", "unlike"]);
    is_sure(&read("job,Cut,Zone,Weld,due\na,50,25,30,90\nb,20,10,60,90"));
}

#[test]
fn a_stage_with_a_misleading_name_is_not_dropped_in_silence() {
    warns(&read(under("job,Wash,Grade,Pack")), &["\"Grade\" is left out", "::machine_columns"]);
    is_sure(&read_with(options().ignore_columns(["Grade"]), under("job,Wash,Grade,Pack")));
}

#[test]
fn plain_tables_get_no_warning() {
    let headers = [
        "job,M1,M2,due,M3",
        "job,due,Cut,Weld,Paint",
        "job,Saha,Pora,Maalaus,due",
        "job,Mix,Proof,Bake,due",
        "job,Knead,Proof,Bake,Slice,Bag",
        "job,Cut,Weld (MIG),Paint",
        "job,Cut [min],Weld [min],Zinc [min],due",
        "job,Saha (tuntia),Pora (tuntia)",
        "job,Saha,Saha setup,Pora,Pora setup,due",
        "job,Cut,Qty,Weld,due,Price",
        "job,Cut,Weld,due,machine:Zone",
        "job,time,due",
        "Työ,Saha,Pora,due",
        "Työ,Saha (min),Pora (min)",
        "Työ,Saha,Pora,weight",
        "Työ,Cut,Weld",
        "Machine,a,b",
    ];
    for header in headers {
        is_sure(&read(under(header)));
    }
    is_sure(&read("Työ,Saha,Pora\nT-40017,5,3\nT-40112,2,6"));
    is_sure(&read("Product,Saha,Pora\nP1,5,3\nP2,2,6"));
    is_sure(&read("Machine,a,b\nCut,5,2\nWeld,3,6\nZinc,1,1"));
    let rows: String = (0..40).map(|number| format!("x{number},7,{}\n", number % 9)).collect();
    is_sure(&read(format!("Työ,Saha,Pora\n{rows}")));
}

#[test]
fn a_table_whose_words_do_not_say_which_way_round_it_is_asks() {
    let tables = [
        "Avdelning,Stol,Bord,Hylla\nKapning,5,2,4\nSlipning,3,6,1",
        "Vaihe,Tuote 1,Tuote 2,Tuote 3\nSaha,5,2,4\nPora,3,6,1",
        "Osasto,Tuoli,Pöytä,Hylly\nKone 1,5,2,4\nKone 2,3,6,1",
        "工程,甲,乙,丙\n切断,5,2,4\n溶接,3,6,1",
        "Step,Stol,Bord,Hylla\nKapning,5,2,4\nSlipning,3,6,1",
        "Order,Stol,Bord,Hylla\nCut,5,2,4\nWeld,3,6,1",
        "Product,Malli A,Malli B,Malli C\nSaha,5,2,4\nPora,3,6,1",
        "Name,Stol,Bord,Hylla\nKapning,5,2,4\nSlipning,3,6,1",
        "Osasto,P1,P2,P3\nSaha,5,2,4\nPora,3,6,1",
        "Osasto,A,B,C\nSaha (min),5,2,4\nPora (min),3,6,1",
    ];
    for table in tables {
        let document = read(table);
        assert_eq!(document.instance().machine_count(), 3);
        warns(&document, &["a job or a machine", "Shape::JobRows", "Shape::MachineRows"]);
        is_sure(&read_with(options().shape(Shape::JobRows), table));
        let turned = read_with(options().shape(Shape::MachineRows), table);
        is_sure(&turned);
        assert_eq!(turned.instance().times(1), [2, 6]);
    }
}

#[test]
fn more_unknown_machines_than_jobs_are_a_question() {
    for header in
        ["Job,1,2,3,4", "Produkt,Stol,Bord,Hylla,Pall", "Osasto,Sandaali,Kenkä,Saapas,Tossu"]
    {
        let table = format!("{header}\nSaha,5,2,4,3\nPora,3,6,1,4");
        warns(&read(&table), &["a job or a machine"]);
        is_sure(&read_with(options().shape(Shape::MachineRows), &table));
    }
    is_sure(&read("Product,Saha,Pora,Hionta,Maalaus\nA1,5,2,4,3\nA2,3,6,1,4"));
}

#[test]
fn many_notes_crowd_out_no_warning() {
    let dates: String = (0..25).map(|number| format!(",Seen {number}")).collect();
    let table = format!("job,Cut,Weld,Zone{dates}\na,1,2,3{}", ",2026-03-02".repeat(25));
    let document = read(table);
    assert_eq!(document.notes().len(), 21);
    assert!(document.notes()[20].is_warning());
}

#[test]
fn a_unit_shows_a_time_but_no_machine() {
    let cases = [
        ("Cut [min],Weld [min],Queue time [min]", "Queue time", "wait or a limit"),
        ("Cut [min],Transport [min],Weld [min]", "Transport", "wait or a limit"),
        ("Cut [min],Wait before paint [min],Paint [min]", "Wait before paint", "wait or a limit"),
        ("Gross time [min],Net time [min]", "Net time", "two measures"),
        ("Bruttozeit [min],Nettozeit [min]", "Nettozeit", "two measures"),
        ("Cut planned,Cut actual,Weld planned", "Cut actual", "two measures"),
        ("Cut [min],Weld [min],Labour [min]", "Labour", "names a measure"),
        ("Cut [min],Weld [min],Safety stock cover [min]", "Safety stock cover", "worded unlike"),
        ("Saha [h],Pora [h],Maalaus [h],Pisin odotus [h]", "Pisin odotus", "worded unlike"),
        ("Cut time [min],Weld time [min],Reserve [min]", "Reserve", "worded unlike"),
    ];
    for (header, column, doubt) in cases {
        let table = under(&format!("job,{header},due"));
        warns(&read(&table), &[column, "is taken as a machine", doubt]);
        is_sure(&read_with(
            options().machine_columns(read(&table).instance().machine_names()),
            &table,
        ));
    }
}

#[test]
fn the_numbers_can_show_that_a_column_is_no_stage_of_its_own() {
    let cases = [
        ("Kokonais,Puhdas\na,50,35\nb,30,15\nc,55,40\nd,40,25", "two measures"),
        ("Cut [h],Weld [h],Takaraja [h],due\na,5,3,40,12\nb,2,6,48,10", "far above"),
        ("Cut,Drill 1,Drill 2\na,5,3,0\nb,2,0,6", "may be one stage"),
    ];
    for (table, doubt) in cases {
        warns(&read(format!("job,{table}")), &[doubt]);
    }
}

#[test]
fn machines_that_are_named_alike_get_no_warning() {
    let headers = [
        "Cutting,Welding,Tumbling",
        "Cut [min],Weld [min],Shot peening [min]",
        "Cut [min],Weld (MIG) [min],Paint [min]",
        "Cut time,Weld time,Paint time",
        "Coat 1,Coat 2,Second coat",
        "Transfer press [min],Holding furnace [min],Final check [min]",
        "Machine 1,Machine 2,Machine 3",
        "Knead [min],Proof [min],Bake [min],Slice [min],Bag [min]",
    ];
    for header in headers {
        let document = read(under(&format!("job,{header},due")));
        is_sure(&document);
        assert_eq!(document.instance().machine_count(), header.split(',').count());
    }
}

#[test]
fn two_machines_at_one_step_are_a_choice() {
    let table = "job,Step,Machine,Time\na,10,Cut,5\na,20,Drill 1,3\na,20,Drill 2,4";
    let shop = "Cut Drill 1 Drill 2 | a 5 3 4";
    let document = reads(table, shop);
    tells(&document, "share a step, so a job takes one of them");
    assert_eq!(document.instance().stages()[1].name, "Drill");
    is_sure(&reads_with(options().machine_columns(["Cut", "Drill 1", "Drill 2"]), table, shop));
    let named =
        table.replace("Step", "Operation").replace("10", "Sawing").replace("20", "Drilling");
    warns(&reads(named, shop), &["the same \"Operation\"", "pass both"]);
    let sequence = "job,Sequence,Machine,Time\na,1,Cut,5\na,1,Weld,3\nb,2,Cut,2\nb,2,Weld,6";
    is_sure(&reads(sequence, "Cut Weld | a 5 3 | b 2 6"));
}

#[test]
fn strict_reading_refuses_a_doubt_with_its_remedy() {
    let (strict, table) = (|| options().strict(true), under("job,Cut,Weld,due,Crates"));
    refuses_with(strict(), &table, &["in doubt", "\"Crates\"", "::ignore_columns"]);
    refuses_with(strict(), under("job,Cut,Weld,due,Crates,Bins"), &["the first of 2 doubts"]);
    is_sure(&read_with(strict().ignore_columns(["Crates"]), &table));
}

#[test]
fn doubts_that_do_not_fit_are_said_to_be_missing() {
    let waits: String = (0..25).map(|number| format!(",Max wait {number}")).collect();
    let found = warnings(&read(format!("job,Cut,Weld{waits}\na,1,2{}", ",9".repeat(25))));
    assert_eq!((found.len(), found[20].starts_with("there are more doubts")), (21, true));
}
