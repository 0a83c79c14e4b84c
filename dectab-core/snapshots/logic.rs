// selector: logic, actions: lookups
fn table() {
    let row_0: bool = is_faulty;
    let row_1: bool = is_proven;
    let (row_2, fact_2) = {
        let value: u16 = speed_limit;
        {
            let class: usize = if false { count!(value >= 60) } else { 0_usize };
            (
                class,
                match value {
                    0..=59 => true,
                    wildcard!() => false,
                },
            )
        }
    };
    let matches_0 = row_0;
    let matches_1 = !row_1;
    let matches_2 = !row_0 & row_1 & fact_2;
    if const { is_data::<Aspect>() } {
        either::<
            Aspect,
        >(
            matches_0 | matches_1,
            <Aspect>::Stop,
            either::<Aspect>(matches_2, <Aspect>::Caution, <Aspect>::Clear),
        )
    } else {
        if matches_0 | matches_1 {
            <Aspect>::Stop
        } else if matches_2 {
            <Aspect>::Caution
        } else {
            <Aspect>::Clear
        }
    }
}
