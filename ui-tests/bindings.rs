use dectab::dectab;

pub fn negated(count: Option<u8>) -> u8 {
    dectab! {
        !(Some(n)) - | count: Option<u8>;
        =============|=======
        (n)        2 | -> u8;
    }
}

pub fn twice(one: Option<u8>, other: Option<u8>) -> u8 {
    dectab! {
        (Some(n)) - | one: Option<u8>;
        (Some(n)) - | other: Option<u8>;
        ============|=======
        (n)       2 | -> u8;
    }
}

pub fn bare(count: Option<u8>) -> u8 {
    dectab! {
        (Some(value)) - | count: Option<u8>;
        ================|=======
        value         2 | -> u8;
    }
}

pub fn hides_a_proved_place(count: Option<u8>, mut total: u8) {
    dectab! {
        (Some(mut total)) - | count: Option<u8>;
        ====================|===========
        0                 0 | total: u8;
        @always total == 0;
    }
}

pub fn in_a_property(count: Option<u8>) -> u8 {
    dectab! {
        None - | count: Option<u8>;
        =======|=======
        1    2 | -> u8;
        @always result == 2 if count == Some(n);
    }
}

pub fn edit_spoils_a_proof(count: &mut Option<u8>) {
    dectab! {
        (Some(ref mut n)) None      | *count: Option<u8>;
        ============================|====================
        x                 -         | *n += 1;
        -                 (Some(0)) | *count: Option<u8>;
        @never *count == Some(5) if *count != Some(5);
    }
}

pub enum Door {
    Shut,
    Open,
}

pub fn sets_the_state(pair: &mut (Door, u8)) {
    dectab! {
        #![dectab(machine(state = pair.0, initial = Shut, terminal(Open)))]
        Shut Open              | pair.0: Door;
        -    (ref mut door, _) | *pair: (Door, u8);
        =======================|===================
        Open -                 | pair.0: Door;
        -    x                 | *door = Door::Shut;
    }
}

pub fn looks_like_a_guard(count: Option<u8>, n: u8) -> u8 {
    dectab! {
        (Some(n)) - | count: Option<u8>;
        y         - | n < 10;
        ============|=======
        (n)       0 | -> u8;
    }
}

pub fn two_places_in_one_row(count: Option<&mut u8>, n: &mut u8) {
    dectab! {
        (Some(n)) None | count: Option<&mut u8>;
        ===============|========
        5         6    | *n: u8;
    }
}

pub fn outside_brackets(byte: u8) -> u8 {
    dectab! {
        (digit @ b'0'..=b'9') - | byte: u8;
        ========================|=======
        (digit - b'0')        0 | -> u8;
    }
}

fn main() {}
