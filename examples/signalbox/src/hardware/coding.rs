//! What an element's bits mean to the signal box. Off is the safe side.

use dectab::dectab;
use interlocking::{
    Detection, Interlocking, Lamp, Occupancy, PointPhase, Reading, SignalPhase, Warning,
};
use station::Position;

use super::wiring::{Pin, Subject};

/// What `subject` reports by its inputs. A distant signal has none.
pub fn reading(subject: Subject, is_linked: bool, is_on: impl Fn(Pin) -> bool) -> Option<Reading> {
    let is_sound = is_on(Pin::Sound);
    Some(match subject {
        Subject::Section(_) => {
            let is_free = is_on(Pin::Free);
            Reading::Track(dectab!(file = "../../tables/hardware/section_input.dt"))
        }
        Subject::Point(_) => {
            let is_forced = is_on(Pin::Forced);
            let is_normal = is_on(Pin::Normal);
            let is_reverse = is_on(Pin::Reverse);
            let detection = dectab!(file = "../../tables/hardware/point_inputs.dt");
            Reading::Point { detection, is_faulty: is_linked && !is_sound, occupancy: None }
        }
        Subject::Signal(_) => {
            Reading::Signal(dectab!(file = "../../tables/hardware/lamp_input.dt"))
        }
        Subject::Distant(_) => return None,
    })
}

/// The one coil of `subject` that is on. `is_cut` remembers whether a throw has lost a device.
pub fn coil(subject: Subject, is_linked: bool, core: &Interlocking, is_cut: &mut bool) -> Pin {
    match subject {
        Subject::Section(_) => Pin::Nothing,
        Subject::Point(id) => {
            let is_moving = core.points[id].phase == PointPhase::Moving;
            let wanted = core.points[id].wanted;
            let was_cut = *is_cut;
            let decided = dectab!(file = "../../tables/hardware/motor_coils.dt");
            *is_cut = decided.1;
            decided.0
        }
        Subject::Signal(id) => {
            let phase = core.signals[id].phase;
            dectab!(file = "../../tables/hardware/signal_coils.dt")
        }
        Subject::Distant(index) => {
            let warning = core.distants[index];
            dectab!(file = "../../tables/hardware/distant_coils.dt")
        }
    }
}
