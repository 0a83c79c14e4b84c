// selector: logic, actions: lookups
fn table() {
    loop {
        let (value, again) = 'evaluation: {
            let (row_0, fact_0, fact_1) = match &(self.phase) {
                value => {
                    let value: &Phase = value;
                    {
                        let class: usize = {
                            use wildcard as nothing;
                            #[deny(
                                unreachable_patterns,
                                reason = "a name stands for a value that this row also spells in another way, so the checks would count it twice"
                            )]
                            let class: usize = match *value {
                                <Phase>::Idle => 0,
                                <Phase>::Check => 1,
                                <Phase>::Moving => 2,
                                nothing!() if false => 0,
                            };
                            class
                        };
                        (
                            class,
                            match *value {
                                <Phase>::Idle => true,
                                wildcard!() => false,
                            },
                            match *value {
                                <Phase>::Check => true,
                                wildcard!() => false,
                            },
                        )
                    }
                }
            };
            let row_1: bool = is_free;
            let matches_0 = fact_0;
            let matches_1 = fact_1 & row_1;
            let matches_2 = fact_1 & !row_1;
            let column: usize = if matches_0 {
                0
            } else if matches_1 {
                1
            } else if matches_2 {
                2
            } else {
                3
            };
            let value = {
                {
                    self.phase = if const { is_data::<Phase>() } {
                        either::<
                            Phase,
                        >(
                            matches_0,
                            <Phase>::Check,
                            either::<Phase>(matches_1, <Phase>::Moving, <Phase>::Idle),
                        )
                    } else {
                        if matches_0 {
                            <Phase>::Check
                        } else if matches_1 {
                            <Phase>::Moving
                        } else {
                            <Phase>::Idle
                        }
                    };
                };
            };
            if ::core::matches!(column, 1) {
                {
                    let seal_for_the_proof_0 = if false {
                        Seal::on(&self.phase)
                    } else {
                        Seal::NONE
                    };
                    carry_on!({ self.motor.start(); });
                    seal_for_the_proof_0.release();
                };
            }
            (value, ::core::matches!(column, 0))
        };
        if !again {
            break value;
        }
    }
}
