//! Which column is what.

use crate::support::*;

#[test]
fn headers_may_be_synonyms_in_any_case_and_order() {
    let jobs = ["JOB", "Order No.", "part", "Job_ID", "Work Order #", "Auftrag", "N° de commande"];
    let dues = [
        "Due Date",
        "DEADLINE",
        "dueDate",
        "Ship by",
        "Liefertermin",
        "Échéance",
        "Fecha de entrega",
    ];
    for (job, due) in jobs.iter().zip(dues) {
        reads(format!("{due},Cut,{job},Weld\n12,5,frame,3\n10,2,door,6\n"), SHOP);
    }
    let table = "Order,Priority,Ready,M1,Due\n1001,2,,5,9\n1002,,4,3,\n";
    reads(table, "M1 | 1001 5 due 9 weight 2 | 1002 3 release 4");
}

#[test]
fn numbers_that_are_no_times_are_ignored_and_named() {
    let headers = [
        "Qty",
        "Quantity (pcs)",
        "Unit price",
        "Total",
        "Total time (min)",
        "Weight (kg)",
        "Length (m)",
        "Customer no",
        "Pack size",
        "Cutting cost",
        "Menge",
        "Value €",
        "#",
        "Row",
        "Duration",
        "Week",
        "Day",
        "Demand",
        "On hand",
        "Invoice",
        "Packs",
    ];
    for header in headers {
        let table = format!("job,{header},Cut,Weld,due\nframe,40,5,3,12\ndoor,7,2,6,10\n");
        tells(&reads(table, SHOP), &format!("ignored \"{header}\""));
    }
}

#[test]
fn words_are_ignored_and_named() {
    let table = "job,Cut,Weld,Paint,Ready,Priority,due,Notes\nframe,5,3,red,yes,high,12,\ndoor,2,6,blue,no,low,10,7";
    tells(&reads(table, SHOP), "ignored \"Paint\", \"Ready\", \"Priority\", \"Notes\"");
}

#[test]
fn an_index_or_a_sum_is_known_by_its_numbers() {
    let shop = "Foo Bar | a 5 3 | b 2 6 | c 4 4";
    reads(",job,Foo,Bar\n0,a,5,3\n1,b,2,6\n2,c,4,4", shop);
    reads("Rivi,job,Foo,Bar\n1,a,5,3\n2,b,2,6\n3,c,4,4", shop);
    tells(&reads("job,Foo,Bar,Yht\na,5,3,8\nb,2,6,8\nc,4,4,8", shop), "adds up");
    reads("job,Foo,Bar,\na,5,3,8\nb,2,6,8\nc,4,4,8", shop);
    reads("Työ,Foo,Bar\n40017,5,3\n40112,2,6", "Foo Bar | 40017 5 3 | 40112 2 6");
    reads("job,M1,M2,M3\na,1,1,2\nb,2,1,3\nc,3,1,4", "M1 M2 M3 | a 1 1 2 | b 2 1 3 | c 3 1 4");
}

#[test]
fn a_stranger_among_machines_needs_a_flag() {
    let table = "job,M1,M2,Zone,due\na,5,3,7,12\n";
    refuses(table, &["line 1, column D (\"Zone\")", "::ignore_columns", "::machine_columns"]);
    reads_with(options().ignore_columns(["zone"]), table, "M1 M2 | a 5 3 due 12");
    reads_with(options().machine_columns(["D", "2"]), table, "Zone M1 | a 7 5 due 12");
    let document = reads("job,Cut,Zone,Weld\na,5,7,3\n", "Cut Zone Weld | a 5 7 3");
    tells(&document, "also taken as machines: \"Zone\"");
}

#[test]
fn flags_name_columns_in_any_language() {
    let table = "Työ;Sahaus;Määräaika;Paino;Valmis\na;5;12;2;1\n";
    let flags =
        options().job_column("työ").due_column("Määräaika").weight_column("4").release_column("E");
    reads_with(flags, table, "Sahaus | a 5 due 12 weight 2 release 1");
    refuses_with(
        options().due_column("Frist"),
        table,
        &["no column \"Frist\"", "::due_column", "\"Sahaus\""],
    );
}

#[test]
fn two_due_columns_need_a_flag() {
    let table = "job,M1,Due,Deadline\na,1,5,9\n";
    refuses(table, &["column D", "::due_column"]);
    reads_with(options().due_column("deadline"), table, "M1 | a 1 due 9");
}

#[test]
fn headers_may_take_two_rows_or_be_numbers() {
    let with_units = "job,Cut,Weld,Qty,due\n,min,[min],pcs,min\nframe,5,3,1,12\ndoor,2,6,4,10";
    tells(&reads(with_units, SHOP), "times in minutes");
    let grouped = "Job,Time (min),,Due\n,Cut,Weld,\nframe,5,3,12\ndoor,2,6,10";
    tells(&reads(grouped, SHOP), "times in minutes");
    reads("Order,Machines,,Dates\njob,Cut,Weld,due\nframe,5,3,12\ndoor,2,6,10", SHOP);
    reads("job,1,2,due\n1,5,3,12\n2,2,6,10", "1 2 | 1 5 3 due 12 | 2 2 6 due 10");
    reads("M1,M2\n5,3\n2,6", "M1 M2 | J1 5 3 | J2 2 6");
    reads("job,time,due\na,5,3", "time | a 5 due 3");
}

#[test]
fn a_table_without_headers_needs_a_flag() {
    let table = "frame,5,3,12\ndoor,2,6,10\n";
    refuses(table, &["ambiguous", "::shape"]);
    reads_with(options().header_row(0).due_column("4"), table, &SHOP.replace("Cut Weld", "M1 M2"));
}

#[test]
fn machines_with_misleading_names_stay_machines() {
    reads("Batch,Fill,Label,Processing,Pack\na,1,2,3,4", "Fill Label Processing Pack | a 1 2 3 4");
    let line = "Cut to length,Order picking,Date coding";
    reads(format!("job,{line}\na,1,2,3"), &format!("{} | a 1 2 3", line.replace(',', " ")));
    reads("job,c,d,I,J\na,1,2,3,4", "c d I J | a 1 2 3 4");
    reads("j,p1,p2,d,w\na,1,2,3,4", "p1 p2 | a 1 2 due 3 weight 4");
    tells(&reads("job,M2,M1\na,1,2", "M2 M1 | a 1 2"), "order of the columns");
}

#[test]
fn notes_are_no_job_names_and_drawing_numbers_no_times() {
    reads("M1,M2,notes\n5,3,rush\n2,6,", "M1 M2 | J1 5 3 | J2 2 6");
    refuses(
        "job,Foo,Bar,Drawing\na,5,3,40017\nb,2,6,40112\nc,1,1,51230",
        &["column D", "far larger"],
    );
}

#[test]
fn a_title_lends_no_unit_by_chance() {
    assert_eq!(read("Shift of 8 h\njob,Cut\na,5").units().unit(), None);
    reads("job,Cut,Weld,due\n,units,units,units\nframe,5,3,12\ndoor,2,6,10", SHOP);
}

#[test]
fn a_machine_with_bad_times_is_not_dropped() {
    refuses("Order,Cut,Weld,Due\na,1,,9\nb,2,,8", &["line 2, column C", "empty"]);
    refuses("Order,Cut,Weld,Due\na,five,2,9", &["line 2, column B"]);
    refuses("Order,Foo,Bar\na,x,2\nb,2,3\nc,y,3", &["line 2, column B"]);
}

#[test]
fn a_due_date_may_be_a_request_or_a_latest_finish() {
    for due in ["Requested", "Latest finish", "Cutoff"] {
        reads(format!("job,Cut,Weld,{due}\nframe,5,3,12\ndoor,2,6,10"), SHOP);
    }
}

#[test]
fn a_due_week_is_not_taken_in_the_unit_of_the_times() {
    refuses("job,Cut (min),Due week\na,5,2", &["column C", "ambiguous", "[weeks]"]);
    reads("job,Cut (days),Due week [weeks]\na,5,2", "Cut | a 5 due 14");
}

#[test]
fn the_names_of_machine_rows_may_follow_their_step_but_no_job() {
    reads("Step,Machine,frame,door\n10,Cut,5,2\n20,Weld,3,6\n,Due,12,10", SHOP);
    refuses("frame,door,Machine\n5,2,Cut\n3,6,Weld\n12,10,Due", &["column C", "come first"]);
}
