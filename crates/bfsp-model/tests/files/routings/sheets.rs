//! Which sheets of a workbook hold the orders and the routings.

use bfsp_model::files::Format;

use super::*;
use crate::workbooks::{sheet, xlsx};

const PRODUCTS: &str = "Cut Weld | door 2 6 | gate 9 9 | frame 5 3";

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    xlsx(sheets.iter().map(|(name, table)| sheet(name, table)))
}

#[test]
fn two_sheets_are_joined_without_an_option() {
    let prices = ("Prices", "Product,Price\ndoor,9");
    for routings in [WIDE, LONG, DOWN] {
        for sheets in
            [[("A", ORDERS), ("B", routings), prices], [prices, ("B", routings), ("A", ORDERS)]]
        {
            let document = reads(workbook(&sheets), JOINED);
            tells(
                &document,
                "a row an order on sheet \"A\"; times from sheet \"B\", by \"Product\"",
            );
            tells(&document, "ignored sheet \"Prices\"");
            assert_eq!(document.notices(), [""; 0]);
        }
    }
}

#[test]
fn orders_need_no_due_dates_and_their_other_numbers_are_no_machines() {
    let bare = workbook(&[("Orders", "Order,Product\nA1,door"), ("Times", WIDE)]);
    reads(bare, "Cut Weld | A1 2 6");
    let exported = "Order,Product,Plnt,Netto,Due\nA1,door,7,30,10\nA2,frame,7,45,12";
    let shop = "Cut Weld | A1 2 6 due 10 | A2 5 3 due 12";
    tells(&reads(workbook(&[("Orders", exported), ("Times", WIDE)]), shop), "\"Netto\" are not");
}

#[test]
fn a_time_among_the_orders_does_not_hide_the_routings() {
    let orders = "Order,Product,Shipping,Due\nA1,door,3,10";
    let file = workbook(&[("Orders", orders), ("Times", "Product,Saha,Pora\ndoor,2,6")]);
    reads(file, "Saha Pora | A1 2 6 due 10");
    let file = workbook(&[("Orders", "job,Duration,due\ndoor,8,10"), ("Times", WIDE)]);
    warns(&reads(&file, "Duration | door 8 due 10"), &["::routings_sheet(\"Times\")"]);
    reads_with(options().routings_sheet("Times"), &file, "Cut Weld | door 2 6 due 10");
}

#[test]
fn an_order_without_times_is_named_with_its_sheet() {
    let file = workbook(&[("Orders", &format!("{ORDERS}\nA4,shelf,5")), ("Times", LONG)]);
    refuses(file, &["sheet \"Orders\", row 5", "sheet \"Times\" has no times", "\"A4\""]);
}

#[test]
fn options_choose_among_several_sheets() {
    let slower = WIDE.replace('5', "8");
    let sheets =
        [("W9", "Order,Product,Due\nB,door,1"), ("W10", ORDERS), ("Old", &slower), ("New", WIDE)];
    let file = workbook(&sheets);
    refuses(&file, &["may hold the orders", "::sheet", "\"W9\", \"W10\""]);
    refuses_with(options().sheet("W10"), &file, &["::routings_sheet", "\"Old\", \"New\""]);
    is_sure(&reads_with(options().sheet("W10").routings_sheet("new"), &file, JOINED));
    is_sure(&reads_with(options().ignore_sheets(["W9", "Old"]), &file, JOINED));
    refuses_with(options().routings_sheet("Newer"), &file, &["no sheet", "::routings_sheet"]);
    refuses_with(options().sheet("New").routings_sheet("4"), &file, &["both orders and routings"]);
    let mut hidden = sheet("Times", WIDE);
    hidden.set_hidden(true);
    let file = xlsx([sheet("Orders", ORDERS), hidden]);
    refuses(&file, &["::routings_sheet"]);
    reads_with(options().routings_sheet("Times"), &file, JOINED);
}

#[test]
fn either_file_may_be_a_workbook() {
    let notes = ("Notes", "Read me first");
    let orders = workbook(&[notes, ("Orders", ORDERS)]);
    let routings = workbook(&[("Prices", "Product,Price\ndoor,9"), ("Times", LONG), notes]);
    joins(options(), &orders, WIDE, JOINED);
    joins(options(), ORDERS, &routings, JOINED);
    tells(&joins(options(), &orders, &routings, JOINED), "sheet \"Times\" of ");
    let with_line = workbook(&[("Times", WIDE), ("Buffers", "after,places\nCut,2")]);
    warns(&joins(options(), ORDERS, &with_line, JOINED), &["\"Buffers\"", "::buffers"]);
    is_sure(&joins(options().buffers(["2"]), ORDERS, &with_line, JOINED));
}

#[test]
fn a_sheet_with_due_dates_is_never_ignored_in_silence() {
    let apart = workbook(&[("Orders", "Order,Due\nA1,12"), ("Times", WIDE)]);
    warns(&reads(&apart, PRODUCTS), &["no due dates", "sheet \"Orders\""]);
    is_sure(&reads_with(options().ignore_sheets(["Orders"]), &apart, PRODUCTS));

    let across = workbook(&[("Due", "Product,door,gate\nDue,10,12"), ("Times", WIDE)]);
    refuses(across, &["sheet \"Due\""]);

    let both = workbook(&[("Orders", ORDERS), ("Times", WIDE)]);
    warns(&reads_with(options().sheet("Times"), both, PRODUCTS), &["::sheet(\"Orders\")"]);

    let foreign = ORDERS.replace("Order,Product,Due", "Työ,Tuote,Takaraja");
    let foreign = workbook(&[("Työt", &foreign), ("Times", WIDE)]);
    warns(&reads(&foreign, PRODUCTS), &["sheet \"Työt\"", "::due_column"]);
    is_sure(&reads_with(options().due_column("Takaraja"), &foreign, JOINED));

    let whole =
        [("Plan", "job,Cut,Weld,due\nframe,5,3,12\ndoor,2,6,10"), ("Old", "job,due\ndoor,3")];
    let document = reads(workbook(&whole), SHOP);
    tells(&document, "sheet \"Old\" holds due dates too");
    is_sure(&document);
}

#[test]
fn a_shop_beside_a_list_of_prices_stays_as_it_is() {
    let file = workbook(&[("Plan", WIDE), ("Prices", "Product,Price,Qty\ndoor,9,1")]);
    assert_eq!(reads(file, PRODUCTS).notices(), [""; 0]);
}

#[test]
fn the_line_s_sheets_apply_to_the_joined_shop() {
    let file = workbook(&[
        ("Orders", "Order,Product,Qty,Due\nA1,frame,2,12\nA2,door,1,10"),
        ("Products", "Product,Family,Cut [h],Weld [h]\ndoor,red,2,6\nframe,white,5,3"),
        ("Changeovers", "from,to,time [h]\nred,white,1\nwhite,red,2"),
        ("Shifts", "days,from,to\nMon-Fri,06:00,14:00"),
        ("Frozen", "job\nA2"),
    ]);
    let shop = "Cut Weld | A1 10 6 due 12 | A2 2 6 due 10";
    let document = reads_with(options().per_unit(true).start("2026-03-02 06:00"), file, shop);
    tells(&document, "2 families and 2 changeovers");
    let instance = document.instance();
    assert_eq!((instance.family(0), instance.frozen()), (Some("white"), &[1][..]));
    for format in [Format::Json, Format::Xlsx] {
        assert_eq!(reads(document.to_bytes(format).unwrap(), shop).instance(), instance);
    }
}

#[test]
fn a_further_sheet_with_release_dates_or_weights_is_named() {
    for header in ["Release", "Priority"] {
        let more = format!("Order,{header}\nA1,2\nA2,3");
        let file = workbook(&[("Orders", ORDERS), ("Times", WIDE), ("More", &more)]);
        warns(&reads(&file, JOINED), &["sheet \"More\" is ignored", header]);
        is_sure(&reads_with(options().ignore_sheets(["More"]), &file, JOINED));
    }
    let masses = ("Masses", "Product,Weight\nframe,40\ndoor,12");
    is_sure(&reads(workbook(&[("Orders", ORDERS), ("Times", WIDE), masses]), JOINED));
}
