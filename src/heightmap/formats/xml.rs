//! The elements of a small XML document, as GDAL writes its metadata.

use quick_xml::events::Event;

const MOST_ELEMENTS: usize = 100_000;

pub(super) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: String,
    /// Its parent's place in the list.
    pub parent: Option<usize>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|pair| pair.0.eq_ignore_ascii_case(name)).map(|pair| pair.1.as_str())
    }

    pub fn number(&self) -> Option<f64> {
        self.text.trim().parse().ok()
    }
}

/// Those that have an end tag, in the order of the text. It is `None` if that is no whole document.
pub(super) fn elements(text: &str) -> Option<Vec<Element>> {
    let (mut reader, mut elements, mut open) = (quick_xml::Reader::from_str(text), Vec::<Element>::new(), None);
    let owned = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    loop {
        let more = match reader.read_event().ok()? {
            Event::Start(start) if elements.len() < MOST_ELEMENTS => {
                let mut pairs = start.attributes();
                let pairs = pairs.with_checks(false).map_while(Result::ok);
                let attributes = pairs.map(|pair| (owned(pair.key.as_ref()), owned(&pair.value))).collect();
                let (name, parent) = (owned(start.name().as_ref()), open.replace(elements.len()));
                elements.push(Element { name, attributes, text: String::new(), parent });
                continue;
            }
            Event::Start(_) => return None,
            Event::End(_) => {
                open = elements[open?].parent;
                continue;
            }
            Event::Text(text) => owned(&text),
            Event::GeneralRef(name) => quick_xml::escape::resolve_xml_entity(&owned(&name)).unwrap_or(" ").to_owned(),
            Event::Eof => return (open.is_none() && !elements.is_empty()).then_some(elements),
            _ => continue,
        };
        open.into_iter().for_each(|index: usize| elements[index].text.push_str(&more));
    }
}
