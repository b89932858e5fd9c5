//! Reads the checkpoint of a proof's part, to merge it.

use std::path::Path;

use bfsp_eval::internal::Problem;
use bfsp_model::{Instance, Objective};

use super::state::{self, Resumed};
use super::{format, storage};
use crate::exact::Part;

pub(crate) struct PartFile {
    pub part: Part,
    pub resumed: Resumed,
}

impl PartFile {
    /// The objective and the number of parts of the proof that a file of this shop belongs to.
    pub fn proof_of(path: &Path, shop: &Instance) -> Result<(Objective, u32), String> {
        let bytes = bytes(path)?;
        let file = format::decode(&bytes, shop)?;
        state::check_shop(&file.contents, shop)?;
        let objective = Objective::ALL.iter().find(|it| it.name() == file.contents.objective);
        let objective = objective.filter(|objective| objective.check(shop).is_ok());
        Ok((*objective.ok_or(state::CONTRADICTION)?, file.part.ok_or(WHOLE)?.0.count()))
    }

    pub fn read(
        path: &Path,
        shop: &Instance,
        objective: Objective,
        problem: &Problem,
    ) -> Result<Self, String> {
        let bytes = bytes(path)?;
        let file = format::decode(&bytes, shop)?;
        let part = file.part.ok_or(WHOLE)?.0;
        Ok(Self { part, resumed: state::restore(shop, objective, problem, file)? })
    }
}

const WHOLE: &str = "it belongs to a whole proof, not to a part";

fn bytes(path: &Path) -> Result<Vec<u8>, String> {
    storage::check_regular(path)?;
    storage::read(path)?.ok_or_else(|| "there is no such file".to_owned())
}
