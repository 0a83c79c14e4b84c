//! `draw`, and the panel's server without a browser.

use crate::program::{Folder, Panel, next_news, signalbox};
use serde_json::Value;

fn wait_for(events: &mut impl std::io::BufRead, text: &str) -> Value {
    let mut frames = std::iter::repeat_with(|| next_news(events)).take(200);
    frames.find(|news| news["log"].to_string().contains(text)).expect(text)
}

#[test]
fn plans_and_the_legend_are_well_formed() {
    let folder = Folder::new();
    let path = folder.path("plan.svg");
    for (arguments, text) in
        [(&["draw"][..], ">Stop4<"), (&["draw", "--legend"], "double slip, forced")]
    {
        assert_eq!(signalbox(&[arguments, &["-o", &path]].concat(), "").code, 0);
        let svg = std::fs::read_to_string(&path).unwrap();
        assert!(dectab_io::xml::parse(&svg).is_ok() && svg.contains(text));
    }
    let run = signalbox(&["draw", "-o", &folder.path("plan.png")], "");
    assert!(run.code == 2 && run.errors.contains("must end in `.svg`"));
}

#[test]
fn all_browsers_see_one_state_even_if_one_has_stalled() {
    let panel = Panel::start(&[]);
    let _stalled = panel.events();
    let mut first = panel.events();
    let at_rest = next_news(&mut first)["symbols"].clone();
    assert_eq!(panel.order("R A E1").0, 202);
    let changed = wait_for(&mut first, "signal A -> Clear")["symbols"].clone();
    let late = next_news(&mut panel.events());
    assert!(late["log"].to_string().contains("done R A E1") && changed != serde_json::json!({}));
    for (number, markup) in late["symbols"].as_object().unwrap() {
        assert_eq!(markup, changed.get(number).unwrap_or(&at_rest[number]));
    }
}

#[test]
fn each_symbol_is_explained_by_tables() {
    let panel = Panel::start(&[]);
    let mut events = panel.events();
    let count = next_news(&mut events)["symbols"].as_object().unwrap().len();
    panel.order("R A E1");
    wait_for(&mut events, "Clear");
    let mut all = String::new();
    for number in 0..count {
        let (status, body) = panel.request(&format!("GET /symbols/{number}"), &[], "");
        let is_explained = body.contains("chosen") || body.contains(r#""title":"platform "#);
        assert!(status == 200 && is_explained && !body.contains("<pre>"), "{body}");
        all += &body;
    }
    for table in
        ["section", "point", "signal", "route", "proving", "switch_position", "goal", "track_end"]
    {
        assert!(all.contains(&format!("<h3>{table}.dt")), "{table}");
    }
    for label in ["it is proven", "draw a ring"] {
        assert!(all.contains(&format!("<div>{label} <")), "{label}");
    }
    assert_eq!(panel.request(&format!("GET /symbols/{count}"), &[], "").0, 404);
}

/// One track with the distant signal `a`, the main signal `A`, a platform and the signal `B`.
fn halt(folder: &Folder) -> String {
    let text = r#"<railml version="2.2"><infrastructure id="i"><tracks><track id="t"><trackTopology>
        <trackBegin id="b" pos="0"><openEnd id="w"/></trackBegin>
        <trackEnd id="e" pos="3000"><openEnd id="o"/></trackEnd></trackTopology>
        <trackElements><platformEdges><platformEdge id="p" pos="1200" length="300"/></platformEdges></trackElements>
        <ocsElements><signals><signal id="a" pos="100" dir="up" type="distant"/>
        <signal id="A" pos="1000" dir="up" type="main" name="&lt;b&gt;&amp;&quot;x"/>
        <signal id="B" pos="2000" dir="up" type="main"/></signals><trainDetectionElements>
        <trainDetector id="d1" pos="1000"/><trainDetector id="d2" pos="2000"/>
        </trainDetectionElements></ocsElements></track></tracks></infrastructure></railml>"#;
    folder.write("halt.railml", text)
}

#[test]
fn the_plan_shows_labels_as_text_and_keeps_ids_for_orders() {
    let folder = Folder::new();
    let svg = signalbox(&["draw", &halt(&folder)], "").out;
    let plan = dectab_io::xml::parse(&svg).unwrap();
    let labels = plan.descendants().filter(|node| node.attribute("class") == Some("label"));
    let labels: Vec<&str> = labels.filter_map(|node| node.text()).collect();
    assert!(["<b>&\"x", "a", "p"].iter().all(|own| labels.contains(own)), "{labels:?}");
    let signal =
        plan.descendants().find(|own| own.attribute("aria-label") == Some("signal <b>&\"x"));
    assert_eq!(signal.unwrap().attribute("data-goal"), Some("A"));
    assert!(plan.descendants().any(|own| own.attribute("aria-label") == Some("goal <b>&\"x")));
}

#[test]
fn a_distant_signal_follows_its_main_signal_and_a_number_follows_its_train() {
    let folder = Folder::new();
    let station = halt(&folder);
    let svg = signalbox(&["draw", &station], "").out;
    let plan = dectab_io::xml::parse(&svg).unwrap();
    let distant =
        plan.descendants().find(|own| own.attribute("aria-label") == Some("distant signal a"));
    let distant = distant.unwrap().attribute("data-symbol").unwrap();
    let panel = Panel::start(&[&station]);
    let mut events = panel.events();
    let mut news = |order: &str, is_awaited: &dyn Fn(&Value) -> bool| {
        assert_eq!(panel.order(order).0, 202);
        std::iter::repeat_with(|| next_news(&mut events)).take(200).find(is_awaited).expect(order)
    };
    let shows = |ink| move |news: &Value| news["symbols"][distant].to_string().contains(ink);
    let has_train = |news: &Value| news["trains"]["1"].to_string().contains(">1<");
    news("H A", &shows("#e3b341"));
    news("R A B", &shows("#3fb950"));
    news("fault A faulty", &shows("#e3b341"));
    news("train A", &has_train);
    news("remove 1", &|news| news["trains"]["1"] == "");
    let placed = news("repair A; train A", &has_train);
    assert_ne!(news("C A", &has_train)["trains"], placed["trains"]);
}

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let panel = Panel::start(&["--allow-host", "box.test"]);
    let own = format!("Origin: http://{}", panel.address);
    for (header, status) in [
        ("Host: localhost:1", 202),
        ("Host: BOX.test", 202),
        (&own, 202),
        ("Host: other.test", 403),
        ("Host: localhost.other.test", 403),
        ("Host: other.test@localhost", 403),
        ("Host: 192.0.2.1", 403),
        ("Origin: http://other.test", 403),
        ("Origin: http://127.0.0.1:1", 403),
        ("Origin: null", 403),
    ] {
        assert_eq!(panel.request("POST /orders", &[header], "H A").0, status, "{header}");
    }
    assert_eq!(panel.request("GET /", &["Host: other.test"], "").0, 403);
}

#[test]
fn a_token_guards_every_address() {
    let panel = Panel::start(&["--token", "a-long-secret"]);
    for path in ["/", "/panel.js", "/events", "/symbols/0", "/nothing", "/?token=a-long-secreT"] {
        assert_eq!(panel.request(&format!("GET {path}"), &[], "").0, 401, "{path}");
    }
    assert_eq!(panel.request("GET /?token=a-long-secret", &[], "").0, 200);
    assert_eq!(
        panel.request("POST /orders", &["Authorization: Bearer a-long-secret"], "H A").0,
        202
    );
    assert_eq!(signalbox(&["serve", "--port=0", "--token=short"], "").code, 2);
}

#[test]
fn orders_are_limited_in_size_rate_and_kind() {
    let panel = Panel::start(&[]);
    assert_eq!(panel.order(&"x".repeat(1025)).0, 413);
    assert_eq!(panel.order(&"H A;".repeat(41)).0, 429);
    for line in ["wait 1h", "manual", "H A; jump", "H A\nH F", "quit", "nonsense"] {
        assert_eq!(panel.order(line).0, 400, "{line}");
    }
    for (line, cause) in [
        ("protection full", "serve --protection"),
        ("Protection", "cannot change"),
        ("H A; hazards", "`hazards` is for"),
    ] {
        let (status, body) = panel.order(line);
        assert!(status == 400 && body.contains(cause), "{line}: {body}");
    }
    assert!((0..1000).any(|_| panel.order(&"H A;".repeat(20)).0 == 429));
}
