/** The cheap filters: conflicting accesses that hold no common lock, and that nothing must order. */
import type { Access } from '../../instrumentation/events/place.js';
import { areDisjoint, intersection, type Lockset, protectingLocks } from '../locksets.js';
import { mayRace } from './relevance.js';
import type { Node, Window } from './window.js';
import { isOptimistic } from '../../instrumentation/memory-model/speculation.js';

/** The accesses to one variable by one instruction, under a common lock or all under none. */
interface AccessGroup {
  readonly sample: Node;
  locks: Lockset;
  readonly byThread: Map<number, Node[]>;
}

/** Returns false if it wants no more pairs of these two instructions for now. */
export type CandidateVisitor = (earlier: Node, later: Node) => boolean;

function locksOf({ step: { access, action } }: Node): Lockset {
  return protectingLocks(access as Access, action === 'write');
}

function belongsTo({ sample: { step }, locks }: AccessGroup, node: Node, held: Lockset): boolean {
  const [ours, theirs] = [step.access?.place, node.step.access?.place];
  const isSameSite = ours?.site === theirs?.site && ours?.isSuppressed === theirs?.isSuppressed;
  const isLockedAlike = locks.length + held.length === 0 || !areDisjoint(locks, held);
  return isSameSite && step.action === node.step.action && isLockedAlike;
}

/** The nearest come first. Once one must precede `later`, so must all of its thread before it. */
function visitGroup(
  window: Window,
  { byThread }: AccessGroup,
  later: Node,
  visit: CandidateVisitor,
): void {
  // The race is over which write `later` reads, so its own source does not bind it.
  const before = window.previous(later);
  const held = locksOf(later);
  for (const [thread, nodes] of byThread) {
    if (thread === later.thread) continue;
    for (let at = nodes.length - 1; at >= 0 && !before?.follows(nodes[at]); at--) {
      if (areDisjoint(locksOf(nodes[at]), held) && !visit(nodes[at], later)) return;
    }
  }
}

export function visitCandidates(window: Window, visit: CandidateVisitor): void {
  const byVariable = new Map<object, AccessGroup[]>();
  for (const node of window.nodes) {
    const { access, action, target } = node.step;
    if (access === null || !mayRace(node.step)) continue;
    // Such a read races by design.
    if (action === 'read' && isOptimistic(access)) continue;
    const locks = locksOf(node);
    const groups = byVariable.get(target) ?? [];
    for (const group of node.position < window.firstNew ? [] : groups) {
      const conflicts = action === 'write' || group.sample.step.action === 'write';
      if (conflicts && areDisjoint(group.locks, locks)) visitGroup(window, group, node, visit);
    }
    let own = groups.find((group) => belongsTo(group, node, locks));
    if (own === undefined) {
      groups.push((own = { sample: node, locks, byThread: new Map() }));
      byVariable.set(target, groups);
    }
    if (own.locks.length > 1) own.locks = intersection(own.locks, locks);
    const nodes = own.byThread.get(node.thread) ?? [];
    if (nodes.push(node) === 1) own.byThread.set(node.thread, nodes);
  }
}
