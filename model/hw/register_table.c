#include "model/hw/register_table.h"

#include "model/base/allocate.h"
#include "model/hw/address_check.h"
#include "model/hw/walker.h"

#include <stdlib.h>
#include <string.h>

void register_table_create(struct register_table *table, const struct mmu_parameters *parameters)
{
    table->parameters = parameters;
    table->count = parameters->mode == MODE_REGISTERS ? page_number(parameters, UINT64_MAX) + 1 : 0;
    table->ptes = allocate(table->count, sizeof(pte_t));
}

void register_table_destroy(struct register_table *table)
{
    free(table->ptes);
}

enum outcome register_table_translate(const struct register_table *table,
                                      const struct request *request, paddr_t *pa, pte_t *updated)
{
    const struct mmu_parameters *parameters = table->parameters;
    struct walk_position last_level = {.flags = ROOT_FLAGS};
    struct walk_step step =
        walk_step(parameters, request, last_level, *register_for(table, request->va));

    *pa = physical_address(parameters, step.translation, request->va);
    *updated = step.updated;
    if (!address_exists(parameters, request) || step.action == WALK_FAULT)
        return OUTCOME_PAGE_FAULT;
    return OUTCOME_DONE;
}

/* ---- At the pins ---- */

struct register_table_module {
    struct module module;
    struct register_table_ports ports;
    struct register_table *table;
    pte_t updated_pte;
};

static void evaluate(struct module *module)
{
    struct register_table_module *self = (struct register_table_module *)module;
    const struct register_table_ports *port = &self->ports;
    struct request request = request_at(&port->request);
    paddr_t pa;

    set(port->outcome_o, register_table_translate(self->table, &request, &pa, &self->updated_pte));
    set(port->pa_o, low_bits(pa, self->table->parameters->pa_bits));
    set(port->pte_o, *register_for(self->table, request.va));
}

static void on_edge(struct module *module)
{
    struct register_table_module *self = (struct register_table_module *)module;
    const struct register_table_ports *port = &self->ports;
    pte_t *pte = register_for(self->table, get(port->request.va_i));

    if (get(port->translate_i) && get(port->outcome_o) == OUTCOME_DONE)
        *pte = self->updated_pte;
    if (get(port->write_i))
        *pte = get(port->write_pte_i);
    if (get(port->rst_i))
        memset(self->table->ptes, 0, self->table->count * sizeof(pte_t));
    module_wake(module);
}

void register_table_module_add(struct module *parent, struct register_table *table,
                               struct register_table_ports ports)
{
    struct register_table_module *self =
        module_add(parent, "register_table", (struct module_type){sizeof *self, evaluate, on_edge});

    self->ports = ports;
    self->table = table;
    REGISTER_TABLE_PORTS(BIND_PORT)
    request_bind(&self->module, &ports.request);
    for (size_t page = 0; page < table->count; page++)
        module_show(&self->module, "pte_q", (int)page, 64, &table->ptes[page]);
}
