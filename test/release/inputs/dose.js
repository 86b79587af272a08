export function dose(weight, age) {
  let amount = weight / 4;
  if (age < 12) amount = amount / 2;
  return amount > 15 ? 15 : amount;
}
