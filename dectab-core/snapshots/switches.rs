// selector: switches, actions: match
fn table() {
    let _ = |value_0_0: &State| {
        match ((value_0_0,),) {
            (tuple!(borrowed!(< State > ::Text) | borrowed!(< State > ::Quote)),) => {}
            #[deny(
                unreachable_patterns,
                reason = "column 6 is never chosen: it could only take a value of `State` that no cell names, and there is none"
            )]
            _ => {}
        }
    };
    let row_0 = match &(*state) {
        value => {
            let value: &State = value;
            {
                #[deny(
                    unreachable_patterns,
                    reason = "a name stands for a value that this row also spells in another way, so the checks would count it twice"
                )]
                let class: usize = match *value {
                    <State>::Text => 0,
                    <State>::Quote => 1,
                    wildcard!() => 2,
                };
                class
            }
        }
    };
    let switched_1 = {
        let switched_1: u8 = byte;
        switched_1
    };
    let row_1 = {
        let value: u8 = switched_1;
        if false {
            byte!(
                b"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x03\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04\x04",
                (cast!(value, usize)) & 255usize
            )
        } else {
            0_usize
        }
    };
    let column: usize = match row_0 as usize {
        0 => {
            match {
                match switched_1 {
                    34 => 1,
                    wildcard!() => 0,
                }
            } {
                0 => 1,
                _ => 0,
            }
        }
        _ => {
            rarely();
            match row_0 as usize {
                1 => {
                    match {
                        match switched_1 {
                            34 => 1,
                            92 => 2,
                            wildcard!() => 0,
                        }
                    } {
                        0 => 4,
                        1 => 2,
                        _ => 3,
                    }
                }
                _ => {
                    rarely();
                    match row_0 as usize {
                        _ => 5,
                    }
                }
            }
        }
    };
    match column {
        1 => {
            {
                carry_on!({ out.push(byte); });
            };
        }
        2 => {
            {
                *state = <State>::Text;
            };
        }
        3 => {
            {
                *state = <State>::Skip;
            };
        }
        4 => {}
        _ => {
            {
                *state = <State>::Quote;
            };
        }
    }
}
