use dectab::dectab;

// Each `x` doubles the cells.
macro_rules! wide {
    ([] $($cells:tt)*) => { dectab! { $($cells)* | true; === } };
    ([x $($more:tt)*] $($cells:tt)*) => { wide!([$($more)*] $($cells)* $($cells)*) };
}

fn main() {
    wide!([x x x x x x x x x x x x x x x] y);
    dectab!(file = "tables/too_deep.dt");
}
