//! Paints what stands beside the track: signals and derailers.

use schematic::Pose;

use super::look::{Alarm, Case, Colour, Head, Notice, Rail, Wedge};
use super::paint::{GROUND, NOTICE, Pen, ink, outline};

impl Pen {
    /// Makes a signal whose head is at `pose` easy to hit with the pointer.
    fn backing(&mut self, pose: Pose) {
        let rim = outline(pose, &[(-32.0, -10.0), (10.0, -10.0), (10.0, 10.0), (-32.0, 10.0)]);
        self.put(format_args!(r#"<path d="{rim}Z" fill="{GROUND}"/>"#));
    }

    fn case(&mut self, pose: Pose, case: Case, fill: &str, ink: &str) {
        let corners = [(-7.0, -7.0), (7.0, -7.0), (7.0, 7.0), (-7.0, 7.0)];
        match case {
            Case::Round => self.circle(pose.at, 7.5, fill, ink),
            Case::Square => self.area(&outline(pose, &corners), fill, ink),
        }
    }

    fn lights(&mut self, pose: Pose, places: &[(f64, f64)], radius: f64, ink: &str) {
        for &(ahead, aside) in places {
            self.circle(pose.spot(ahead, aside), radius, ink, ink);
        }
    }

    /// It lies beside its track, with its head towards the way that it governs.
    pub fn signal(
        &mut self,
        joint: Pose,
        mast: Rail,
        (case, head, colour, blinks): (Case, Head, Colour, bool),
    ) {
        let pose = Pose { at: joint.spot(-11.0, 19.0), ..joint };
        let own = ink(colour);
        self.backing(pose);
        self.rail(&outline(pose, &[(-30.0, 0.0), (-8.0, 0.0)]), mast);
        self.line(&outline(pose, &[(-30.0, -7.0), (-30.0, 7.0)]), ink(mast.colour), 3.0, "");
        self.blinking(blinks, |pen| match head {
            Head::Bar => {
                pen.case(pose, case, own, own);
                pen.line(&outline(pose, &[(0.0, -5.5), (0.0, 5.5)]), GROUND, 3.0, "");
            }
            Head::Arrow | Head::Split => {
                pen.area(&outline(pose, &[(-7.0, -8.0), (9.0, 0.0), (-7.0, 8.0)]), own, own);
                if head == Head::Split {
                    pen.line(&outline(pose, &[(-1.5, -8.0), (-1.5, 8.0)]), GROUND, 2.5, "");
                }
            }
            Head::Triad => {
                pen.case(pose, case, GROUND, ink(Colour::Red));
                pen.lights(pose, &[(0.0, -3.2), (-3.0, 2.0), (3.0, 2.0)], 0.9, own);
            }
            Head::Pair => {
                pen.case(pose, case, GROUND, own);
                pen.lights(pose, &[(-2.8, 2.8), (2.8, -2.8)], 1.5, own);
            }
            Head::Cross => {
                pen.case(pose, case, GROUND, own);
                for slant in [-8.0, 8.0] {
                    pen.line(&outline(pose, &[(-8.0, slant), (8.0, -slant)]), own, 2.5, "");
                }
            }
            Head::Query => {
                pen.case(pose, case, GROUND, own);
                pen.letter(pose.at, '?', own);
            }
        });
    }

    /// Its head is hollow, which tells it from a main signal.
    pub fn distant(&mut self, joint: Pose, notice: Notice, colour: Colour) {
        let pose = Pose { at: joint.spot(-11.0, 19.0), ..joint };
        let own = ink(colour);
        self.backing(pose);
        let mast = [(-30.0, -7.0), (-30.0, 7.0), (-30.0, 0.0), (-3.0, 0.0)];
        self.line(&outline(pose, &mast), ink(Colour::Grey), 2.0, "");
        match notice {
            Notice::Ring => self.circle(pose.at, 6.0, GROUND, own),
            Notice::Wedge => {
                self.area(&outline(pose, &[(-8.0, -6.5), (8.0, -6.5), (0.0, 7.5)]), GROUND, own);
            }
            Notice::BarredChevron => {
                self.line(&outline(pose, &[(-3.0, -7.5), (-3.0, 7.5)]), own, 2.5, "");
                self.line(&outline(pose, &[(1.0, -7.5), (8.0, 0.0), (1.0, 7.5)]), own, 2.5, "");
            }
            Notice::Chevrons => {
                for tip in [0.0, 8.0] {
                    let chevron = [(tip - 7.0, -7.5), (tip, 0.0), (tip - 7.0, 7.5)];
                    self.line(&outline(pose, &chevron), own, 2.5, "");
                }
            }
        }
    }

    /// It blocks the rail, or is folded away beside it.
    pub fn derailer(&mut self, joint: Pose, wedge: Wedge, colour: Colour, alarm: Alarm) {
        let own = ink(colour);
        self.backing(Pose { at: joint.spot(-11.0, 19.0), ..joint });
        let aside = match wedge {
            Wedge::Across => 0.0,
            Wedge::Between => 11.0,
            Wedge::Aside => 19.0,
        };
        let pose = Pose { at: joint.spot(-32.0, aside), ..joint };
        let rim = outline(pose, &[(-8.0, 7.0), (8.0, 7.0), (0.0, -6.0), (-8.0, 7.0)]);
        let hinge =
            outline(joint, &[(-32.0, aside + 7.0), (-32.0, 26.0), (-40.0, 26.0), (-24.0, 26.0)]);
        self.line(&hinge, ink(Colour::Grey), 2.0, "");
        self.line(&rim, GROUND, 5.0, "");
        match wedge {
            Wedge::Across => self.area(&rim, own, own),
            Wedge::Aside => self.area(&rim, GROUND, own),
            Wedge::Between => self.line(&rim, own, 2.0, "3 2"),
        }
        if alarm != Alarm::Nothing {
            self.circle(pose.spot(0.0, 2.0), 13.0, "none", NOTICE);
        }
    }
}
