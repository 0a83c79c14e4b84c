// selector: direct, actions: lookups
fn table() {
    loop {
        let (value, again) = 'evaluation: {
            let row_0 = match &(self.phase) {
                value => {
                    let value: &Phase = value;
                    {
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
                    }
                }
            };
            let row_1: bool = is_free;
            let column = number::<1>(b"\0\0\x02\x01\x03\x03", pack([row_1]) + row_0 * 2);
            let value = {
                {
                    self.phase = if const { is_small::<Phase>() } {
                        take::<
                            Phase,
                            17,
                        >(
                            const {
                                [
                                    <Phase>::Check,
                                    <Phase>::Moving,
                                    <Phase>::Idle,
                                    <Phase>::Idle,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                    <Phase>::Check,
                                ]
                            },
                            <Phase>::Check,
                            column & 3,
                        )
                    } else {
                        same::<
                            Phase,
                        >(
                            match number::<1>(b"\0\x01\x02\x02", column) {
                                0 => <Phase>::Check,
                                1 => <Phase>::Moving,
                                _ => <Phase>::Idle,
                            },
                        )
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
