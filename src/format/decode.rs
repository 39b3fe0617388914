//! Bytes to text: gzip, encodings and line ends are dealt with here and nowhere else.

use super::InputError;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;

const MOST_BYTES: u64 = 2 << 30;

/// The text of a file, or of standard input for `-`.
pub fn read_text(path: &str) -> Result<String, InputError> {
    let bytes = match path {
        "-" => read_all(std::io::stdin()),
        _ => std::fs::File::open(path).and_then(|file| match file.metadata()?.len() {
            ..=MOST_BYTES => read_all(file),
            _ => Err(too_large()),
        }),
    };
    let source = source_name(path);
    decode(bytes.map_err(|error| InputError::whole(source, error))?)
        .map_err(|cause| InputError::whole(source, cause))
}

pub fn source_name(path: &str) -> &str {
    if path == "-" { "standard input" } else { path }
}

fn too_large() -> std::io::Error {
    std::io::Error::other("more than the limit of 2 GiB of text")
}

fn read_all(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match reader.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 {
        ..=MOST_BYTES => Ok(bytes),
        _ => Err(too_large()),
    }
}

fn decode(mut bytes: Vec<u8>) -> Result<String, String> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = read_all(flate2::read::MultiGzDecoder::new(&bytes[..]))
            .map_err(|error| format!("cannot unzip: {error}"))?;
    }
    let unmarked = match bytes[..] {
        [1..=255, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, ..] => Some((UTF_16BE, 0)),
        _ => None,
    };
    let text = match Encoding::for_bom(&bytes).or(unmarked) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| format!("starts as {} but is not valid in that encoding", encoding.name()))?
            .into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            let bytes = error.as_bytes();
            declared_encoding(bytes).unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0.into_owned()
        }),
    };
    if text.contains('\0') {
        return Err("this is a binary file, not text".into());
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// The single-byte or Asian encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.strip_prefix("<?xml")?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.output_encoding() != encoding_rs::UTF_8).then_some(encoding)
}
