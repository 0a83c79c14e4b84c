//! Validates records with `hit = "all"`: every rule that a record breaks is reported.

use dectab::dectab;

#[derive(Debug)]
struct Wagon {
    axles: u8,
    load_tonnes: f32,
    brake: &'static str,
    is_empty: bool,
    hazard_class: Option<u8>,
}

#[derive(Debug, PartialEq)]
enum Fault {
    AxleCount,
    LoadOutOfRange,
    UnknownBrake,
    EmptyButLoaded,
    EmptyButHazardous,
}

fn faults(wagon: &Wagon) -> impl Iterator<Item = Fault> {
    dectab! {
        #![dectab(hit = "all")]
        !(2..=8)  -              -                  | wagon.axles: u8;
        -         !(0.0..=90.0)  -                  | wagon.load_tonnes: f32;
        -         -              !("G" | "P" | "R") | wagon.brake: &str;
        ============================================|========================
        AxleCount LoadOutOfRange UnknownBrake       | -> Fault;

        @continue;

        (> 0.0)        -                 | wagon.load_tonnes: f32;
        y              y                 | wagon.is_empty;
        -              (Some(_))         | wagon.hazard_class: Option<u8>;
        =================================|================================
        EmptyButLoaded EmptyButHazardous | -> Fault;
    }
}

fn main() {
    let sound =
        Wagon { axles: 4, load_tonnes: 61.5, brake: "P", is_empty: false, hazard_class: None };
    for wagon in [
        Wagon { axles: 1, brake: "X", ..sound },
        Wagon { load_tonnes: f32::NAN, ..sound },
        Wagon { is_empty: true, hazard_class: Some(3), ..sound },
        sound,
    ] {
        println!("{wagon:?}\n    {:?}", faults(&wagon).collect::<Vec<_>>());
    }
}
