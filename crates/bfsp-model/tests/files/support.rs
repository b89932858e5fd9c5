use bfsp_model::files::{Document, ReadOptions};

/// The shop that most tests write in one way or another.
pub const SHOP: &str = "Cut Weld | frame 5 3 due 12 | door 2 6 due 10";

pub fn options() -> ReadOptions {
    ReadOptions::new()
}

#[track_caller]
pub fn read_with(options: ReadOptions, file: impl AsRef<[u8]>) -> Document {
    match options.read_bytes(file.as_ref(), "shop.txt") {
        Ok(document) => document,
        Err(error) => panic!("{error}\nin {}", String::from_utf8_lossy(file.as_ref())),
    }
}

#[track_caller]
pub fn read(file: impl AsRef<[u8]>) -> Document {
    read_with(options(), file)
}

/// All that a shop holds, on one line and in the user's units.
pub fn outline(document: &Document) -> String {
    let (shop, units) = (document.instance(), document.units());
    let mut text = shop.machine_names().join(" ");
    for job in shop.job_ids() {
        text += &format!(" | {}", shop.job_name(job));
        shop.times(job).iter().for_each(|&time| text += &format!(" {}", units.time(time)));
        if let Some(due) = shop.due(job) {
            text += &format!(" due {}", units.time(due));
        }
        if units.weight(shop.weight(job)).to_string() != "1" {
            text += &format!(" weight {}", units.weight(shop.weight(job)));
        }
        if shop.release(job) != 0 {
            text += &format!(" release {}", units.time(shop.release(job)));
        }
    }
    text
}

#[track_caller]
pub fn reads_with(options: ReadOptions, file: impl AsRef<[u8]>, expected: &str) -> Document {
    let document = read_with(options, &file);
    assert_eq!(outline(&document), expected, "in {}", String::from_utf8_lossy(file.as_ref()));
    document
}

#[track_caller]
pub fn reads(file: impl AsRef<[u8]>, expected: &str) -> Document {
    reads_with(options(), file, expected)
}

#[track_caller]
pub fn refuses_with(options: ReadOptions, file: impl AsRef<[u8]>, parts: &[&str]) {
    let message = match options.read_bytes(file.as_ref(), "shop.txt") {
        Ok(document) => panic!("read as {}", outline(&document)),
        Err(error) => error.to_string(),
    };
    for part in parts.iter().chain(&["shop.txt"]) {
        assert!(message.contains(part), "{part:?} is not in: {message}");
    }
}

#[track_caller]
pub fn refuses(file: impl AsRef<[u8]>, parts: &[&str]) {
    refuses_with(options(), file, parts);
}

#[track_caller]
pub fn tells(document: &Document, part: &str) {
    let report = format!("{}\n{}", document.summary(), document.notices().join("\n"));
    assert!(report.contains(part), "{part:?} is not in: {report}");
}

/// The warnings as they print.
pub fn warnings(document: &Document) -> Vec<String> {
    document.notes().iter().filter(|note| note.is_warning()).map(ToString::to_string).collect()
}

/// Expects exactly one warning, with each of these parts.
#[track_caller]
pub fn warns(document: &Document, parts: &[&str]) {
    let warnings = warnings(document);
    let [warning] = &warnings[..] else { panic!("{warnings:?} for {}", outline(document)) };
    for part in parts {
        assert!(warning.contains(part), "{part:?} is not in: {warning}");
    }
}

#[track_caller]
pub fn is_sure(document: &Document) {
    assert_eq!(warnings(document), [""; 0], "for {}", outline(document));
}
