#include "sim/wave/wave_ports.h"

#include "model/observer.h"

#include <inttypes.h>

static struct wave_signal pin(const struct wave_signals *signals, const char *name)
{
    const struct wave_signal *found = wave_signals_find(signals, name);

    return found ? *found : (struct wave_signal){.spelling = BY_NAME};
}

void wave_ports_init(struct wave_ports *ports, struct wave_signals *signals)
{
    *ports = (struct wave_ports){
        .request = pin(signals, "mmu.req_valid_i"),
        .answer = pin(signals, "mmu.resp_valid_o"),
        .hit = pin(signals, "mmu.resp_tlb_hit_o"),
        .outcome = pin(signals, "mmu.resp_outcome_o"),
        .cause = pin(signals, "mmu.resp_cause_o_name"),
        .address = pin(signals, "mmu.resp_pa_o"),
        .lacks_tlb = wave_signals_find(signals, "mmu.base_limit.pa_o") ||
                     wave_signals_find(signals, "mmu.register_table.pa_o"),
        .walker = {.valid = pin(signals, "mmu.mem_req_valid_o"),
                   .write = pin(signals, "mmu.mem_req_write_o"),
                   .address = pin(signals, "mmu.mem_req_addr_o"),
                   .answered = pin(signals, "mmu.mem_resp_valid_i")},
        .cache = {.valid = pin(signals, "mmu.data_req_valid_o"),
                  .write = pin(signals, "mmu.data_req_write_o"),
                  .address = pin(signals, "mmu.data_req_addr_o"),
                  .answered = pin(signals, "mmu.data_resp_valid_i")},
    };
    wave_signals_add_painted(signals, "port.tlb", &ports->tlb);
    wave_signals_add_painted(signals, "port.answer", &ports->result.text);
    wave_signals_add_painted(signals, "port.pte_address", &ports->walker.access.text);
    wave_signals_add_painted(signals, "port.data_address", &ports->cache.access.text);
}

/* An access shows from its request to its response. */
static void update_memory_port(struct memory_port *port)
{
    if (wave_signal_number(&port->valid))
        set_label(&port->access, "%s%" PRIX64,
                  wave_signal_number(&port->write) ? PAINT_PURPLE : PAINT_AMBER,
                  wave_signal_number(&port->address));
    else if (port->was_answered)
        port->access.text = NULL;
    port->was_answered = wave_signal_number(&port->answered);
}

static void show_answer(struct wave_ports *ports)
{
    uint64_t outcome = wave_signal_number(&ports->outcome);

    if (!ports->lacks_tlb)
        ports->tlb = wave_signal_number(&ports->hit) ? PAINT_GREEN "hit" : PAINT_AMBER "miss";
    if (outcome == OUTCOME_DONE)
        set_label(&ports->result, PAINT_GREEN "0x%" PRIx64, wave_signal_number(&ports->address));
    else if (outcome == OUTCOME_TLB_MISS)
        set_label(&ports->result, PAINT_AMBER "TLB miss");
    else
        set_label(&ports->result, PAINT_RED "%s", wave_signal_text(&ports->cause));
}

void wave_ports_update(struct wave_ports *ports)
{
    bool requested = wave_signal_number(&ports->request);

    /* An answer shows until the next request, which may come in the very same cycle. */
    if (wave_signal_number(&ports->answer))
        show_answer(ports);
    else if (requested || ports->was_requested)
        ports->tlb = ports->result.text = NULL;
    ports->was_requested = requested;
    update_memory_port(&ports->walker);
    update_memory_port(&ports->cache);
}
