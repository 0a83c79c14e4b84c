// selector: tree, actions: match
fn table() {
    let row_0: bool = is_member;
    let row_1: bool = is_child;
    let column: usize = match (row_0, row_1) {
        (true, _) => 0,
        (false, true) => 1,
        _ => 2,
    };
    let result_0: u8 = match column {
        0 => 5,
        1 => 0,
        _ => 9,
    };
    result_0
}
