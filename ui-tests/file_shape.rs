use dectab::dectab;

pub fn short_row(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/short_row.dt")
}

pub fn no_bar(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/no_bar.dt")
}

pub fn unclosed(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/unclosed.dt")
}

pub fn unopened(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/unopened.dt")
}

pub fn curly_quotes(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/curly_quotes.dt")
}

pub fn touching(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/touching.dt")
}

pub fn windows_1252(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/windows_1252.dt")
}

fn main() {}
