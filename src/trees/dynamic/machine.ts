// How the state of a module changes when events fail.
import type { ModuleElement } from './graph.js';

/**
 * One integer for each node. Its low bits are the flags below. For a spare gate, the higher bits say which input is in
 * use.
 */
export type State = number[];

export const FAILED = 1;
/** It can no longer fail, as a priority AND whose inputs came in the wrong order. */
export const CANNOT_FAIL = 2;
/** It is in service, and not waiting as a spare or as part of one. */
export const IN_SERVICE = 4;
/** A spare gate has claimed it. */
export const TAKEN = 8;
const FLAG_BITS = 4;

export class StateMachine {
  /** The module's nodes, renumbered in the same order. The last is its output. */
  readonly elements: ModuleElement[];
  readonly root: number;
  private readonly dependents: number[];
  private readonly sequences: number[];
  /** The gates that can put their inputs into service, from the top down. */
  private readonly activationOrder: number[];
  // Arrays that each call reuses: the gates whose inputs have changed, the nodes still to visit, and a key's characters.
  private readonly touched: Uint8Array;
  private readonly queue: Int32Array;
  private queued = 0;
  private readonly codes: number[];

  constructor(elements: ModuleElement[]) {
    this.elements = elements;
    const those = (test: (element: ModuleElement) => boolean): number[] =>
      elements.flatMap((element, i) => (test(element) ? i : []));
    this.root = elements.length - 1;
    this.dependents = those(({ triggers }) => triggers.length > 0);
    this.sequences = those(({ type }) => type === 'sequence');
    this.activationOrder = those(
      ({ type, canBeDormant }) => type === 'spare' || (canBeDormant && type !== 'event'),
    ).reverse();
    this.touched = new Uint8Array(elements.length);
    this.queue = new Int32Array(elements.length);
    this.codes = elements.map(() => 0);
  }

  /** The state at time 0, when these events have failed. */
  start(failed: readonly number[]): State {
    const state = this.elements.map(({ type, rate, triggers, canBeDormant }) => {
      const neverFails = type === 'event' && rate === 0 && triggers.length === 0;
      return (canBeDormant ? 0 : IN_SERVICE) | (neverFails ? CANNOT_FAIL : 0);
    });
    for (const { type, inputs } of this.elements) if (type === 'spare') state[inputs[0]] |= TAKEN;
    this.activate(state);
    for (const event of failed) state[event] = (state[event] & ~CANNOT_FAIL) | FAILED;
    this.touched.fill(1);
    this.propagate(state);
    return state;
  }

  /** Fails the event, in place, with all that follows at that instant. False if a sequence does not allow it. */
  fail(state: State, event: number): boolean {
    this.mark(state, event, FAILED);
    this.propagate(state);
    return this.sequences.every((i) => isInOrder(state, this.elements[i].inputs));
  }

  /**
   * What of the state can still bear on the output, as one character for each node: \0 for a node that has failed or
   * no longer matters. States with the same key have the same future.
   */
  stateKey(state: State): string {
    const { elements, queue, codes } = this;
    for (let i = 0; i < codes.length; i++) codes[i] = 0;
    this.queued = 0;
    this.follow(state, this.root);
    for (let next = 0; next < this.queued; next++) {
      const word = state[queue[next]];
      const { type, inputs, triggers, controllingGates } = elements[queue[next]];
      if (type === 'spare') {
        this.follow(state, inputs[word >> FLAG_BITS]);
        for (const input of inputs) if (!(state[input] & TAKEN)) this.follow(state, input);
      } else if (!(word & CANNOT_FAIL))
        for (const cause of type === 'event' ? triggers : inputs) this.follow(state, cause);
      for (const controller of controllingGates)
        if (!(word & IN_SERVICE) || elements[controller].type === 'sequence') this.follow(state, controller);
    }
    return String.fromCharCode.apply(null, codes);
  }

  private follow(state: State, i: number): void {
    if (this.codes[i] !== 0 || state[i] & FAILED) return;
    // The node has not failed, so that bit is free. Setting it makes sure that the code is not 0.
    this.codes[i] = state[i] | FAILED;
    this.queue[this.queued++] = i;
  }

  private mark(state: State, i: number, flag: number): void {
    state[i] |= flag;
    for (const parent of this.elements[i].parents) this.touched[parent] = 1;
  }

  /** Propagates failures within one instant: up through the gates, then to the events that they trigger, and again. */
  private propagate(state: State): void {
    const { elements, touched, queue } = this;
    for (let again = true; again;) {
      for (let i = 0; i < elements.length; i++) {
        if (touched[i] && !(state[i] & (FAILED | CANNOT_FAIL)) && this.fails(state, i)) this.mark(state, i, FAILED);
      }
      let forced = 0;
      for (const event of this.dependents) if (this.isForced(state, event)) queue[forced++] = event;
      for (let n = 0; n < forced; n++) this.mark(state, queue[n], FAILED);
      again = forced > 0;
    }
    // Only now is it known which failures were not at the same instant, and so in the wrong order.
    for (let i = 0; i < elements.length; i++) {
      if (touched[i] && !(state[i] & (FAILED | CANNOT_FAIL)) && cannotFailAnyMore(state, elements[i]))
        this.mark(state, i, CANNOT_FAIL);
      touched[i] = 0;
    }
    this.activate(state);
  }

  /** Puts claimed spares, and what lies beneath them, into service. Nothing ever becomes dormant again. */
  private activate(state: State): void {
    const { elements } = this;
    for (const i of this.activationOrder) {
      const { type, inputs } = elements[i];
      if (!(state[i] & IN_SERVICE)) continue;
      if (type !== 'spare') for (const input of inputs) state[input] |= elements[input].isSpareInput ? 0 : IN_SERVICE;
      else if (!(state[i] & FAILED)) state[inputs[state[i] >> FLAG_BITS]] |= IN_SERVICE;
    }
  }

  /** A spare gate whose unit has failed takes the next that is free, if there is one. */
  private fails(state: State, i: number): boolean {
    const { type, inputs, k } = this.elements[i];
    if (type !== 'spare') return type !== 'event' && countFlagged(state, inputs, FAILED) >= k;
    let place = state[i] >> FLAG_BITS;
    if (!(state[inputs[place]] & FAILED)) return false;
    while (place < inputs.length && state[inputs[place]] & (FAILED | TAKEN)) place++;
    if (place === inputs.length) return true;
    state[inputs[place]] |= TAKEN;
    state[i] = (state[i] & ((1 << FLAG_BITS) - 1)) | (place << FLAG_BITS);
    return false;
  }

  /** A triggered event still waits for its turn in a sequence. */
  private isForced(state: State, event: number): boolean {
    if (state[event] & FAILED || countFlagged(state, this.elements[event].triggers, FAILED) === 0) return false;
    for (const i of this.sequences) {
      const { inputs } = this.elements[i];
      const place = inputs.indexOf(event);
      if (place > 0 && !(state[inputs[place - 1]] & FAILED)) return false;
    }
    return true;
  }
}

function countFlagged(state: State, nodes: number[], flag: number): number {
  let count = 0;
  for (let n = 0; n < nodes.length; n++) if (state[nodes[n]] & flag) count++;
  return count;
}

function isInOrder(state: State, inputs: number[]): boolean {
  return inputs.every((input, place) => place === 0 || !(state[input] & FAILED) || state[inputs[place - 1]] & FAILED);
}

/** It is never true of a spare gate or a sequence, which must be followed because they still act on their inputs. */
function cannotFailAnyMore(state: State, { type, inputs, k }: ModuleElement): boolean {
  if (type === 'event' || type === 'spare' || type === 'sequence') return false;
  return (
    inputs.length - countFlagged(state, inputs, CANNOT_FAIL) < k ||
    (type === 'priorityAnd' && !isInOrder(state, inputs))
  );
}
