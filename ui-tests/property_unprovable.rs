use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    Stop,
    Caution,
    Clear,
}

pub fn computed(a: bool, last: Aspect) -> Aspect {
    dectab! {
        y      n    | a;
        ============|===========
        (last) Stop | -> Aspect;

        @never result == Clear if a;
    }
}

pub fn changed(a: bool, dim: fn(&mut Aspect)) -> Aspect {
    let mut aspect;
    dectab! {
        y    n     | a;
        ===========|==================
        Stop Clear | aspect: Aspect;
        x    -     | dim(&mut aspect);

        @always aspect == Stop if a;
    }
    aspect
}

pub fn early(a: bool, log: fn() -> Option<()>, stop: fn()) -> Option<()> {
    dectab! {
        y n | a;
        ====|========
        x - | log()?;
        x - | stop();

        @always stop() if a;
    }
    None
}

pub fn no_result(a: bool) -> Aspect {
    dectab! {
        y n    | a;
        =======|==========
        x -    | panic!();
        - Stop | -> Aspect;

        @always result == Stop;
    }
}

fn main() {}
