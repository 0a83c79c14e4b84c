use dectab::dectab;

pub fn swapped(a: bool, b: bool) -> u8 {
    dectab! {
        y | a;
        y | b;
        ==|=======
        1 | -> u8;
        @continue;
        - | b;
        - | a;
        ==|=======
        2 | -> u8;
    }
}

pub fn relabelled(a: bool) -> u8 {
    dectab! {
        y | a as "it is on";
        ==|=======
        1 | -> u8;
        @continue;
        n | a as "it is off";
        ==|=======
        2 | -> u8;
    }
}

pub fn which_row(a: bool) -> (u8, u8) {
    dectab! {
        y | a;
        ==|=======
        1 | -> u8;
        2 | -> u8;
        @continue;
        n | a;
        ==|=======
        3 | -> u8;
    }
}

pub fn else_first(a: bool) -> u8 {
    dectab! {
        #![dectab(hit = "unique")]
        else on | @rule;
        -    y  | a;
        ========|=======
        1    2  | -> u8;
    }
}

pub fn else_takes_nothing(a: bool) -> u8 {
    dectab! {
        #![dectab(hit = "unique")]
        on off else | @rule;
        y  n   -    | a;
        ============|=======
        1  2   3    | -> u8;
    }
}

pub fn any_disagrees(a: bool, b: bool) -> u8 {
    dectab! {
        #![dectab(hit = "any")]
        y - n | a;
        - y n | b;
        ======|=======
        1 2 3 | -> u8;
    }
}

pub fn unset_variable() {
    dectab!(file = concat!(env!("DECTAB_NO_SUCH_FOLDER"), "/a.dt"));
}

pub fn result_row_is_missing(a: u8) -> u8 {
    dectab! {
        0 | a: u8;
        ==|=======
        1 | -> u8;
        @continue;
        1 - | a: u8;
        ====|=======
    }
}

fn main() {}
