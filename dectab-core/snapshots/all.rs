// selector: sliced, actions: lookups
fn table() {
    let row_0 = {
        let value: u8 = axles;
        count([value >= 2, value > 8])
    };
    let row_1: bool = has_brake;
    let data: &[u8] = &const { &Aligned(*b"\x03\x01\x02\0\x03\x01") }.0;
    let matching = Columns::<1>::below(2);
    let index = clamp(pack([row_1]) + row_0 * 2, 6);
    let matching = matching.and_at(0, set::<1, 1>(data, 0 + index));
    Lookups::new(
        matching,
        |column: usize| {
            let result_0 = {
                let value: &[&str; 2] = &["axles", "brake"];
                copy(value, column & 1)
            };
            result_0
        },
    )
}
