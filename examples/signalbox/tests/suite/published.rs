//! The two model railways of the corpus, against their published interlocking tables.

use std::collections::{BTreeMap, BTreeSet};

use crate::program::{corpus_station, signalbox};
use yaml_rust2::{Yaml, YamlLoader};

const STATIONS: [(&str, usize); 2] = [("swtbahn-lite", 75), ("swtbahn-standard", 263)];

fn items<'a>(route: &'a Yaml, key: &str) -> &'a [Yaml] {
    route[key].as_vec().map_or(&[], Vec::as_slice)
}

/// Each route by its way, with all its fields and the ways of its conflicts.
fn table(text: &str) -> BTreeMap<String, (Vec<Yaml>, BTreeSet<String>)> {
    let document = &YamlLoader::load_from_str(text).unwrap()[0];
    let routes = items(document, "interlocking-table");
    let way = |route: &Yaml| {
        let path = items(route, "path").iter().map(|item| &item["id"]);
        let names = [&route["source"], &route["destination"]].into_iter().chain(path);
        names.map(|name| name.as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    let ways: BTreeMap<&Yaml, String> = routes.iter().map(|own| (&own["id"], way(own))).collect();
    let entry = |route: &Yaml| {
        let keys = ["orientation", "sections", "length", "signals", "points"];
        let conflicts = items(route, "conflicts").iter().map(|other| ways[&other["id"]].clone());
        (way(route), (keys.map(|key| route[key].clone()).to_vec(), conflicts.collect()))
    };
    routes.iter().map(entry).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_extended_routes_are_the_published_ones() {
    for (name, count) in STATIONS {
        let station = corpus_station(&format!("{name}.bahn"));
        let ours = table(&signalbox(&["routes", &station, "--extended", "--format=yaml"], "").out);
        let path = corpus_station(&format!("{name}.routes.yml"));
        let published = table(&std::fs::read_to_string(path).unwrap());
        assert_eq!((ours.len(), published.len()), (count, count));
        for ((way, own), (other_way, other)) in ours.iter().zip(&published) {
            assert_eq!(way, other_way);
            assert_eq!(own.0, other.0, "{way}");
            assert!(own.1 == other.1, "the conflicts of {way} differ");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_million_random_cycles_break_no_rule() {
    for (name, _) in STATIONS {
        let run = signalbox(&["verify", &corpus_station(&format!("{name}.bahn"))], "");
        assert!(run.code == 0 && run.out.contains("ran 1000000 random cycles"), "{}", run.errors);
    }
}
