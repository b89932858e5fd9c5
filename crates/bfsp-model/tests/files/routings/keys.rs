//! Which columns link the two tables.

use super::*;

#[test]
fn the_key_is_known_by_its_cells_under_any_header() {
    for (own, other) in
        [("Item", "Product"), ("Material", "Material"), ("Model", "Type"), ("Tuote", "Name")]
    {
        for routings in [WIDE, LONG] {
            joins(
                options(),
                ORDERS.replace("Product", own),
                routings.replace("Product", other),
                JOINED,
            );
        }
    }
}

#[test]
fn keys_match_in_any_case_form_of_unicode_and_padding() {
    let orders = "Order,Product,Due\nA1,0041,12\nA2,TU\u{308}R,10\nA3,41,30";
    joins(options(), orders, "Product,Cut,Weld\nT\u{fc}r,2,6\n41,5,3", JOINED);
    let both = "Product,Cut,Weld\nT\u{fc}r,2,6\n41,5,3\n0041,1,1";
    joins(options(), orders, both, &JOINED.replace("A1 5 3", "A1 1 1"));
}

#[test]
fn an_order_s_own_routing_comes_before_its_product_s() {
    let routings = "Product,Order,Cut,Weld\nframe,A1,5,3\ndoor,A2,2,6\nframe,A3,7,7";
    joins(options(), ORDERS, routings, &JOINED.replace("A3 5 3", "A3 7 7"));
}

#[test]
fn numbers_that_agree_by_chance_are_no_key() {
    let shop = "Cut Weld | 1 5 3 due 12 | 2 2 6 due 10";
    let numbered = "Product,Cut,Weld\n1,2,6\n2,5,3";
    joins(options(), "Order,Item,Qty,Due\n1,2,1,12\n2,1,2,10", numbered, shop);
    let with_ids = "id,name,Cut,Weld\n1,door,2,6\n2,frame,5,3";
    joins(options(), "Order,Model,Due\n1,frame,12\n2,door,10", with_ids, shop);
    joins(options(), "Order,product_id,Due\n1,2,12\n2,1,10", with_ids, shop);
    let unclear = "Order,Tuote,Due\n1,2,12\n2,1,10";
    fails(options(), unclear, numbered, &["::key_column(\"Order\")", "::key_column(\"Tuote\")"]);
    joins(options().key_column("Tuote"), unclear, numbered, shop);
}

#[test]
fn tables_without_a_common_name_are_refused() {
    fails(
        options(),
        ORDERS,
        "Product,Cut\nshelf,1",
        &["orders.csv", "products.csv", "::key_column"],
    );
}

#[test]
fn routings_by_order_say_which_column_names_the_orders() {
    let orders = "Reference,Product,Qty,Due\nA1,frame,2,12\nA2,door,4,10\nA3,frame,1,30";
    is_sure(&joins(options(), orders, "Work order,Cut,Weld\nA1,5,3\nA2,2,6\nA3,5,3", JOINED));
}

#[test]
fn a_row_counter_joins_nothing_that_another_column_contradicts() {
    let orders = "Item,Order,Material,Due\n1,A1,frame,12\n2,A2,door,10\n3,A3,frame,30";
    let routings = "Item,Material,Cut,Weld\n1,door,2,6\n2,gate,9,9\n3,frame,5,3";
    let operations =
        "Item,Material,Machine,Time\n1,door,Cut,2\n2,door,Weld,6\n3,frame,Cut,5\n4,frame,Weld,3";
    for counter in ["Item", "ID", "No", "Pos", "Product", "Task"] {
        for routings in [routings, operations] {
            let [orders, routings] = [orders, routings].map(|it| it.replace("Item", counter));
            is_sure(&joins(options(), &orders, &routings, JOINED));
            let numbered = |text: &str| {
                text.replace("frame", "7041").replace("door", "7007").replace("gate", "7100")
            };
            is_sure(&joins(options(), numbered(&orders), numbered(&routings), JOINED));
        }
    }
    let [orders, routings] =
        [orders.replace("Item,Order", "Job,Ref"), routings.replace("Item", "Job")];
    fails(options(), &orders, &routings, &["::key_column(\"Job\")", "::key_column(\"Material\")"]);
}

#[test]
fn a_row_counter_alone_joins_with_a_warning_unless_it_numbers_the_orders() {
    let (orders, routings) = ("Item,Due\n1,12\n2,10", "Item,Cut,Weld\n1,5,3\n2,2,6");
    let shop = "Cut Weld | 1 5 3 due 12 | 2 2 6 due 10";
    warns(
        &joins(options(), orders, routings, shop),
        &["counts the rows", "::key_column(\"Item\")"],
    );
    is_sure(&joins(options().key_column("Item"), orders, routings, shop));
    is_sure(&joins(
        options(),
        orders.replace("Item", "Job"),
        routings.replace("Item", "Job"),
        shop,
    ));
}
