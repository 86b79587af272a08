// One replay of the function: whether it causes the hazard, and if not, how near it comes.
import { ordinal } from '../doubles/format.js';
import { Interpreter, Thrown, unlessFailing, type Frame, type Value } from '../replay.js';
import { OPERATORS } from '../source/builtins.js';
import type { Expression, Question } from '../source/program.js';

/** A value for each input, by its name. */
export type Values = Record<string, number | bigint | boolean>;

export interface Trial {
  inputs: Values;
  /** 0 if the hazard occurs. Otherwise it is positive, and smaller for inputs that come nearer (a branch distance). */
  distance: number;
  /** Whether the inputs meet the assumptions. */
  allowed: boolean;
  threw?: boolean;
  result?: Value;
}

/** The distance of a condition that gives no hint. Others are the logarithm of a number of doubles, and so below 64. */
const FAR = 100;
/** Any inputs that meet the assumptions are nearer than those that do not. */
const NOT_ALLOWED = 1e6;

export function runTrial(question: Question, inputs: Values, interpreter: Interpreter): Trial {
  const frame: Frame = new Map(question.inputs.map((input) => [input, inputs[input.name]]));
  const evaluate = (expression: Expression): Value => interpreter.evaluate(expression, frame);
  // Only a plain evaluation can give 0. The measure ignores short circuits, and is no more than a guide.
  const distanceTo = (condition: Expression): number =>
    unlessFailing(() => (evaluate(condition) ? 0 : 1 + measure(condition, true, evaluate))) ?? FAR;

  const broken = question.assumptions.reduce((total, assumption) => total + distanceTo(assumption), 0);
  if (broken > 0) return { inputs, allowed: false, distance: NOT_ALLOWED + broken };
  const outcome = unlessFailing(() => {
    try {
      return { threw: false, result: interpreter.call(question.routine, question.args.map(evaluate)) };
    } catch (error) {
      if (!(error instanceof Thrown && question.threw)) throw error;
      return { threw: true, result: undefined };
    }
  });
  if (!outcome) return { inputs, allowed: true, distance: NOT_ALLOWED };
  frame.set(question.result, outcome.result);
  if (question.threw) frame.set(question.threw, outcome.threw);
  return { inputs, allowed: true, distance: distanceTo(question.hazard), ...outcome };
}

/** How far a condition is from having the wanted truth value. */
function measure(condition: Expression, wanted: boolean, evaluate: (expression: Expression) => Value): number {
  if (condition.kind === 'unary' && condition.operator === '!') return measure(condition.operand, !wanted, evaluate);
  if (condition.kind === 'logical') {
    const [a, b] = [condition.left, condition.right].map((side) => measure(side, wanted, evaluate));
    return (condition.operator === '&&') === wanted ? a + b : Math.min(a, b);
  }
  if (condition.kind !== 'comparison') return Boolean(evaluate(condition)) === wanted ? 0 : FAR;
  const [a, b] = [evaluate(condition.left), evaluate(condition.right)] as number[];
  if (OPERATORS[condition.operator](a, b) === wanted) return 0;
  if (Number.isNaN(Number(a)) || Number.isNaN(Number(b))) return FAR;
  return Math.log2(2 + Math.abs(Number(ordinal(Number(a)) - ordinal(Number(b)))));
}
