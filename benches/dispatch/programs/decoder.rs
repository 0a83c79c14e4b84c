//! The RV32IM example beside a nested `match` on the fields.

use dectab_benches::contestant;

use super::{draw, heat};
use crate::race::{Race, steady};

#[path = "../../../examples/rv32im.rs"]
#[allow(dead_code, unused_imports, reason = "only its table is needed")]
mod example;

use example::{Op, decode};

#[inline(always)]
fn by_table(word: &u32, (): &mut ()) -> u32 {
    decode(*word) as u32
}

#[inline(always)]
#[rustfmt::skip]
#[expect(clippy::enum_glob_use, reason = "there are 49 variants")]
fn by_match(&word: &u32, (): &mut ()) -> u32 {
    use Op::*;
    let funct3 = word >> 12 & 7;
    let funct7 = word >> 25;
    let op = match word & 0x7F {
        0x37 => Lui,
        0x17 => Auipc,
        0x6F => Jal,
        0x67 if funct3 == 0 => Jalr,
        0x0F if funct3 == 0 => Fence,
        0x63 => match funct3 { 0 => Beq, 1 => Bne, 4 => Blt, 5 => Bge, 6 => Bltu, 7 => Bgeu, _ => Illegal },
        0x03 => match funct3 { 0 => Lb, 1 => Lh, 2 => Lw, 4 => Lbu, 5 => Lhu, _ => Illegal },
        0x23 => match funct3 { 0 => Sb, 1 => Sh, 2 => Sw, _ => Illegal },
        0x13 => match (funct3, funct7) {
            (0, _) => Addi, (2, _) => Slti, (3, _) => Sltiu, (4, _) => Xori, (6, _) => Ori, (7, _) => Andi,
            (1, 0) => Slli, (5, 0) => Srli, (5, 0x20) => Srai, _ => Illegal,
        },
        0x33 => match funct7 {
            0 => match funct3 { 0 => Add, 1 => Sll, 2 => Slt, 3 => Sltu, 4 => Xor, 5 => Srl, 6 => Or, _ => And },
            1 => match funct3 { 0 => Mul, 1 => Mulh, 2 => Mulhsu, 3 => Mulhu, 4 => Div, 5 => Divu, 6 => Rem, _ => Remu },
            0x20 => match funct3 { 0 => Sub, 5 => Sra, _ => Illegal },
            _ => Illegal,
        },
        0x73 => match word >> 7 { 0 => Ecall, 0x2000 => Ebreak, _ => Illegal },
        _ => Illegal,
    };
    op as u32
}

pub fn run(race: &mut Race) {
    // Each instruction is as likely as any other.
    let mut words: Vec<Vec<u32>> = vec![Vec::new(); Op::Illegal as usize + 1];
    let all = (0..1 << 17).map(|bits| bits & 0x7F | (bits >> 7 & 7) << 12 | bits >> 10 << 25);
    for word in all.chain([0x0010_0073]) {
        words[decode(word) as usize].push(word);
    }
    let mixed = draw(|rng| {
        let alike = &words[rng.usize(..words.len())];
        alike[rng.usize(..alike.len())]
    });
    let contestants = [contestant!("Table", by_table), contestant!("Match", by_match)];
    race.run(&heat("Programs", "RV32IM", "mixed"), &mixed, &contestants);
    race.run(&heat("Programs", "RV32IM", "steady"), &steady(&mixed), &contestants);
}
