// selector: direct, actions: lookups
fn table() {
    const _: () = {
        let masks: &[u32; 3] = &[BUSY, READY, FAULT];
        let mut seen = 0u128;
        let mut at = 0;
        while at < 3 {
            let mask = masks[at];
            let is_one_bit = mask.count_ones() == 1;
            if !is_one_bit || seen & mask as u128 != 0 {
                match at {
                    0 => {
                        ::core::panic!(
                            "{}",
                            ["a flag is exactly one bit, and `BUSY` is not: give each bit a row",
                            "the row `status: u32 & BUSY` shares a bit with , and the checks take rows to be independent"]
                            [is_one_bit as usize]
                        )
                    }
                    1 => {
                        ::core::panic!(
                            "{}",
                            ["a flag is exactly one bit, and `READY` is not: give each bit a row",
                            "the row `status: u32 & READY` shares a bit with `status: u32 & BUSY`, and the checks take rows to be independent"]
                            [is_one_bit as usize]
                        )
                    }
                    2 => {
                        ::core::panic!(
                            "{}",
                            ["a flag is exactly one bit, and `FAULT` is not: give each bit a row",
                            "the row `status: u32 & FAULT` shares a bit with one of `status: u32 & BUSY` and `status: u32 & READY`, and the checks take rows to be independent"]
                            [is_one_bit as usize]
                        )
                    }
                    _ => {}
                }
            }
            seen |= mask as u128;
            at += 1;
        }
    };
    let word_0 = {
        let value: u32 = status;
        value
    };
    let key: usize = (const {
        &Gather::new([BUSY as u128, READY as u128, FAULT as u128])
    })
        .pack(word_0 as u128);
    Integer::<u8>(1).plus(byte!(b"\x04\x06\x03\0\x01\x07\x01\0", (key) & 7usize))
}
