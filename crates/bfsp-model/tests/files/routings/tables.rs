//! What each of the two tables may hold.

use bfsp_model::files::{Format, TimeUnit};

use super::*;

#[test]
fn routings_by_product_may_have_any_shape() {
    for routings in [WIDE, LONG, DOWN] {
        let document = joins(options(), ORDERS, routings, JOINED);
        tells(&document, "products.csv, by \"Product\"; line Cut, Weld; job names from \"Order\"");
        tells(&document, "1 unused routing");
        assert_eq!(document.notices(), [""; 0]);
        reads(document.to_bytes(Format::Csv).unwrap(), JOINED);
    }
}

#[test]
fn routings_by_order_follow_the_order_of_the_orders() {
    let orders = "job,due\nframe,12\ndoor,10";
    let long = "job,machine,time,due\ndoor,Cut,2,4\n,Weld,6,9\nframe,Cut,5,1\n,Weld,3,2";
    for routings in ["job,Cut,Weld\ndoor,2,6\nframe,5,3", long] {
        is_sure(&joins(options(), orders, routings, SHOP));
    }
    let surplus = joins(options(), orders, WIDE.replace("Product", "job"), SHOP);
    warns(&surplus, &["no order", "\"gate\""]);
}

#[test]
fn an_order_without_times_and_a_repeated_key_are_named() {
    let more = format!("{ORDERS}\nA4,shelf,5\nA5,door,5\nA6,,5");
    for routings in [WIDE, LONG, DOWN] {
        let parts = ["orders.csv, line 5, column B", "orders \"A4\" (\"shelf\"), \"A6\""];
        fails(options(), &more, routings, &parts);
    }
    let again = format!("{ORDERS}\nA1,door,5");
    fails(options(), &again, WIDE, &["orders.csv, line 5", "\"A1\" is repeated from line 2"]);
    fails(options(), "job,due,Customer\ndoor,1,x\ndoor,2,y", WIDE, &["\"door\" is repeated"]);
    fails(options(), "Product,Customer\ndoor,x\ndoor,y", WIDE, &["\"door\" is repeated"]);
    let twice = [
        (format!("{WIDE}\ndoor,1,1"), "products.csv, line 5, column A"),
        (format!("{LONG}\ndoor,30,Cut,1"), "products.csv, line 7, column C"),
        (DOWN.replace("gate", "door"), "products.csv, line 1, column D"),
    ];
    for (routings, place) in twice {
        fails(options(), ORDERS, &routings, &[place, "\"door\"", "repeated"]);
    }
}

#[test]
fn a_bad_cell_is_located_in_its_own_file_if_it_is_needed() {
    fails(options(), ORDERS, &WIDE.replace('6', "x"), &["products.csv, line 2, column C"]);
    fails(options(), &ORDERS.replace("10", "soon"), WIDE, &["orders.csv, line 3, column C"]);
    fails(options(), ORDERS, "", &["products.csv", "empty"]);
    joins(options(), ORDERS, WIDE.replace("9,9", ",tbd"), JOINED);
    fails(options(), r#"{"jobs": []}"#, WIDE, &["orders.csv", "no table of orders"]);
    fails(options(), WIDE, ORDERS, &["orders.csv", "the times stand here", "::routings"]);
    refuses(ORDERS, &["no column holds processing times", "::routings"]);
    refuses_with(options().key_column("Product"), ORDERS, &["::routings"]);
}

#[test]
fn quantities_multiply_the_times_of_one_piece() {
    let orders = "Order,Product,Qty,Due [h]\nA1,frame,10,2\nA2,door,4,1";
    let shop = "Cut Weld | A1 50 30 due 120 | A2 8 24 due 60";
    let wide = WIDE.replace("Cut,Weld", "Cut [min/pc],Weld [min/pc]");
    for routings in [wide, LONG.replace("Run time", "Minutes per piece")] {
        is_sure(&joins(options().per_unit(true), orders, routings, shop));
    }
    let minutes = || options().unit(TimeUnit::Minutes);
    let whole = "Cut Weld | A1 5 3 due 120 | A2 2 6 due 60";
    warns(&joins(minutes(), orders, WIDE, whole), &["\"Qty\" is ignored", "::per_unit"]);
    is_sure(&joins(minutes().ignore_columns(["Qty"]), orders, WIDE, whole));
    let based = "Product,Base quantity,Cut,Weld\ndoor,100,2,6\nframe,1,5,3";
    is_sure(&joins(minutes().per_unit(true), orders, based, &shop.replace("8 24", "0.08 0.24")));
    let lots = based.replace("Base quantity", "Lot size");
    let document = joins(minutes().per_unit(true), orders, &lots, shop);
    warns(&document, &["\"Lot size\"", "::base_quantity_column"]);
    let named = minutes().per_unit(true).base_quantity_column("Lot size");
    is_sure(&joins(named, orders, &lots, &shop.replace("8 24", "0.08 0.24")));
    fails(options().per_unit(true), ORDERS, based, &["orders.csv", "no column holds quantities"]);
}

#[test]
fn times_of_one_piece_ask_for_their_option() {
    let routings = WIDE.replace("Weld", "Weld [min/pc]");
    warns(&join(options(), ORDERS, &routings).unwrap(), &["\"Weld [min/pc]\"", "::per_unit"]);
}

#[test]
fn a_product_lends_no_weight_or_date_unless_an_option_says_so() {
    let routings = "Product,Cut,Weld,Weight,Available,Valid from\n\
        door,2,6,3,40,2026-01-01\nframe,5,3,1,7,2026-01-01";
    let document = joins(options(), ORDERS, routings, JOINED);
    tells(&document, "\"Weight\" of");
    assert_eq!(document.notices(), [""; 0]);
    let weighted = JOINED.replace("due 10", "due 10 weight 3");
    joins(options().weight_column("Weight"), ORDERS, routings, &weighted);
    let own = "job,Cut,weight,due\ndoor,2,3,99";
    joins(options(), "job,due\ndoor,10", own, "Cut | door 2 due 10 weight 3");
}

#[test]
fn an_option_names_a_column_of_either_table() {
    let orders = "Työ;Tuote;Takaraja\nA1;frame;12\nA2;door;10\nA3;frame;30";
    let due = || options().due_column("Takaraja");
    let undated = join(options(), orders, WIDE).unwrap();
    warns(&undated, &["\"Takaraja\" is ignored", "::due_column"]);
    let wide = "Tuote,Weld,Lavat,Cut\ndoor,6,1,2\nframe,3,1,5";
    joins(due().machine_columns(["Cut", "B"]), orders, wide, JOINED);
    joins(
        due().ignore_columns(["Lavat"]),
        orders,
        "Tuote,Cut,Weld,Lavat\ndoor,2,6,1\nframe,5,3,1",
        JOINED,
    );
    let long = LONG.replace("Product,Step,Work center,Run time", "Tuote,Vaihe,Kone,Aika");
    let named = due().machine_columns(["Kone"]).time_column("Aika").step_column("Vaihe");
    joins(named, orders, long, JOINED);
    let down = DOWN.replace("Station", "Osasto").replace("Cut", "Saha").replace("Weld", "Pora");
    is_sure(&joins(due(), orders, down, &JOINED.replace("Cut Weld", "Saha Pora")));
}

#[test]
fn each_table_has_its_own_title_totals_and_notation() {
    let orders = "Week 10\nStart;02.03.2026 06:00\n\nOrder;Product;Weight;Due\n-;;-;\n\
        A1;frame;1,5;13.03.2026 06:00\nA2;door;2;02.03.2026 08:00\nTotal;;3,5;";
    let routings = "All times in hours\n\nProduct,Cut,Weld\ndoor,1.250,6\nframe,5,3\nTotal,6.250,9";
    let shop = "Cut Weld | A1 5 3 due 264 weight 1.5 | A2 1.25 6 due 2 weight 2";
    joins(options(), orders, routings, shop);
    joins(options().delimiter(';').header_row(4), orders, routings, shop);
}
