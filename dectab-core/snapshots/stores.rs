// selector: direct, actions: lookups
fn table() {
    let row_0: bool = is_occupied;
    let row_1: bool = is_in_route;
    let key: usize = (row_0 as u64 | (row_1 as u64) << 1u32) as usize;
    let column = byte!(b"\x02\0\x01\0", (key) & 3usize);
    let bytes = at!(
        (const { & aligned:: < 8, 4 >
        (b"\0\0\0\x03\x01\0\0\0\0\xFF\0\0\x01\0\0\0\xFF\0\xFF\x01\0\0\0\0\0\0\0\0\0\0\0\0")
        .0 }), column & 3
    );
    {
        if const { is_data::<Colour>() } {
            store_unless(
                bytes[0] != 0,
                &mut symbol.colour,
                if const { is_data::<Colour>() } {
                    take::<
                        Colour,
                        17,
                    >(
                        const {
                            [
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Green,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                                <Colour>::Red,
                            ]
                        },
                        <Colour>::Red,
                        key & 3usize,
                    )
                } else {
                    match byte!(b"\0\0\x01\0", (key) & 3usize) {
                        0 => <Colour>::Red,
                        _ => <Colour>::Green,
                    }
                },
            )
        } else {
            if bytes[0] == 0 {
                symbol.colour = match byte!(b"\0\0\x01\0", (key) & 3usize) {
                    0 => <Colour>::Red,
                    _ => <Colour>::Green,
                };
            }
        }
    };
    {
        let old: u32 = symbol.width;
        symbol.width = Integer(old).blend(bytes[1], bytes[3]);
    };
    {
        let old: _ = symbol.is_bold;
        symbol.is_bold = blend(old, 0xFF, bytes[4]);
    };
}
