// selector: tree, actions: match
fn table() {
    let row_0: bool = is_member;
    let row_1: bool = is_child;
    let column: usize = match (row_0, row_1) {
        (true, _) => 0,
        (false, true) => 1,
        _ => 2,
    };
    let result_0 = match column {
        0 => {
            let result_0 = {
                let value: u8 = 5;
                value
            };
            result_0
        }
        1 => {
            let result_0 = {
                let value: u8 = 0;
                value
            };
            result_0
        }
        _ => {
            let result_0 = {
                let value: u8 = 9;
                value
            };
            result_0
        }
    };
    result_0
}
