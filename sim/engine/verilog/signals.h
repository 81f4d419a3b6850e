/* Part of shim.cpp: finds every signal of a build with public signals, in one of two ways. */
#pragma once

/* A longer array would swamp a waveform, but the player needs every entry and page register. */
static int most_words(const std::string &name)
{
    bool played = name.find("tlb.") != name.npos || name.find("register_table.") != name.npos;

    return played ? 4096 : 64;
}

static std::string word_name(const std::string &array, int index)
{
    return array + "[" + std::to_string(index) + "]";
}

#ifdef UNDOCUMENTED

/* Verilator's table of variables says where each one is, so a probe costs nothing. */
class Signals
{
  public:
    void each(VerilatedContext &verilator, signal_visitor *visit, void *context)
    {
        for (const auto &scope : *verilator.scopeNameMap()) {
            std::string name = scope.first;

            if (!scope.second->varsp() || name.compare(0, 3, "mmu") != 0)
                continue;
            for (const auto &variable : *scope.second->varsp())
                one(name + "." + variable.first, variable.second, visit, context);
        }
    }

    void refresh()
    {
    }

  private:
    /* Since 5.034, and before. */
    template <class Variable>
    static auto width_of(const Variable &variable, int) -> decltype(variable.entBits())
    {
        return variable.entBits();
    }

    template <class Variable> static int width_of(const Variable &variable, long)
    {
        return variable.packed().elements();
    }

    static void one(const std::string &name, const VerilatedVar &variable, signal_visitor *visit,
                    void *context)
    {
        unsigned width = width_of(variable, 0);

        if (variable.isParam() || variable.vltype() > VLVT_WDATA)
            return;
        if (variable.udims() == 0)
            visit(context, name.c_str(), width, variable.datap());
        if (variable.udims() != 1 || variable.elements(1) > most_words(name))
            return;
        for (int i = variable.low(1); i <= variable.high(1); i++)
            visit(context, word_name(name, i).c_str(), width,
                  variable.datapAdjustIndex(variable.datap(), 1, i));
    }
};

#else

#include <deque>
#include <verilated_vpi.cpp>

/* The standard VPI gives values but no addresses, so each probe is a copy, kept up to date. */
class Signals
{
  public:
    void each(VerilatedContext &verilator, signal_visitor *visit, void *context)
    {
        Verilated::threadContextp(&verilator);
        verilator.fatalOnVpiError(false);
        add_scope(vpi_handle_by_name(const_cast<char *>("mmu"), nullptr));
        refresh();
        for (const Copy &copy : copies)
            visit(context, copy.name.c_str(), copy.width, copy.words.data());
    }

    void refresh()
    {
        for (Copy &copy : copies) {
            s_vpi_value value = {vpiVectorVal};

            vpi_get_value(copy.signal, &value);
            for (size_t i = 0; value.value.vector && i < copy.words.size(); i++)
                copy.words[i] = value.value.vector[i].aval;
        }
    }

  private:
    struct Copy {
        vpiHandle signal;
        std::string name;
        unsigned width;
        std::vector<uint32_t> words;
    };
    std::deque<Copy> copies;

    static std::vector<vpiHandle> all(int type, vpiHandle parent)
    {
        std::vector<vpiHandle> found;
        vpiHandle iterator = vpi_iterate(type, parent);

        for (vpiHandle each; iterator && (each = vpi_scan(iterator));)
            found.push_back(each);
        return found;
    }

    void add(vpiHandle signal, const std::string &name)
    {
        unsigned width = vpi_get(vpiSize, signal);

        copies.push_back({signal, name, width, std::vector<uint32_t>((width + 31) / 32)});
    }

    static int bound(vpiHandle array, int side)
    {
        s_vpi_value value = {vpiIntVal};

        vpi_get_value(vpi_handle(side, array), &value);
        return value.value.integer;
    }

    void add_array(vpiHandle array, const std::string &name)
    {
        int low = std::min(bound(array, vpiLeftRange), bound(array, vpiRightRange));
        int count = vpi_get(vpiSize, array);

        for (int i = low; count <= most_words(name) && i < low + count; i++) {
            vpiHandle word = vpi_handle_by_index(array, i);

            if (word && !is_array(word))
                add(word, word_name(name, i));
        }
    }

    static bool is_array(vpiHandle signal)
    {
        int type = vpi_get(vpiType, signal);

        return type == vpiMemory || type == vpiRegArray || type == vpiNetArray;
    }

    void add_scope(vpiHandle scope)
    {
        std::string path = vpi_get_str(vpiFullName, scope);

        for (vpiHandle signal : all(vpiReg, scope)) {
            std::string name = path + "." + vpi_get_str(vpiName, signal);

            if (is_array(signal))
                add_array(signal, name);
            else if (vpi_get(vpiType, signal) != vpiParameter)
                add(signal, name);
        }
        for (vpiHandle inner : all(vpiInternalScope, scope))
            add_scope(inner);
    }
};

#endif
