//! Splits the track into runs of plain track between junctions.

use index_vec::index_vec;
use station::{Kind, Port, Station};

/// Plain track from one stop to another. It may have no length.
#[derive(Clone, Debug)]
pub struct Run {
    pub ends: [Stop; 2],
    /// The port by which each part is entered, from the first end.
    pub parts: Vec<Port>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Of a junction or a track end.
    Port(Port),
    /// One end of the cut of this number.
    Cut(usize),
}

impl Stop {
    pub fn port(self) -> Option<Port> {
        if let Self::Port(port) = self { Some(port) } else { None }
    }
}

impl Run {
    pub fn reverse(&mut self) {
        self.ends.reverse();
        self.parts.reverse();
        for port in &mut self.parts {
            port.index ^= 1;
        }
    }

    /// Positive if most of it runs up, as its file has it.
    pub fn drift(&self) -> isize {
        self.parts.iter().map(|port| if port.index == 0 { 1 } else { -1 }).sum()
    }

    /// Both its ports, unless it is cut.
    pub fn ports(&self) -> Option<[Port; 2]> {
        Some([self.ends[0].port()?, self.ends[1].port()?])
    }
}

/// A ring without any junction is cut open.
pub fn of(station: &Station) -> Vec<Run> {
    let mut is_taken = index_vec![false; station.parts.len()];
    let mut follow = |mut next: Option<Port>| {
        let mut parts = Vec::new();
        while let Some(entry) = next.filter(|port| station.parts[port.part].kind == Kind::Track) {
            if std::mem::replace(&mut is_taken[entry.part], true) {
                return (parts, None);
            }
            parts.push(entry);
            next = station.across(Port::new(entry.part, entry.index ^ 1));
        }
        (parts, next)
    };
    let mut runs = Vec::new();
    for (id, part) in station.parts.iter_enumerated().filter(|(_, own)| own.kind != Kind::Track) {
        for start in (0..part.kind.ports()).map(|index| Port::new(id, index)) {
            let (parts, end) = follow(station.across(start));
            let end = end.filter(|&end| !parts.is_empty() || start < end);
            runs.extend(end.map(|end| Run { ends: [start, end].map(Stop::Port), parts }));
        }
    }
    let tracks = station.parts.iter_enumerated().filter(|(_, own)| own.kind == Kind::Track);
    let rings =
        tracks.map(|(id, _)| follow(Some(Port::new(id, 0))).0).filter(|own| !own.is_empty());
    runs.extend(rings.zip(1..).map(|(parts, number)| Run { ends: [Stop::Cut(number); 2], parts }));
    runs
}
