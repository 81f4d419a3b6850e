#!/bin/bash
# The part `linux` of bench/run: the CPU time of the swap test, beside that of QEMU, which has no
# timing. Both get the same firmware, kernel, initrd and size of RAM.

FIRMWARE=/usr/lib/riscv64-linux-gnu/opensbi/generic/fw_dynamic.elf

# swap_seconds NAME COMMAND...: user and system time. The guest must have swapped and verified.
swap_seconds() {
    local name=$1
    shift
    command time --format='%U + %S' --output="$OUT/$name.time" "$@" </dev/null >"$OUT/$name.txt"
    grep -qE '0 words wrong; [0-9]{4,} pages went out' "$OUT/$name.txt"
    calculate "$(<"$OUT/$name.time")" 2
}

linux() {
    local guest=$OUT/linux times=() peer own

    scripts/need qemu-system-misc opensbi gcc-riscv64-linux-gnu libc6-dev-riscv64-cross cpio
    linux/build-kernel "$BUILD/linux"
    mkdir -p "$guest"
    linux/make-initrd "$guest" linux/swap_test.c
    truncate -s 256M "$guest/swap"

    local boot=("$BUILD/mmulab" boot --bios "$FIRMWARE" --memory 16M --initrd "$guest/initrd"
        --drive "$guest/swap" "$BUILD/linux/Image")
    local qemu=(qemu-system-riscv64 -machine virt -m 16M -nographic -nic none -no-reboot -bios "$FIRMWARE"
        -kernel "$BUILD/linux/Image" -initrd "$guest/initrd" -global virtio-mmio.force-legacy=false
        -drive "file=${guest//,/,,}/swap,if=none,format=raw,id=swap" -device "virtio-blk-device,drive=swap")

    heading "Linux's swap test: CPU time against QEMU"
    for _ in 1 2 3; do
        times+=("$(swap_seconds linux-qemu "${qemu[@]}")")
    done
    peer=$(least "${times[@]}")
    "${boot[@]}" --limit 1 </dev/null >/dev/null # so that no Verilog is compiled during a measurement
    for engine in model rtl; do
        own=$(swap_seconds "linux-$engine" "${boot[@]}" --engine $engine)
        row $engine "$(calculate "$own / $peer" 1)" "" "$own s against $peer s"
    done
}
