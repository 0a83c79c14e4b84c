// selector: masks, actions: match
fn table() {
    let row_0: bool = is_bright;
    let row_1: bool = lamp.is_on;
    let bits = bits([row_0, row_1]);
    let column: usize = if bits & 3 == 3 { 0 } else if bits & 3 == 0 { 1 } else { 2 };
    match column {
        0 => {
            {
                lamp.switch_off();
            };
        }
        1 => {
            {
                lamp.switch_on();
            };
        }
        _ => {}
    }
}
