//! Finds the element that a person means by a name. The signal box itself knows only ids.

use std::collections::{BTreeSet, HashMap};

use interlocking::Plan;
use station::Station;
use unicode_normalization::UnicodeNormalization;

/// The ids of all that bear each name, if an order can speak of one of them.
pub(crate) struct Names {
    exact: HashMap<String, BTreeSet<String>>,
    folded: HashMap<String, BTreeSet<String>>,
}

fn fold(name: &str) -> String {
    // By way of capitals, so that `ß` is `SS`.
    name.to_uppercase().to_lowercase().nfc().collect()
}

impl Names {
    pub fn new(station: &Station, plan: &Plan) -> Self {
        let labels = station.labels.iter().map(|(id, label)| (label.clone(), id));
        let names =
            station.features.iter().flat_map(|own| own.names().map(move |name| (name, &own.id)));
        let mut exact: HashMap<String, BTreeSet<String>> = HashMap::new();
        let mut folded: HashMap<String, BTreeSet<String>> = HashMap::new();
        for (name, id) in labels.chain(names) {
            folded.entry(fold(&name)).or_default().insert(id.clone());
            exact.entry(name).or_default().insert(id.clone());
        }
        // An id in another letter case names nothing, but it makes a name doubtful.
        for id in station.features.iter().map(|feature| &feature.id) {
            if let Some(bearers) = folded.get_mut(&fold(id)) {
                bearers.insert(id.clone());
            }
        }
        folded.retain(|_, ids| ids.iter().any(|id| plan.element(id).is_some()));
        exact.retain(|name, _| folded.contains_key(&fold(name)));
        Self { exact, folded }
    }

    /// The id for `name`, or else why there are several. It is `None` if the name is unknown.
    pub fn id(&self, name: &str) -> Option<Result<&str, String>> {
        const SHOWN: usize = 6;
        let ids = self.exact.get(name).or_else(|| self.folded.get(&fold(name)))?;
        if ids.len() == 1 {
            return ids.first().map(|id| Ok(id.as_str()));
        }
        let shown: Vec<String> = ids.iter().take(SHOWN).map(|id| format!("`{id}`")).collect();
        Some(Err(format!(
            "`{name}` is the name of {} elements; use one of the ids {}{}",
            ids.len(),
            shown.join(", "),
            if ids.len() > SHOWN { ", ..." } else { "" }
        )))
    }
}
