use super::Format;

/// Why a file could not be read. It prints as one line: the file, the place in it and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    pub(super) message: String,
}

/// Why a shop could not be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot write {format}: {cause}")]
pub struct WriteError {
    pub(super) format: Format,
    pub(super) cause: String,
}
