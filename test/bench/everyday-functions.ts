// Numeric functions of the kind that applications hold, for hazard-everyday.js. They were written by a model.
export type Celsius = number;
export interface Limits {
  readonly min: number;
  readonly max: number;
}
export interface Point {
  x: number;
  y: number;
}
export interface Patient {
  name: string;
  weightKg: number;
  ageYears: number;
  renalImpairment: boolean;
}
interface PidState {
  integral: number;
  previousError: number;
}
export enum Gear {
  Reverse = -1,
  Neutral,
  Low,
  High,
}

const MS_PER_DAY = 24 * 60 * 60 * 1000;
const TAU = 2 * Math.PI;
const PID = { kp: 1.2, ki: 0.4, kd: 0.05, windup: 50 } as const;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);
export function clampTo(value: number, { min, max }: Limits): number {
  if (min > max) throw new RangeError(`empty range ${min}..${max}`);
  return value < min ? min : value > max ? max : value;
}
export const lerp = (a: number, b: number, t: number): number => a + (b - a) * t;
export function inverseLerp(a: number, b: number, value: number): number {
  return a === b ? 0 : clamp((value - a) / (b - a), 0, 1);
}
export function smoothstep(x: number): number {
  const t = clamp(x, 0, 1);
  return t * t * (3 - 2 * t);
}
export const toFahrenheit = (c: Celsius): number => (c * 9) / 5 + 32;
export const roundTrip = (c: Celsius): Celsius => ((toFahrenheit(c) - 32) * 5) / 9;
export function toKilograms(value: number, unit: 'kg' | 'lb'): number {
  return unit === 'lb' ? value * 0.45359237 : value;
}
export function adcToVolts(raw: number, reference = 3.3): number {
  if (!Number.isInteger(raw) || raw < 0 || raw > 4095) throw new RangeError('raw');
  return (raw / 4095) * reference;
}
export const toByte = (level: number): number => Math.round(clamp(level, 0, 1) * 255);
export function roundMoney(amount: number): number {
  return Math.round((amount + Number.EPSILON) * 100) / 100;
}
export function withTax(net: number, percent: number): number {
  return Number((net * (1 + percent / 100)).toFixed(2));
}
export function splitBill(cents: number, people: number): { each: number; rest: number } {
  const each = Math.floor(cents / people);
  return { each, rest: cents - each * people };
}
export function discounted(price: number, percent: number): number {
  if (percent < 0 || percent > 100) throw new RangeError('percent');
  return price - (price * percent) / 100;
}
export function monthlyPayment(principal: number, annualRate: number, months: number): number {
  const rate = annualRate / 12;
  if (rate === 0) return principal / months;
  return (principal * rate) / (1 - Math.pow(1 + rate, -months));
}
export const wrapDegrees = (angle: number): number => ((angle % 360) + 360) % 360;
export const wrapRadians = (angle: number): number => angle - TAU * Math.floor(angle / TAU);
export function turn(from: number, to: number): number {
  let delta = to - from;
  while (delta > 180) delta -= 360;
  while (delta <= -180) delta += 360;
  return delta;
}
export function bearing(a: Point, b: Point): number {
  const degrees = (Math.atan2(b.x - a.x, b.y - a.y) * 180) / Math.PI;
  return degrees < 0 ? degrees + 360 : degrees;
}
export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}
export function angleBetween(a: Point, b: Point): number {
  return Math.acos((a.x * b.x + a.y * b.y) / (Math.hypot(a.x, a.y) * Math.hypot(b.x, b.y)));
}
export const daysBetween = (startMs: number, endMs: number): number => Math.floor((endMs - startMs) / MS_PER_DAY);
export function weekday(daysSinceEpoch: number): number {
  return (daysSinceEpoch + 4) % 7;
}
export function daysInMonth(month: number): number {
  return DAYS_IN_MONTH[month - 1];
}
export function toClock(seconds: number) {
  const minutes = Math.floor(seconds / 60);
  return { hours: Math.floor(minutes / 60), minutes: minutes % 60, seconds: Math.round(seconds % 60) };
}
export function backoffMs(attempt: number, base = 100): number {
  return Math.min(base * 2 ** attempt, 30_000);
}
export function jitteredMs(delay: number): number {
  return delay / 2 + (Math.random() * delay) / 2;
}
export function pidStep(state: PidState, error: number, dt: number) {
  const integral = clamp(state.integral + error * dt, -PID.windup, PID.windup);
  const derivative = (error - state.previousError) / dt;
  const output = clamp(PID.kp * error + PID.ki * integral + PID.kd * derivative, 0, 100);
  return { output, state: { ...state, integral, previousError: error } };
}
export function pidUpdate(state: PidState, error: number, dt: number): number {
  state.integral += error * dt;
  return clamp(PID.kp * error + PID.ki * state.integral, 0, 100);
}
export function slew(current: number, target: number, maxStep: number): number {
  const delta = target - current;
  return Math.abs(delta) <= maxStep ? target : current + Math.sign(delta) * maxStep;
}
export const lowPass = (previous: number, sample: number, alpha = 0.1): number =>
  alpha * sample + (1 - alpha) * previous;
export function speedLimit(gear: Gear, requested: number): number {
  switch (gear) {
    case Gear.Reverse:
      return Math.min(requested, 10);
    case Gear.Neutral:
      return 0;
    case Gear.Low:
      return Math.min(requested, 40);
    case Gear.High:
      return Math.min(requested, 120);
  }
}
export function paracetamolMg(patient: Patient): number {
  const { weightKg, ageYears } = patient;
  if (!Number.isFinite(weightKg) || weightKg <= 0) throw new RangeError('weight');
  let dose = ageYears < 12 ? 15 * weightKg : 1000;
  if (patient.renalImpairment) dose *= 0.75;
  if (dose > 1000) {
    console.warn(`capping ${dose.toFixed(0)} mg`);
    dose = 1000;
  }
  return Math.round(dose / 25) * 25;
}
export function dripRate(volumeMl: number, minutes: number, dropFactor?: number): number {
  return Math.round((volumeMl * (dropFactor ?? 20)) / minutes);
}
export const bodyMassIndex = (kg: number, cm: number): number => kg / (cm / 100) ** 2;
export const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));
export const decibels = (ratio: number): number => 10 * Math.log10(ratio);
export function pageCount(items: number, perPage: number): number {
  return Math.max(1, Math.ceil(items / perPage));
}
export function percentDone(done: number, total: number): number {
  return total > 0 ? (100 * done) / total : 0;
}
export function variance(sum: number, sumOfSquares: number, n: number): number {
  return n < 2 ? NaN : (sumOfSquares - (sum * sum) / n) / (n - 1);
}
