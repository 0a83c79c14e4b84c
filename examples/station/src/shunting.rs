//! Gives shunting signals their part, for a signal box that has shunting routes.

use std::collections::HashSet;

use crate::{Feature, Kind, Port, Role, Spot, Station};

/// A signal stands a little before or after the detector that ends its section.
const REACH: f64 = 30.0;

impl Station {
    /// Lets shunting routes start at the shunting signals. Gives the ids of those at which none
    /// can, since no section ends near them.
    pub fn enable_shunting(&mut self) -> Vec<String> {
        for &id in &self.shunting_signals {
            self.signals[id].role = Role::Shunting;
        }
        let known: HashSet<&String> = self.signals.iter().map(|signal| &signal.name).collect();
        let is_new = |own: &&Feature| own.is_signal_of_type("shunting") && !known.contains(&own.id);
        let shunting = self.features.iter().filter(is_new);
        let shunting: Vec<_> = shunting.map(|feature| (feature.id.clone(), feature.spot)).collect();
        let mut unplaced = Vec::new();
        for (name, spot) in shunting {
            if let Some(at) = spot.and_then(|spot| self.border_near(spot)) {
                let id = self.signals.next_idx();
                self.add_signal(&name, at);
                self.signals[id].role = Role::ShuntingOnly;
            } else {
                unplaced.push(name);
            }
        }
        unplaced
    }

    /// The nearest port on plain track at which a section ends, and which has no signal yet.
    fn border_near(&self, spot: Spot) -> Option<Port> {
        let is_plain = |port: &Port| self.parts[port.part].kind == Kind::Track;
        let ahead = Some(Port::new(spot.part, u8::from(spot.faces_up?))).filter(is_plain)?;
        let nearest = |first: Port| {
            let length = self.parts[first.part].length;
            let mut gap = if first.index == 1 { length - spot.offset } else { spot.offset };
            let mut port = first;
            for _ in &self.parts {
                let other = self.across(port).filter(|_| gap <= REACH)?;
                if self.parts[other.part].section != self.parts[port.part].section {
                    let at = Some(if first == ahead { port } else { other }).filter(is_plain)?;
                    return self.signal_at(at).is_none().then_some((gap, at));
                }
                port = Some(Port::new(other.part, other.index ^ 1)).filter(is_plain)?;
                gap += self.parts[other.part].length;
            }
            None
        };
        let found = [ahead, Port::new(ahead.part, ahead.index ^ 1)].into_iter().filter_map(nearest);
        found.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, at)| at)
    }
}
