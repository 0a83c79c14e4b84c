//! Reading railML 3.

use station::{Kind, Position, Station};

use crate::exports::assert_reads;
use crate::railml::{faults, routes};

pub const HALT: &str = include_str!("../../../signalbox/stations/halt.railml");
const ROUTES: [&str; 3] = ["A sig3 800 V:normal", "A stop 600 V:reverse", "sig3 east 300"];

fn changed(old: &str, new: &str) -> String {
    assert!(HALT.contains(old), "{old}");
    HALT.replacen(old, new, 1)
}

#[test]
fn the_halt_has_its_routes_sections_and_features() {
    let station = assert_reads(HALT, &ROUTES, &[]);
    let names: Vec<&str> = station.sections.iter().map(|own| &*own.name).collect();
    assert_eq!(names, ["approach.1", "throat", "main.1", "main.2", "yard"]);
    for (id, class, name, value) in [
        ("a", "signal", "type", "distant"),
        ("A", "signal", "function", "home"),
        ("sig3", "signal", "name", "N"),
        ("edge", "platform edge", "length", "200 m"),
        ("hill", "tunnel", "length", "100 m"),
        ("brook", "bridge", "length", "30 m"),
        ("d1", "train detector", "axle counting", "true"),
        ("d4", "track circuit border", "pos", "500"),
        ("throat", "section", "length", "460 m"),
    ] {
        let feature = station.features.iter().find(|own| own.id == id).unwrap();
        let has = feature.properties.contains(&(name.to_owned(), value.to_owned()));
        assert!(feature.class == class && has, "{feature:?}");
    }
    let bridge = station.features.iter().find(|own| own.id == "brook").unwrap();
    assert!(bridge.stretches.iter().any(|own| station.parts[own.part].name == "V"));
}

#[test]
fn no_route_goes_where_no_train_may() {
    let r2 = r#"id="r2" positionOnA="1" positionOnB="0" navigability="Both""#;
    let open = [ROUTES[0], ROUTES[2]];
    let [inward, outward] = ["from `approach` to `siding`", "from `siding` to `approach`"];
    assert_reads(&changed(r2, &r2.replace("Both", "BA")), &open, &[inward]);
    assert_reads(&changed(r2, &r2.replace("Both", "AB")), &ROUTES, &[outward]);
    assert_reads(&changed(r2, &r2.replace("Both", "None")), &open, &[inward, outward]);
    let state = "<elementState refersToElement='siding' value='closed'/></infrastructure>";
    assert_reads(&changed("</infrastructure>", state), &open, &["`siding` is out of use"]);
}

#[test]
fn a_board_is_no_main_signal_unless_the_interlocking_has_it() {
    let with = |inner: &str, twin: &str| {
        let place = "<spotLocation netElementRef='main' pos='80' applicationDirection='normal'/>";
        changed(
            "<signalsIS>",
            &format!("<signalsIS><signalIS id='b' isSwitchable='false'>{place}{inner}</signalIS>"),
        )
        .replace("<signalsIL>", &format!("<signalsIL>{twin}"))
    };
    let twin = "<signalIL><refersTo ref='b'/></signalIL>";
    assert_reads(&with("", ""), &ROUTES, &["is read as a board"]);
    assert_reads(&with("<isSpeedSignal/>", twin), &ROUTES, &[]);
    assert_reads(
        &with("<isTrainMovementSignal type='shunting'/>", twin),
        &ROUTES,
        &["not controlled"],
    );
    assert_reads(&with("", twin), &["A b 380 V:normal", ROUTES[1], "b sig3 420", ROUTES[2]], &[]);
}

#[test]
fn lengths_come_from_mileage_or_coordinates_and_coarse_levels_are_passed_over() {
    let siding = |inner: [&str; 2]| {
        let [from, to] = [0, 1].map(|end| {
            format!(
                "<intrinsicCoordinate intrinsicCoord='{end}'>{}</intrinsicCoordinate>",
                inner[end]
            )
        });
        let coarse = "<netElement id='all'><elementCollectionUnordered><elementPart ref='main'/></elementCollectionUnordered></netElement>";
        let own = format!(
            "<netElement id='siding'><associatedPositioningSystem>{from}{to}</associatedPositioningSystem></netElement>"
        );
        changed(r#"<netElement id="siding" length="300"/>"#, &(own + coarse))
    };
    assert_reads(
        &siding(["<linearCoordinate measure='900'/>", "<linearCoordinate measure='600'/>"]),
        &ROUTES,
        &[],
    );
    let drawn =
        siding(["<geometricCoordinate x='0' y='0'/>", "<geometricCoordinate x='180' y='240'/>"]);
    assert_reads(&drawn, &ROUTES, &["coordinates are read as metres"]);
}

#[test]
fn the_preferred_position_is_the_first() {
    let station =
        assert_reads(&changed(r#"id="il_V""#, "id='il_V' preferredPosition='left'"), &ROUTES, &[]);
    assert_eq!(station.points[0].initial, Position::Reverse);
}

/// Four net elements of 100 m, of which `a` has a signal. Each of the `ways` joins the end of one to
/// the start of another.
fn four(ways: &[&str], objects: &str) -> Station {
    let elements =
        ["a", "b", "c", "d"].map(|id| format!("<netElement id='{id}' length='100'/>")).concat();
    let relation = |way: &&str| {
        let (one, other) = way.split_at(1);
        format!(
            "<netRelation id='{way}' positionOnA='1' positionOnB='0' navigability='Both'><elementA ref='{one}'/><elementB ref='{other}'/></netRelation>"
        )
    };
    let relations: Vec<String> = ways.iter().map(relation).collect();
    let signal = "<signalIS id='s'><spotLocation netElementRef='a' pos='10' applicationDirection='normal'/></signalIS>";
    let text = format!(
        "<infrastructure><topology><netElements>{elements}</netElements>{}</topology>\
         <functionalInfrastructure><list>{signal}{objects}</list></functionalInfrastructure></infrastructure>",
        relations.concat()
    );
    Station::from_railml(&text, "").unwrap().station
}

#[test]
fn three_way_switches_single_slips_and_inner_crossings_are_joined_rightly() {
    let switch = "<switchIS id='v'><leftBranch netRelationRef='ab'/><rightBranch netRelationRef='ad'/></switchIS>";
    assert_eq!(
        routes(&four(&["ab", "ac", "ad"], switch)),
        [
            "s c.end.1 190 v:normal v.2:normal",
            "s d.end.1 190 v:normal v.2:reverse",
            "s b.end.1 190 v:reverse"
        ]
    );
    assert_eq!(routes(&four(&["ad", "bc", "ac"], "")), ["s d.end.1 190"]);
    assert_eq!(routes(&four(&["ab"], "")), ["s b.end.1 190"]);
    let places =
        ["a", "b"].map(|id| format!("<spotLocation netElementRef='{id}' pos='50'/>")).concat();
    let crossed = four(&[], &format!("<crossing id='x'>{places}</crossing>"));
    assert_eq!(routes(&crossed), ["s a.end.1 90"]);
    let crossing = crossed.parts.iter().find(|part| part.kind == Kind::Crossing).unwrap();
    assert!(
        crossed
            .parts
            .iter()
            .filter(|part| part.name == "b")
            .all(|part| part.section == crossing.section)
    );
}

#[test]
fn a_doubt_about_the_topology_is_a_fault() {
    for (old, new, expected) in [
        (
            r#"<elementB ref="main"/>"#,
            "<elementB ref='mian'/>",
            "12: this `elementB` refers to `mian`, and there is no netElement",
        ),
        (r#"positionOnA="1""#, "positionOnA='0.5'", "12: `positionOnA` must be 0 or 1"),
        (r#""None""#, "'Both'", "12: the relations between `approach`, `main`, `siding` form no"),
        (r#""None""#, "'never'", "14: `navigability` must be"),
        (
            r#"pos="700""#,
            "pos='1700'",
            "37: `pos` is 1700, but the track `approach` runs from 0 to 1000",
        ),
        (
            r#""siding" intrinsicCoord="1""#,
            "'siding' intrinsicCoord='0'",
            "23: the buffer stop `stop` stands where its track goes on",
        ),
    ] {
        let found = faults(&changed(old, new));
        assert!(found.len() == 1 && found[0].starts_with(expected), "{expected}: {found:?}");
    }
}
