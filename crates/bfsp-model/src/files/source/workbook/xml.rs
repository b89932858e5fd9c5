//! XML by its local names: a file may bind any prefix to a namespace.

use std::borrow::Cow;
use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::sheet::damaged;
use crate::files::message::ReadResult;

pub struct Xml<R> {
    reader: Reader<BufReader<R>>,
    buffer: Vec<u8>,
}

impl<R: Read> Xml<R> {
    pub fn new(part: R) -> Self {
        let mut reader = Reader::from_reader(BufReader::new(part));
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new() }
    }

    /// The end of the part is an error.
    pub fn next(&mut self) -> ReadResult<Event<'_>> {
        self.buffer.clear();
        match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
            Event::Eof => Err(damaged("its contents end too early")),
            event => Ok(event),
        }
    }

    /// Visits each opening tag, up to the end of the part or the first fault in it.
    pub fn each_tag(mut self, mut visit: impl FnMut(&BytesStart)) {
        while let Ok(event) = self.next() {
            if let Event::Start(tag) = event {
                visit(&tag);
            }
        }
    }
}

pub fn local<'a>(tag: &'a BytesStart) -> &'a str {
    tag.local_name().into_inner()
}

/// The values of the attributes of this name, in whatever namespace.
pub fn attributes<'a>(tag: &'a BytesStart, name: &str) -> impl Iterator<Item = Cow<'a, str>> {
    let mut all = tag.attributes();
    all.with_checks(false);
    all.map_while(Result::ok)
        .filter(move |it| {
            it.key.local_name().into_inner() == name && !it.key.0.starts_with("xmlns")
        })
        .filter_map(|it| it.normalized_value(XmlVersion::Implicit1_0).ok())
}

pub fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    attributes(tag, name).next()
}

/// None if the attribute is missing.
pub fn flag(tag: &BytesStart, name: &str) -> Option<bool> {
    attribute(tag, name).map(|value| matches!(&*value, "1" | "true"))
}

/// An attribute that counts from 1, which is also its default.
pub fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}
