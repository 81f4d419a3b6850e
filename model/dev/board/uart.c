#include "model/dev/board/uart.h"

/* The registers. IIR is FCR to a store. With LCR_DIVISOR the first two are the divisor. */
enum { DATA, IER, IIR, LCR, MCR, LSR, MSR, SCRATCH, REGISTERS };

enum { IER_RECEIVED = 1, IER_SENT = 2, IER_ALL = 0xf };
enum { IIR_NONE = 1, IIR_SENT = 2, IIR_RECEIVED = 4, IIR_FIFOS = 0xc0 };
enum { FCR_ENABLE = 1, LCR_DIVISOR = 0x80, MCR_LOOPBACK = 0x10, MCR_ALL = 0x1f };
enum { LSR_DATA_READY = 1, LSR_TRANSMITTER_EMPTY = 0x60, MSR_CONNECTED = 0xb0 };

/* Input comes a line at a time, with a pause in which the guest can act on it. */
enum { PAUSE_CYCLES = 500000, LONGEST_BURST = 256 };
/* A guest that reads the line status this often, and sends nothing, is waiting for input. */
enum { POLLS_OF_A_READER = 16 };

static uint8_t cause(const struct uart *uart)
{
    if (uart->data_ready && uart->ier & IER_RECEIVED)
        return IIR_RECEIVED;
    return uart->sent && uart->ier & IER_SENT ? IIR_SENT : IIR_NONE;
}

static void update(struct uart *uart)
{
    bool listening = uart->ier & IER_RECEIVED && !uart->data_ready && !uart->closed;

    /* Linux masks the interrupt around each message. The pause goes on meanwhile. */
    if (listening && !uart->listen.set)
        timer_set(uart->timers, &uart->listen, *uart->now + PAUSE_CYCLES);
    wire_drive(&uart->interrupt, cause(uart) != IIR_NONE);
}

static void receive(struct uart *uart)
{
    if (uart->data_ready || uart->closed || uart->mcr & MCR_LOOPBACK)
        return;

    int byte = uart->port->receive(uart->port);

    uart->closed = byte == SERIAL_CLOSED;
    uart->data_ready = byte >= 0;
    if (uart->data_ready) {
        uart->received = (uint8_t)byte;
        update(uart);
    }
}

static void end_pause(struct timer *timer)
{
    struct uart *uart = CONTAINER_OF(timer, struct uart, listen);

    if (!(uart->ier & IER_RECEIVED))
        return;
    receive(uart);
    if (!uart->data_ready && !uart->closed)
        timer_set(uart->timers, timer, *uart->now + PAUSE_CYCLES);
}

void uart_reset(struct uart *uart)
{
    uart->listen.fire = end_pause;
}

static uint8_t take_byte(struct uart *uart)
{
    uint8_t byte = uart->received;

    if (!uart->data_ready)
        return 0;
    uart->data_ready = false;
    if (byte != '\n' && ++uart->burst < LONGEST_BURST)
        receive(uart);
    else
        uart->burst = 0;
    update(uart);
    return byte;
}

static uint8_t identify_interrupt(struct uart *uart)
{
    uint8_t found = cause(uart);

    if (found == IIR_SENT) {
        uart->sent = false;
        update(uart);
    }
    return (uint8_t)(found | (uart->fifos_enabled ? IIR_FIFOS : 0));
}

static uint8_t line_status(struct uart *uart)
{
    if (++uart->polls >= POLLS_OF_A_READER) {
        uart->polls = 0;
        receive(uart);
    }
    return LSR_TRANSMITTER_EMPTY | (uart->data_ready ? LSR_DATA_READY : 0);
}

/* In loopback DTR, RTS, OUT1 and OUT2 come back as DSR, CTS, RI and DCD. */
static uint8_t modem_status(uint8_t mcr)
{
    if (!(mcr & MCR_LOOPBACK))
        return MSR_CONNECTED;
    return (uint8_t)((mcr & 1) << 5 | (mcr & 2) << 3 | (mcr & 0xc) << 4);
}

uint8_t uart_load(struct uart *uart, uint64_t offset)
{
    offset %= REGISTERS;
    if (offset <= IER && uart->lcr & LCR_DIVISOR)
        return uart->divisor[offset];
    switch (offset) {
    case DATA:
        return take_byte(uart);
    case IER:
        return uart->ier;
    case IIR:
        return identify_interrupt(uart);
    case LCR:
        return uart->lcr;
    case MCR:
        return uart->mcr;
    case LSR:
        return line_status(uart);
    case MSR:
        return modem_status(uart->mcr);
    default:
        return uart->scratch;
    }
}

static void send(struct uart *uart, uint8_t byte)
{
    if (uart->mcr & MCR_LOOPBACK) {
        uart->received = byte;
        uart->data_ready = true;
    } else {
        uart->port->send(uart->port, byte);
    }
    uart->sent = true;
}

static void enable_interrupts(struct uart *uart, uint8_t value)
{
    if (value & ~uart->ier & IER_SENT)
        uart->sent = true;
    uart->ier = value & IER_ALL;
}

void uart_store(struct uart *uart, uint64_t offset, uint8_t value)
{
    offset %= REGISTERS;
    uart->polls = offset == DATA && uart->polls ? uart->polls - 1 : 0;
    if (offset <= IER && uart->lcr & LCR_DIVISOR)
        uart->divisor[offset] = value;
    else if (offset == DATA)
        send(uart, value);
    else if (offset == IER)
        enable_interrupts(uart, value);
    else if (offset == IIR)
        uart->fifos_enabled = value & FCR_ENABLE;
    else if (offset == LCR)
        uart->lcr = value;
    else if (offset == MCR)
        uart->mcr = value & MCR_ALL;
    else if (offset == SCRATCH)
        uart->scratch = value;
    update(uart);
}
