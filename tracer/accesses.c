/* Adds code to each block of the program that notes its accesses. The code makes no calls: it
 * stores a word for each access, once the access has been made, so one that faults is left out. */
#include "tracer/tracer.h"

#include <pub_tool_libcassert.h>
#include <pub_tool_machine.h>

struct builder {
    IRSB *block;
    IRExpr *next; /* holds next_word */
    UInt unsaved; /* words stored past it */
    /* A read is held back, because a write to the same bytes makes the two a modify. */
    IRExpr *read;
    UInt read_size;
};

static IRExpr *word(uint64_t value)
{
    return IRExpr_Const(IRConst_U64(value));
}

/* Valgrind wants each intermediate value in a variable. */
static IRExpr *compute(struct builder *builder, IRExpr *value)
{
    IRTemp variable = newIRTemp(builder->block->tyenv, typeOfIRExpr(builder->block->tyenv, value));

    addStmtToIRSB(builder->block, IRStmt_WrTmp(variable, value));
    return IRExpr_RdTmp(variable);
}

static IRExpr *load_next(struct builder *builder)
{
    return compute(builder, IRExpr_Load(Iend_LE, Ity_I64, word((Addr)&next_word)));
}

static IRExpr *past_unsaved(struct builder *builder)
{
    return compute(builder, IRExpr_Binop(Iop_Add64, builder->next,
                                         word(builder->unsaved * sizeof *next_word)));
}

static void store(struct builder *builder, IRExpr *address, IRExpr *value)
{
    addStmtToIRSB(builder->block, IRStmt_Store(Iend_LE, address, value));
}

static void note_word(struct builder *builder, IRExpr *value)
{
    store(builder, past_unsaved(builder), value);
    builder->unsaved++;
}

static void note(struct builder *builder, enum traced_access kind, IRExpr *address, UInt size)
{
    uint64_t tag = access_tag(kind, size < LARGEST_ACCESS ? size : LARGEST_ACCESS);

    note_word(builder, compute(builder, IRExpr_Binop(Iop_Or64, address, word(tag))));
}

static void release_read(struct builder *builder)
{
    if (builder->read)
        note(builder, TRACED_READ, builder->read, builder->read_size);
    builder->read = NULL;
}

static void note_read(struct builder *builder, IRExpr *address, UInt size)
{
    release_read(builder);
    builder->read = address;
    builder->read_size = size;
}

static void note_write(struct builder *builder, IRExpr *address, UInt size)
{
    Bool modifies = builder->read && builder->read_size == size && eqIRAtom(builder->read, address);

    if (modifies)
        builder->read = NULL;
    release_read(builder);
    note(builder, modifies ? TRACED_MODIFY : TRACED_WRITE, address, size);
}

/* The word is stored in any case, and kept only if the access was made. */
static void note_if(struct builder *builder, IRExpr *condition, enum traced_access kind,
                    IRExpr *address, UInt size)
{
    release_read(builder);

    IRExpr *without = past_unsaved(builder);

    note(builder, kind, address, size);
    builder->next = compute(builder, IRExpr_ITE(condition, past_unsaved(builder), without));
    builder->unsaved = 0;
}

/* Before anything that may leave the block. */
static void save_next(struct builder *builder)
{
    store(builder, word((Addr)&next_word), past_unsaved(builder));
}

static void make_room(struct builder *builder, Int words)
{
    IRDirty *send = unsafeIRDirty_0_N(0, "send_accesses", VG_(fnptr_to_fnentry)(send_accesses),
                                      mkIRExprVec_0());

    tl_assert(words < (Int)MOST_ACCESSES);
    send->guard = compute(builder, IRExpr_Binop(Iop_CmpLT64U, word((Addr)(end_of_words - words)),
                                                load_next(builder)));
    /* Or the load below would be taken for a repeat of the one above. */
    send->mFx = Ifx_Modify;
    send->mAddr = word((Addr)&next_word);
    send->mSize = sizeof next_word;
    addStmtToIRSB(builder->block, IRStmt_Dirty(send));
    builder->next = load_next(builder);
}

static UInt size_of(const struct builder *builder, const IRExpr *value)
{
    return (UInt)sizeofIRType(typeOfIRExpr(builder->block->tyenv, value));
}

static void note_guarded_load(struct builder *builder, const IRLoadG *load)
{
    IRType widened, loaded;

    typeOfIRLoadGOp(load->cvt, &widened, &loaded);
    note_if(builder, load->guard, TRACED_READ, load->addr, (UInt)sizeofIRType(loaded));
}

/* An instruction that Valgrind carries out by calling a function. */
static void note_helper(struct builder *builder, const IRDirty *call)
{
    static const enum traced_access kinds[] = {TRACED_READ, TRACED_WRITE, TRACED_MODIFY};

    note_if(builder, call->guard, kinds[call->mFx - Ifx_Read], call->mAddr, (UInt)call->mSize);
}

static Bool accesses_memory(const IRStmt *statement)
{
    switch (statement->tag) {
    case Ist_WrTmp:
        return statement->Ist.WrTmp.data->tag == Iex_Load;
    case Ist_Dirty:
        return statement->Ist.Dirty.details->mFx != Ifx_None;
    default:
        return statement->tag == Ist_Store || statement->tag == Ist_StoreG ||
               statement->tag == Ist_LoadG || statement->tag == Ist_CAS ||
               statement->tag == Ist_LLSC;
    }
}

static void note_access(struct builder *builder, const IRStmt *statement)
{
    if (statement->tag == Ist_WrTmp) {
        const IRExpr *load = statement->Ist.WrTmp.data;

        note_read(builder, load->Iex.Load.addr, size_of(builder, load));
    } else if (statement->tag == Ist_Store) {
        note_write(builder, statement->Ist.Store.addr, size_of(builder, statement->Ist.Store.data));
    } else if (statement->tag == Ist_LoadG) {
        note_guarded_load(builder, statement->Ist.LoadG.details);
    } else if (statement->tag == Ist_StoreG) {
        const IRStoreG *write = statement->Ist.StoreG.details;

        note_if(builder, write->guard, TRACED_WRITE, write->addr, size_of(builder, write->data));
    } else if (statement->tag == Ist_CAS) {
        const IRCAS *swap = statement->Ist.CAS.details;
        UInt size = size_of(builder, swap->dataLo) * (swap->dataHi ? 2 : 1);

        /* A locked instruction comes as a read and then a swap, but it is one modify. */
        if (!builder->read || !eqIRAtom(builder->read, swap->addr))
            note_read(builder, swap->addr, size);
        note_write(builder, swap->addr, size);
    } else if (statement->tag == Ist_Dirty) {
        note_helper(builder, statement->Ist.Dirty.details);
    } else if (statement->Ist.LLSC.storedata) {
        note_write(builder, statement->Ist.LLSC.addr,
                   size_of(builder, statement->Ist.LLSC.storedata));
    } else {
        note_read(builder, statement->Ist.LLSC.addr,
                  size_of(builder, IRExpr_RdTmp(statement->Ist.LLSC.result)));
    }
}

static void copy_and_note(struct builder *builder, IRStmt *statement)
{
    if (statement->tag == Ist_IMark || statement->tag == Ist_Exit)
        release_read(builder);
    if (statement->tag == Ist_Exit || accesses_memory(statement))
        save_next(builder);
    addStmtToIRSB(builder->block, statement);
    if (accesses_memory(statement))
        note_access(builder, statement);
    if (statement->tag == Ist_IMark && statement->Ist.IMark.len > 0)
        note_word(builder, word(access_tag(TRACED_FETCH, statement->Ist.IMark.len) |
                                statement->Ist.IMark.addr));
}

IRSB *instrument(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                 const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                 IRType host_word)
{
    struct builder builder = {.block = deepCopyIRSBExceptStmts(block)};
    Int i = 0, words = 0;

    (void)closure, (void)layout, (void)extents, (void)host, (void)guest_word, (void)host_word;
    /* What comes before the first instruction is Valgrind's own. */
    for (; i < block->stmts_used && block->stmts[i]->tag != Ist_IMark; i++)
        addStmtToIRSB(builder.block, block->stmts[i]);
    for (Int j = i; j < block->stmts_used; j++)
        words += block->stmts[j]->tag == Ist_IMark || accesses_memory(block->stmts[j]);
    make_room(&builder, words);
    for (; i < block->stmts_used; i++)
        copy_and_note(&builder, block->stmts[i]);
    release_read(&builder);
    save_next(&builder);
    return builder.block;
}
