use dectab::dectab;

pub fn fee(age: u8, is_member: bool) -> u8 {
    dectab! {
        #![dectab(hit = "unique")]
        child   adult  member | @rule;
        (..=18) (19..) (18..) | age: u8;
        -       n      y      | is_member;
        ======================|===========
        0       10     5      | -> u8;
    }
}

fn main() {}
