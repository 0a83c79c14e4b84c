//! Decodes the 48 instructions of RISC-V's RV32IM from the fields of a word.
//!
//! Under `hit = "unique"`, the build proves that no word is two instructions.

use dectab::dectab;

const LOAD: u32 = 0x03;
const MISC_MEM: u32 = 0x0F;
const IMM: u32 = 0x13;
const AUIPC: u32 = 0x17;
const STORE: u32 = 0x23;
const OP: u32 = 0x33;
const LUI: u32 = 0x37;
const BRANCH: u32 = 0x63;
const JALR: u32 = 0x67;
const JAL: u32 = 0x6F;
const SYSTEM: u32 = 0x73;

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Lui, Auipc, Jal, Jalr, Fence,
    Beq, Bne, Blt, Bge, Bltu, Bgeu,
    Lb, Lh, Lw, Lbu, Lhu, Sb, Sh, Sw,
    Addi, Slti, Sltiu, Xori, Ori, Andi, Slli, Srli, Srai,
    Add, Sub, Sll, Slt, Sltu, Xor, Srl, Sra, Or, And,
    Mul, Mulh, Mulhsu, Mulhu, Div, Divu, Rem, Remu,
    Ecall, Ebreak, Illegal,
}

#[inline]
pub(crate) const fn decode(word: u32) -> Op {
    dectab! {
        #![dectab(hit = "unique")]
        // Upper immediates, jumps and the fence.
        LUI AUIPC JAL JALR MISC_MEM | word: u32[0..7];
        -   -     -   0    0        | word: u32[12..15];
        ============================|===================
        Lui Auipc Jal Jalr Fence    | -> Op;

        @continue;

        // Branches.
        BRANCH BRANCH BRANCH BRANCH BRANCH BRANCH | word: u32[0..7];
        0      1      4      5      6      7      | word: u32[12..15];
        ==========================================|===================
        Beq    Bne    Blt    Bge    Bltu   Bgeu   | -> Op;

        @continue;

        // Loads and stores.
        LOAD LOAD LOAD LOAD LOAD STORE STORE STORE | word: u32[0..7];
        0    1    2    4    5    0     1     2     | word: u32[12..15];
        ===========================================|===================
        Lb   Lh   Lw   Lbu  Lhu  Sb    Sh    Sw    | -> Op;

        @continue;

        // Arithmetic on a register and an immediate.
        IMM  IMM  IMM   IMM  IMM IMM  IMM  IMM  IMM  | word: u32[0..7];
        0    2    3     4    6   7    1    5    5    | word: u32[12..15];
        -    -    -     -    -   -    0x00 0x00 0x20 | word: u32[25..];
        =============================================|===================
        Addi Slti Sltiu Xori Ori Andi Slli Srli Srai | -> Op;

        @continue;

        // Arithmetic on two registers.
        OP   OP   OP   OP   OP   OP   OP   OP   OP   OP   | word: u32[0..7];
        0    0    1    2    3    4    5    5    6    7    | word: u32[12..15];
        0x00 0x20 0x00 0x00 0x00 0x00 0x00 0x20 0x00 0x00 | word: u32[25..];
        ==================================================|===================
        Add  Sub  Sll  Slt  Sltu Xor  Srl  Sra  Or   And  | -> Op;

        @continue;

        // The M extension.
        OP   OP   OP     OP    OP   OP   OP   OP   | word: u32[0..7];
        0    1    2      3     4    5    6    7    | word: u32[12..15];
        0x01 0x01 0x01   0x01  0x01 0x01 0x01 0x01 | word: u32[25..];
        ===========================================|===================
        Mul  Mulh Mulhsu Mulhu Div  Divu Rem  Remu | -> Op;

        @continue;

        // Calls to the environment, and all that is no instruction.
        -      -      else    | @rule;
        SYSTEM SYSTEM -       | word: u32[0..7];
        0      0      -       | word: u32[7..12];
        0      0      -       | word: u32[12..15];
        0      0      -       | word: u32[15..20];
        0      1      -       | word: u32[20..25];
        0x00   0x00   -       | word: u32[25..];
        ======================|===================
        Ecall  Ebreak Illegal | -> Op;

        @always result == Illegal if word[0..7] == (LOAD | STORE) && word[12..15] == 3;
    }
}

const PROGRAM: [u32; 6] =
    [0x0050_0093, 0x0220_81B3, 0x4011_8133, 0xFE01_1CE3, 0x0000_0073, 0xFFFF_FFFF];

fn main() {
    for word in PROGRAM {
        println!("{word:08x}  {:?}", decode(word));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn a_program_is_decoded() {
        let ops = [Op::Addi, Op::Mul, Op::Sub, Op::Bne, Op::Ecall, Op::Illegal];
        assert_eq!(PROGRAM.map(decode), ops);
        assert_eq!([0x0010_0073, 0x0010_00F3].map(decode), [Op::Ebreak, Op::Illegal]);
    }

    /// An instruction's format says how many of the 10 bits of `funct3` and `funct7` are free.
    #[test]
    fn each_instruction_has_the_words_of_its_format() {
        let mut words: HashMap<Op, u32> = HashMap::new();
        for fields in 0..1 << 17 {
            let word = fields & 0x7F | (fields >> 7 & 7) << 12 | fields >> 10 << 25;
            *words.entry(decode(word)).or_default() += 1;
        }
        let with = |count| words.values().filter(|&&own| own == count).count();
        assert_eq!([with(1024), with(128), with(1)], [3, 22, 22]);
    }
}
