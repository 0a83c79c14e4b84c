use dectab::dectab;

pub enum Event {
    Turn(Side),
    Key(u8),
}

pub enum Side {
    Left,
    Right,
}

pub fn variant(event: Event) -> u8 {
    dectab! {
        (Turn(Lfet)) - | event: Event;
        ===============|=======
        1            2 | -> u8;
    }
}

pub fn variant_of_a_known_type(side: Option<Side>) -> u8 {
    dectab! {
        (Some(Lfet)) - | side: Option<Side>;
        ===============|=======
        1            2 | -> u8;
    }
}

pub fn constant(event: Event) -> u8 {
    dectab! {
        (Key(ESCAPE)) - | event: Event;
        ================|=======
        1             2 | -> u8;
    }
}

pub fn too_many_fields(event: Event) -> u8 {
    dectab! {
        (Key(1, _)) - | event: Event;
        ==============|=======
        1           2 | -> u8;
    }
}

fn main() {}
