//! Encodings by the names that browsers, Windows, Python and iconv give them.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

pub enum NamedEncoding {
    Web(&'static Encoding),
    /// A code page of DOS, in which old ERP systems still export.
    Dos(&'static TableType),
}

/// Names that are neither the web's nor a code page's number, without their punctuation.
const ALIASES: [(&str, &str); 9] = [
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("utf8sig", "utf-8"),
    ("utf8bom", "utf-8"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("shiftjis", "shift_jis"),
    ("latin9", "iso-8859-15"),
    ("utf16", "utf-16"),
];

pub fn named(label: &str) -> Option<NamedEncoding> {
    let label = label.to_lowercase().replace(['_', ' '], "-");
    let bare = label.replace('-', "");
    let alias = ALIASES.iter().find(|alias| alias.0 == bare).map(|alias| alias.1);
    let spellings = [Some(label.as_str()), Some(&bare), Some(&label.replace('-', "_")), alias]
        .map(|spelling| Encoding::for_label(spelling?.as_bytes()));
    if let Some(encoding) = spellings.into_iter().flatten().next() {
        return Some(NamedEncoding::Web(encoding));
    }
    let prefixes = ["cp", "ibm", "ms", "oem", "dos", "windows", "win", ""];
    let page = prefixes.iter().find_map(|prefix| bare.strip_prefix(prefix)?.parse().ok())?;
    let web = codepage::to_encoding_no_replacement(page).map(NamedEncoding::Web);
    web.or_else(|| DECODING_TABLE_CP_MAP.get(&page).map(NamedEncoding::Dos))
}
