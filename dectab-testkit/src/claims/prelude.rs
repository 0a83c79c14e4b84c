// What the generated stubs call, and the recorder of what they did. This is no module: it is the
// text that each generated program starts with.
#![allow(warnings)]

use Aspect::*;
use std::cell::{Cell, RefCell};
use std::mem::{self, replace, swap};
use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Aspect {
    Stop,
    Check,
    Caution,
    #[default]
    Clear,
}

trait Value: Copy + PartialEq {
    fn of(number: usize) -> Self;
    fn number(self) -> usize;
    fn put(&mut self, value: Self) {
        *self = value;
    }
    /// Gives the old value, and leaves another.
    fn turn(&mut self) -> Self {
        replace(self, Self::of(usize::from(self.number() == 0)))
    }
}

impl Value for Aspect {
    fn of(number: usize) -> Self {
        [Stop, Check, Caution, Clear][number]
    }
    fn number(self) -> usize {
        self as usize
    }
}

impl Value for bool {
    fn of(number: usize) -> Self {
        number == 1
    }
    fn number(self) -> usize {
        self.into()
    }
}

impl Value for u8 {
    fn of(number: usize) -> Self {
        number as u8
    }
    fn number(self) -> usize {
        self.into()
    }
}

#[derive(Clone, Copy, Default)]
struct Signal<T> {
    value: T,
    count: u8,
}

impl<T: Value> Signal<T> {
    fn of(value: T) -> Self {
        Self { value, count: 0 }
    }
    fn reset(&mut self, value: T) {
        self.value = value;
    }
    fn value_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

#[derive(Clone, Copy, Default)]
struct Post<T> {
    signal: Signal<T>,
    horn: Horn,
}

impl<T: Value> Post<T> {
    fn of(value: T) -> Self {
        Self { signal: Signal::of(value), horn: Horn }
    }
    fn reset(&mut self, value: T) {
        self.signal.value = value;
    }
}

#[derive(Default)]
struct Wrapper<T> {
    inner: Signal<T>,
}

impl<T> Deref for Wrapper<T> {
    type Target = Signal<T>;
    fn deref(&self) -> &Signal<T> {
        &self.inner
    }
}

impl<T> DerefMut for Wrapper<T> {
    fn deref_mut(&mut self) -> &mut Signal<T> {
        &mut self.inner
    }
}

#[derive(Clone, Copy, Default)]
struct Horn;

impl Horn {
    fn sound(&mut self, aspect: Aspect) {
        show(aspect);
    }
    fn rest(&mut self) {}
}

struct Door {
    open: bool,
}

fn leak<T>(value: T) -> &'static mut T {
    Box::leak(Box::new(value))
}

fn store<T>(place: &mut T, value: T) {
    *place = value;
}

fn same<T>(value: T) -> T {
    value
}

fn tick() {}

fn toggle(cell: &Cell<bool>) -> bool {
    cell.replace(!cell.get())
}

#[derive(Clone, Copy)]
struct Case {
    inputs: usize,
    start: usize,
    phase: usize,
    quits: bool,
}

#[derive(Default)]
struct Record {
    values: Vec<usize>,
    results: Vec<usize>,
    acted: bool,
    /// The inputs that `poll` gives next.
    polled: usize,
}

thread_local!(static RECORD: RefCell<Record> = RefCell::default());

fn poll(input: usize) -> bool {
    RECORD.with_borrow_mut(|record| {
        record.polled ^= 1 << input;
        record.polled >> input & 1 == 0
    })
}

fn watch(value: &impl Value) {
    RECORD.with_borrow_mut(|record| {
        record.values.push(value.number());
        // A machine that goes round for ever is stopped, and judged by its steps so far.
        if record.values.len() > 8 {
            std::panic::resume_unwind(Box::new(()));
        }
    });
}

fn give(result: Aspect) {
    RECORD.with_borrow_mut(|record| record.results.push(result.number()));
}

fn show(aspect: Aspect) {
    RECORD.with_borrow_mut(|record| record.acted |= aspect == Clear);
}

fn each_case(number: usize, [inputs, starts, phases]: [usize; 3], table: fn(Case)) {
    let words = |numbers: &[usize]| numbers.iter().map(|n| format!(" {n}")).collect::<String>();
    for index in 0..inputs * starts * phases * 2 {
        let case = Case {
            inputs: index % inputs,
            start: index / inputs % starts,
            phase: index / inputs / starts % phases,
            quits: index >= inputs * starts * phases,
        };
        RECORD.set(Record { polled: case.inputs, ..Record::default() });
        let _ = std::panic::catch_unwind(|| table(case));
        let record = RECORD.take();
        println!(
            "{number};{};{};{}; {}",
            words(&[case.inputs, case.start, case.phase, case.quits.into()]),
            words(&record.values),
            words(&record.results),
            u8::from(record.acted),
        );
    }
}
