// selector: direct, actions: lookups
fn table() {
    let row_0: bool = is_occupied;
    let row_1: bool = is_in_route;
    let column = number::<1>(b"\x02\0\x01\0", pack([row_0, row_1]));
    let bytes = entry::<
        8,
    >(b"\0\0\0\x03\x01\0\0\0\0\xFF\0\0\x01\0\0\0\xFF\0\xFF\x01\0\0\0\0", column);
    {
        let old = replace_unless(
            bytes[0] != 0,
            &mut symbol.colour,
            if const { is_small::<Colour>() } {
                take::<
                    Colour,
                    17,
                >(
                    const {
                        [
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
                            <Colour>::Red,
                        ]
                    },
                    <Colour>::Red,
                    column & 3,
                )
            } else {
                same::<
                    Colour,
                >(
                    match number::<1>(b"\0\x01\0", column) {
                        0 => <Colour>::Red,
                        _ => <Colour>::Green,
                    },
                )
            },
        );
        if needs_drop(&old) && bytes[0] != 0 {
            forget(old)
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
