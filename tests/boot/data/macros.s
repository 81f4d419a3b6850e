# What every guest of the tests starts with. The macros use t0 to t2.

.equ TEST, 0x100000
.equ UART, 0x10000000

# Four instructions.
.macro finish word
    lui t0, %hi(TEST)
    lui t1, %hi(\word)
    addi t1, t1, %lo(\word)
    sw t1, 0(t0)
.endm

.macro pass
    finish 0x5555
.endm

.macro fail code
    finish (\code<<16|0x3333)
.endm

.macro print text
    .pushsection .rodata
.Ltext\@:
    .asciz "\text"
    .popsection
    lla t1, .Ltext\@
    li t0, UART
    lbu t2, 0(t1)
.Lnext\@:
    sb t2, 0(t0)
    addi t1, t1, 1
    lbu t2, 0(t1)
    bnez t2, .Lnext\@
.endm

# Waits for a byte of input.
.macro read to
    li t0, UART
.Lpoll\@:
    lbu t1, 5(t0)
    andi t1, t1, 1
    beqz t1, .Lpoll\@
    lbu \to, 0(t0)
.endm

.text
.globl _start
_start:
