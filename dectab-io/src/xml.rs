//! XML with no DTD, and so with no entity that could be fetched or expanded.

pub use roxmltree::{Document, Node};

/// Elements inside one another. The parser recurses for each.
const MOST_DEPTH: usize = 128;

/// Decodes by the byte-order mark or the XML declaration.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration =
        head.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label =
        declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let text = crate::decode(bytes, Some(label.unwrap_or("UTF-8")))?.text;
    // Only the start of the file may hold the declaration, and blank lines before it still count.
    let body = text.trim_start();
    Ok(match body.split_once("?>").filter(|_| body.starts_with("<?xml")) {
        Some((declaration, rest)) => {
            format!("{declaration}?>{}{rest}", &text[..text.len() - body.len()])
        }
        None => text,
    })
}

/// Why a text is no XML that can be read.
#[derive(Debug)]
pub struct Error {
    /// From 1.
    pub line: usize,
    /// One lower-case sentence.
    pub message: String,
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.message)
    }
}

/// Parses what [`decode`] gave.
pub fn parse(text: &str) -> Result<Document<'_>, Error> {
    if let Some(at) = too_deep(text) {
        let message = format!("elements are nested deeper than the limit of {MOST_DEPTH}");
        return Err(Error { line: text[..at].split('\n').count(), message });
    }
    Document::parse(text).map_err(|error| match error {
        roxmltree::Error::DtdDetected => Error {
            line: text.split("<!DOCTYPE").next().unwrap_or_default().split('\n').count(),
            message: "a DOCTYPE is not read, since its entities could name other files; remove it"
                .to_owned(),
        },
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            Error { line: text.lines().count(), message: "the XML ends too early".to_owned() }
        }
        other => {
            Error { line: other.pos().row as usize, message: format!("the XML is broken: {other}") }
        }
    })
}

/// The offset of the first start tag that lies too deep.
fn too_deep(text: &str) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0_usize;
    loop {
        at += text[at..].find('<')?;
        let rest = &text[at..];
        let closing = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(start, _)| rest.starts_with(start));
        if let Some((_, end)) = closing {
            at += rest.find(end)?.max(1);
            continue;
        }
        let mut quote = None;
        let length = rest.find(|character| {
            quote = match (quote, character) {
                (None, '"' | '\'') => Some(character),
                (Some(open), _) if open == character => None,
                _ => quote,
            };
            quote.is_none() && character == '>'
        })?;
        depth = if rest.starts_with("</") {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!rest[..length].ends_with('/'))
        };
        if depth > MOST_DEPTH {
            return Some(at);
        }
        at += length;
    }
}

/// The child elements of that name, in any namespace.
pub fn children<'a, 'i>(
    node: Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.is_element() && child.tag_name().name() == name)
}

/// Finds lines by offset, for many nodes of one text.
pub struct Lines(Vec<usize>);

impl Lines {
    /// The lines of `text`.
    #[must_use]
    pub fn of(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(end, _)| end).collect())
    }

    /// The line where `node` starts, from 1.
    #[must_use]
    pub fn line(&self, node: Node) -> usize {
        1 + self.0.partition_point(|&end| end < node.range().start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn depth_and_entities_are_refused() {
        let nested = |depth| {
            format!(
                "{}<!-- <a> --><b c='/>'/>{}",
                "<a c=\"/>\">".repeat(depth),
                "</a>".repeat(depth)
            )
        };
        assert!(parse(&nested(128)).is_ok());
        assert!(parse(&nested(100_000)).unwrap_err().to_string().contains("limit of 128"));
        assert!(
            parse("\n<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>")
                .unwrap_err()
                .to_string()
                .starts_with("line 2: a DOCTYPE")
        );
    }

    #[test]
    fn the_declared_encoding_counts() {
        let text = decode(b"\n<?xml version='1.0' encoding='ISO-8859-1'?><a>\xF8</a>").unwrap();
        assert_eq!(parse(&text).unwrap().root_element().text(), Some("\u{F8}"));
        assert!(decode(b"<a>\n\xF8</a>").unwrap_err().starts_with("line 2 is not valid UTF-8"));
    }
}
