use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    Stop,
    Clear,
}

pub struct Signal {
    aspect: Aspect,
}

impl Signal {
    fn reset(&mut self) -> Option<()> {
        self.aspect = Aspect::Clear;
        None
    }

    pub fn inline(&mut self, is_faulty: bool) {
        dectab! {
            #![dectab(sealed)]
            y    n     | is_faulty;
            ===========|====================
            Stop Clear | self.aspect: Aspect;
            x    -     | self.reset();

            @always self.aspect == Stop if is_faulty;
        }
    }

    pub fn on_the_way_out(&mut self, is_faulty: bool) {
        dectab! {
            #![dectab(sealed)]
            y    n     | is_faulty;
            ===========|====================
            Stop Clear | self.aspect: Aspect;
            x    -     | return drop(self.reset());

            @always self.aspect == Stop if is_faulty;
        }
    }

    pub fn in_a_file(&mut self, is_faulty: bool) {
        dectab!(file = "tables/sealed.dt");
    }
}

impl Aspect {
    fn toggled(&mut self) -> bool {
        *self = Self::Clear;
        true
    }
}

pub fn without_the_option(mut aspect: Aspect) {
    dectab! {
        Stop -    | aspect: Aspect;
        -    -    | aspect.toggled();
        ==========|==================
        -    Stop | aspect: Aspect;

        @always aspect == Stop;
    }
}

pub fn moved_index(aspects: &mut [Aspect; 2], mut index: usize) {
    macro_rules! advance {
        () => {
            index += 1
        };
    }
    dectab! {
        #![dectab(sealed)]
        -    | index == 0;
        =====|=======================
        Stop | aspects[index]: Aspect;
        x    | advance!();

        @never aspects[index] == Clear;
    }
}

fn main() {}
