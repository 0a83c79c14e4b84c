// selector: logic, actions: lookups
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
    let row_0: bool = word_0
        & (const {
            let value: u32 = BUSY;
            value
        }) != 0;
    let row_1: bool = word_0
        & (const {
            let value: u32 = READY;
            value
        }) != 0;
    let row_2: bool = word_0
        & (const {
            let value: u32 = FAULT;
            value
        }) != 0;
    let matches_0 = row_0 & row_1;
    let matches_1 = row_1 & !row_2;
    let matches_2 = !row_0 & row_2;
    let matches_3 = !row_1 & row_2;
    let matches_4 = !row_0 & !row_2;
    either::<
        u8,
    >(
        matches_0,
        {
            let value: u8 = 1;
            value
        },
        either::<
            u8,
        >(
            matches_1,
            {
                let value: u8 = 4;
                value
            },
            either::<
                u8,
            >(
                matches_2,
                {
                    let value: u8 = 2;
                    value
                },
                either::<
                    u8,
                >(
                    matches_3,
                    {
                        let value: u8 = 8;
                        value
                    },
                    either::<
                        u8,
                    >(
                        matches_4,
                        {
                            let value: u8 = 5;
                            value
                        },
                        {
                            let value: u8 = 7;
                            value
                        },
                    ),
                ),
            ),
        ),
    )
}
