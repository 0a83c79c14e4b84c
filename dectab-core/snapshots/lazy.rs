// selector: lazy, actions: lookups
fn table() {
    let matching = set::<1, 1>(b"\x07", 0);
    let matching = if matching.meets(set::<1, 1>(b"\x07", 0)) {
        let row_0: bool = list.is_empty();
        matching
            .and_at(0, set::<1, 1>(b"\x06\x01", row_0 as usize))
            .up_to_first_of(set::<1, 1>(b"\x01", 0))
    } else {
        matching
    };
    let matching = if matching.meets(set::<1, 1>(b"\x06", 0)) {
        let row_1: bool = list[0].is_urgent;
        matching
            .and_at(0, set::<1, 1>(b"\x05\x03", row_1 as usize))
            .up_to_first_of(set::<1, 1>(b"\x07", 0))
    } else {
        matching
    };
    let column = matching.first_or(2);
    let result_0 = {
        let value: &[u8; 4] = &[0, 2, 1, 0];
        copy(value, column & 3)
    };
    result_0
}
