// selector: lazy, actions: lookups
fn table() {
    let mut matching = set::<1, 1>(b"\x07", 0);
    if matching.meets(set::<1, 1>(b"\x07", 0)) {
        let row_0: bool = list.is_empty();
        matching.keep(&set::<1, 1>(b"\x06\x01", row_0 as usize));
        matching.keep_up_to_first_of(set::<1, 1>(b"\x01", 0));
    }
    if matching.meets(set::<1, 1>(b"\x06", 0)) {
        let row_1: bool = list[0].is_urgent;
        matching.keep(&set::<1, 1>(b"\x05\x03", row_1 as usize));
        matching.keep_up_to_first_of(set::<1, 1>(b"\x07", 0));
    }
    let column = matching.first_or(2);
    Integer::<u8>(0).plus(byte!(b"\0\x02\x01\0", (column) & 3usize))
}
