// selector: logic, actions: lookups
fn table() {
    let word_0 = {
        let value: u32 = word;
        value
    };
    let row_0: bool = word_0 & (1 << 0) != 0;
    let row_1: bool = word_0 & (1 << 2) != 0;
    let row_2: bool = word_0 & (1 << 12) != 0;
    let (row_3, fact_3) = {
        let value: u32 = word_0 >> 13 & 3;
        {
            let class: usize = if false {
                count!(value >= 2, value > 2)
            } else {
                0_usize
            };
            (
                class,
                match value {
                    2..=2 => true,
                    wildcard!() => false,
                },
            )
        }
    };
    let matches_0 = row_0 & !row_1;
    let matches_1 = row_2 & fact_3;
    let matches_2 = !row_0 & row_1 & row_2;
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
                let value: u8 = 2;
                value
            },
            either::<
                u8,
            >(
                matches_2,
                {
                    let value: u8 = 3;
                    value
                },
                {
                    let value: u8 = 4;
                    value
                },
            ),
        ),
    )
}
