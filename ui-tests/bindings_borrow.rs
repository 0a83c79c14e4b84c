use dectab::dectab;

pub enum Link {
    Idle,
    Busy(Vec<u8>),
}

pub struct Modem {
    link: Link,
}

impl Modem {
    fn reset(&mut self) -> bool {
        self.link = Link::Idle;
        true
    }

    pub fn later_condition(&mut self) -> usize {
        dectab! {
            (Busy(ref queue)) - | self.link: Link;
            y                 - | self.reset();
            ====================|==========
            (queue.len())     0 | -> usize;
        }
    }

    pub fn sealed(&mut self) {
        dectab! {
            #![dectab(sealed, machine(state = self.link, initial = Idle, terminal(Busy)))]
            (Busy(ref mut queue)) Idle           | self.link: Link;
            =====================================|=================
            x                     -              | { queue.clear(); self.reset(); };
            -                     (Busy(vec![])) | self.link: Link;
        }
    }
}

fn main() {}
