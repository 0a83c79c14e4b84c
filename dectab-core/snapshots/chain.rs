// selector: chain, actions: match
fn table() {
    let _ = |value_0_0: &Side| {
        match ((value_0_0,),) {
            (tuple!(borrowed!(< Side > ::Left) | borrowed!(< Side > ::Right)),) => {}
            #[deny(
                unreachable_patterns,
                reason = "column 5 is never chosen: it could only take a value of `Side` that no cell names, and there is none"
            )]
            _ => {}
        }
    };
    let _ = |value_0_0: &Side| {
        match ((value_0_0,),) {
            (tuple!(borrowed!(< Side > ::Left) | borrowed!(< Side > ::Right)),) => {}
            #[deny(
                unreachable_patterns,
                reason = "column 6 is never chosen: it could only take a value of `Side` that no cell names, and there is none"
            )]
            _ => {}
        }
    };
    let (row_0, fact_0, fact_1) = match &(side) {
        value => {
            let value: &Side = value;
            {
                let class: usize = if false {
                    {
                        #[deny(
                            unreachable_patterns,
                            reason = "a name stands for a value that this row also spells in another way, so the checks would count it twice"
                        )]
                        let class: usize = match *value {
                            <Side>::Left => 0,
                            <Side>::Right => 1,
                            wildcard!() => 2,
                        };
                        class
                    }
                } else {
                    0_usize
                };
                (
                    class,
                    match *value {
                        <Side>::Left => true,
                        wildcard!() => false,
                    },
                    match *value {
                        <Side>::Right => true,
                        wildcard!() => false,
                    },
                )
            }
        }
    };
    let row_1: bool = is_locked;
    let column: usize = if fact_0 && row_1 {
        0
    } else if fact_0 && !row_1 {
        1
    } else if fact_1 && row_1 {
        2
    } else if fact_1 && !row_1 {
        3
    } else if row_1 {
        4
    } else {
        5
    };
    match column {
        0 | 2 | 4 => {
            {
                refuse();
            };
        }
        1 => {
            {
                throw(1);
            };
        }
        3 => {
            {
                throw(2);
            };
        }
        _ => {}
    }
}
