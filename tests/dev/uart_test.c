#include "model/dev/board/uart.h"
#include "tests/dev/pins.h"

#include <criterion/criterion.h>

enum { DATA, IER, IIR, LCR, MCR, LSR };

static cycles_t now;
static struct timers timers;
static struct uart uart;
static bool interrupt;
static const char *input = "ab\nc";
static char output[128];
static size_t printed, asked;

static void send(struct serial_port *port, uint8_t byte)
{
    (void)port;
    output[printed++] = (char)byte;
}

static int receive(struct serial_port *port)
{
    (void)port;
    asked++;
    return *input ? *input++ : SERIAL_CLOSED;
}

static void start(void)
{
    static struct serial_port port = {send, receive};

    timers_init(&timers);
    uart = (struct uart){&now, &timers, &port, .interrupt = wire_to(&interrupt)};
    uart_reset(&uart);
}

TestSuite(dev_uart, .init = start);

Test(dev_uart, a_driver_that_only_starts_and_prints_takes_no_input)
{
    uart_store(&uart, LCR, 0x80);
    uart_store(&uart, DATA, 3);
    uart_store(&uart, LCR, 3);
    uart_load(&uart, DATA);
    for (int i = 0; i < 100; i++) {
        cr_assert_eq(uart_load(&uart, LSR), 0x60);
        uart_store(&uart, DATA, 'x');
    }
    cr_assert_eq(printed, 100);
    cr_assert_eq(asked, 0);
    cr_assert_eq(timers.next_due, NEVER);
}

Test(dev_uart, a_guest_that_polls_between_its_prints_gets_input)
{
    while (!(uart_load(&uart, LSR) & 1)) {
        cr_assert_lt(printed, 50);
        uart_load(&uart, LSR);
        uart_store(&uart, DATA, '.');
    }
    cr_assert_eq(uart_load(&uart, DATA), 'a');
}

Test(dev_uart, input_interrupts_a_line_at_a_time_and_then_no_timer_is_left)
{
    uart_store(&uart, IER, 1);
    timers_fire_next(&timers);
    for (const char *line = "ab\n"; *line; line++) {
        cr_assert(interrupt);
        cr_assert_eq(uart_load(&uart, IIR), 4);
        cr_assert_eq(uart_load(&uart, DATA), *line);
    }
    cr_assert_not(interrupt);
    timers_fire_next(&timers);
    cr_assert_eq(uart_load(&uart, DATA), 'c');
    cr_assert_eq(timers.next_due, NEVER);
}

Test(dev_uart, the_transmitter_interrupts_until_that_is_read)
{
    uart_store(&uart, IIR, 1);
    uart_store(&uart, IER, 2);
    cr_assert(interrupt);
    cr_assert_eq(uart_load(&uart, IIR), 0xc2);
    cr_assert_not(interrupt);
    cr_assert_eq(uart_load(&uart, IIR), 0xc1);
    uart_store(&uart, DATA, 'x');
    cr_assert(interrupt);
}

Test(dev_uart, loopback_keeps_a_byte_off_the_console)
{
    uart_store(&uart, MCR, 0x10);
    uart_store(&uart, DATA, 'z');
    cr_assert_eq(uart_load(&uart, DATA), 'z');
    cr_assert_eq(printed + asked, 0);
}
