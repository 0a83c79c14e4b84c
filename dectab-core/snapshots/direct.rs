// selector: direct, actions: lookups
fn table() {
    let row_0: bool = is_faulty;
    let row_1: bool = is_proven;
    let row_2 = {
        let value: u16 = speed_limit;
        count!(value >= 60, value >= 100)
    };
    let row_3: bool = is_dark;
    let key: usize = ((row_0 as u64 | (row_1 as u64) << 1u32 | (row_3 as u64) << 2u32)
        as usize + row_2 * 8usize) & 31usize;
    if const { is_data::<Aspect>() } {
        take::<
            Aspect,
            32,
        >(
            const {
                [
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Caution,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Caution,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Reduced,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Reduced,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Clear,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Stop,
                    <Aspect>::Dim,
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
            key & 31usize,
        )
    } else {
        match byte!(
            b"\0\0\x01\0\0\0\x01\0\0\0\x02\0\0\0\x02\0\0\0\x04\0\0\0\x03\0\0\0\0\0\0\0\0\0",
            (key) & 31usize
        ) {
            0 => <Aspect>::Stop,
            1 => <Aspect>::Caution,
            2 => <Aspect>::Reduced,
            3 => <Aspect>::Dim,
            _ => <Aspect>::Clear,
        }
    }
}
