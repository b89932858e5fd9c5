//! The Gantt chart and the report that holds it.

use std::collections::BTreeSet;

use roxmltree::Document;

use crate::support::{Folder, assert_contains};

pub fn with_class<'a>(
    svg: &'a Document<'a>,
    class: &'a str,
) -> impl Iterator<Item = roxmltree::Node<'a, 'a>> {
    svg.descendants().filter(move |node| {
        node.attribute("class").is_some_and(|classes| classes.split(' ').any(|one| one == class))
    })
}

/// The left and right edge of each bar in the last path of this class: the legend comes first.
pub fn bars(svg: &Document<'_>, class: &str) -> Vec<(f64, f64)> {
    edges(with_class(svg, class).last().unwrap())
}

/// The left and right edge of each bar in a path.
pub fn edges(path: roxmltree::Node<'_, '_>) -> Vec<(f64, f64)> {
    let edges = |bar: &str| {
        let numbers: Vec<f64> = bar.split([' ', 'H', 'v']).flat_map(str::parse).collect();
        (numbers[0], numbers[2])
    };
    path.attribute("d").unwrap().split('M').skip(1).map(edges).collect()
}

#[test]
fn bars_stand_where_the_schedule_says() {
    let folder = Folder::new();
    folder.run("evaluate shop.csv -o chart.svg");
    let text = folder.read("chart.svg");
    let svg = Document::parse(&text).unwrap();
    let (left, right) = bars(&svg, "idle")[0];
    let times = |class| -> Vec<_> {
        let time = |x: f64| ((x - left) / (right - left) * 19.0).round() as i64;
        bars(&svg, class).into_iter().map(|(from, to)| (time(from), time(to))).collect()
    };
    assert_eq!(times("busy"), [(0, 5), (5, 8), (8, 12), (0, 12)]);
    assert_eq!(times("blocked"), [(7, 8), (9, 14)]);
    assert_eq!(times("hatch"), times("blocked"));
    assert_eq!(times("overdue"), [(10, 15), (8, 19)]);
    let alerts: Vec<_> = with_class(&svg, "alert").filter_map(|node| node.text()).collect();
    assert_eq!(alerts, ["door", "due 10, 5 late", "panel", "due 8, 11 late"]);
}

#[test]
fn each_of_500_jobs_has_a_named_row() {
    let folder = Folder::new();
    folder.run("evaluate n500m5r1-s2 -o chart.svg");
    let text = folder.read("chart.svg");
    let svg = Document::parse(&text).unwrap();
    let rows = with_class(&svg, "row").filter_map(|node| node.text());
    assert_eq!(rows.filter(|name| name.starts_with('J')).collect::<BTreeSet<_>>().len(), 500);
}

#[test]
fn degenerate_shops_are_drawn() {
    for table in ["job,M1,due\na,0,0\n", "job,M1,due\na,1,-1000000000000\nb,0,1000000000000\n"] {
        let folder = Folder::new().with("odd.csv", table);
        folder.run("solve odd.csv -o chart.svg -o plan.html -o plan.xlsx");
        Document::parse(&folder.read("chart.svg")).unwrap();
        for text in [folder.read("chart.svg"), folder.read("plan.html")] {
            let drawn = text.split("<script").next().unwrap();
            assert!(!drawn.contains("NaN") && !drawn.contains("inf"), "{drawn}");
        }
    }
}

#[test]
fn the_report_says_where_the_line_jams_and_needs_no_other_file() {
    let folder = Folder::new();
    folder.run("evaluate shop.csv -o plan.html");
    let page = folder.read("plan.html");
    assert_contains(
        &page,
        &[
            "<b>weld</b> is the busiest machine: it works 57.9%",
            "<b>cut</b> is blocked most: 31.6%",
            "<td class=\"text\">panel</td><td>8</td><td>19</td><td>8</td><td>11</td><td>5</td>",
            "<svg",
        ],
    );
    for reference in ["src=", "href=", "@import", "://"] {
        assert!(!page.contains(reference), "{reference}");
    }
    folder.run("solve shop.csv -o plan.html");
    assert_contains(&folder.read("plan.html"), &["With earliest due date first", "1 late job"]);
}
