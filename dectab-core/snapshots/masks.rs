// selector: masks, actions: match
fn table() {
    let row_0: bool = room.is_bright;
    let row_1: bool = lamp.is_on;
    let bits = (row_0 as u64 | (row_1 as u64) << 1u32);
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
