use dectab::dectab;

pub enum Side {
    Left,
    Right,
}

pub enum Event {
    Coin(u32),
    Turn(Side),
    Text { body: String, is_urgent: bool },
}

pub type Pair = (u8, u8);

pub fn gap_in_a_field(answer: Option<bool>) -> u8 {
    dectab! {
        (Some(true)) None | answer: Option<bool>;
        ==================|=======
        1            2    | -> u8;
    }
}

pub fn gaps_in_several(event: Event) -> u8 {
    dectab! {
        (Coin(50..)) (Turn(_)) (Text { is_urgent: true, .. }) | event: Event;
        ======================================================|=======
        1            2         3                              | -> u8;
    }
}

pub fn dead(event: Event) -> u8 {
    dectab! {
        (Coin(..10)) (Coin(10..)) (Coin(_)) - | event: Event;
        ======================================|=======
        1            2            3         4 | -> u8;
    }
}

pub fn variant_of_a_field_is_missing(event: Event) -> u8 {
    dectab! {
        (Turn(Side::Left)) !(Turn(_)) | event: Event;
        ==============================|=======
        1                  2          | -> u8;
    }
}

pub fn counted_from_both_ends(pair: Pair) -> u8 {
    dectab! {
        (1, ..) (.., 2) - | pair: Pair;
        ==================|=======
        1       2       3 | -> u8;
    }
}

fn main() {}
