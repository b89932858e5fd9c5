//! Names stay text: never a formula, markup or a control sequence.

use serde_json::json;

use crate::support::{Folder, assert_contains};

const NAMES: [&str; 7] =
    ["=1+1", "@NOW()", "-2", "</script><b>&", "\u{1b}[2Jred", "Tür, 5\" 门", "007"];

fn folder() -> Folder {
    let mut table = String::from("job,<i>cut</i>,=weld,due\n");
    for name in NAMES {
        table += &format!("\"{}\",3,4,9\n", name.replace('"', "\"\""));
    }
    Folder::new().with("odd.csv", &table)
}

const EVALUATE: &str = "evaluate odd.csv --machine-columns 2,3";

#[test]
fn no_control_character_reaches_the_terminal() {
    let folder = folder();
    let refusal =
        folder.refuses(&format!("{EVALUATE} --sequence =1+1,@NOW(),-2,</script><b>&"), &[]);
    for run in [folder.run(EVALUATE), folder.run(&format!("{EVALUATE} --json")), refusal] {
        let text = run.stdout + &run.stderr;
        assert_contains(&text, &["[2Jred"]);
        assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
    }
}

#[test]
fn json_keeps_every_name_as_it_is() {
    assert_eq!(folder().json(EVALUATE)["sequence"], json!(NAMES));
}

#[test]
fn no_cell_is_a_formula() {
    let folder = folder();
    folder.run(&format!("{EVALUATE} -o plan.csv -o plan.xlsx"));
    assert_contains(&folder.read("plan.csv"), &["\n1,'=1+1,", "\n2,'@NOW(),", "\n3,'-2,"]);
    assert_eq!(
        folder.json(&format!("{EVALUATE} --sequence-file plan.csv"))["sequence"],
        json!(NAMES)
    );

    let schedule = folder.sheet("plan.xlsx", "Schedule");
    assert_eq!([&schedule[1][1], &schedule[7][1]], [&"=1+1", &"007"]);
    assert_eq!(folder.sheet("plan.xlsx", "Machines")[2][0], "=weld");
}

#[test]
fn no_name_is_markup() {
    let folder = folder();
    folder.run(&format!("{EVALUATE} -o chart.svg -o plan.html"));
    let (chart, page) = (folder.read("chart.svg"), folder.read("plan.html"));
    let svg = roxmltree::Document::parse(&chart).unwrap();
    for name in ["</script><b>&", "<i>cut</i>"] {
        assert!(svg.descendants().any(|node| node.text() == Some(name)), "{name}");
        assert!(!page.contains(name), "{name}");
    }
    assert_contains(&page, &["&lt;/script&gt;&lt;b&gt;&amp;"]);
}

#[test]
fn a_saved_plan_and_an_order_fit_a_shop_in_the_other_form_of_unicode() {
    let shop = |u: &str| format!("job,Sp{u}len,due\nT{u}r,5,9\n=Gr{u}n,3,3\n");
    let folder = Folder::new().with("a.csv", &shop("\u{fc}")).with("b.csv", &shop("u\u{308}"));
    folder.run("solve a.csv -o plan.json -o plan.csv");
    let orders = [
        "--schedule plan.json",
        "--sequence-file plan.csv",
        "--sequence =Gr\u{fc}n,T\u{fc}r",
        "--replan plan.json --now 4",
    ];
    for order in orders {
        let plan = folder.json(&format!("evaluate b.csv {order}"));
        assert_eq!(plan["sequence"], serde_json::json!(["=Gru\u{308}n", "Tu\u{308}r"]), "{order}");
    }
}

#[test]
fn no_part_of_a_name_is_a_formula_where_semicolons_part_the_cells() {
    let shop = r#"{"machines": ["cut;@A1"], "jobs": [{"name": "=x;=1+1;", "times": [1]}]}"#;
    let folder = Folder::new().with("odd.json", shop);
    folder.run("evaluate odd.json -o plan.csv");
    assert_contains(&folder.read("plan.csv"), &[",\"start cut;'@A1\",", "\n1,\"'=x;'=1+1;\","]);
    let order = folder.json("evaluate odd.json --sequence-file plan.csv");
    assert_eq!(order["sequence"], json!(["=x;=1+1;"]));
}
