// What mmulab recorded, as sim/report/page/panels.c writes it. The player only draws this: it works
// out no translation, victim or figure of its own.

/**
 * @typedef {{size: number, ways: number, hidden: boolean}} TlbShape
 * @typedef {{mode: string, lastLevel: number, tlbs: TlbShape[], frames: number, policy?: string,
 *   guest: boolean, severalProcesses: boolean}} Machine
 *
 * @typedef {{name: string, value: string, bits: string}} Field
 * @typedef {{number: string, process?: string, op: string, va: string, page?: string,
 *   rows: Field[]}} Reference
 * @typedef {{hit: boolean, fault: string, victim?: string, cycles: string,
 *   completed: boolean}} Result
 * @typedef {{lookedUp: boolean, hits: boolean[], entries: number[], walked: number, table: number,
 *   frame?: string, trapped: boolean}} Marks
 *
 * @typedef {{key: string, page?: string, frame?: string, asid?: string, flags?: string,
 *   size?: string}} TlbEntry
 * @typedef {{key: string, value: string, table?: string, frame?: string, flags?: string,
 *   size?: string, block?: string}} Pte
 * @typedef {{base: string, level: number, index: string, length: number, more: boolean,
 *   rows: Pte[]}} Table
 * @typedef {{key: string, page?: string, process?: string}} Place
 * @typedef {Place & {use: string, bits?: string, sharers?: number, note?: string}} Frame
 * @typedef {{key: string, end: string, bytes: number, size: string, process?: string}} Partition
 *
 * @typedef {object} Step
 * @property {string} kind one of STEP_KINDS in sim/report/story/step.h
 * @property {string} cycle
 * @property {string} cycles
 * @property {string} text
 * @property {Reference} reference
 * @property {Result | null} result at the reference's last step
 * @property {Marks} marks
 * @property {{pa: string, rows: Field[]} | null} physical
 * @property {{root: string, length: string, asid: string}} context
 * @property {{rows: TlbEntry[]}} tlb
 * @property {{rows: TlbEntry[]}} l2Tlb
 * @property {{rows: Table[]}} path
 * @property {{rows: Frame[], hand?: string, heading?: string}} frames
 * @property {{rows: Place[], order?: string, more?: boolean}} queue
 * @property {{rows: Place[], activity: string, requests: number, used: string, moving?: Place,
 *   frame?: string}} disk
 * @property {{rows: Partition[], more: boolean}} partitions
 * @property {{ns: number, eat: string, withoutDisk: string, references: string, misses: string,
 *   faults: string}} totals
 *
 * @typedef {{machine: Machine, steps: Step[]}} Recording
 */

/**
 * A step has only what differs from the one before. A number in a step or in `rows` stands for that
 * value of the pool.
 * @param {string} json
 * @returns {Recording}
 */
export function readRecording(json) {
  const { machine, pool, steps } = JSON.parse(json);
  let standing = {};

  for (const value of pool) {
    if (value.rows) value.rows = value.rows.map((/** @type {number} */ row) => pool[row]);
  }
  return {
    machine,
    steps: steps.map((/** @type {object} */ changes) => {
      const parts = Object.entries(changes).map(([name, part]) => [
        name,
        typeof part === 'number' ? pool[part] : part,
      ]);

      standing = { ...standing, ...Object.fromEntries(parts) };
      return standing;
    }),
  };
}

/**
 * The steps of each reference, by its number. Those of other processes may come in between.
 * @param {Step[]} steps
 */
export function stepsByReference(steps) {
  /** @type {Map<string, number[]>} */
  const references = new Map();

  steps.forEach((step, position) => {
    const own = references.get(step.reference.number) ?? [];

    if (!own.length || !steps[own[own.length - 1]].result) own.push(position);
    references.set(step.reference.number, own);
  });
  return references;
}

/**
 * The steps at which each kind of button stops, in order.
 * @param {Step[]} steps
 * @param {Map<string, number[]>} references
 * @returns {Record<string, number[]>}
 */
export function findStops(steps, references) {
  /**
   * @param {string} kind
   * @param {(result: Result, reference: Reference) => boolean} wanted
   */
  const firstOfKind = (kind, wanted) =>
    [...references.values()]
      .flatMap((own) => {
        const { result, reference } = steps[own[own.length - 1]];

        return result && wanted(result, reference)
          ? (own.find((at) => steps[at].kind === kind) ?? [])
          : [];
      })
      .sort((a, b) => a - b);
  const all = [...steps.keys()];

  return {
    step: all,
    reference: all.filter((at) => at === 0 || steps[at].result),
    miss: firstOfKind('lookup', (result, reference) => !result.hit && reference.page !== undefined),
    fault: firstOfKind('trap', (result) => result.fault !== 'none'),
  };
}
