//! What the panel shows under full protection.

use std::collections::HashMap;
use std::io::BufReader;
use std::net::TcpStream;

use crate::program::{Panel, next_news};

struct Desk {
    panel: Panel,
    events: BufReader<TcpStream>,
    /// The number of the last symbol of each caption.
    numbers: HashMap<String, String>,
}

impl Desk {
    fn open(station: &str, protection: &str) -> Self {
        let panel = Panel::start(&[station, "--protection", protection]);
        let page = panel.request("GET /", &[], "").1;
        let symbols = page.split(r#"<g id="s"#).skip(1).map(|rest| {
            let quoted: Vec<&str> = rest.splitn(6, '"').collect();
            (quoted[4].to_owned(), quoted[0].to_owned())
        });
        Self { numbers: symbols.collect(), events: panel.events(), panel }
    }

    fn order(&mut self, line: &str, awaited: &str) {
        assert_eq!(self.panel.order(line).0, 202);
        self.wait_for(awaited);
    }

    fn wait_for(&mut self, awaited: &str) {
        let mut frames = std::iter::repeat_with(|| next_news(&mut self.events)).take(200);
        assert!(frames.any(|news| news["log"].to_string().contains(awaited)), "{awaited}");
    }

    fn inspect(&self, caption: &str) -> String {
        let (status, body) =
            self.panel.request(&format!("GET /symbols/{}", self.numbers[caption]), &[], "");
        assert!(status == 200 && !body.contains("<pre>"), "{body}");
        body
    }

    /// The names of all columns that are chosen for a symbol in `table`.
    fn chosen(&self, caption: &str, table: &str) -> Vec<String> {
        let body = self.inspect(caption);
        let rest = body.split_once(&format!("<h3>{table}.dt")).expect(table).1;
        let now = rest.split_once("now: ").unwrap().1.split_once('<').unwrap().0;
        now.split('`').skip(1).step_by(2).map(str::to_owned).collect()
    }
}

fn station(name: &str) -> String {
    format!("{}/stations/{name}.railml", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn an_overlap_and_a_flank_are_shown_for_as_long_as_they_are_held() {
    let mut desk = Desk::open("ashby", "full");
    desk.order("R A E1", "signal A -> Clear");
    for (caption, column) in [
        ("point P4", "overlap"),
        ("section AE", "overlap"),
        ("point P2", "flank"),
        ("section T1", "plain"),
        ("section LE", "plain"),
    ] {
        assert_eq!(desk.chosen(caption, "track_edging"), [column], "{caption}");
    }
    assert_eq!(desk.chosen("signal W2", "badges"), ["flank"]);
    assert!(desk.chosen("signal W1", "badges").is_empty());
    assert!(desk.inspect("signal W2").contains("signal W2 protects the flank of route A E1"));
    let overlap = desk.inspect("section AE");
    for text in [
        "lies in the overlap of route A E1",
        "<h3>overlap.dt",
        "<h3>section_claims.dt",
        "<h3>protection_proving.dt",
    ] {
        assert!(overlap.contains(text), "{text}");
    }
    desk.order("train A", "overlap of route A E1 -> Timing");
    assert_eq!(desk.chosen("section AE", "track_edging"), ["timing"]);
    desk.wait_for("section S1 -> Unclaimed");
    assert_eq!(desk.chosen("point P2", "track_edging"), ["plain"]);
    assert!(desk.chosen("signal W2", "badges").is_empty());
    assert!(desk.inspect("section T1").contains(r#"["Reverse train","reverse 1"]"#));
}

#[test]
fn a_waiting_route_tells_for_what_and_its_train_is_called_on() {
    let mut desk = Desk::open("ashby", "full");
    desk.order("fault T1 occupied; train A; R A E1", "waits");
    assert!(desk.inspect("signal A").contains("route A E1 waits: occupied: section T1"));
    desk.order("K A", "signal A -> CallOn");
    assert!(!desk.inspect("signal A").contains("waits: "));
    for (protection, can_call_on) in [("full", true), ("basic", false)] {
        let menu = Desk::open("ashby", protection).inspect("signal A");
        assert_eq!(menu.contains(r#""K A""#), can_call_on);
        assert!(menu.contains(r#""E A""#) && menu.contains(r#""Y A""#));
    }
}

#[test]
fn derailers_and_all_kinds_of_signal_follow_the_interlocking() {
    let mut desk = Desk::open(&station("yard"), "full");
    assert_eq!(desk.chosen("derailer D", "derailer"), ["on"]);
    assert!(desk.inspect("derailer D").contains(r#"["Throw","T D"]"#));
    desk.order("R A stop", "signal A -> Caution");
    assert_eq!(desk.chosen("derailer D", "derailer"), ["off"]);
    assert_eq!(desk.chosen("signal A", "signal_head"), ["caution"]);
    assert_eq!(desk.chosen("distant signal a", "distant"), ["caution"]);
    assert_eq!(desk.chosen("distant signal a", "distant_head"), ["expect_caution"]);
    desk.order("X A; R Y1 west", "signal Y1 -> Shunt");
    assert_eq!(desk.chosen("signal Y1", "signal_head"), ["shunt"]);
    assert_eq!(desk.chosen("signal Y1", "signal_case"), ["shunting"]);
    for caption in desk.numbers.keys() {
        desk.inspect(caption);
    }
}

#[test]
fn a_locked_direction_is_shown_at_the_signal_that_the_train_is_sent_to() {
    let mut desk = Desk::open(&station("single"), "full");
    desk.order("R W Bup", "direction to signal Bup -> Locked");
    assert_eq!(desk.chosen("signal Bup", "badges"), ["direction"]);
    assert!(desk.chosen("signal Bdown", "badges").is_empty());
    assert!(desk.inspect("signal Bup").contains("<h3>direction.dt"));
}
