/* A 16550 UART. It sends a byte in no time. It asks for input only while the guest is listening,
 * by interrupt or by polling, so none is lost to a driver that is still starting. */
#pragma once

#include "model/base/timers.h"
#include "model/dev/board/wire.h"

enum { SERIAL_NOTHING = -1, SERIAL_CLOSED = -2 };

/* The other end of the cable. */
struct serial_port {
    void (*send)(struct serial_port *port, uint8_t byte);
    int (*receive)(struct serial_port *port); /* a byte, SERIAL_NOTHING or SERIAL_CLOSED */
};

struct uart {
    const cycles_t *now;
    struct timers *timers;
    struct serial_port *port;
    struct wire interrupt;

    uint8_t ier, lcr, mcr, scratch, divisor[2];
    bool fifos_enabled;
    bool sent; /* the transmitter's interrupt: its register has become empty */
    bool data_ready, closed;
    uint8_t received;
    unsigned polls; /* reads of the line status that no byte sent accounts for */
    unsigned burst; /* bytes received since the last pause */
    struct timer listen;
};

/* Once the first group of members is filled in. */
void uart_reset(struct uart *uart);

uint8_t uart_load(struct uart *uart, uint64_t offset);
void uart_store(struct uart *uart, uint64_t offset, uint8_t value);
