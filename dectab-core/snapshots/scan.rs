// selector: scan, actions: lookups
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
    let column = scan_grid(
        &[row_0, row_1, row_2, row_3, row_4, row_5, row_6, row_7, row_8],
        b"Uf\x96V\x9A\x99U\x9AeV\xA9\x99j\xA5Y\xA6\x9A\xAAAU\t\xAA\n",
        10,
    );
    Integer::<u8>(0).plus(number::<1>(b"\0\x01\x02\x03\x04\x05\x06\x07\x08\t\0", column))
}
