// selector: sliced, actions: lookups
fn table() {
    let row_0: bool = c[0];
    let row_1: bool = c[1];
    let row_2: bool = c[2];
    let row_3: bool = c[3];
    let row_4: bool = c[4];
    let row_5: bool = c[5];
    let row_6: bool = c[6];
    let row_7: bool = c[7];
    let row_8: bool = c[8];
    let row_9: bool = c[9];
    let row_10: bool = c[10];
    let data: &[u8] = &const {
        &Aligned(
            *b"\x06\x04\x02\0\x04\x04\0\0\x02\0\x02\0\0\0\0\0\x04\x04\0\0\x04\x04\0\0\0\0\0\0\0\0\0\0\x02\0\x02\0\0\0\0\0\x02\0\x02\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x04\x04\0\0\x04\x04\0\0\0\0\0\0\0\0\0\0\x04\x04\0\0\x04\x04\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x02\0\x02\0\0\0\0\0\x02\0\x02\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x02\0\x02\0\0\0\0\0\x02\0\x02\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01\x06\x04\x02\0\x04\x04\0\x01",
        )
    }
        .0;
    let matching = Columns::<1>::below(3);
    let index = clamp(
        pack([row_0, row_1, row_2, row_3, row_4, row_5, row_6, row_7]),
        256,
    );
    let matching = matching.and_at(0, set::<1, 1>(data, 0 + index));
    let index = clamp(pack([row_8, row_9, row_10]), 8);
    let matching = matching.and_at(0, set::<1, 1>(data, 256 + index));
    let column = matching.first_or(3);
    let result_0 = Integer::<u8>(1).plus(column);
    result_0
}
