use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    Stop,
    Caution,
    Clear,
}

pub fn result(is_faulty: bool, is_proven: bool, limit: u8) -> Aspect {
    dectab! {
        main   slow    rest | @rule;
        n      -       -    | is_faulty;
        y      y       -    | is_proven;
        (80..) (..80)  -    | limit: u8;
        ====================|===========
        Clear  Caution Stop | -> Aspect;

        @always result == Stop if is_faulty || !is_proven;
    }
}

pub fn action(is_free: bool, is_wanted: bool, clear: fn(), stop: fn()) {
    dectab! {
        y n | is_wanted;
        - - | is_free;
        ====|===========
        x - | clear();
        - x | stop();

        @never clear() if !is_free;
        @always stop() if !is_free;
    }
}

pub fn place(is_faulty: bool, aspect: &mut Aspect) {
    dectab! {
        y n     | is_faulty;
        ========|=================
        - Clear | *aspect: Aspect;

        @never *aspect == Clear if is_faulty;
        @never *aspect == Clear if !is_faulty;
    }
}

pub fn all_fire(age: u8) -> usize {
    dectab! {
        #![dectab(hit = "all")]
        (..17)  (130..) | age: u8;
        ================|=========
        "minor" "dead"  | -> &str;

        @always result == "minor" if age < 18;
    }
    .count()
}

fn main() {}
