use dectab::dectab;

pub enum Lamp {
    Sound,
    Faulty,
    Silent,
}

pub fn may_clear(lamp: Lamp) -> bool {
    dectab! {
        Faulty Sound - | lamp: Lamp;
        ===============|============
        n      y     y | -> bool;

        @never result == true if lamp != Sound;
    }
}

fn main() {}
