//! Coordinate systems in well-known text: ESRI's, and versions 1 and 2 of the OGC's.

use std::str::Chars;

use super::crs::{Crs, Ellipsoid, Projection};

const DEEPEST: usize = 16;
/// The longest real definitions have a few thousand characters.
const LONGEST: usize = 1 << 16;
const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

/// `KEYWORD["name", 1.5, CHILD[…]]`.
#[derive(Default)]
struct Node {
    keyword: String,
    words: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    /// Reads what follows an opening bracket, up to its closing one. The whole text has no brackets round it.
    fn read(keyword: String, text: &mut Chars, depth: usize) -> Option<Self> {
        let (mut node, mut word) = (Self { keyword, ..Self::default() }, None::<String>);
        while let Some(sign) = text.next() {
            match sign {
                '"' => word.get_or_insert_default().extend(text.by_ref().take_while(|&next| next != '"')),
                '[' | '(' if depth < DEEPEST => {
                    node.children.push(Self::read(word.take()?.to_ascii_uppercase(), text, depth + 1)?);
                }
                '[' | '(' => return None,
                ']' | ')' => {
                    node.words.extend(word);
                    return Some(node);
                }
                ',' => node.words.extend(word.take()),
                _ if sign.is_whitespace() => {}
                _ => word.get_or_insert_default().push(sign),
            }
        }
        (depth == 0).then_some(node)
    }

    fn is(&self, keywords: &[&str]) -> bool {
        keywords.contains(&self.keyword.as_str())
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    /// The first of its descendants that has one of the keywords, in the order of the text.
    fn find(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find_map(|child| if child.is(keywords) { Some(child) } else { child.find(keywords) })
    }

    fn name(&self) -> String {
        self.words.first().map_or_else(String::new, |name| name.to_ascii_lowercase().replace(' ', "_"))
    }

    fn number(&self, index: usize) -> Option<f64> {
        self.words.get(index)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The metres or the radians in its unit, which version 2 may give with each axis.
    fn unit(&self) -> Option<f64> {
        self.child(UNITS).or_else(|| self.child(&["AXIS"])?.child(UNITS))?.number(1).filter(|unit| *unit > 0.0)
    }

    fn parameter(&self, names: &[&str]) -> Option<&Self> {
        let list = self.child(&["CONVERSION"]).unwrap_or(self);
        let is_named = |node: &&Self| node.is(&["PARAMETER"]) && names.iter().any(|name| node.name().starts_with(name));
        list.children.iter().find(is_named)
    }
}

/// The system, and the metres in its unit of height.
pub(super) fn parse(text: &str) -> Option<(Option<Crs>, Option<f64>)> {
    const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"];
    const LOCAL: &[&str] = &["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
    let root = Node::read(String::new(), &mut Some(text).filter(|text| text.len() <= LONGEST)?.chars(), 0)?;
    let crs = root.find(&[PROJECTED, GEOGRAPHIC, LOCAL].concat()).map(|node| {
        let shape = node.find(&["SPHEROID", "ELLIPSOID"]);
        let ellipsoid = shape
            .and_then(|shape| Some(Ellipsoid::new(shape.number(1)? * shape.unit().unwrap_or(1.0), shape.number(2)?)))
            .unwrap_or(Ellipsoid::EARTH);
        match node {
            _ if node.is(PROJECTED) => Crs { ellipsoid, ..projected(node) },
            _ if node.is(LOCAL) => Crs::plane(node.unit().unwrap_or(1.0)),
            _ => Crs { ellipsoid, unit: node.unit().map_or(1.0, f64::to_degrees), ..Crs::degrees() },
        }
    });
    let height_unit = root.find(&["VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"]).and_then(|node| {
        let axis = node.child(&["AXIS"]).and_then(|axis| axis.words.get(1));
        let is_depth = axis.is_some_and(|direction| direction.eq_ignore_ascii_case("down"))
            || node.parameter(&["direction"]).and_then(|direction| direction.number(1)) == Some(-1.0);
        node.unit().map(|unit| if is_depth { -unit } else { unit })
    });
    (crs.is_some() || height_unit.is_some()).then_some((crs, height_unit))
}

fn projected(node: &Node) -> Crs {
    let method =
        node.find(&["PROJECTION", "METHOD"]).map_or(Projection::Other, |method| Projection::named(&method.name()));
    // Version 1 has no method for it, and calls it Mercator.
    let is_web = method == Projection::Mercator && Projection::named(&node.name()) == Projection::WebMercator;
    let unit = node.unit().unwrap_or(1.0);
    let angle = |names: &[&str]| {
        node.parameter(names).and_then(|angle| Some(angle.number(1)? * angle.unit().map_or(1.0, f64::to_degrees)))
    };
    let length = |names: &[&str]| {
        node.parameter(names).and_then(|length| Some(length.number(1)? * length.unit().unwrap_or(unit))).unwrap_or(0.0)
    };
    let origins = ["latitude_of_origin", "latitude_of_center", "latitude_of_natural", "latitude_of_false"];
    Crs {
        projection: if is_web { Projection::WebMercator } else { method },
        ellipsoid: Ellipsoid::EARTH,
        unit,
        origin_latitude: angle(&origins).unwrap_or(0.0),
        parallels: [
            angle(&["standard_parallel_1", "latitude_of_1st", "latitude_of_standard"]),
            angle(&["standard_parallel_2", "latitude_of_2nd"]),
        ],
        scale_factor: node.parameter(&["scale_factor"]).and_then(|factor| factor.number(1)).unwrap_or(1.0),
        false_origin: [length(&["false_easting", "easting_at"]), length(&["false_northing", "northing_at"])],
    }
}
