// selector: sliced, actions: lookups
fn table() {
    let row_0 = {
        let value: u8 = axles;
        count!(value >= 2, value > 8)
    };
    let row_1: bool = has_brake;
    let data = b"\x03\x01\x02\0\x03\x01\0\0";
    let matching = Columns([
        3u64 & (data[((row_1 as u64) as usize + row_0 * 2usize) & 7usize]) as u64,
    ]);
    Lookups::new(
        matching,
        |column: usize| {
            let result_0 = {
                let values: &[&str; 2] = const { &["axles", "brake"] };
                at!(values, column & 1usize)
            };
            result_0
        },
    )
}
