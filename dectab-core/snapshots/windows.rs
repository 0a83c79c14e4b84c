// selector: sliced, actions: lookups
fn table() {
    let word_0 = {
        let value: u32 = word;
        value
    };
    let data: &[u8] = &const {
        &Aligned(*b"\x02\x03\x02\x03\x06\x02\x06\x02\x01\x05\x01\x05\x01\x07\x01\x05")
    }
        .0;
    let matching = Columns::<1>::below(3);
    let index = clamp((word_0 >> 0) as usize & 7, 8);
    let matching = matching.and_at(0, set::<1, 1>(data, 0 + index));
    let index = clamp((word_0 >> 12) as usize & 7, 8);
    let matching = matching.and_at(0, set::<1, 1>(data, 8 + index));
    let column = matching.first_or(3);
    let result_0 = Integer::<u8>(1).plus(column);
    result_0
}
