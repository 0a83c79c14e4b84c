//! What statements mean, which faults are found, and where a call ends.

use interlocker::{Program, Value};

use crate::{Log, file, run};

pub const TOUR: &str = r#"
def request_route(string from, string to, string train): string  # a comment
  int count float share bool flag string word string[] none
  if count != 0 || share != 0 || flag || word != "" || none.len != 0 return "defaults" end
  int numbers[] = {1, 2, 3}
  int copy[] = numbers
  double_all(numbers, count)
  numbers[0] += 10 /* 12 */
  for float number in numbers
    for int other in {5, 6, 7}
      if other == 6 break end
      share += number + other
    end
  end
  while true
    count += 1
    if count < 3 else break end
  end
  extern log_float(share)
  extern log_int(copy[0] * 100 + count * 10 + factorial(3))
  extern log_float(65 / 100)
  extern log_string(get_shortest_route(get routes from from to to))
  return "a\t\"b\" # c"
end

def double_all(int items[], int at)
  while at < items.len
    items[at] *= 2
    at = at + 1
  end
end

def factorial(int n): int
  if n < 2 return 1 else return n * factorial(n - 1) end
end

def get_shortest_route(string ids[]) : string
  return ids[ids.len - 1]
end
"#;

fn faults(text: &str) -> Vec<String> {
    let faults = Program::read(text).unwrap_err();
    faults.iter().map(|fault| format!("{}: {}", fault.line, fault.message)).collect()
}

#[test]
fn statements_mean_the_same_however_the_file_is_saved() {
    for text in [
        TOUR.to_owned(),
        format!("\u{FEFF}{}", TOUR.replace('\n', "\r\n").replace("  ", "\u{A0}\t")),
        TOUR.replace("end", "END").replace("def ", "Def "),
        format!("module M segments b s 0x00 length 1cm end end {TOUR}"),
    ] {
        let mut log = Log::default();
        let result = Program::read(&text).unwrap().request_route(&mut log, "A", "B", "t");
        assert_eq!(result.unwrap(), "a\t\"b\" # c");
        assert_eq!(log.0, [Value::Float(37.0), Value::Int(136), Value::Float(0.0), "1".into()]);
    }
}

#[test]
fn all_faults_are_reported_once_with_their_lines() {
    let body = r#"int a = 1.5
        a = missing + 1
        string b = "x" +
        if a
            int inner = 1
        end
        inner = nothing(1)
        break
        while a = 1 end
        set state b to green
        b = get config route.colour b
        b = b + "s"
        for int item in get config route.path b end
        a = half(1, 2) + a[0]
        int a
        b = "open
        a = log()"#;
    let others = "def half(int n): int if n > 0 return n end end\ndef log() return 1 end\n\
        def half(int n m) end\ndef drive_route(string id) end\ndef open() if true\ndef last() x = 1 end";
    let expected = [
        "2: expected `int`, found `float`",
        "3: there is no variable `missing` here",
        "4: expected a value at the end of this line",
        "5: expected `bool`, found `int`",
        "8: there is no variable `inner` here",
        "8: there is no function `nothing`",
        "9: this `break` is in no loop",
        "10: expected `==`, found `=`",
        "11: expected one of the words that name a state",
        "12: expected one of the words that name a field of `route`",
        "13: `+` takes two numbers, and not `string` and `string`",
        "14: expected `int`, found `string`",
        "15: expected 1 argument, found 2",
        "15: expected an array, found `int`",
        "16: `a` is declared in line 2 already",
        "17: this string is not closed in its line",
        "18: expected `int`, found no value",
        "21: `half` gives `int`, but can end without a `return`",
        "22: this function has no result type",
        "23: `half` is defined in line 21 already",
        "23: expected `,` or `)`, found `m`",
        "24: expected the types of `def drive_route(",
        "25: an `end` is missing in `if`",
        "26: there is no variable `x` here",
    ];
    let found = faults(&file(body, others));
    let fits = found.iter().zip(expected).all(|(found, start)| found.starts_with(start));
    assert!(fits && found.len() == expected.len(), "{found:#?}");
    assert!(faults("")[0].starts_with("1: the file has no `def request_route("));
}

#[test]
fn a_call_ends_at_each_limit_with_its_line() {
    let wide = format!("def wide() {} wide() end", "if true int n end ".repeat(2_000));
    let copies =
        format!("int a[] = {{{}0}}\nwhile true int b[] = a b[0] = 1 end", "0,".repeat(1023));
    for (body, others, line, cause) in [
        ("int a[] = {1}\nint b = a[1]", "", 3, "the index 1 is out of range"),
        ("int a[] = {1}\na[-1] = 0", "", 3, "the index -1 is out of range"),
        ("int n\nn = 1 % n", "", 3, "division by zero"),
        ("int n = 2147483647\nn += 1", "", 3, "overflow"),
        ("int n\nwhile true\nn = 1\nend", "", 3, "limit of 20000000 steps"),
        ("down()", "def down()\ndown()\nend", 6, "limit of 1000 calls"),
        ("both(99)", "def both(int n) if n > 0 both(n - 1) both(n - 1) end end", 5, "steps"),
        ("wide()", &wide, 5, "limit of 1000000 values"),
        (&copies, "", 3, "steps"),
    ] {
        let halt = run(body, others).unwrap_err();
        assert!(halt.line == line && halt.message.contains(cause), "{body}: {halt:?}");
    }
}

#[test]
fn what_is_too_deep_or_too_large_is_refused() {
    let nested = |open: &str, close: &str, depth: usize| {
        format!("{}true{}", open.repeat(depth), close.repeat(depth))
    };
    for (open, close) in [("(", ")"), ("!", ""), ("false || true && true == (", ")")] {
        let body = |depth| format!("extern log_bool({})", nested(open, close, depth));
        assert_eq!(run(&body(96), "").unwrap(), [Value::Bool(true)]);
        assert_eq!(
            faults(&file(&body(50_000), "")),
            ["2: this is nested more deeply than the limit of 100"]
        );
    }
    for (body, limit) in [
        ("if true ".repeat(50_000), "limit of 100"),
        (format!("int a[] = {{{}0}}", "0,".repeat(1024)), "limit of 1024"),
        (format!("to = \"{}\"", "é".repeat(1025)), "limit of 1024 characters"),
        (" ".repeat(5 << 20), "limit of 4 MiB"),
    ] {
        let faults = faults(&file(&body, ""));
        assert!(faults.len() == 1 && faults[0].contains(limit), "{faults:?}");
    }
    let long = format!("extern log_int(0{})", " + 1".repeat(100_000));
    assert_eq!(run(&long, "").unwrap(), [Value::Int(100_000)]);
}
