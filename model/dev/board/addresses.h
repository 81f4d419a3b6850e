/* Where everything is on the board. The addresses are those of QEMU's `virt`. */
#pragma once

#define TEST_BASE   0x00100000U
#define TEST_SIZE   0x1000U
#define CLINT_BASE  0x02000000U
#define CLINT_SIZE  0x10000U
#define PLIC_BASE   0x0c000000U
#define PLIC_SIZE   0x600000U
#define UART_BASE   0x10000000U
#define UART_SIZE   0x100U
#define VIRTIO_BASE 0x10001000U
#define VIRTIO_SIZE 0x1000U
#define RAM_BASE    0x80000000U

/* Sources of the PLIC. */
enum { VIRTIO_INTERRUPT = 1, UART_INTERRUPT = 10 };
