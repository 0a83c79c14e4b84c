use dectab::dectab;

const LIMIT: u8 = 255;

enum Event {
    Coin(u8),
    Reset,
}

// That `Event` might have a third variant does not keep the last column alive.
fn price(event: Event) -> u8 {
    dectab! {
        (Coin(..=LIMIT))  Reset  - | event: Event;
        ===========================|==============
        1                 2      3 | -> u8;
    }
}

fn main() {}
