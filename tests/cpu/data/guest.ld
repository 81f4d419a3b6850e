/* A guest that starts in M-mode at the start of the RAM. */
ENTRY(_start)
SECTIONS
{
    . = 0x80000000;
    .text : { *(.text.start) *(.text*) }
    . = ALIGN(4096);
    .data : { *(.rodata* .srodata* .data* .sdata*) }
    .bss : { *(.sbss* .bss*) }
    /DISCARD/ : { *(.eh_frame .note*) }
}
