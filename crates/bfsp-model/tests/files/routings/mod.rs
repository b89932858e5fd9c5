//! Orders in one table, and their times in another.

mod keys;
mod sheets;
mod tables;

use bfsp_model::files::{Document, ReadError, ReadOptions};

use crate::support::*;

const ORDERS: &str = "Order,Product,Due\nA1,frame,12\nA2,door,10\nA3,frame,30";
const WIDE: &str = "Product,Cut,Weld\ndoor,2,6\ngate,9,9\nframe,5,3";
const LONG: &str = "Product,Step,Work center,Run time\n\
    door,20,Weld,6\ndoor,10,Cut,2\ngate,10,Paint,9\nframe,10,Cut,5\nframe,20,Weld,3";
const DOWN: &str = "Station,gate,frame,door\nCut,9,5,2\nWeld,9,3,6";
const JOINED: &str = "Cut Weld | A1 5 3 due 12 | A2 2 6 due 10 | A3 5 3 due 30";

fn join(
    options: ReadOptions,
    orders: impl AsRef<[u8]>,
    routings: impl AsRef<[u8]>,
) -> Result<Document, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("products.csv");
    std::fs::write(&path, routings).unwrap();
    options.routings(path).read_bytes(orders.as_ref(), "orders.csv")
}

#[track_caller]
fn joins(
    options: ReadOptions,
    orders: impl AsRef<[u8]>,
    routings: impl AsRef<[u8]>,
    expected: &str,
) -> Document {
    let text = String::from_utf8_lossy(routings.as_ref()).into_owned();
    let document = match join(options, orders, routings) {
        Ok(document) => document,
        Err(error) => panic!("{error}\nwith {text}"),
    };
    assert_eq!(outline(&document), expected, "with {text}");
    document
}

#[track_caller]
fn fails(options: ReadOptions, orders: &str, routings: &str, parts: &[&str]) {
    let message = match join(options, orders, routings) {
        Ok(document) => panic!("read as {}", outline(&document)),
        Err(error) => error.to_string(),
    };
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in: {message}");
    }
}
