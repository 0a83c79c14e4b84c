//! Places what stands beside the track: signals, platforms and names.

use std::collections::{HashMap, HashSet};

use station::{Kind, PartId, Port};

use crate::labels::{HALF_LINE, Taken};
use crate::room::{BADGE_ROW, BADGE_WIDTH, END, MAST, NAME_ROW, PLATFORM_ROW, Room};
use crate::{Label, Owner, Platform, Pose, Schematic, Xy, text_width};

/// A part of plain track that lies level: the port at its left, and its two ends.
pub type Level = (Port, [Xy; 2]);

struct Furnisher<'a> {
    room: &'a Room<'a>,
    schematic: &'a mut Schematic,
    taken: Taken,
}

pub fn add(room: &Room, levels: &[Level], schematic: &mut Schematic) {
    let mut furnisher = Furnisher { room, schematic, taken: Taken::default() };
    for &(entry, [left, right]) in levels {
        furnisher.signals(entry, Pose { at: left, heading: -1.0 }, right.x - left.x);
        let exit = Port::new(entry.part, entry.index ^ 1);
        furnisher.signals(exit, Pose { at: right, heading: 1.0 }, right.x - left.x);
        furnisher.section((entry, [left, right]));
    }
    for (id, part) in room.station.parts.iter_enumerated() {
        match part.kind {
            Kind::Track => {}
            Kind::End { .. } => furnisher.end(id),
            Kind::Point(_) | Kind::Crossing | Kind::DoubleSlip(_) => furnisher.junction(id),
        }
    }
    furnisher.platforms(levels);
    furnisher.clear_labels();
}

impl Furnisher<'_> {
    fn label(&mut self, owner: Owner, text: String, at: Xy) {
        let label = Label { owner, text, at, moved_from: None };
        self.schematic.labels.extend((!label.text.is_empty()).then_some(label));
    }

    fn badges(&mut self, at: Xy, count: f64) {
        self.taken.add([at; 2], Xy::new(count * BADGE_WIDTH / 2.0, HALF_LINE));
    }

    fn mast(&mut self, owner: Owner, name: String, pose: Pose) {
        self.taken.add([-MAST, -2.0].map(|ahead| pose.spot(ahead, NAME_ROW)), Xy::new(1.0, 9.0));
        let at = pose.spot(-MAST - 4.0 - text_width(&name) / 2.0, NAME_ROW);
        self.label(owner, name, at);
    }

    /// A signal stands at the right of its trains, which is below the track if they run to the right.
    /// A distant signal with a mast of its own stands at the other end of the part.
    fn signals(&mut self, port: Port, pose: Pose, length: f64) {
        let room = self.room;
        let station = room.station;
        if let Some(goal) = station.goal_at(port) {
            self.schematic.goals[goal] = pose;
        }
        if let Some(id) = station.signal_at(port) {
            self.schematic.signals[id] = pose;
            self.mast(Owner::Signal(id), room.name(&station.signals[id].name), pose);
            self.badges(pose.spot(-30.0, BADGE_ROW + 1.0), 3.0);
        }
        let spare = (length - room.signals(port) - 4.0).max(0.0);
        let mut behind = room.main_signal(port);
        let (shared, lone): (Vec<usize>, _) =
            room.distants_towards(port).iter().partition(|&&own| room.distants[own].shares_mast);
        let mut next = |width: f64, gap: f64| {
            let at = pose.spot(-behind - gap, 0.0);
            behind += width;
            Pose { at, ..pose }
        };
        for index in shared {
            self.distant(index, next(room.distant(index), 0.0));
        }
        for &index in room.derailers_near(port) {
            let pose = next(room.derailer(index), 0.0);
            self.schematic.derailers[index] = pose;
            self.mast(Owner::Derailer(index), room.name(room.derailers[index].0), pose);
            self.badges(pose.spot(-30.0, BADGE_ROW + 1.0), 3.0);
        }
        for index in lone {
            self.distant(index, next(room.distant(index), spare));
        }
    }

    fn distant(&mut self, index: usize, pose: Pose) {
        self.schematic.distants[index].1 = pose;
        self.mast(Owner::Distant(index), self.room.distant_name(index), pose);
    }

    fn section(&mut self, (entry, [left, right]): Level) {
        let room = self.room;
        let exit = Port::new(entry.part, entry.index ^ 1);
        let [above, below] = [entry, exit].map(|port| room.signals(port));
        let side = if above > 0.0 && below == 0.0 { 1.0 } else { -1.0 };
        let section = room.station.parts[entry.part].section;
        let name = &room.station.sections[section].name;
        let name = if room.shows_section(entry.part) { room.name(name) } else { String::new() };
        let mut x = f64::midpoint(left.x, right.x);
        if above.min(below) > 0.0 {
            let half = 8.0 + text_width(&name) / 2.0;
            let far = room.lone_distants(entry);
            x = x.min(right.x - far - half).max(left.x + above - far + half);
        }
        let badges = Xy::new(x, left.y + side * BADGE_ROW);
        self.schematic.parts[entry.part].badges = badges;
        self.badges(badges, 1.0);
        self.label(Owner::Part(entry.part), name, Xy::new(x, left.y + side * (NAME_ROW - 3.0)));
    }

    fn end(&mut self, part: PartId) {
        let station = self.room.station;
        let leg = &self.schematic.parts[part].legs[0];
        let pose = Pose { at: leg.at(0.0), heading: (leg.at(1.0).x - leg.at(0.0).x).signum() };
        self.taken.add([8.0, END - 4.0].map(|ahead| pose.spot(ahead, 0.0)), Xy::new(1.0, 11.0));
        if let Kind::End { goal: Some(goal), .. } = station.parts[part].kind {
            let name = self.room.name(&station.goals[goal].name);
            let at = pose.spot(END + 4.0 + text_width(&name) / 2.0, 0.0);
            self.label(Owner::Goal(goal), name, at);
        }
    }

    /// The name goes where no side leg does.
    fn junction(&mut self, id: PartId) {
        let name = self.room.name(&self.room.station.parts[id].name);
        let legs = &self.schematic.parts[id].legs;
        let at = legs[0].at(0.0);
        let side_leg = legs[2].at(10.0);
        let aside = if side_leg.y > at.y { -1.0 } else { 1.0 };
        let ahead = (side_leg.x - at.x).signum() * (12.0 + text_width(&name) / 2.0);
        let ahead = if legs.len() == 4 { ahead } else { 0.0 };
        let badges = at.moved(ahead, aside * (BADGE_ROW + 2.0));
        self.schematic.parts[id].badges = badges;
        self.badges(badges, 2.0);
        self.label(Owner::Part(id), name, at.moved(ahead, aside * (NAME_ROW + 3.0)));
    }

    /// Each is one bar along the level of its main part. Where the file names no side, it takes the
    /// one away from the section's badge, and a second one on that part takes the other.
    fn platforms(&mut self, levels: &[Level]) {
        let room = self.room;
        let levels: HashMap<PartId, Level> =
            levels.iter().map(|&level| (level.0.part, level)).collect();
        let mut sides_taken = HashSet::new();
        for (index, edge) in room.platforms.iter().enumerate() {
            let (entry, [left, right]) = levels[&edge.main];
            let mut from = f64::INFINITY;
            let mut to = f64::NEG_INFINITY;
            for stretch in &edge.feature.stretches {
                let level =
                    levels.get(&stretch.part).filter(|own| (own.1[0].y - left.y).abs() < 1.0);
                let Some(&(entry, [left, right])) = level else { continue };
                for offset in [stretch.from, stretch.to] {
                    let share = offset / room.station.parts[stretch.part].length.max(1e-9);
                    let share = if entry.index == 0 { share } else { 1.0 - share };
                    let x = left.x + share.clamp(0.0, 1.0) * (right.x - left.x);
                    from = from.min(x + 6.0);
                    to = to.max(x - 6.0);
                }
            }
            let half = room.platform(index) / 2.0 - 6.0;
            let middle = f64::midpoint(from, to).min(right.x - half - 6.0).max(left.x + half + 6.0);
            let is_free_above = self.schematic.parts[edge.main].badges.y > left.y;
            let is_free_above = is_free_above != sides_taken.contains(&(edge.main, is_free_above));
            let is_above = edge.is_left.map_or(is_free_above, |own| own == (entry.index == 0));
            sides_taken.insert((edge.main, is_above));
            let y = left.y + if is_above { -PLATFORM_ROW } else { PLATFORM_ROW };
            let ends = [from.min(middle - half), to.max(middle + half)].map(|x| Xy::new(x, y));
            let id = edge.feature.id.clone();
            let at = Xy::new(f64::midpoint(ends[0].x, ends[1].x), y);
            self.label(Owner::Platform(index), room.name(&id), at);
            self.schematic.platforms.push(Platform { id, ends, is_above });
        }
    }

    fn clear_labels(self) {
        let Self { room, schematic, mut taken, .. } = self;
        let parts = schematic.parts.iter().zip(&room.station.parts);
        let tracks = parts.filter(|(_, part)| part.kind.ports() > 1);
        tracks.flat_map(|(shape, _)| &shape.legs).for_each(|leg| taken.add_track(leg));
        for (pose, _) in &schematic.continuations {
            taken.add([pose.spot(13.0, 0.0); 2], Xy::new(12.0, 12.0));
        }
        // Only a platform's own name may stand on it.
        let is_platform = |label: &&mut Label| matches!(label.owner, Owner::Platform(_));
        taken.place(schematic.labels.iter_mut().filter(is_platform));
        for platform in &schematic.platforms {
            taken.add(platform.ends, Xy::new(0.0, HALF_LINE));
        }
        taken.place(schematic.labels.iter_mut().filter(|label| !is_platform(label)));
        for label in &schematic.labels {
            let corner = label.at.moved(text_width(&label.text) / 2.0 + 2.0, HALF_LINE + 2.0);
            schematic.size =
                Xy::new(schematic.size.x.max(corner.x), schematic.size.y.max(corner.y));
        }
    }
}
