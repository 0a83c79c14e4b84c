// Example 1 of docs/tracing.md.
#![allow(dead_code)]

fn main() {
    let (is_foggy, gradient) = (false, -25);
    let mut why = String::new();
    let limit = dectab::dectab! {
        #![dectab(name = "SpeedLimit", trace = |choice| why = choice.to_string())]
        fog  steep     normal | @rule;
        y    -         -      | is_foggy;
        -    (..=-20)  -      | gradient: i8;
        ======================|==============
        40   60        120    | -> u8;
    };
    assert!(limit == 60 && why.contains("chose column 2 `steep`"));
}
