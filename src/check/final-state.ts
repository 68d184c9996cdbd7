/** Final values are seen through the types of their places. */

import {
  INTEGER_TYPES,
  type IntegerType,
  type LitmusTest,
  type Place,
  type Proposition,
  placeKey,
  type Value,
} from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";

const INT = INTEGER_TYPES.get("int") as IntegerType;

export class Types {
  private readonly declared = new Map<string | number, IntegerType>();

  constructor(test: LitmusTest) {
    const { initial, dialect } = test;
    const pointer = { size: DIALECTS[dialect].wordSize, signed: false };
    for (const { place, type } of initial)
      if (type) this.declared.set(placeKey(place), INTEGER_TYPES.get(type) ?? pointer);
  }

  of(place: Place): IntegerType {
    return this.declared.get(placeKey(place)) ?? INT;
  }
}

export function cast({ size, signed }: IntegerType, value: Value): Value {
  if (typeof value === "string") return value;
  return signed ? BigInt.asIntN(size * 8, value) : BigInt.asUintN(size * 8, value);
}

/** Gives a final value, or `undefined` while it is open. */
export type FinalValue = (place: Place) => Value | undefined;
/** True, false, or `undefined` while that rests on an open value. */
export type Predicate = (finalValue: FinalValue) => boolean | undefined;

export function compile(proposition: Proposition, types: Types): Predicate {
  switch (proposition.kind) {
    case "equals": {
      const { place } = proposition;
      const type = types.of(place);
      const wanted = cast(type, proposition.value);
      return (finalValue) => {
        const value = finalValue(place);
        return value === undefined ? undefined : cast(type, value) === wanted;
      };
    }
    case "same": {
      const { place, other } = proposition;
      return (finalValue) => {
        const [a, b] = [finalValue(place), finalValue(other)];
        return a === undefined || b === undefined ? undefined : cast(types.of(place), a) === cast(types.of(other), b);
      };
    }
    case "not": {
      const term = compile(proposition.term, types);
      return (finalValue) => {
        const holds = term(finalValue);
        return holds === undefined ? undefined : !holds;
      };
    }
    case "implies":
      return compile({ kind: "or", terms: [{ kind: "not", term: proposition.terms[0] }, proposition.terms[1]] }, types);
    default: {
      const terms = proposition.terms.map((term) => compile(term, types));
      const decisive = proposition.kind === "or";
      return (finalValue) => {
        let result: boolean | undefined = !decisive;
        for (let index = 0; index < terms.length; index++) {
          const holds = terms[index](finalValue);
          if (holds === decisive) return decisive;
          if (holds === undefined) result = undefined;
        }
        return result;
      };
    }
  }
}
