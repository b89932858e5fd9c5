//! Warns of JSON numbers that a program which reads them as floats would change.

use std::io::{self, Write};

use super::terminal::say;

/// Up to here a 64-bit float holds every whole number.
const LARGEST_EXACT: u64 = 1 << 53;

/// Passes JSON on to `out` as `write` makes it.
pub fn write_json(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut scanner = Scanner { out, state: State::Whole(0), largest: 0 };
    write(&mut scanner)?;
    if scanner.largest > LARGEST_EXACT {
        say(format!(
            "warning: the JSON holds numbers past 2^53, such as {}; they are exact, but a browser, \
             or any program that reads them as floats, will round them",
            scanner.largest
        ));
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum State {
    /// Outside a string, with the digits so far of a number's whole part.
    Whole(u64),
    Decimals,
    Text,
    Escape,
}

struct Scanner<'a> {
    out: &'a mut dyn Write,
    state: State,
    largest: u64,
}

impl Write for Scanner<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        for &byte in bytes {
            self.state = match (self.state, byte) {
                (State::Text, b'\\') => State::Escape,
                (State::Text, b'"') => State::Whole(0),
                (State::Text | State::Escape, _) | (_, b'"') => State::Text,
                (State::Whole(whole), b'0'..=b'9') => {
                    let whole = whole.saturating_mul(10).saturating_add((byte - b'0').into());
                    self.largest = self.largest.max(whole);
                    State::Whole(whole)
                }
                (_, b'.' | b'0'..=b'9') => State::Decimals,
                _ => State::Whole(0),
            };
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
