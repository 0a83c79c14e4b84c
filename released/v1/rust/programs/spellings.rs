//! Spellings that the release accepts although its manual does not show them.

use dectab::dectab;
use dectab::trace::Choice;

/// The results of two columns that both match.
macro_rules! both {
    ($($options:tt)*) => {
        dectab! {
            #![dectab($($options)*)]
            y - | 1 < 2;
            - y | 2 < 3;
            ====|=======
            1 2 | -> u8;
        }
        .collect::<Vec<_>>()
    };
}

/// How many conditions are evaluated when the first one settles the choice.
macro_rules! evaluated {
    ($($options:tt)*) => {{
        let mut count = 0;
        let mut ask = |_row: u8| {
            count += 1;
            true
        };
        let column = dectab! {
            #![dectab($($options)*)]
            y n n | ask(1);
            - y n | ask(2);
            ======|========
            1 2 3 | -> u8;
        };
        assert_eq!(column, 1);
        count
    }};
}

fn main() {
    assert_eq!(both!(hit(all)), [1, 2]);
    assert_eq!(both!(hit(all,)), [1, 2]);
    assert_eq!(both!(hit[all]), [1, 2]);
    assert_eq!(both!(hit { all }), [1, 2]);
    assert_eq!(both!(hit = r"all"), [1, 2]);
    assert_eq!(both!(hit = "\x61ll"), [1, 2]);

    assert_eq!(evaluated!(lazy = true), 1);
    assert_eq!(evaluated!(lazy = "true"), 1);
    assert_eq!(evaluated!(, lazy,,), 1);
    assert_eq!(evaluated!(lazy = false), 2);
    assert_eq!(evaluated!(lazy = "false"), 2);
    assert_eq!(evaluated!(), 2);
    assert_eq!(evaluated!(hit(first)), 2);
    assert_eq!(evaluated!(hit(unique)), 2);
    assert_eq!(evaluated!(optimize(size)), 2);
    assert_eq!(evaluated!(optimize(speed)), 2);

    let celsius = 3;
    assert_eq!(dectab!(file = "tables/two.dt", table = Heating), 1);
    assert_eq!(dectab!(table = "Heating", file = r"tables/two.dt",), 1);

    let mut name = "";
    let column = dectab! {
        #![dectab(order(strict), name = r"Raw")]
        #![dectab(trace = |choice: &Choice<'_>| name = choice.table().name())]
        y - | celsius < 0;
        ====|=============
        1 2 | -> u8;
    };
    assert_eq!((column, name), (2, "Raw"));
}
