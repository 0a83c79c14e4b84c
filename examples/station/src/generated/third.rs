//! Writes a generated station again as railML 3. It shares no code with the readers, so that each
//! can be held against the other.

use std::fmt::Write;

use dectab_io::xml::{self, Node, children};

/// A net element, and its end 0 or 1.
type End = (String, u8);

#[derive(Default)]
struct Writer {
    elements: String,
    relations: String,
    objects: String,
}

fn value<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    node.attribute(name).unwrap_or_default()
}

fn pos(node: Node) -> f64 {
    value(node, "pos").parse().unwrap_or_default()
}

/// The station of [`railml_loops`](super::railml_loops) or [`railml_tangle`](super::railml_tangle)
/// as the text of a railML 3.2 file. It knows no more of railML 2 than those two write.
#[must_use]
pub fn as_railml3(text: &str) -> String {
    let mut writer = Writer::default();
    if let Ok(document) = xml::parse(text) {
        document
            .descendants()
            .filter(|own| own.has_tag_name("track"))
            .for_each(|own| writer.track(own));
    }
    let Writer { elements, relations, objects } = writer;
    format!(
        "<railML version='3.2'><infrastructure><topology>\n<netElements>\n{elements}</netElements>\n\
         <netRelations>\n{relations}</netRelations></topology>\n\
         <functionalInfrastructure>\n{objects}</functionalInfrastructure></infrastructure></railML>\n"
    )
}

impl Writer {
    fn element(&mut self, id: &str, length: f64) {
        let _ = writeln!(self.elements, "<netElement id='{id}' length='{length}'/>");
    }

    fn relate(&mut self, (one, on_one): &End, (other, on_other): &End) -> String {
        let id = format!("{one}-{on_one}-{other}-{on_other}");
        let _ = writeln!(
            self.relations,
            "<netRelation id='{id}' positionOnA='{on_one}' positionOnB='{on_other}' navigability='Both'>\
             <elementA ref='{one}'/><elementB ref='{other}'/></netRelation>"
        );
        id
    }

    fn object(&mut self, [list, tag]: [&str; 2], id: &str, attributes: &str, inner: &str) {
        let _ = writeln!(
            self.objects,
            "<{list}><{tag} id='{id}' {attributes}>{inner}</{tag}></{list}>"
        );
    }

    /// A connection is a net element of 0 m, since two junctions may be connected directly.
    fn plug(&mut self, connection: Node) -> End {
        let [own, other] = ["id", "ref"].map(|name| value(connection, name).to_owned());
        self.element(&own, 0.0);
        if own < other {
            self.relate(&(own.clone(), 1), &(other, 1));
        }
        (own, 0)
    }

    fn track(&mut self, track: Node) {
        let is_junction = |own: &Node| own.has_tag_name("switch") || own.has_tag_name("crossing");
        let mut junctions: Vec<Node> = track.descendants().filter(is_junction).collect();
        junctions.sort_by(|one, other| pos(*one).total_cmp(&pos(*other)));
        let length = track.descendants().find(|own| own.has_tag_name("trackEnd")).map_or(0.0, pos);
        let mut bounds = vec![0.0];
        bounds.extend(junctions.iter().copied().map(pos).chain([length]));
        let element = |index: usize| format!("{}_{index}", value(track, "id"));
        let mut spans = String::new();
        for (index, own) in bounds.windows(2).enumerate() {
            self.element(&element(index), own[1] - own[0]);
            let _ = write!(spans, "<associatedNetElement netElementRef='{}'/>", element(index));
        }
        let location = format!("<linearLocation>{spans}</linearLocation>");
        self.object(["tracks", "track"], value(track, "id"), "", &location);
        for (index, &junction) in junctions.iter().enumerate() {
            self.junction(junction, &(element(index), 1), &(element(index + 1), 0));
        }
        for node in track.descendants().filter(Node::is_element) {
            let holder = node.parent().filter(|own| own.has_attribute("pos")).unwrap_or(node);
            let index =
                bounds.partition_point(|&bound| bound <= pos(holder)).clamp(1, bounds.len() - 1)
                    - 1;
            let share = (pos(holder) - bounds[index]) / (bounds[index + 1] - bounds[index]);
            let direction = match value(node, "dir") {
                "up" => "normal",
                "down" => "reverse",
                _ => "both",
            };
            let mut inner = format!(
                "<spotLocation netElementRef='{}' intrinsicCoord='{share}' applicationDirection='{direction}'/>",
                element(index)
            );
            let (tags, attributes) = match node.tag_name().name() {
                "signal" => {
                    inner += "<isTrainMovementSignal/>";
                    (["signalsIS", "signalIS"], "")
                }
                "trainDetector" => {
                    (["trainDetectionElements", "trainDetectionElement"], "type='axleCounter'")
                }
                "balise" => (["balises", "balise"], ""),
                "bufferStop" => (["bufferStops", "bufferStop"], ""),
                "openEnd" => (["borders", "border"], "isOpenEnd='true'"),
                "connection" if !is_junction(&holder) => {
                    let plug = self.plug(node);
                    self.relate(&(element(index), u8::from(share > 0.5)), &plug);
                    continue;
                }
                _ => continue,
            };
            self.object(tags, value(node, "id"), attributes, &inner);
        }
    }

    fn junction(&mut self, node: Node, before: &End, after: &End) {
        let id = value(node, "id");
        let plugs: Vec<End> = children(node, "connection").map(|own| self.plug(own)).collect();
        let mut branch = |tag: &str, one, other| {
            format!("<{tag} netRelationRef='{}'/>", self.relate(one, other))
        };
        if let [incoming, outgoing] = &plugs[..] {
            let straight = branch("straightBranch", before, after)
                + &branch("straightBranch", incoming, outgoing);
            if value(node, "type") == "doubleSwitchCrossing" {
                let curves = branch("turningBranch", before, outgoing)
                    + &branch("turningBranch", incoming, after);
                self.object(
                    ["switchesIS", "switchIS"],
                    id,
                    "type='doubleSwitchCrossing'",
                    &(straight + &curves),
                );
            } else {
                self.object(["crossings", "crossing"], id, "", &straight);
            }
        } else {
            let is_outgoing = node.children().any(|own| value(own, "orientation") == "outgoing");
            let [stem, onward] = if is_outgoing { [before, after] } else { [after, before] };
            let branches =
                branch("leftBranch", stem, &plugs[0]) + &branch("rightBranch", stem, onward);
            self.object(["switchesIS", "switchIS"], id, "continueCourse='right'", &branches);
        }
    }
}
