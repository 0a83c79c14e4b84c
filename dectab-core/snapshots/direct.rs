// selector: direct, actions: lookups
fn table() {
    let row_0: bool = is_faulty;
    let row_1: bool = is_proven;
    let row_2 = {
        let value: u16 = speed_limit;
        count([value >= 60])
    };
    let column = number::<
        1,
    >(b"\x01\0\x02\0\x01\0\x03\0", pack([row_0, row_1]) + row_2 * 4);
    let result_0 = {
        let value: [Aspect; 17] = const {
            [
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Caution,
                <Aspect>::Clear,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
                <Aspect>::Stop,
            ]
        };
        take(value, <Aspect>::Stop, clamp(column, 4))
    };
    result_0
}
