// selector: sliced, actions: lookups
fn table() {
    let row_0: bool = wagon.is_heavy;
    let row_1: bool = wagon.has_brake;
    let data = b"\x02\x03\0\x01";
    let matching = Columns([
        3u64 & (data[(row_0 as u64 | (row_1 as u64) << 1u32) as usize]) as u64,
    ]);
    Lookups::new(
        matching,
        |column: usize| {
            let result_0 = if const { is_data::<Fault>() } {
                take::<
                    Fault,
                    17,
                >(
                    const {
                        [
                            <Fault>::Weight,
                            <Fault>::Brake,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                            <Fault>::Weight,
                        ]
                    },
                    <Fault>::Weight,
                    column & 1usize,
                )
            } else {
                match byte!(b"\0\x01", (column) & 1usize) {
                    0 => <Fault>::Weight,
                    _ => <Fault>::Brake,
                }
            };
            result_0
        },
    )
}
