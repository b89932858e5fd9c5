use super::{Document, Format, WriteError};

pub(super) fn to_bytes(document: &Document, format: Format) -> Result<Vec<u8>, WriteError> {
    if format != Format::Csv {
        return Err(WriteError { format, cause: "only csv is written".to_owned() });
    }
    let shop = &document.instance;
    let mut text = format!("job,{},due\n", shop.machine_names().join(","));
    for job in shop.job_ids() {
        let times: Vec<_> = shop.times(job).iter().map(i64::to_string).collect();
        let due = shop.due(job).map(|due| due.to_string()).unwrap_or_default();
        text += &format!("{},{},{due}\n", shop.job_name(job), times.join(","));
    }
    Ok(text.into_bytes())
}
