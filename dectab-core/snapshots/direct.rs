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
    let result_0 = if const { is_small::<Aspect>() } {
        take::<
            Aspect,
            17,
        >(
            const {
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
            },
            <Aspect>::Stop,
            column & 3,
        )
    } else {
        same::<
            Aspect,
        >(
            match number::<1>(b"\0\0\x01\x02", column) {
                0 => <Aspect>::Stop,
                1 => <Aspect>::Caution,
                _ => <Aspect>::Clear,
            },
        )
    };
    result_0
}
